//! The times of a route whose duty is paid or limited, where setting out later can be better.

use crate::problem::{Class, Job, Secs};
use crate::routes::departures::Prefix;
use crate::routes::step::{RouteState, Timing};

/// A job, and the first and last time at which it may start.
pub(super) type Visit<'a> = (&'a Job, (Secs, Secs));

/// One way to make the stops so far.
#[derive(Clone, Copy, Debug)]
struct DutyState {
    prefix: Prefix,
    /// When the last stop starts, and the lateness so far.
    start: Secs,
    cost: f64,
    previous: usize,
}

/// The dynamic program over breaks, windows and departures.
#[derive(Clone, Debug, Default)]
pub(super) struct DutyTimer {
    /// The undominated states after each visit in turn.
    states: Vec<DutyState>,
    /// The position of the last state of the best timing, and its delay.
    best: (usize, Secs),
    /// The duty of that timing.
    pub(super) duty: Secs,
}

impl DutyTimer {
    /// The value of the route at its best times. Each second of delay costs `delay_rate` to begin with.
    pub(super) fn time<'a>(
        &mut self,
        class: &Class,
        visits: impl Iterator<Item = Visit<'a>>,
        delay_rate: f64,
    ) -> Option<f64> {
        self.best = (0, 0);
        self.states.clear();
        let (mut totals, mut latest, mut prefix) = (RouteState::leave(class), 0..1, Prefix::leave(class));
        prefix.departures.delay_rate = delay_rate;
        self.states.push(DutyState { prefix, start: prefix.free, cost: 0.0, previous: 0 });
        for (job, allowed) in visits {
            let time = class.legs.time(totals.place, job.place);
            for previous in latest.clone() {
                let from = self.states[previous];
                from.prefix.each_stop(class, (job, previous == 0), time, allowed, &mut |next| {
                    let prefix =
                        Prefix { free: next.start + job.duration, taken: next.taken, departures: next.departures };
                    let cost = from.cost + next.delay_cost + job.lateness_cost(next.start);
                    self.keep(class, DutyState { prefix, start: next.start, cost, previous }, latest.end);
                });
            }
            latest = Some(latest.end..self.states.len()).filter(|states| !states.is_empty())?;
            totals = totals.add_stop(class, job, 0);
        }
        if latest.start == 0 {
            return Some(0.0);
        }
        let time = class.legs.time(totals.place, class.end);
        let finished = latest.filter_map(|index| {
            let DutyState { prefix, cost, .. } = self.states[index];
            let (delay, duty) = prefix.finish(class, time)?;
            let cost = cost + prefix.departures.delay_rate * f64::from(delay);
            let end =
                RouteState { time: Timing { free: prefix.free, cost, ..totals.time }, ..totals }.finish(class, duty);
            let is_in_time = class.breaks.can_finish(prefix.taken, prefix.free, time, class.back_by);
            (is_in_time && end.usage.within(class.limits)).then_some((end.time.cost, end.value(), index, delay, duty))
        });
        let (_, value, last, delay, duty) = finished.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (self.best, self.duty) = ((last, delay), duty);
        Some(value)
    }

    /// Adds a state to those from position `first` on, unless one of them dominates it, and drops those it dominates.
    #[inline]
    fn keep(&mut self, class: &Class, state: DutyState, first: usize) {
        let dominates = |a: &DutyState, b: &DutyState| a.cost + a.prefix.handicap(&b.prefix, class) <= b.cost;
        if self.states[first..].iter().any(|kept| dominates(kept, &state)) {
            return;
        }
        for index in (first..self.states.len()).rev() {
            if dominates(&state, &self.states[index]) {
                self.states.remove(index);
            }
        }
        self.states.push(state);
    }

    /// The times of each stop of the last route timed, from the last stop back to the first.
    pub(super) fn timings(&self, class: &Class) -> impl Iterator<Item = Timing> {
        let (mut index, delay) = self.best;
        let mut duty_from = self.states[index].prefix.departures.duty_from + delay;
        std::iter::from_fn(move || {
            let DutyState { prefix, start, cost, previous } = *self.states.get(index).filter(|_| index > 0)?;
            let delay = (duty_from - prefix.departures.duty_from).max(0);
            duty_from -= class.breaks.unpaid(prefix.taken & !self.states[previous].prefix.taken);
            index = previous;
            Some(Timing { start: start + delay, free: prefix.free + delay, taken: prefix.taken, cost })
        })
    }
}
