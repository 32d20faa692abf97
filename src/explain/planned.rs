//! The routes as they stand, and the best insertion of a task into them, at the price of evicting others if need be.

use super::change::ANY_MORE_DUTY;
use crate::model::{Duration, Schedule, ScheduledRoute, TechnicianIndex};
use crate::problem::{Class, FOREVER, Job, JobId, Problem, Secs, Usage, instant, secs};
use crate::routes::{Insertion, RouteTimer, Segments};

/// Timing all routes together takes a pass over the day. One task gets this many passes, over so many tasks in all.
const MOST_RETIMINGS: usize = 50;
const RETIMED_TASKS: usize = 2_000;

/// Who does a task, and when.
#[derive(Clone, Copy)]
pub(super) struct PlannedVisit {
    pub(super) technician: TechnicianIndex,
    pub(super) start: Secs,
    pub(super) duration: Secs,
}

pub(super) struct Planned<'a> {
    problem: &'a Problem,
    /// By shift.
    pub(super) routes: Vec<Segments<'a>>,
    /// By task.
    pub(super) visits: Vec<Option<PlannedVisit>>,
}

impl<'a> Planned<'a> {
    pub(super) fn new(problem: &'a Problem, schedule: &Schedule) -> Self {
        let day = &*problem.rest;
        let mut planned = Self { problem, routes: Vec::new(), visits: vec![None; day.tasks.len()] };
        for &ScheduledRoute { technician, ref visits, .. } in &schedule.routes {
            for visit in visits {
                let (start, duration) = (instant(visit.start), secs(day[technician].paced(day[visit.task].duration)));
                planned.visits[visit.task.0] = Some(PlannedVisit { technician, start, duration });
            }
        }
        for (shift, jobs) in problem.routes_of(schedule).into_iter().enumerate() {
            let value = planned.value(problem.class_of(shift), &jobs).unwrap_or(0.0);
            planned.routes.push(Segments::new(problem, shift, jobs, value, |task| planned.visits[task].is_some()));
        }
        planned
    }

    /// What a route of the plan is worth. Its own cheapest times may hold up another route.
    fn value(&self, class: &Class, ids: &[JobId]) -> Option<f64> {
        let (jobs, mut timer) = (Vec::from_iter(ids.iter().map(|&id| self.problem.job(id))), RouteTimer::default());
        let (alone, keeps_lags) = self.time(class, &jobs, &mut timer)?;
        let as_linked = || timer.value(class, &self.held(ids)?);
        (!keeps_lags).then(as_linked).flatten().or(Some(alone))
    }

    /// The jobs, with each that is linked held to its planned start.
    pub(super) fn held(&self, ids: &[JobId]) -> Option<Vec<Job>> {
        let held = |job: &Job| match self.visits[job.task()] {
            Some(visit) if self.problem.links.is_linked(job.task()) => job.within(visit.start, visit.start),
            _ => Some(job.clone()),
        };
        ids.iter().map(|&id| held(self.problem.job(id))).collect()
    }

    /// Whether a route has the time for an insertion, with `more_duty` than is allowed and no other limit.
    pub(super) fn has_time(&self, insertion: &Insertion, more_duty: Duration) -> bool {
        let route = &self.routes[insertion.shift];
        let mut class = route.class.clone();
        class.limits = Usage::UNLIMITED;
        class.duty.most = FOREVER.min(class.duty.most + secs(more_duty));
        self.time(&class, &route.jobs_after(insertion), &mut RouteTimer::default()).is_some_and(|it| it.1)
    }

    /// The earliest start that lags from the planned tasks allow the job.
    pub(super) fn release(&self, job: &Job) -> Secs {
        self.problem.links.release(job.task(), job.duration, |task| self.visits[task].map(|it| (it.start, it.duration)))
    }

    /// The value of a route of these jobs, and whether it keeps its lags with all other tasks where they are.
    pub(super) fn time(&self, class: &Class, jobs: &[&Job], timer: &mut RouteTimer) -> Option<(f64, bool)> {
        let value = timer.time(class, jobs.iter().map(|&job| (job, self.release(job))))?;
        let timed = || jobs.iter().zip(timer.starts());
        let visit = |task: usize| {
            let moved = timed().find(|(job, _)| job.task() == task).map(|(job, start)| (start, job.duration));
            moved.or(self.visits[task].map(|visit| (visit.start, visit.duration)))
        };
        let keeps_lags = timed().all(|(job, start)| {
            self.problem.links.lags_from(job.task()).iter().all(|lag| {
                visit(lag.to).is_none_or(|(then, duration)| then >= start + lag.between_starts(job.duration, duration))
            })
        });
        Some((value, keeps_lags))
    }
}

