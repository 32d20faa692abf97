//! The routes as they stand, and the best insertion of a task into them, at the price of evicting others if need be.

use std::borrow::Cow;

use super::duty::Share;
use super::faces::Faces;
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
    /// By shift: its class, with the limit on duty and the pay that the person's other routes leave it.
    pub(super) classes: Vec<Cow<'a, Class>>,
    /// By shift: what those other routes leave of a limit on total duty.
    pub(super) totals: Vec<Option<Share>>,
    /// By task.
    pub(super) visits: Vec<Option<PlannedVisit>>,
    pub(super) faces: Faces<'a>,
    /// The objective of the plan at its best times.
    objective: f64,
}

impl<'a> Planned<'a> {
    pub(super) fn new(problem: &'a Problem, schedule: &Schedule) -> Self {
        let day = &*problem.rest;
        let mut visits = vec![None; day.tasks.len()];
        for &ScheduledRoute { technician, visits: ref stops, .. } in &schedule.routes {
            for visit in stops {
                let (start, duration) = (instant(visit.start), secs(day[technician].paced(day[visit.task].duration)));
                visits[visit.task.0] = Some(PlannedVisit { technician, start, duration });
            }
        }
        let faces = Faces::new(problem, |task| Some(visits[task]?.technician));
        let (routes, classes, totals) = Default::default();
        let mut planned = Self { problem, routes, classes, totals, visits, faces, objective: problem.idle.objective };
        let mut timed = problem.as_timed(schedule);
        let duties: Vec<_> =
            timed.iter_mut().enumerate().map(|(shift, it)| problem.value_as_timed(shift, it)).collect();
        let duty = |shift| {
            let planned = problem.shift_of(shift).map_or(0, |shift| duties[shift]);
            day.progress(shift).duty.max(Duration(planned.into()))
        };
        for (shift, jobs) in timed.iter().map(|route| route.jobs.clone()).enumerate() {
            let mut class = Cow::Borrowed(problem.class_of(shift));
            if class.duty.pooled.is_some() {
                class = Cow::Owned(problem.class_beside(shift, &timed));
                class.to_mut().duty.pooled = None;
            }
            let value = planned.value(&class, &jobs).unwrap_or(0.0);
            planned.routes.push(Segments::new(problem, shift, jobs, value, |task| planned.visits[task].is_some()));
            planned.classes.push(class);
            planned.totals.push(Share::of(day, problem.shifts[shift].index, duty));
        }
        planned.objective += planned.routes.iter().map(|route| route.value).sum::<f64>();
        if problem.ties_routes() && !problem.links.lags.is_empty() && problem.task_count() <= RETIMED_TASKS {
            planned.objective = problem.retime(schedule).map_or(f64::INFINITY, |(score, _)| score.objective);
        }
        planned
    }

