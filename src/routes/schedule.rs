//! Between a schedule, which gives tasks to technicians, and routes, which give jobs to shifts.

use super::step::RouteState;
use super::timer::TimedRoute;
use crate::model::{Schedule, ScheduledRoute, ScheduledVisit, ShiftIndex, TaskIndex, Time};
use crate::problem::{BreakWindow, FOREVER, JobId, Problem, Score, Secs, Starts, instant};

impl Problem {
    /// Entry `i` is the route of shift `i`, less the visits that this day rules out for it.
    pub(crate) fn routes_of(&self, schedule: &Schedule) -> Vec<Vec<JobId>> {
        let mut routes = vec![Vec::new(); self.shifts.len()];
        for route in &schedule.routes {
            if let Some(shift) = self.shift_of(route.shift()) {
                let visits = route.visits.iter().filter(|visit| visit.task.0 < self.task_count());
                routes[shift] = visits.filter_map(|visit| self.job_of(self.shifts[shift].class, visit)).collect();
            }
        }
        routes
    }

    /// The job that a visit is. Of twins, it is the one that keeps its old time, if the visit does.
    fn job_of(&self, class: usize, visit: &ScheduledVisit) -> Option<JobId> {
        let id = self.job_id(class, visit.task.0)?;
        let Starts { first, last, .. } = self.job(id).starts;
        Some(self.plain_twin(id).filter(|_| !(first..=last).contains(&instant(visit.start))).unwrap_or(id))
    }

    /// Entry `i` is when the schedule starts task `i`, or 0 if it is left out.
    pub(crate) fn starts_of(&self, schedule: &Schedule) -> Vec<Secs> {
        let mut starts = vec![0; self.task_count()];
        let visits = schedule.visits().filter(|visit| visit.task.0 < self.task_count());
        visits.for_each(|visit| starts[visit.task.0] = instant(visit.start).max(0));
        starts
    }

    /// The score of a valid schedule, at its own times.
    pub(super) fn score_of(&self, schedule: &Schedule) -> Score {
        let (starts, routes) = (self.starts_of(schedule), self.routes_of(schedule));
        let mut routes: Vec<_> = routes.into_iter().map(TimedRoute::untimed).collect();
        for (shift, scheduled) in schedule.routes.iter().filter_map(|it| Some((self.shift_of(it.shift())?, it))) {
            let route = &mut routes[shift];
            route.starts = route.jobs.iter().map(|&id| starts[self.task_of(id)]).collect();
            route.breaks = scheduled.breaks.iter().map(|start| start.map_or(-FOREVER, instant)).collect();
            route.value = self.value_as_timed(shift, route);
        }
        self.score(routes.iter().map(|route| (&route.jobs[..], route.value)))
    }

    /// What a route adds to the objective at its own times.
    pub(super) fn value_as_timed(&self, shift: usize, route: &TimedRoute) -> f64 {
        let (class, visits) =
            (self.class_of(shift), route.jobs.iter().map(|&id| self.job(id)).zip(route.starts.iter().copied()));
        let Some(((first, first_start), (_, last_start))) = visits.clone().next().zip(visits.clone().next_back())
        else {
            return 0.0;
        };
        let (duty_from, unpaid_from) = match class.duty.since {
            Some(since) => (since, class.leave_from),
            None => (first_start - class.first_leg_duty(first.place), first_start + first.duration),
        };
        let is_between =
            |&(rule, &start): &(&BreakWindow, &Secs)| unpaid_from <= start && start + rule.duration <= last_start;
        let unpaid = class.breaks.list.iter().zip(&route.breaks).filter(is_between).filter(|(rule, _)| rule.is_unpaid);
        let end = RouteState::of_route(class, visits);
        end.value() - class.cost.pay(end.time.free - duty_from - unpaid.map(|(rule, _)| rule.duration).sum::<Secs>())
    }

    /// The score of a plan, from the jobs and the value of each route.
    pub(crate) fn score<'a>(&self, routes: impl Iterator<Item = (&'a [JobId], f64)>) -> Score {
        routes.fold(self.idle, |score, (jobs, value)| Score {
            missed: score.missed - jobs.iter().filter(|&&id| self.required[self.task_of(id)]).count() as u32,
            objective: score.objective + value,
        })
    }

    pub(crate) fn schedule_of(&self, routes: &[TimedRoute]) -> (Score, Schedule) {
        let driven = || self.shifts.iter().zip(routes).filter(|(_, route)| !route.jobs.is_empty());
        let scheduled = driven().map(|(shift, route)| self.scheduled(shift.index, route)).collect();
        (self.score(driven().map(|(_, route)| (&route.jobs[..], route.value))), Schedule { routes: scheduled })
    }

    pub(super) fn scheduled(&self, shift: ShiftIndex, route: &TimedRoute) -> ScheduledRoute {
        let time = |&start: &Secs| Time(start.into());
        let visit = |(&id, start)| ScheduledVisit { task: TaskIndex(self.task_of(id)), start: time(start) };
        let visits = route.jobs.iter().zip(&route.starts).map(visit).collect();
        ScheduledRoute::new(shift, visits, route.breaks.iter().map(time).map(Some).collect())
    }
}
