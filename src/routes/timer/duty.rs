//! The times of a route whose duty is paid or limited, where setting out later can be better.

use smallvec::SmallVec;

use super::RouteTimer;
use crate::problem::{Class, FOREVER, Job, Secs};
use crate::routes::departures::Prefix;
use crate::routes::step::{RouteState, Timing};

/// Two timings that differ by less than this are worth the same.
const ROUNDING: f64 = 1e-9;
/// A second of delay is made to cost this many times its pay, and more, where the least delay is wanted.
const RELUCTANCE: f64 = 1e3;

/// A job, and the first and last time at which it may start.
type Visit<'a> = (&'a Job, (Secs, Secs));

/// One way to make the stops so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct DutyState {
    prefix: Prefix,
    /// When the last stop starts, and the lateness so far.
    start: Secs,
    cost: f64,
    previous: usize,
}

impl RouteTimer {
    /// The value of the route where each visit that `is_held` starts as early as it can, and the others are timed for
    /// the least cost. Held visits are those that other routes or people count on.
    pub(crate) fn time_holding<'a>(
        &mut self,
        class: &Class,
        visits: impl Iterator<Item = (&'a Job, Secs)> + Clone,
        is_held: impl Fn(usize) -> bool,
    ) -> Option<f64> {
        if !class.counts_duty() {
            return self.time_early(class, visits);
        }
        let free = || visits.clone().map(|(job, release)| (job, (release, FOREVER)));
        if !(0..visits.clone().count()).any(&is_held) {
            return self.time_departure(class, free(), 0.0);
        }
        let time_held = |timer: &mut Self| {
            let starts: SmallVec<[Secs; 32]> = timer.starts().collect();
            let visits = free().zip(starts).enumerate();
            let visits =
                visits.map(|(at, ((job, free), start))| (job, if is_held(at) { (start, start) } else { free }));
            timer.time_departure(class, visits, 0.0)
        };
        self.time_early(class, visits.clone())?;
        time_held(self).or_else(|| {
            self.time_departure(class, free(), RELUCTANCE * (1.0 + class.cost.pay_rate))?;
            time_held(self)
        })
    }

    /// The cheapest timing. Where the earliest is as cheap, nobody is asked to set out later for nothing.
    pub(super) fn time_duty(&mut self, class: &Class, visits: &[(&Job, Secs)]) -> Option<f64> {
        let least = self.time_holding(class, visits.iter().copied(), |_| false)?;
        if class.cost.pay_rate > 0.0 && class.cost.contracted == 0 {
            return Some(least);
        }
        let early = self.time_holding(class, visits.iter().copied(), |_| true);
        early
            .filter(|&early| early >= least - ROUNDING)
            .or_else(|| self.time_holding(class, visits.iter().copied(), |_| false))
    }

    /// The dynamic program over breaks, windows and departures. Each second of delay costs `delay_rate` to begin with.
    fn time_departure<'a>(
        &mut self,
        class: &Class,
        visits: impl Iterator<Item = Visit<'a>>,
        delay_rate: f64,
    ) -> Option<f64> {
        self.best.clear();
        self.duty_states.clear();
        let (mut totals, mut latest, mut prefix) = (RouteState::leave(class), 0..1, Prefix::leave(class));
        prefix.departures.delay_rate = delay_rate;
        self.duty_states.push(DutyState { prefix, start: prefix.free, cost: 0.0, previous: 0 });
        for (job, allowed) in visits {
            let time = class.legs.time(totals.place, job.place);
            for previous in latest.clone() {
                let from = self.duty_states[previous];
                from.prefix.each_stop(class, (job, previous == 0), time, allowed, &mut |next| {
                    let prefix =
                        Prefix { free: next.start + job.duration, taken: next.taken, departures: next.departures };
                    let cost = from.cost + next.delay_cost + job.lateness_cost(next.start);
                    self.keep_duty(class, DutyState { prefix, start: next.start, cost, previous }, latest.end);
                });
            }
            latest = Some(latest.end..self.duty_states.len()).filter(|states| !states.is_empty())?;
            totals = totals.add_stop(class, job, 0);
        }
        if latest.start == 0 {
            return Some(0.0);
        }
        let time = class.legs.time(totals.place, class.end);
        let finished = latest.filter_map(|index| {
            let DutyState { prefix, cost, .. } = self.duty_states[index];
            let (delay, duty) = prefix.finish(class, time)?;
            let cost = cost + prefix.departures.delay_rate * f64::from(delay);
            let end =
                RouteState { time: Timing { free: prefix.free, cost, ..totals.time }, ..totals }.finish(class, duty);
            let is_in_time = class.breaks.can_finish(prefix.taken, prefix.free, time, class.back_by);
            (is_in_time && end.usage.within(class.limits)).then_some((end.time.cost, end.value(), index, delay))
        });
        let (_, value, last, delay) = finished.min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.settle(class, last, delay);
        Some(value)
    }

    /// Adds a state to those from position `first` on, unless one of them dominates it, and drops those it dominates.
    #[inline]
    fn keep_duty(&mut self, class: &Class, state: DutyState, first: usize) {
        let dominates = |a: &DutyState, b: &DutyState| a.cost + a.prefix.handicap(&b.prefix, class) <= b.cost;
        if self.duty_states[first..].iter().any(|kept| dominates(kept, &state)) {
            return;
        }
        for index in (first..self.duty_states.len()).rev() {
            if dominates(&state, &self.duty_states[index]) {
                self.duty_states.remove(index);
            }
        }
        self.duty_states.push(state);
    }

    /// Notes the times that follow from the last state and its delay, from the last stop back to the first.
    fn settle(&mut self, class: &Class, mut index: usize, delay: Secs) {
        let mut duty_from = self.duty_states[index].prefix.departures.duty_from + delay;
        self.states.clear();
        while index > 0 {
            let DutyState { prefix: Prefix { free, taken, departures }, start, cost, previous } =
                self.duty_states[index];
            let delay = (duty_from - departures.duty_from).max(0);
            self.states.push((Timing { start: start + delay, free: free + delay, taken, cost }, 0));
            duty_from -= class.breaks.unpaid(taken & !self.duty_states[previous].prefix.taken);
            index = previous;
        }
        self.states.push((RouteState::leave(class).time, 0));
        self.best.extend((0..self.states.len()).rev());
    }
}
