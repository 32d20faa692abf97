//! The dynamic program that fills the tables of completion bounds, backwards in time and eight ticks at once.

use std::ops::Range;

use wide::f32x8;

use super::relaxation::Rates;
use super::states::{FORBIDDEN, States};
use super::ticks::{LANES, Ticks};
use crate::pricing::network::{Edge, Edges, Network};
use crate::pricing::tuning::TUNING;
use crate::problem::{BreakWindow, FOREVER, Job, Place, Secs};

const NOTHING: f32 = -1e30;

/// Where and by when a route may end, and what it is charged for ending there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub(crate) place: Place,
    pub(crate) back_by: Secs,
    pub(crate) charge: f64,
}

/// A drive as the table sees it: where the row that it leads to begins, its ticks, and its cost.
#[derive(Clone, Copy)]
struct Step {
    row: u32,
    ticks: u32,
    cost: f32,
}

/// The way from a site to whichever end is best in each respect.
#[derive(Clone, Copy)]
struct WayHome {
    drive: Secs,
    leave_by: Secs,
    value: f64,
}

/// What comes of arriving at a node in each of eight ticks: a gain, and the tick in which the task ends.
enum Visit {
    Impossible,
    /// The ends follow each other from this tick on.
    AtOnce(usize, f32x8),
    AfterWaiting(usize, f32),
    Mixed([usize; LANES], f32x8),
}

/// The tables for routes that have a break still to come, or for those that have not.
pub(super) struct Layer {
    /// Entry `row × width + tick` is the bound on getting to a site, with a task there still to do. While it is being
    /// filled, an empty row follows those of the sites, and then one for each state but the first of its node.
    pub(super) arriving: Vec<f32>,
    /// The best of `arriving` over all sites.
    pub(super) arriving_anywhere: Vec<f32>,
    /// Entry `state × width + tick` is the bound on finishing the task there.
    pub(super) leaving: Vec<f32>,
}

pub(super) struct Recursion<'a> {
    network: &'a Network,
    states: &'a States,
    ticks: Ticks,
    rates: Rates,
    /// Every deadline is extended by this.
    grace: Secs,
    edges: Edges,
    /// By site: its first edges to other sites that are not near arcs, and how many of `edges` that has used up.
    far: Vec<(Vec<Step>, usize)>,
    /// By site, the last site that was found to have a near arc to it.
    is_near: Vec<u32>,
    /// By node, the step of each near arc into the first state of its end.
    near: Vec<Vec<Step>>,
    /// Where the row begins for each of [`States::targets`].
    target_rows: Vec<u32>,
    ways_home: Vec<Option<WayHome>>,
    /// By site, the ticks in which anyone can be leaving it.
    open: Vec<Range<usize>>,
    /// The work that does not depend on the states, and the work that does.
    pub(super) work: u64,
    pub(super) state_work: u64,
}

