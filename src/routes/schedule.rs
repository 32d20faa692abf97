//! Between a schedule, which gives tasks to technicians, and routes, which give jobs to shifts.

use std::borrow::Borrow;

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
    pub(crate) fn score_of(&self, schedule: &Schedule) -> Score {
        self.score(&self.as_timed(schedule))
    }

    /// Entry `i` is the route of shift `i` in a valid schedule, at its own times.
    pub(crate) fn as_timed(&self, schedule: &Schedule) -> Vec<TimedRoute> {
        let (starts, routes) = (self.starts_of(schedule), self.routes_of(schedule));
        let mut routes: Vec<_> = routes.into_iter().map(TimedRoute::untimed).collect();
        for (shift, scheduled) in schedule.routes.iter().filter_map(|it| Some((self.shift_of(it.shift())?, it))) {
            let route = &mut routes[shift];
            route.starts = route.jobs.iter().map(|&id| starts[self.task_of(id)]).collect();
            route.breaks = scheduled.breaks.iter().map(|start| start.map_or(-FOREVER, instant)).collect();
            self.value_as_timed(shift, route);
        }
        routes
    }

    /// Works out the value and the duty of a route at its own times. Gives its whole duty, pooled or not.
    pub(crate) fn value_as_timed(&self, shift: usize, route: &mut TimedRoute) -> Secs {
        let (class, visits) =
            (self.class_of(shift), route.jobs.iter().map(|&id| self.job(id)).zip(route.starts.iter().copied()));
        let Some(((first, first_start), (_, last_start))) = visits.clone().next().zip(visits.clone().next_back())
        else {
            (route.value, route.duty) = (0.0, 0);
            return 0;
        };
        let (duty_from, unpaid_from) = match class.duty.since {
            Some(since) => (since, class.leave_from),
            None => (first_start - class.first_leg_duty(first.place), first_start + first.duration),
        };
        let is_between =
            |&(rule, &start): &(&BreakWindow, &Secs)| unpaid_from <= start && start + rule.duration <= last_start;
        let unpaid = class.breaks.list.iter().zip(&route.breaks).filter(is_between).filter(|(rule, _)| rule.is_unpaid);
        let end = RouteState::of_route(class, visits);
        let duty = end.time.free - duty_from - unpaid.map(|(rule, _)| rule.duration).sum::<Secs>();
        (route.value, route.duty) = (end.value() - class.cost.pay(duty), class.pooled_duty(duty));
        duty
    }

    /// How much of a pool the routes take. Entry `i` of `routes` is that of shift `i`.
    pub(crate) fn duty_in(&self, pool: usize, routes: &[impl Borrow<TimedRoute>]) -> Secs {
        self.pools[pool].shifts.iter().map(|&shift| routes[shift].borrow().duty).sum()
    }

    /// Whether nobody is on duty too long over their shifts.
    pub(crate) fn keeps_duty_limits(&self, routes: &[impl Borrow<TimedRoute>]) -> bool {
        self.pools.iter().enumerate().all(|(index, pool)| pool.allows(self.duty_in(index, routes)))
    }

    /// What the objective has beyond the values of the routes: continuity, and contracts over several shifts.
    pub(crate) fn shared_value(&self, routes: &[impl Borrow<TimedRoute>]) -> f64 {
        if !self.ties_routes() {
            return 0.0;
        }
        let routes_by_shift = || self.shifts.iter().zip(routes.iter().map(Borrow::borrow));
        let refunds = routes_by_shift().map(|(shift, route)| self.classes[shift.class].refund(route.duty));
        let wages = self.pools.iter().enumerate().map(|(index, pool)| pool.cost(self.duty_in(index, routes)));
        let visits =
            routes_by_shift().flat_map(|(it, route)| route.jobs.iter().map(|&id| (self.task_of(id), it.technician)));
        refunds.sum::<f64>() - wages.sum::<f64>() - self.continuity.cost(&self.continuity.faces(visits))
    }

    fn score(&self, routes: &[TimedRoute]) -> Score {
        let done = routes.iter().flat_map(|route| &route.jobs).filter(|&&id| self.required[self.task_of(id)]);
        let objective = routes.iter().fold(self.idle.objective, |sum, route| sum + route.value);
        Score { missed: self.idle.missed - done.count() as u32, objective: objective + self.shared_value(routes) }
    }

    pub(crate) fn schedule_of(&self, routes: &[TimedRoute]) -> (Score, Schedule) {
        let driven = || self.shifts.iter().zip(routes).filter(|(_, route)| !route.jobs.is_empty());
        let scheduled = driven().map(|(shift, route)| self.scheduled(shift.index, route)).collect();
        (self.score(routes), Schedule { routes: scheduled })
    }

    pub(super) fn scheduled(&self, shift: ShiftIndex, route: &TimedRoute) -> ScheduledRoute {
        let time = |&start: &Secs| Time(start.into());
        let visit = |(&id, start)| ScheduledVisit { task: TaskIndex(self.task_of(id)), start: time(start) };
        let visits = route.jobs.iter().zip(&route.starts).map(visit).collect();
        ScheduledRoute::new(shift, visits, route.breaks.iter().map(time).map(Some).collect())
    }
}
