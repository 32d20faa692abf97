//! Completion bounds: the most that the rest of a route can be worth, by where and when it begins.
//!
//! They come from a relaxation that rounds time down to ticks, forgets every visit but the last, and leaves out
//! limits, cuts and all breaks but the longest. The cost of an unfair workload is a parabola in busy time, so a
//! tangent stands in for it, as one does for pay. Waiting is free, since setting out later might avoid it.
//! Eight ticks are worked out at once, which needs every task to last at least eight.

use wide::f32x8;

use crate::pricing::network::{Edge, Network, Node};
use crate::pricing::tuning::TUNING;
use crate::problem::{BreakSet, BreakWindow, RouteCost, Secs};

const LANES: usize = 8;
const NOTHING: f32 = -1e30;

#[derive(Clone, Debug)]
pub(super) struct CompletionBounds {
    origin: Secs,
    tick: Secs,
    /// The ticks of a row, of which the last `LANES` are past the end of the day.
    width: usize,
    /// Entry `site × width + tick` is the bound on getting there, with a task there still to do.
    arriving: Vec<f32>,
    /// The best of `arriving` over all sites.
    arriving_anywhere: Vec<f32>,
    /// Entry `node × width + tick` is the bound on finishing the task there.
    leaving: Vec<f32>,
    /// Added to every entry: what the tasks too short for the table could bring, and more than `f32` can lose.
    allowance: f64,
    /// The slope of the tangent: what the table charges for each busy second.
    busy_rate: f64,
    /// What it charges for each second of a leg or task: that slope, and the one of pay.
    time_rate: f64,
    /// The bit of the longest break, and what `leaving` is while that break is still to come.
    before_break: Option<(BreakSet, Vec<f32>)>,
    pub(super) work: u64,
}

impl CompletionBounds {
    /// The bounds are tightest for routes that are busy for about `busy`.
    pub(super) fn new(network: &Network, busy: Option<Secs>) -> Self {
        let (class, jobs) = (&network.class, || network.nodes.iter().map(|node| &node.job));
        let origin = jobs().map(|job| job.starts.first).min().unwrap_or(0);
        let span = jobs().map(|job| job.starts.last + job.duration).max().unwrap_or(0) - origin;
        let most_ticks = (TUNING.most_cells / network.sites.len().pow(2).max(1))
            .clamp(TUNING.least_ticks, TUNING.most_ticks) as Secs;
        let least_tick = span / most_ticks + 1;
        let long = jobs().map(|job| job.duration / LANES as Secs).filter(|&tick| tick >= least_tick);
        let tick = long.min().unwrap_or(least_tick).min(least_tick.max(span / TUNING.usual_ticks));

        let busy = f64::from(busy.unwrap_or(span / 2));
        let RouteCost {
            fixed,
            overtime_after: _,
            overtime_rate: _,
            balance_rate,
            busy_before,
            pay_rate: _,
            contracted: _,
        } = class.cost;
        let (busy_rate, refund) = (2.0 * balance_rate * (busy + busy_before), (-fixed).max(0.0));
        let time_rate = busy_rate + network.duty_rate;

        // Short tasks are skipped, and their gains given for free. Skipping a stop may lose a shortcut of a matrix, so
        // every deadline is extended by a grace that makes up for it.
        let (mut grace, mut free, mut skips) = (0i64, 0.0, false);
        for job in jobs().filter(|job| job.duration < tick * LANES as Secs) {
            let saved = class.legs.shortcut(job.place);
            grace += i64::from((saved.time - job.duration).max(0));
            free +=
                (job.gain + class.legs.cost_of(saved.time, saved.metres) + time_rate * f64::from(saved.time)).max(0.0);
            skips = true;
        }
        let can_skip = !skips || (!network.is_restricted() && grace <= i64::from(tick) * LANES as i64);
        let grace = if can_skip { grace as Secs } else { 0 };

        let width = (((span + grace) / tick) as usize + 1).next_multiple_of(LANES) + LANES;
        let by_rate = rate_bound(network);
        let mut table = Self {
            origin,
            tick,
            width,
            arriving: vec![NOTHING; network.sites.len() * width],
            arriving_anywhere: vec![NOTHING; width],
            leaving: vec![NOTHING; network.nodes.len() * width],
            allowance: (by_rate(span) + refund + network.duty_rate * f64::from(span))
                * (width as f64)
                * f64::from(f32::EPSILON),
            busy_rate: 0.0,
            time_rate: 0.0,
            before_break: None,
            work: (network.nodes.len() * width + 8 * network.sites.len().pow(2)) as u64,
        };
        if can_skip && free < by_rate(span).max(f64::MIN_POSITIVE) {
            table.allowance += (free + balance_rate * busy * busy) * 1.001 + by_rate(span) * 1e-6;
            (table.busy_rate, table.time_rate) = (busy_rate, time_rate);
            let blank = class.breaks.longest.map(|_| table.clone());
            table.fill(network, grace, None);
            if let Some(((bit, pause), mut before_break)) = class.breaks.longest.zip(blank) {
                before_break.fill(network, grace, Some((&pause, &table.leaving)));
                (table.before_break, table.work) = (Some((bit, before_break.leaving)), table.work + before_break.work);
            }
            table.arrive_at_skipped(network);
        } else {
            table.allowance += refund;
            let row: Vec<f32> = (0..width as Secs).map(|at| by_rate((span - at * tick).max(0)) as f32).collect();
            let tables = [&mut table.arriving, &mut table.arriving_anywhere, &mut table.leaving].into_iter();
            tables.flat_map(|table| table.chunks_exact_mut(width)).for_each(|entries| entries.copy_from_slice(&row));
        }
        table
    }