impl<'a> Recursion<'a> {
    pub(super) fn new(
        network: &'a Network,
        states: &'a States,
        (ends, until): (&[End], Option<Secs>),
        (ticks, rates, grace): (Ticks, Rates, Secs),
    ) -> Self {
        let (sites, nodes) = (&network.sites, &network.nodes);
        let mut rows = Vec::with_capacity(states.count());
        for (index, node) in nodes.iter().enumerate() {
            let others = states.of(index).skip(1).map(|state| sites.len() + state - index);
            rows.extend([node.site].into_iter().chain(others).map(|row| (row * ticks.width) as u32));
        }
        let row =
            |&state: &u32| if state == FORBIDDEN { (sites.len() * ticks.width) as u32 } else { rows[state as usize] };
        let pause = network.class.breaks.longest_duration();
        let is_whole = !nodes.iter().any(|node| ticks.skips(&node.job));
        let near_step = |from: usize, to: usize| {
            let (time, cost) = network.drive(nodes[from].job.place, nodes[to].job.place);
            let step = step(&Edge { site: nodes[to].site as u32, time, cost }, ticks, rates);
            // The break may fill part of a wait, and a task that the table skips may stand between the two.
            let wait = if is_whole { (network.wait(from, to) - pause).max(0) } else { 0 };
            Step { ticks: step.ticks.max((wait / ticks.length) as u32), ..step }
        };
        let near = states.arcs.iter().enumerate();
        let near = near.map(|(from, arcs)| arcs.iter().map(|arc| near_step(from, arc.to)).collect());
        let ways_home = sites.iter().map(|site| {
            let may_end = site.nodes.clone().any(|node| network.allows(node, network.home()));
            let none = WayHome { drive: FOREVER, leave_by: Secs::MIN / 2, value: f64::MIN };
            may_end.then(|| {
                ends.iter().fold(none, |best, end| {
                    let (drive, cost) = network.drive(site.place, end.place);
                    let value = best.value.max(-cost - rates.time_cost(drive) - end.charge);
                    WayHome { drive: best.drive.min(drive), leave_by: best.leave_by.max(end.back_by - drive), value }
                })
            })
        });
        let open = sites.iter().map(|site| {
            let jobs = nodes[site.nodes.clone()].iter().map(|node| &node.job);
            let first = |job: &Job| if ticks.skips(job) { 0 } else { ticks.of(job.starts.first + job.duration) };
            let last = |job: &Job| ticks.of(until.unwrap_or(job.starts.last + job.duration) + grace + pause);
            jobs.clone().map(first).min().unwrap_or(0).saturating_sub(1)..jobs.map(last).max().unwrap_or(0) + 1
        });
        Self {
            edges: Edges::new(network),
            far: vec![Default::default(); sites.len()],
            is_near: vec![u32::MAX; sites.len()],
            near: near.collect(),
            target_rows: states.targets.iter().map(row).collect(),
            ways_home: ways_home.collect(),
            open: open.collect(),
            work: (5 * sites.len() * ends.len() + 300 * nodes.len()) as u64,
            state_work: 10 * states.targets.len() as u64,
            network,
            states,
            ticks,
            rates,
            grace,
        }
    }

    /// With a `pending` break, it is for routes that have yet to take it. The layer is for those that have.
    pub(super) fn fill(&mut self, pending: Option<(&BreakWindow, &Layer)>) -> Layer {
        let (network, states, ticks, width) = (self.network, self.states, self.ticks, self.ticks.width);
        let (pause, free_by) = pending.map_or((0, Secs::MAX), |(it, _)| (it.duration, it.last_start + self.grace));
        let mut layer = Layer {
            arriving: vec![NOTHING; (network.sites.len() + 1 + states.count() - network.jobs()) * width],
            arriving_anywhere: vec![NOTHING; width],
            leaving: vec![NOTHING; states.count() * width],
        };
        let mut doing = vec![f32x8::ZERO; network.jobs()];
        let (mut runner_up, mut by_state) = (vec![f32x8::ZERO; network.sites.len()], Vec::new());
        for first in (0..width - LANES).step_by(LANES).rev().skip_while(|&first| ticks.time(first) > free_by) {
            self.arrive(&mut layer, first, &mut doing, &mut runner_up);
            for (index, site) in network.sites.iter().enumerate() {
                if first + LANES <= self.open[index].start || first >= self.open[index].end {
                    continue;
                }
                let onward = self.go_far(&layer, index, first, self.go_home(index, first, pause));
                let best = load(&layer.arriving, index * width + first);
                for node in site.nodes.clone() {
                    let next_here = doing[node].simd_lt(best).select(best, runner_up[index]);
                    self.go_near(&layer, node, first, onward.fast_max(next_here), &mut by_state);
                    let after_break = ticks.after(first, (pause / ticks.length) as u32);
                    for (state, &value) in states.of(node).zip(&by_state) {
                        let resting =
                            pending.map_or(value, |(_, after)| load(&after.leaving, state * width + after_break));
                        store(&mut layer.leaving, state * width + first, value.fast_max(resting));
                    }
                }
            }
            self.work += 25 * network.jobs() as u64;
            self.state_work += 8 * states.count() as u64;
        }
        layer.arriving.truncate(network.sites.len() * width);
        layer.arriving.shrink_to_fit();
        self.arrive_at_skipped(&mut layer);
        if let Some((_, after)) = pending {
            // The break may also be taken on the way.
            let rows = layer.arriving.chunks_exact_mut(width).zip(after.arriving.chunks_exact(width));
            for (row, later) in rows.chain([(&mut layer.arriving_anywhere[..], &after.arriving_anywhere[..])]) {
                let later = &later[ticks.after(0, (pause / ticks.length) as u32)..];
                row.iter_mut()
                    .zip(later)
                    .for_each(|(entry, &later)| *entry = if later > *entry { later } else { *entry });
            }
        }
        layer
    }

