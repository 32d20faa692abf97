//! Completion bounds: the most that the rest of a route can be worth, by where and when it begins.
//!
//! They come from a relaxation that rounds time down to ticks, remembers only a few visits nearby, and leaves out
//! cuts, limits and all breaks but the longest. The capacity has a Lagrangian multiplier, and so have the hours, which
//! takes back most of what rounding gives away. The cost of an unfair workload is a parabola in busy time, so a tangent
//! stands in for it, as one does for pay. Waiting is free, since setting out later might avoid it.

mod recursion;
mod relaxation;
mod states;
mod ticks;

use std::sync::Arc;

use super::network::{Network, Site};
use super::tuning::TUNING;
use crate::problem::{BreakSet, Class, RouteCost, Secs, Usage};
pub(super) use recursion::End;
use recursion::{Layer, Recursion};
use relaxation::{Rates, RelaxedRoute};
pub(crate) use relaxation::{Relaxation, TableWork};
use states::{StateIndex, States};
use ticks::{LANES, Ticks};

#[derive(Clone)]
pub(crate) struct CompletionBounds {
    ticks: Ticks,
    rates: Rates,
    index: Arc<StateIndex>,
    /// For routes that have taken the longest break, if there is one.
    layer: Arc<Layer>,
    /// The bit of that break with the layer for routes that have not, and how long it is.
    before_break: Option<(BreakSet, Arc<Layer>)>,
    pause: Secs,
    /// Added to every entry: what the tasks too short for the table could bring, and more than `f32` can lose.
    allowance: f64,
    /// What was asked for, but with fewer bits if the tables would have been too large.
    pub(super) relaxation: Relaxation,
    pub(super) work: TableWork,
}

impl CompletionBounds {
    /// For the routes of the network's class.
    pub(super) fn new(network: &Network, relaxation: Relaxation) -> Self {
        let class = &network.class;
        let end = End { place: class.end, back_by: class.back_by, charge: class.cost.fixed };
        Self::build(network, relaxation, &[end], None)
    }

    /// For routes that may choose among these ends, whose charges stand in for the fixed cost. Their tasks may take
    /// longer than the network's do.
    pub(super) fn with_ends(network: &Network, relaxation: Relaxation, ends: &[End]) -> Self {
        Self::build(network, relaxation, ends, ends.iter().map(|end| end.back_by).max())
    }