    /// How much more is charged for faces after an insertion.
    pub(super) fn cost_of_faces(&self, insertion: &Insertion) -> f64 {
        let (who, route) = (self.problem.shifts[insertion.shift].technician, &self.routes[insertion.shift]);
        let evicted = route.evicted(insertion).map(|task| (task, who, -1));
        self.faces.extra_cost(evicted.chain([(self.problem.task_of(insertion.job), who, 1)]))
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

    /// Whether a route has the time for an insertion, with this limit on duty and no other limit.
    pub(super) fn has_time(&self, insertion: &Insertion, most_duty: Option<Duration>) -> bool {
        let route = &self.routes[insertion.shift];
        let mut class = Class::clone(&self.classes[insertion.shift]);
        let longest = class.back_by - class.duty.since.unwrap_or(class.leave_from);
        class.duty.most = most_duty.map(secs).filter(|&most| most < longest).unwrap_or(FOREVER);
        class.limits = Usage::UNLIMITED;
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

/// Whether a route that uses this much is sure to pass the limit on duty, which saves timing it.
fn is_too_long(class: &Class, usage: Usage) -> bool {
    class.duty.most < FOREVER && usage.busy - 2 * class.duty.commute > class.duty.most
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
        let (route, class) = (&planned.routes[shift], &*planned.classes[shift]);
        for at in route.positions(id, planned.release(planned.problem.job(id))) {
            for insertion in route.insertions_at(id, at) {
                let Some((insertion, usage)) = self.screen(planned, insertion) else { continue };
                let is_over_limit = !usage.within(class.limits)
                    || (insertion.evicted.is_empty()
                        && class.duty.most < FOREVER
                        && (is_too_long(class, usage)
                            || planned.time(class, &route.jobs_after(&insertion), &mut self.timer).is_none()));
                if !is_over_limit {
                    self.try_out(planned, insertion, usage);
                } else if insertion.evicted.is_empty() {
                    if self.over_limit.is_none() && planned.has_time(&insertion, None) {
                        self.over_limit = Some(insertion);
                    }
                    for insertion in route.evictions_elsewhere(id, at.0) {
                        let Some((insertion, usage)) = self.screen(planned, insertion) else { continue };
                        self.try_out(planned, insertion, usage);
                    }
                }
            }
        }
    }

    /// The insertion with the person's contract and faces in its gain, and what its route uses, if it may be the best.
    #[inline]
    fn screen(&self, planned: &Planned<'_>, mut insertion: Insertion) -> Option<(Insertion, Usage)> {
        let route = &planned.routes[insertion.shift];
        if let Cow::Owned(class) = &planned.classes[insertion.shift] {
            let busy = route.usage(&insertion).busy;
            let least_cost = |class: &Class| class.cost.fixed + class.least_pay(busy);
            insertion.merit.gain += least_cost(route.class) - least_cost(class);
        }
        let most_saved = planned.faces.most_saved(route.evicted(&insertion));
        insertion.merit.gain += most_saved;
        self.would_lead(&insertion).then_some(())?;
        insertion.merit.gain -= most_saved + planned.cost_of_faces(&insertion);
        let usage = self.would_lead(&insertion).then(|| route.usage(&insertion))?;
        Some((insertion, usage))
    }

    fn would_lead(&self, insertion: &Insertion) -> bool {
        let beats = |best: &Option<Insertion>| best.as_ref().is_none_or(|best| insertion.merit > best.merit);
        beats(&self.free) && (insertion.evicted.is_empty() || beats(&self.evicting))
    }

    /// Times an insertion, whose gain is so far only an upper bound, and keeps it if it is the best.
    fn try_out(&mut self, planned: &Planned<'_>, mut insertion: Insertion, usage: Usage) {
        let (problem, route, class) =
            (planned.problem, &planned.routes[insertion.shift], &*planned.classes[insertion.shift]);
        let needed = problem.links.needed_for(problem.task_of(insertion.job));
        insertion.merit.gain -= class.cost.balance(usage.busy);
        let is_possible = usage.within(class.limits)
            && !is_too_long(class, usage)
            && !route.evicted(&insertion).any(|it| needed.contains(&it));
        if !is_possible || !self.would_lead(&insertion) {
            return;
        }
        let jobs = route.jobs_after(&insertion);
        let Some((value, keeps_lags)) = planned.time(class, &jobs, &mut self.timer) else { return };
        insertion.merit.gain = value - route.value - planned.cost_of_faces(&insertion);
        if !keeps_lags && self.would_lead(&insertion) {
            let Some(gain) = self.retime_all(planned, &insertion) else { return };
            insertion.merit.gain = gain;
        }
        if self.would_lead(&insertion) {
            *(if insertion.evicted.is_empty() { &mut self.free } else { &mut self.evicting }) = Some(insertion.clone());
        }
    }

    /// The gain of an insertion that delays tasks on other routes.
    fn retime_all(
        &mut self,
        Planned { problem, routes, objective, .. }: &Planned<'_>,
        insertion: &Insertion,
    ) -> Option<f64> {
        self.retimings += 1;
        (self.retimings <= MOST_RETIMINGS.min(RETIMED_TASKS / problem.task_count())).then_some(())?;
        let mut orders: Vec<_> = routes.iter().map(|route| route.jobs.clone()).collect();
        orders[insertion.shift] = insertion.apply(&routes[insertion.shift].jobs).collect();
        Some(problem.time_plan(&orders, &[])?.0.objective - objective)
    }
}