    /// Labels do stop at the tasks that the table skips, so arriving there is worth what leaving is.
    fn arrive_at_skipped(&self, layer: &mut Layer) {
        let (nodes, width) = (self.network.nodes.iter().enumerate(), self.ticks.width);
        for (index, node) in nodes.filter(|(_, node)| self.ticks.skips(&node.job)) {
            for (tick, &leaving) in layer.leaving[self.states.of(index).start * width..][..width].iter().enumerate() {
                let arriving = &mut layer.arriving[node.site * width + tick];
                *arriving = arriving.max(leaving);
                layer.arriving_anywhere[tick] = layer.arriving_anywhere[tick].max(leaving);
            }
        }
    }

    /// Fills `arriving` for the ticks from `first` on, with the worth of each node and the second best of each site.
    fn arrive(&self, layer: &mut Layer, first: usize, doing: &mut [f32x8], runner_up: &mut [f32x8]) {
        let (network, width) = (self.network, self.ticks.width);
        let mut anywhere = f32x8::splat(NOTHING);
        for (index, site) in network.sites.iter().enumerate() {
            let (mut best, mut second) = (f32x8::splat(NOTHING), f32x8::splat(NOTHING));
            for node in site.nodes.clone() {
                let (visit, states) = (self.visit(&network.nodes[node].job, first), self.states.of(node));
                doing[node] = visit.worth(&layer.leaving[states.start * width..]);
                (best, second) = (best.fast_max(doing[node]), second.fast_max(best.fast_min(doing[node])));
                for state in states.skip(1).filter(|_| !matches!(visit, Visit::Impossible)) {
                    let (row, worth) =
                        (network.sites.len() + state - node, visit.worth(&layer.leaving[state * width..]));
                    store(&mut layer.arriving, row * width + first, worth);
                }
            }
            store(&mut layer.arriving, index * width + first, best);
            (runner_up[index], anywhere) = (second, anywhere.fast_max(best));
        }
        store(&mut layer.arriving_anywhere, first, anywhere);
    }

    #[inline]
    fn visit(&self, job: &Job, first: usize) -> Visit {
        let (ticks, grace) = (self.ticks, self.grace);
        let (from, to) = (ticks.time(first), ticks.time(first + LANES - 1));
        if ticks.skips(job) || from - grace > job.starts.last {
            return Visit::Impossible;
        }
        let gain = self.rates.gain(job);
        if job.starts.first <= from && to <= job.starts.last.min(job.late_after) && job.starts.holes().is_empty() {
            return Visit::AtOnce(ticks.after(first, (job.duration / ticks.length) as u32), f32x8::splat(gain as f32));
        }
        let on_arrival = |time: Secs| {
            let Some(start) = job.starts.earliest_from(time - grace) else { return (0, NOTHING) };
            (ticks.of(start.max(time) + job.duration), (gain - job.lateness_cost(start)) as f32)
        };
        if to <= job.starts.first {
            let (end, gain) = on_arrival(from);
            return Visit::AfterWaiting(end, gain);
        }
        let (mut ends, mut gains) = ([0; LANES], [0.0; LANES]);
        (0..LANES).for_each(|lane| (ends[lane], gains[lane]) = on_arrival(ticks.time(first + lane)));
        Visit::Mixed(ends, gains.into())
    }

    #[inline]
    fn go_home(&self, site: usize, first: usize, pause: Secs) -> f32x8 {
        let now = self.ticks.time(first) - self.grace;
        let Some(way) = self.ways_home[site].filter(|way| now + pause <= way.leave_by) else {
            return f32x8::splat(NOTHING);
        };
        let last_lane = ((way.leave_by - now - pause) / self.ticks.length) as f32;
        let in_time = f32x8::from([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]).simd_le(f32x8::splat(last_lane));
        let value = way.value - self.network.class.cost.overtime(now + way.drive);
        in_time.select(f32x8::splat(value as f32), f32x8::splat(NOTHING))
    }

