//! The best times for one route, under every rule that concerns its shift alone.
//!
//! Where duty does not count, each visit starts as early as it can, so the only choice is on which legs the breaks are
//! taken. That is a small dynamic program over the states of the route. [`duty`] adds the choice of when to set out.

mod duty;

use smallvec::SmallVec;

use super::step::{RouteState, Timing};
use crate::problem::{Class, Job, JobId, Secs, Way};
use duty::DutyState;

/// A route with its times, and what it adds to the objective.
#[derive(Clone, Debug, Default)]
pub(crate) struct TimedRoute {
    pub(crate) jobs: Vec<JobId>,
    pub(crate) starts: Vec<Secs>,
    /// When each break starts, in the order of the technician's list.
    pub(crate) breaks: Vec<Secs>,
    pub(crate) value: f64,
}

impl TimedRoute {
    pub(crate) fn untimed(jobs: Vec<JobId>) -> Self {
        Self { jobs, ..Self::default() }
    }
}

/// Times routes one after another, keeping its memory between them.
#[derive(Clone, Debug, Default)]
pub(crate) struct RouteTimer {
    /// The undominated timings after each visit in turn, each with the position of the one that it came from.
    states: Vec<(Timing, usize)>,
    /// Positions in `states` of the best timing of the last route timed, from leaving on.
    best: Vec<usize>,
    /// Like `states`, while the time to set out is open.
    duty_states: Vec<DutyState>,
}

impl RouteTimer {
    /// What a route of these jobs adds to the objective at its best times, or `None` if it breaks a rule.
    pub(crate) fn value<'a>(&mut self, class: &Class, jobs: impl IntoIterator<Item = &'a Job>) -> Option<f64> {
        self.time(class, jobs.into_iter().map(|job| (job, 0)))
    }

    /// The same where each job comes with its release time, before which it may not start.
    pub(crate) fn time<'a>(&mut self, class: &Class, visits: impl IntoIterator<Item = (&'a Job, Secs)>) -> Option<f64> {
        match class.counts_duty() {
            true => self.time_duty(class, &visits.into_iter().collect::<SmallVec<[_; 16]>>()),
            false => self.time_early(class, visits),
        }
    }

    /// The same with duty left aside.
    fn time_early<'a>(&mut self, class: &Class, visits: impl IntoIterator<Item = (&'a Job, Secs)>) -> Option<f64> {
        self.best.clear();
        self.states.clear();
        let (mut totals, mut latest) = (RouteState::leave(class), 0..1);
        self.states.push((totals.time, 0));
        for (job, release) in visits {
            let drive = class.legs.time(totals.place, job.place);
            for previous in latest.clone() {
                let from = self.states[previous].0;
                class.breaks.each_way(from.taken, from.free, drive, &mut |Way { taken, arrival, .. }| {
                    let start = job.starts.earliest_from(arrival.max(release));
                    if let Some(start) = start.filter(|start| start + job.duration <= class.breaks.free_by(taken)) {
                        self.keep(from.add_stop(job, start, taken), previous, latest.end);
                    }
                });
            }
            latest = Some(latest.end..self.states.len()).filter(|states| !states.is_empty())?;
            totals = totals.add_stop(class, job, 0);
        }
        if latest.start == 0 {
            return Some(0.0);
        }
        let finished = latest.filter_map(|index| {
            let last = self.states[index].0;
            let end = RouteState { time: last, ..totals }.finish(class, 0);
            let is_in_time = class.breaks.can_finish(last.taken, last.free, end.time.free - last.free, class.back_by);
            (is_in_time && end.usage.within(class.limits)).then_some((end.time.cost, end.value(), index))
        });
        let (_, value, last) = finished.min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.best.extend(std::iter::successors(Some(last), |&index| (index > 0).then(|| self.states[index].1)));
        self.best.reverse();
        Some(value)
    }

    /// Adds a state to those from position `first` on, unless one of them dominates it, and drops those it dominates.
    #[inline]
    fn keep(&mut self, state: Timing, previous: usize, first: usize) {
        let dominates = |a: &Timing, b: &Timing| a.free <= b.free && a.cost <= b.cost && b.taken & !a.taken == 0;
        if self.states[first..].iter().any(|kept| dominates(&kept.0, &state)) {
            return;
        }
        for index in (first..self.states.len()).rev() {
            if dominates(&state, &self.states[index].0) {
                self.states.remove(index);
            }
        }
        self.states.push((state, previous));
    }

    /// When each visit of the last route timed starts.
    pub(crate) fn starts(&self) -> impl Iterator<Item = Secs> {
        self.best.iter().skip(1).map(|&index| self.states[index].0.start)
    }

    /// The last route timed, given its class, its jobs and the value that was returned for it.
    pub(crate) fn route(&self, class: &Class, jobs: Vec<JobId>, value: f64) -> TimedRoute {
        let mut breaks = vec![0; if self.best.is_empty() { 0 } else { class.breaks.list.len() }];
        let home = Timing { start: class.back_by, taken: class.breaks.all(), ..Timing::default() };
        let states = || self.best.iter().map(|&index| &self.states[index].0);
        for (from, to) in states().zip(states().skip(1).chain([&home])) {
            let placed = class.breaks.place(from.taken, to.taken, from.free, to.start, &mut breaks);
            debug_assert!(placed, "timing left room for these breaks");
        }
        TimedRoute { jobs, starts: self.starts().collect(), breaks, value }
    }
}