    /// With `until`, any task may end as late as that.
    fn build(network: &Network, relaxation: Relaxation, ends: &[End], until: Option<Secs>) -> Self {
        let (class, jobs) = (&network.class, || network.nodes.iter().map(|node| &node.job));
        let (mut ticks, span) = Ticks::new(network, relaxation.ticks, until);
        let busy = f64::from(relaxation.busy.unwrap_or(span / 2));
        let RouteCost {
            fixed: _,
            overtime_after: _,
            overtime_rate: _,
            balance_rate,
            busy_before,
            pay_rate: _,
            contracted: _,
        } = class.cost;
        let busy_rate = 2.0 * balance_rate * (busy + busy_before);
        let Relaxation { time_price: hours, load_price: load, .. } = relaxation;
        let rates = Rates { busy: busy_rate, hours, time: busy_rate + hours + network.duty_rate, load };

        // Short tasks are skipped, and their gains given for free. Skipping a stop may lose a shortcut of a matrix, so
        // every deadline is extended by a grace that makes up for it.
        let (mut grace, mut free, mut skips) = (0i64, 0.0, false);
        for job in jobs().filter(|job| ticks.skips(job)) {
            let saved = class.legs.shortcut(job.place);
            grace += i64::from((saved.time - job.duration).max(0));
            free += (job.gain + class.legs.cost_of(saved.time, saved.metres) + rates.time_cost(saved.time)).max(0.0);
            skips = true;
        }
        let by_rate = rate_bound(network);
        let can_skip = !skips || (!network.is_restricted() && grace <= i64::from(ticks.length) * LANES as i64);
        let has_table = can_skip && free < by_rate(span).max(f64::MIN_POSITIVE);
        let grace = if has_table { grace as Secs } else { 0 };
        ticks.cover(span + grace);

        let mut bits = if has_table { relaxation.bits } else { 0 };
        let mut states = States::new(network, bits);
        while bits > 0 && states.count() * ticks.width > TUNING.most_state_cells {
            bits -= 1;
            states = States::new(network, bits);
        }
        let (capacity, charges) = (rates.load * class.limits.load as f64, ends.iter().map(|end| end.charge));
        let size = by_rate(span) + capacity + (network.duty_rate + hours) * f64::from(span);
        let size = size + charges.clone().fold(0.0, |most: f64, charge| most.max(charge.abs()));
        let mut allowance = size * (ticks.width as f64) * f64::from(f32::EPSILON);

        let (layer, before_break, rates, work) = if has_table {
            allowance += (free + balance_rate * busy * busy) * 1.001 + by_rate(span) * 1e-6;
            allowance += capacity + hours * f64::from(class.back_by);
            let mut recursion = Recursion::new(network, &states, (ends, until), (ticks, rates, grace));
            let layer = recursion.fill(None);
            let before_break =
                class.breaks.longest.map(|(bit, it)| (bit, Arc::new(recursion.fill(Some((&it, &layer))))));
            (
                layer,
                before_break,
                rates,
                TableWork { all: recursion.work + recursion.state_work, states: recursion.state_work },
            )
        } else {
            allowance -= charges.fold(0.0, f64::min);
            let row = (0..ticks.width).map(|at| by_rate((span - at as Secs * ticks.length).max(0)) as f32);
            let row: Vec<f32> = row.collect();
            let (arriving, leaving) = (row.repeat(network.sites.len()), row.repeat(network.jobs()));
            let work = TableWork { all: leaving.len() as u64, states: 0 };
            (Layer { arriving, leaving, arriving_anywhere: row }, None, Rates::default(), work)
        };
        let (index, layer, relaxation) = (Arc::new(states.index), Arc::new(layer), Relaxation { bits, ..relaxation });
        let pause = class.breaks.longest_duration();
        Self { ticks, rates, index, layer, before_break, pause, allowance, relaxation, work }
    }

    /// The same tables, with this much added to every bound.
    pub(super) fn raised_by(&self, amount: f64) -> Self {
        Self { allowance: self.allowance + amount, work: TableWork::default(), ..self.clone() }
    }

    /// What to take off a bound for the busy time and the capacity that are used up.
    #[inline]
    pub(super) fn usage_cost(&self, usage: Usage) -> f64 {
        self.rates.busy * f64::from(usage.busy) + self.rates.load * usage.load as f64
    }

    /// The bound on a whole route. It holds even for one with stops that the network lacks, if none of those gains more
    /// than the prices of its time and load.
    pub(super) fn setting_out(&self, network: &Network) -> f64 {
        if self.rates.hours < self.relaxation.time_price || self.rates.load < self.relaxation.load_price {
            return f64::INFINITY;
        }
        // The break may be taken among the stops that the network lacks, so only its length is charged.
        let (class, bounds) = (&network.class, self.given(BreakSet::MAX));
        let by_way_of = |(index, site): (usize, &Site)| {
            let (drive, cost) = network.drive(class.start, site.place);
            bounds.arriving(index, class.leave_from + drive).0 - cost - network.duty_rate * f64::from(drive)
        };
        let no_stop = bounds.allowance_at(class.leave_from) - class.cost.fixed;
        network.sites.iter().enumerate().map(by_way_of).fold(no_stop, f64::max)
            - self.rates.hours * f64::from(self.pause)
    }

