//! The best times for one route, under every rule that concerns its shift alone.
//!
//! Where duty does not count, each visit starts as early as it can, so the only choice is on which legs the breaks are
//! taken. That is a small dynamic program over the states of the route. [`duty`] adds the choice of when to set out.

mod duty;

use smallvec::SmallVec;

use super::step::{RouteState, Timing};
use crate::problem::{Class, FOREVER, Job, JobId, Links, Secs, Way};
use duty::{DutyTimer, Visit};

/// Two timings that differ by less than this are worth the same.
const ROUNDING: f64 = 1e-9;
/// A second of delay is made to cost this many times its pay, and more, where the least delay is wanted.
const RELUCTANCE: f64 = 1e3;

/// A route with its times, and what it adds to the objective.
#[derive(Clone, Debug, Default)]
pub(crate) struct TimedRoute {
    pub(crate) jobs: Vec<JobId>,
    pub(crate) starts: Vec<Secs>,
    /// When each break starts, in the order of the technician's list.
    pub(crate) breaks: Vec<Secs>,
    pub(crate) value: f64,
    /// How much it takes of its shift's pools of duty. It is 0 where there are none.
    pub(crate) duty: Secs,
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
    duty: DutyTimer,
}

impl RouteTimer {
    /// What a route of these jobs adds to the objective at its best times, or `None` if it breaks a rule.
    pub(crate) fn value<'a>(&mut self, class: &Class, jobs: impl IntoIterator<Item = &'a Job>) -> Option<f64> {
        self.time(class, jobs.into_iter().map(|job| (job, 0)))
    }

    /// The same for a route that waits between two tasks of a chain for the steps in between. Where duty counts, that
    /// is left aside.
    pub(crate) fn value_in_chains(&mut self, class: &Class, jobs: &[Job], links: &Links) -> Option<f64> {
        if class.counts_duty() || links.lags.is_empty() {
            return self.value(class, jobs);
        }
        let waits = [0].into_iter().chain(jobs.windows(2).map(|pair| links.wait(pair[0].task(), pair[1].task())));
        self.time_waiting(class, jobs.iter().zip(waits).map(|(job, wait)| (job, 0, wait)))
    }

    /// The same as [`Self::value`] where each job comes with its release time, before which it may not start.
    pub(crate) fn time<'a>(&mut self, class: &Class, visits: impl IntoIterator<Item = (&'a Job, Secs)>) -> Option<f64> {
        match class.counts_duty() {
            true => self.time_duty(class, &visits.into_iter().collect::<SmallVec<[_; 16]>>()),
            false => self.time_early(class, visits),
        }
    }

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
    fn time_duty(&mut self, class: &Class, visits: &[(&Job, Secs)]) -> Option<f64> {
        let least = self.time_holding(class, visits.iter().copied(), |_| false)?;
        if class.cost.pay_rate > 0.0 && class.cost.contracted == 0 {
            return Some(least);
        }
        let early = self.time_holding(class, visits.iter().copied(), |_| true);
        early
            .filter(|&early| early >= least - ROUNDING)
            .or_else(|| self.time_holding(class, visits.iter().copied(), |_| false))
    }

    fn time_departure<'a>(
        &mut self,
        class: &Class,
        visits: impl Iterator<Item = Visit<'a>>,
        delay_rate: f64,
    ) -> Option<f64> {
        self.best.clear();
        self.states.clear();
        let value = self.duty.time(class, visits, delay_rate)?;
        self.states.extend(self.duty.timings(class).map(|timing| (timing, 0)));
        if !self.states.is_empty() {
            self.states.push((RouteState::leave(class).time, 0));
        }
        self.best.extend((0..self.states.len()).rev());
        Some(value)
    }

    /// The best timing with duty left aside.
    fn time_early<'a>(&mut self, class: &Class, visits: impl IntoIterator<Item = (&'a Job, Secs)>) -> Option<f64> {
        self.time_waiting(class, visits.into_iter().map(|(job, release)| (job, release, 0)))
    }

    /// The same where each visit also has a least time from the end of the one before it.
    #[inline]
    fn time_waiting<'a>(&mut self, class: &Class, visits: impl Iterator<Item = (&'a Job, Secs, Secs)>) -> Option<f64> {
        self.best.clear();
        self.states.clear();
        let (mut totals, mut latest) = (RouteState::leave(class), 0..1);
        self.states.push((totals.time, 0));
        for (job, release, wait) in visits {
            let drive = class.legs.time(totals.place, job.place);
            for previous in latest.clone() {
                let from = self.states[previous].0;
                let release = release.max(from.free + wait);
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

    /// What the last route timed takes of the pools of its class.
    pub(crate) fn pooled_duty(&self, class: &Class) -> Secs {
        if self.best.is_empty() { 0 } else { class.pooled_duty(self.duty.duty) }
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
        TimedRoute { jobs, starts: self.starts().collect(), breaks, value, duty: self.pooled_duty(class) }
    }
}