/// The best insertions of one task in the routes that it has been shown.
#[derive(Default)]
pub(super) struct BestInsertions {
    timer: RouteTimer,
    retimings: usize,
    /// The best that evicts nothing.
    pub(super) free: Option<Insertion>,
    /// The best that evicts something, if it is better than `free`.
    pub(super) evicting: Option<Insertion>,
    /// One that there is time for, but that takes its route past a limit.
    pub(super) over_limit: Option<Insertion>,
}

impl BestInsertions {
    pub(super) fn look_at(&mut self, planned: &Planned<'_>, shift: usize, id: JobId) {
        let route = &planned.routes[shift];
        for at in route.positions(id, planned.release(planned.problem.job(id))) {
            for insertion in route.insertions_at(id, at) {
                let Some(usage) = self.would_lead(&insertion).then(|| route.usage(&insertion)) else { continue };
                let is_over_limit = !usage.within(route.class.limits)
                    || (insertion.evicted.is_empty()
                        && route.class.duty.most < FOREVER
                        && planned.time(route.class, &route.jobs_after(&insertion), &mut self.timer).is_none());
                if !is_over_limit {
                    self.try_out(planned, insertion);
                } else if insertion.evicted.is_empty() {
                    if self.over_limit.is_none() && planned.has_time(&insertion, ANY_MORE_DUTY) {
                        self.over_limit = Some(insertion);
                    }
                    route.evictions_elsewhere(id, at.0).for_each(|insertion| self.try_out(planned, insertion));
                }
            }
        }
    }

    fn would_lead(&self, insertion: &Insertion) -> bool {
        let beats = |best: &Option<Insertion>| best.as_ref().is_none_or(|best| insertion.merit > best.merit);
        beats(&self.free) && (insertion.evicted.is_empty() || beats(&self.evicting))
    }

    /// Times an insertion, whose gain is so far only an upper bound, and keeps it if it is the best.
    fn try_out(&mut self, planned: &Planned<'_>, mut insertion: Insertion) {
        let (problem, route) = (planned.problem, &planned.routes[insertion.shift]);
        let needed = problem.links.needed_for(problem.task_of(insertion.job));
        let Some(usage) = self.would_lead(&insertion).then(|| route.usage(&insertion)) else { return };
        insertion.merit.gain -= route.class.cost.balance(usage.busy);
        let is_possible = usage.within(route.class.limits) && !route.evicted(&insertion).any(|it| needed.contains(&it));
        if !is_possible || !self.would_lead(&insertion) {
            return;
        }
        let jobs = route.jobs_after(&insertion);
        let Some((value, keeps_lags)) = planned.time(route.class, &jobs, &mut self.timer) else { return };
        insertion.merit.gain = value - route.value;
        if !keeps_lags && self.would_lead(&insertion) {
            let Some(gain) = self.retime_all(planned, &insertion) else { return };
            insertion.merit.gain = gain;
        }
        if self.would_lead(&insertion) {
            *(if insertion.evicted.is_empty() { &mut self.free } else { &mut self.evicting }) = Some(insertion.clone());
        }
    }

    /// The gain of an insertion that delays tasks on other routes.
    fn retime_all(&mut self, Planned { problem, routes, .. }: &Planned<'_>, insertion: &Insertion) -> Option<f64> {
        self.retimings += 1;
        (self.retimings <= MOST_RETIMINGS.min(RETIMED_TASKS / problem.task_count())).then_some(())?;
        let mut orders: Vec<_> = routes.iter().map(|route| route.jobs.clone()).collect();
        orders[insertion.shift] = insertion.apply(&routes[insertion.shift].jobs).collect();
        let before: f64 = routes.iter().map(|route| route.value).sum();
        Some(problem.time_plan(&orders, &[])?.0.objective - problem.idle.objective - before)
    }
}