    /// The bounds for routes that have taken these breaks.
    #[inline]
    pub(super) fn given(&self, taken: BreakSet) -> Lookup<'_> {
        let (layer, pause) = match &self.before_break {
            Some((bit, layer)) if taken & bit == 0 => (layer, self.pause),
            _ => (&self.layer, 0),
        };
        let allowance = self.allowance - self.rates.hours * f64::from(pause);
        Lookup { layer, index: &self.index, ticks: self.ticks, allowance, time_price: self.rates.hours }
    }

    /// What to take off a bound where the longest duty ends before the hours do. `duty_from` is when it began.
    #[inline]
    pub(super) fn duty_cost(&self, class: &Class, duty_from: Secs) -> f64 {
        self.rates.hours * f64::from((class.back_by - self.pause - duty_from - class.duty.most).max(0))
    }

    /// The totals of about the route that the tables rate highest. It may pass the capacity and the hours.
    pub(super) fn best_route(&self, network: &Network) -> RelaxedRoute {
        let (class, rounded) = (&network.class, |time: Secs| time - time % self.ticks.length);
        let (mut at, mut place, mut memory, mut taken) = (network.home(), class.start, 0, 0);
        let (mut time, mut route) = (class.leave_from, RelaxedRoute::default());
        for _ in 0..network.jobs() {
            let next = network.nodes.iter().enumerate().filter_map(|(to, node)| {
                (network.allows(at, to) && (memory == 0 || memory & network.memories.bit(at, to) == 0)).then_some(())?;
                let (job, (drive, cost)) = (&node.job, network.drive(place, node.job.place));
                let start = job.starts.earliest_from(time + rounded(drive.max(network.wait(at, to))))?;
                let end = self.ticks.time(self.ticks.of(start + job.duration));
                let memory = network.carry_memory(memory, at, to, end) | node.conflicts;
                let net = self.rates.gain(job) - job.lateness_cost(start) - cost - self.rates.time_cost(drive);
                Some((net + self.given(taken).entry(to, memory, end), to, end, memory))
            });
            let (drive, cost) = network.drive(place, class.end);
            let home = -cost - self.rates.time_cost(drive) - class.cost.fixed;
            let Some(best) =
                next.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > home || at == network.home())
            else {
                break;
            };
            let job = &network.nodes[best.1].job;
            let drive = network.drive(place, job.place).0;
            route.busy += f64::from(drive + job.duration);
            route.rounding += f64::from(drive - rounded(drive) + job.duration - rounded(job.duration));
            (route.load, route.gain) = (route.load + job.load as f64, route.gain + job.gain);
            (at, place, time, memory) = (best.1, job.place, best.2, best.3);
            if let Some((bit, pause)) = class.breaks.longest.filter(|_| taken == 0) {
                let later = time + rounded(pause.duration);
                if self.given(bit).entry(at, memory, later) >= self.given(0).entry(at, memory, time) {
                    (taken, time) = (bit, later);
                }
            }
        }
        route.busy += f64::from(network.drive(place, class.end).0);
        route
    }
}

/// One layer of the bounds.
#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    layer: &'a Layer,
    index: &'a StateIndex,
    ticks: Ticks,
    allowance: f64,
    time_price: f64,
}

impl Lookup<'_> {
    /// The bounds on getting to a site and to any site, if the drive with no break would end at this time.
    #[inline]
    pub(super) fn arriving(&self, site: usize, time: Secs) -> (f64, f64) {
        let (tick, more) = (self.ticks.of(time), self.allowance_at(time));
        let (here, anywhere) =
            (self.layer.arriving[site * self.ticks.width + tick], self.layer.arriving_anywhere[tick]);
        (f64::from(here) + more, f64::from(anywhere) + more)
    }

    /// The bound on finishing the task of a node at this time.
    #[inline]
    pub(super) fn leaving(&self, node: usize, memory: u32, time: Secs) -> f64 {
        self.entry(node, memory, time) + self.allowance_at(time)
    }

    #[inline]
    fn entry(&self, node: usize, memory: u32, time: Secs) -> f64 {
        self.layer.leaving[self.index.state(node, memory) * self.ticks.width + self.ticks.of(time)].into()
    }

    /// The tables charge for each busy second, so a route is given the price of all the time that it has left.
    #[inline]
    fn allowance_at(&self, time: Secs) -> f64 {
        self.allowance - self.time_price * f64::from(time)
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
