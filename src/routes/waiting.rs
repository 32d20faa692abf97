//! The engines start each visit as early as its cost allows. This moves a visit that was planned for later back to that time.

use super::timer::{RouteTimer, TimedRoute};
use crate::model::{Schedule, ScheduledRoute, ScheduledVisit, Time};
use crate::problem::{Job, JobId, Problem, Secs, instant};

/// Each wait of a linked task takes a timing of the whole day. One schedule gets as many as cover this many tasks.
const RETIMED_TASKS: usize = 50_000;

/// A wait that loses less than this is free.
const ROUNDING: f64 = 1e-7;

/// The times that visits wait for.
pub(crate) struct Waiting<'a> {
    pub(crate) problem: &'a Problem,
    /// Entry `i` is the old start of task `i`. A visit without one may be pushed as far as its rules allow.
    pub(crate) old_starts: Vec<Option<Time>>,
    /// Whether a visit waits even where that costs lateness or overtime.
    pub(crate) at_any_cost: bool,
}

impl Waiting<'_> {
    /// The valid schedule with its early visits moved towards their old times, and no visit pushed past its own.
    pub(crate) fn apply(&self, mut schedule: Schedule) -> Schedule {
        let (routes, links) = (self.problem.routes_of(&schedule), &self.problem.links);
        let early = schedule.visits().filter(|visit| self.wanted(visit) > start(visit));
        let linked: Vec<usize> = early.map(|visit| visit.task.0).filter(|&task| links.is_linked(task)).collect();
        if !linked.is_empty() && !self.wait_together(&mut schedule, &routes, |_| true) {
            for &linked in linked.iter().rev().take(RETIMED_TASKS / self.problem.task_count()) {
                self.wait_together(&mut schedule, &routes, |task| task == linked);
            }
        }
        let (mut timer, mut timed) = (RouteTimer::default(), self.problem.as_timed(&schedule));
        for route in &mut schedule.routes {
            let is_paid = self.at_any_cost && self.problem.rest[route.technician].cost_per_hour > 0.0;
            if route.visits.iter().any(|visit| self.latest(visit).map_or(is_paid, |latest| latest > start(visit))) {
                self.wait_alone(route, &mut timed, &mut timer);
            }
        }
        schedule
    }

    /// The latest that a visit is moved to: its old start, unless it is later already. A new one has no such time.
    fn latest(&self, visit: &ScheduledVisit) -> Option<Secs> {
        self.old_starts[visit.task.0].map(|old| instant(old).max(start(visit)))
    }

    fn wanted(&self, visit: &ScheduledVisit) -> Secs {
        self.latest(visit).unwrap_or(start(visit))
    }

    /// The least that what is now worth `value` may be worth after a wait.
    fn least(&self, value: f64) -> f64 {
        if self.at_any_cost { f64::NEG_INFINITY } else { value - ROUNDING }
    }

    /// Moves the chosen tasks all the way, with those that are linked to them, or else none. Returns whether it did.
    fn wait_together(&self, schedule: &mut Schedule, routes: &[Vec<JobId>], waits: impl Fn(usize) -> bool) -> bool {
        let mut releases = vec![0; self.problem.task_count()];
        for visit in schedule.visits() {
            releases[visit.task.0] = if waits(visit.task.0) { self.wanted(visit) } else { start(visit) };
        }
        let waited = self.problem.time_plan(routes, &releases).filter(|(score, waited)| {
            let mut pairs = schedule.visits().zip(waited.visits());
            pairs.all(|(before, after)| self.latest(before).is_none_or(|latest| start(after) <= latest))
                && score.objective >= self.least(self.problem.score_of(schedule).objective)
        });
        waited.map(|(_, waited)| *schedule = waited).is_some()
    }

    /// Moves each visit of one route as far as is free, the last first. Linked ones stay.
    fn wait_alone(&self, route: &mut ScheduledRoute, routes: &mut [TimedRoute], timer: &mut RouteTimer) -> Option<()> {
        let (problem, shift) = (self.problem, self.problem.shift_of(route.shift())?);
        let (class, ids) = (&problem.class_beside(shift, routes), &routes[shift].jobs);
        let held = |(&id, visit): (&JobId, &ScheduledVisit)| {
            let (job, is_linked) = (problem.job(id), problem.links.is_linked(visit.task.0));
            let latest = if is_linked { Some(start(visit)) } else { self.latest(visit) };
            job.within(start(visit), latest.unwrap_or(Secs::MAX))
        };
        let jobs: Vec<Job> = ids.iter().zip(&route.visits).map(held).collect::<Option<_>>()?;
        let mut releases: Vec<Secs> = route.visits.iter().map(start).collect();
        // A visit with no old time may follow the others, to save waiting.
        let is_held = |position: usize| self.latest(&route.visits[position]).is_some();
        let mut value =
            |releases: &[Secs]| timer.time_holding(class, jobs.iter().zip(releases.iter().copied()), is_held);
        let least = self.least(value(&releases)?);
        for (position, visit) in route.visits.iter().enumerate().rev() {
            let (mut free, mut costly) = (start(visit), self.wanted(visit).min(jobs[position].starts.last) + 1);
            let mut next = costly - 1;
            while next > free {
                releases[position] = next;
                *(if value(&releases).is_some_and(|value| value >= least) { &mut free } else { &mut costly }) = next;
                next = free.midpoint(costly);
            }
            releases[position] = free;
        }
        let value = value(&releases)?;
        routes[shift] = timer.route(class, ids.clone(), value);
        *route = problem.scheduled(route.shift(), &routes[shift]);
        Some(())
    }
}

fn start(visit: &ScheduledVisit) -> Secs {
    visit.start.0 as Secs
}