    /// What to take off a bound for the busy time already spent.
    #[inline]
    pub(super) fn busy_cost(&self, busy: Secs) -> f64 {
        self.busy_rate * f64::from(busy)
    }

    #[inline]
    fn time_cost(&self, time: Secs) -> f64 {
        self.time_rate * f64::from(time)
    }

    #[inline]
    pub(super) fn tick_of(&self, time: Secs) -> usize {
        (((time - self.origin).max(0) as u32 / self.tick as u32) as usize).min(self.width - LANES)
    }

    #[inline]
    pub(super) fn arriving(&self, site: usize, tick: usize) -> f64 {
        f64::from(self.arriving[site * self.width + tick]) + self.allowance
    }

    #[inline]
    pub(super) fn arriving_anywhere(&self, tick: usize) -> f64 {
        f64::from(self.arriving_anywhere[tick]) + self.allowance
    }

    #[inline]
    pub(super) fn leaving(&self, node: usize, time: Secs, taken: BreakSet) -> f64 {
        let table = match &self.before_break {
            Some((bit, before_break)) if taken & bit == 0 => before_break,
            _ => &self.leaving,
        };
        f64::from(table[node * self.width + self.tick_of(time)]) + self.allowance
    }

    /// With a `pending` break, it is for routes that have yet to take it. The slice is `leaving` for those that have.
    fn fill(&mut self, network: &Network, grace: Secs, pending: Option<(&BreakWindow, &[f32])>) {
        let (pause, free_by) = pending.map_or((0, Secs::MAX), |(it, _)| (it.duration, it.last_start + grace));
        let (class, width) = (&network.class, self.width);
        // An edge is reduced to the row of its site in the table, its ticks and its cost.
        let reduced = |&Edge { site, time, cost }: &Edge| {
            (site * width as u32, (time / self.tick) as u32, (cost + self.time_cost(time)) as f32)
        };
        let elsewhere = |site: usize| network.edges[site].iter().filter(move |edge| edge.site as usize != site);
        let edges: Vec<Vec<_>> = (0..network.sites.len()).map(|site| elsewhere(site).map(reduced).collect()).collect();
        let cost_per_tick = ((class.legs.least_cost_per_second() + self.time_rate) * f64::from(self.tick)) as f32;
        let lanes = f32x8::from([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let mut doing = vec![f32x8::ZERO; network.nodes.len()];
        let mut runner_up = vec![f32x8::ZERO; network.sites.len()];
        let (origin, tick) = (self.origin, self.tick);
        for first in (0..width - LANES).step_by(LANES).rev().skip_while(|&it| origin + it as Secs * tick > free_by) {
            let mut anywhere = f32x8::splat(NOTHING);
            for (index, site) in network.sites.iter().enumerate() {
                let (mut best, mut second) = (f32x8::splat(NOTHING), f32x8::splat(NOTHING));
                for node in site.nodes.clone() {
                    doing[node] = self.doing(node, &network.nodes[node], first, grace);
                    (best, second) = (best.fast_max(doing[node]), second.fast_max(best.fast_min(doing[node])));
                }
                store(&mut self.arriving, index * width + first, best);
                (runner_up[index], anywhere) = (second, anywhere.fast_max(best));
            }
            store(&mut self.arriving_anywhere, first, anywhere);

            for (index, site) in network.sites.iter().enumerate() {
                let (drive, cost) = network.drive(site.place, class.end);
                let back = self.origin + first as Secs * self.tick + drive - grace;
                let mut onward = f32x8::splat(NOTHING);
                let may_end = site.nodes.clone().any(|node| network.allows(node, network.home()));
                if may_end && back + pause <= class.back_by {
                    let in_time = lanes.simd_le(f32x8::splat(((class.back_by - back - pause) / self.tick) as f32));
                    let home = -cost - self.time_cost(drive) - class.cost.fixed - class.cost.overtime(back);
                    onward = in_time.select(f32x8::splat(home as f32), onward);
                }
                for some in edges[index].chunks(TUNING.edges_between_tests) {
                    // Later edges are no quicker, so none of them can do better than the best site at this distance.
                    let least = some[0].1 as usize;
                    let most = load(&self.arriving_anywhere, (first + least).min(width - LANES))
                        - f32x8::splat(cost_per_tick * least as f32);
                    if most.simd_le(onward).all() || first + least >= width - LANES {
                        break;
                    }
                    for &(row, ticks, cost) in some {
                        let there = load(&self.arriving, row as usize + (first + ticks as usize).min(width - LANES));
                        onward = onward.fast_max(there - f32x8::splat(cost));
                    }
                    self.work += 10;
                }
                let best = load(&self.arriving, index * width + first);
                for node in site.nodes.clone() {
                    let next_here = doing[node].simd_lt(best).select(best, runner_up[index]);
                    let after_break = node * width + (first + (pause / tick) as usize).min(width - LANES);
                    let taking_break = pending.map_or(f32x8::splat(NOTHING), |(_, after)| load(after, after_break));
                    store(&mut self.leaving, node * width + first, onward.fast_max(next_here).fast_max(taking_break));
                }
            }
        }
    }

    /// The worth of arriving at a node in each tick from `first` on, and doing it.
    #[inline]
    fn doing(&self, index: usize, node: &Node, first: usize, grace: Secs) -> f32x8 {
        let (job, row) = (&node.job, index * self.width);
        let (from, to) =
            (self.origin + first as Secs * self.tick, self.origin + (first + LANES - 1) as Secs * self.tick);
        let (ticks, gain) = ((job.duration / self.tick) as usize, job.gain - self.time_cost(job.duration));
        if ticks < LANES || from - grace > job.starts.last {
            return f32x8::splat(NOTHING);
        }
        if job.starts.first <= from && to <= job.starts.last.min(job.late_after) && job.starts.holes().is_empty() {
            return load(&self.leaving, row + (first + ticks).min(self.width - LANES)) + f32x8::splat(gain as f32);
        }
        let on_arrival = |time: Secs| {
            let Some(start) = job.starts.earliest_from(time - grace) else { return NOTHING };
            (gain - job.lateness_cost(start)) as f32 + self.leaving[row + self.tick_of(start.max(time) + job.duration)]
        };
        if to <= job.starts.first {
            return f32x8::splat(on_arrival(from));
        }
        f32x8::from(std::array::from_fn::<f32, LANES, _>(|lane| on_arrival(from + lane as Secs * self.tick)))
    }

    /// Labels do stop at the tasks that the table skips, so arriving there is worth what leaving is.
    fn arrive_at_skipped(&mut self, network: &Network) {
        let skipped =
            network.nodes.iter().enumerate().filter(|(_, node)| node.job.duration < self.tick * LANES as Secs);
        for (index, node) in skipped {
            for (tick, &leaving) in self.leaving[index * self.width..][..self.width].iter().enumerate() {
                let arriving = &mut self.arriving[node.site * self.width + tick];
                *arriving = arriving.max(leaving);
                self.arriving_anywhere[tick] = self.arriving_anywhere[tick].max(leaving);
            }
        }
    }
}

/// The most that tasks could gain in a given time with no travel: each once, and none at better than the best rate.
fn rate_bound(network: &Network) -> impl Fn(Secs) -> f64 {
    let gaining = || network.nodes.iter().map(|node| &node.job).filter(|job| job.gain > 0.0);
    let all: f64 = gaining().map(|job| job.gain).sum();
    let instant: f64 = gaining().filter(|job| job.duration == 0).map(|job| job.gain).sum();
    let rate =
        gaining().filter(|job| job.duration > 0).map(|job| job.gain / f64::from(job.duration)).fold(0.0, f64::max);
    move |time| all.min(instant + rate * f64::from(time))
}

#[inline]
fn load(table: &[f32], at: usize) -> f32x8 {
    f32x8::from(*table[at..].first_chunk::<LANES>().expect("rows are padded"))
}

#[inline]
fn store(table: &mut [f32], at: usize, values: f32x8) {
    table[at..at + LANES].copy_from_slice(&values.to_array());
}