    /// The better of `onward` and the best edge that is not a near arc.
    #[inline]
    fn go_far(&mut self, layer: &Layer, site: usize, first: usize, mut onward: f32x8) -> f32x8 {
        let (ticks, legs) = (self.ticks, &self.network.class.legs);
        let cost_per_tick = ((legs.least_cost_per_second() + self.rates.time) * f64::from(ticks.length)) as f32;
        let mut done = 0;
        loop {
            for some in self.far[site].0[done..].chunks(TUNING.edges_between_tests) {
                // Later edges are no quicker, so none of them can do better than the best site at this distance.
                let least = some[0].ticks;
                let most = load(&layer.arriving_anywhere, ticks.after(first, least));
                if (most - f32x8::splat(cost_per_tick * least as f32)).simd_le(onward).all() {
                    return onward;
                }
                for step in some {
                    let there = load(&layer.arriving, step.row as usize + ticks.after(first, step.ticks));
                    onward = onward.fast_max(there - f32x8::splat(step.cost));
                }
                self.work += 2 + some.len() as u64;
            }
            done = self.far[site].0.len();
            if !self.list_more(site) {
                return onward;
            }
        }
    }

    #[inline(never)]
    fn list_more(&mut self, site: usize) -> bool {
        let (network, (steps, used)) = (self.network, &mut self.far[site]);
        let has_grown = self.edges.grow(network, site, &mut self.work);
        let near = &self.states.arcs[network.sites[site].nodes.start];
        near.iter().for_each(|arc| self.is_near[network.nodes[arc.to].site] = site as u32);
        self.is_near[site] = site as u32;
        let edges = &self.edges.of(site)[*used..];
        steps.reserve(edges.len());
        for edge in edges.iter().filter(|edge| self.is_near[edge.site as usize] != site as u32) {
            steps.push(step(edge, self.ticks, self.rates));
        }
        self.work += 8 * (self.edges.of(site).len() - *used) as u64;
        *used = self.edges.of(site).len();
        has_grown
    }

    /// For each state of a node, the better of `onward` and the best near arc that it allows.
    #[inline]
    fn go_near(&mut self, layer: &Layer, node: usize, first: usize, mut onward: f32x8, by_state: &mut Vec<f32x8>) {
        by_state.clear();
        by_state.resize(self.states.of(node).len(), onward);
        for (arc, step) in self.states.arcs[node].iter().zip(&self.near[node]) {
            let (tick, cost) = (self.ticks.after(first, step.ticks), f32x8::splat(step.cost));
            let by_way_of = |row: u32| load(&layer.arriving, row as usize + tick) - cost;
            let rows = &self.target_rows[arc.first_target..][..by_state.len()];
            if arc.ignores_memory {
                onward = onward.fast_max(by_way_of(rows[0]));
            } else if !by_way_of(step.row).simd_le(onward).all() {
                by_state.iter_mut().zip(rows).for_each(|(best, &row)| *best = best.fast_max(by_way_of(row)));
                self.state_work += 2 * rows.len() as u64;
            }
            self.work += 4;
        }
        by_state.iter_mut().for_each(|best| *best = best.fast_max(onward));
    }
}

impl Visit {
    /// `leaving` begins with the row of one of the node's states.
    #[inline]
    fn worth(&self, leaving: &[f32]) -> f32x8 {
        match *self {
            Self::Impossible => f32x8::splat(NOTHING),
            Self::AtOnce(end, gains) => load(leaving, end) + gains,
            Self::AfterWaiting(end, gain) => f32x8::splat(leaving[end] + gain),
            Self::Mixed(ends, gains) => {
                f32x8::from(std::array::from_fn::<_, LANES, _>(|lane| leaving[ends[lane]])) + gains
            }
        }
    }
}

#[inline]
fn step(edge: &Edge, ticks: Ticks, rates: Rates) -> Step {
    let cost = (edge.cost + rates.time_cost(edge.time)) as f32;
    Step { row: edge.site * ticks.width as u32, ticks: (edge.time / ticks.length) as u32, cost }
}

#[inline]
fn load(table: &[f32], at: usize) -> f32x8 {
    f32x8::from(<[f32; LANES]>::try_from(&table[at..at + LANES]).expect("the slice has as many entries"))
}

#[inline]
fn store(table: &mut [f32], at: usize, values: f32x8) {
    *table[at..].first_chunk_mut().expect("rows are padded") = values.to_array();
}
