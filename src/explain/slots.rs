//! The best place for a task in the routes as they stand, at the price of dropping others if need be.

use std::ops::Range;

use super::Explainer;
use super::routes::{Cut, Line};
use crate::problem::{Class, Job, JobId, RouteTimer, Usage};

/// Timing all routes together takes a pass over the day. One task gets this many passes, over so many tasks in all.
const MOST_RETIMINGS: usize = 50;
const RETIMED_TASKS: usize = 2_000;

/// A way to do a task.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) technician: usize,
    pub(super) job: JobId,
    /// It goes before the visit that is now at this position.
    pub(super) position: usize,
    /// The positions of the visits that make way.
    pub(super) dropped: Range<usize>,
    pub(super) merit: Merit,
}

/// Greater is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Merit {
    /// Minus the number of dropped tasks that are required or needed by others.
    pub(super) protected: i64,
    /// What the objective gains.
    pub(super) gain: f64,
}

/// Looks at every place for one task.
pub(super) struct Survey<'a> {
    explainer: &'a Explainer<'a>,
    timer: RouteTimer,
    retimings_left: usize,
    /// The best slot that drops nothing.
    pub(super) free: Option<Slot>,
    /// The best slot that drops something, if it is better than `free`.
    pub(super) swap: Option<Slot>,
    /// A technician who has the time, and what their route would use, which is past a limit of theirs.
    pub(super) over_limit: Option<(usize, Usage)>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(explainer: &'a Explainer<'a>) -> Self {
        let retimings_left = MOST_RETIMINGS.min(RETIMED_TASKS / explainer.problem.task_count());
        Self { explainer, timer: RouteTimer::default(), retimings_left, free: None, swap: None, over_limit: None }
    }

    pub(super) fn look_at(&mut self, technician: usize, id: JobId) {
        let Some(line) = self.explainer.routes.line(technician) else { return };
        let (job, legs) = (self.explainer.problem.job(id), &line.class.legs);
        let release = self.explainer.routes.release(job);
        // An estimate is symmetric, so one row of the table serves both ways, which spares the cache.
        let leg_to_job = |from| if legs.is_estimate { (job.place, from) } else { (from, job.place) };
        for (position, before) in line.cuts.iter().enumerate().take_while(|(_, cut)| cut.free <= job.starts.last) {
            let (from, to) = leg_to_job(before.from);
            let Some(start) = job.starts.earliest_from(release.max(before.free + legs.time(from, to))) else {
                continue;
            };
            let head_value = before.head.0 + job.gain - legs.cost(from, to) - job.lateness_cost(start);
            for (resumed, after) in line.cuts.iter().enumerate().skip(position) {
                // Each bound on the gain leaves out some costs, so a slot that cannot win by it need not be timed.
                let mut merit = Merit {
                    protected: i64::from(before.protected) - i64::from(after.protected),
                    gain: head_value + after.tail.0 - line.class.fixed_cost - line.value,
                };
                let drops = resumed > position;
                if !self.would_lead(drops, merit)
                    || start + job.duration + legs.time(job.place, after.to) > after.needed
                {
                    continue;
                }
                let legs_used = legs.usage(from, to) + legs.usage(job.place, after.to);
                let usage = before.head.1 + job.usage() + legs_used + after.tail.1;
                merit.gain -= legs.cost(job.place, after.to);
                let slot = Slot { technician, job: id, position, dropped: position..resumed, merit };
                if usage.within(line.class.limits) {
                    self.try_slot(line, slot, usage);
                } else if !drops {
                    self.make_room_elsewhere(line, &slot, usage);
                }
            }
        }
    }

    /// There is time for the task at this slot, but it breaks a limit. Dropping any visit of the route may mend that.
    fn make_room_elsewhere(&mut self, line: &Line<'_>, slot: &Slot, usage: Usage) {
        if self.over_limit.is_none() {
            let (unlimited, jobs) =
                (Class { limits: Usage::UNLIMITED, ..line.class.clone() }, self.jobs_with(line, slot));
            if self.time(&unlimited, &jobs).is_some() && self.explainer.routes.keeps_lags(&jobs, &self.timer) {
                self.over_limit = Some((slot.technician, usage));
            }
        }
        let legs = &line.class.legs;
        let joined = |before: &Cut, after: &Cut| {
            let value = before.head.0 - legs.cost(before.from, after.to) + after.tail.0;
            (value, before.head.1 + legs.usage(before.from, after.to) + after.tail.1)
        };
        let whole = joined(&line.cuts[0], &line.cuts[0]);
        // The slot's neighbours are dropped by `look_at` itself.
        for dropped in (0..line.jobs.len()).filter(|&visit| visit != slot.position && visit + 1 != slot.position) {
            let (before, after) = (&line.cuts[dropped], &line.cuts[dropped + 1]);
            let without = joined(before, after);
            let protected = i64::from(before.protected) - i64::from(after.protected);
            let (merit, usage) =
                (Merit { protected, gain: slot.merit.gain + without.0 - whole.0 }, usage + without.1 - whole.1);
            if usage.within(line.class.limits) {
                self.try_slot(line, Slot { dropped: dropped..dropped + 1, merit, ..*slot }, usage);
            }
        }
    }

    fn would_lead(&self, drops: bool, merit: Merit) -> bool {
        let beats = |slot: &Option<Slot>| slot.as_ref().is_none_or(|slot| merit > slot.merit);
        beats(&self.free) && (!drops || beats(&self.swap))
    }

    /// Times the slot, whose merit is so far only an upper bound, and keeps it if it is the best.
    fn try_slot(&mut self, line: &Line<'_>, mut slot: Slot, usage: Usage) {
        let drops = !slot.dropped.is_empty();
        slot.merit.gain -= line.class.balance_cost(usage.busy);
        if !self.would_lead(drops, slot.merit) || self.drops_what_it_needs(line, &slot) {
            return;
        }
        let jobs = self.jobs_with(line, &slot);
        let Some(value) = self.time(line.class, &jobs) else { return };
        slot.merit.gain = value - line.value;
        if !self.would_lead(drops, slot.merit) {
            return;
        }
        if !self.explainer.routes.keeps_lags(&jobs, &self.timer) {
            let Some(gain) = self.retime_all(line, &slot) else { return };
            slot.merit.gain = gain;
        }
        if self.would_lead(drops, slot.merit) {
            *(if drops { &mut self.swap } else { &mut self.free }) = Some(slot);
        }
    }

    fn drops_what_it_needs(&self, line: &Line<'_>, slot: &Slot) -> bool {
        let problem = self.explainer.problem;
        let needed = problem.links.needed_for(problem.job(slot.job).task());
        line.jobs[slot.dropped.clone()].iter().any(|&id| needed.contains(&problem.job(id).task()))
    }

    fn time(&mut self, class: &Class, jobs: &[&Job]) -> Option<f64> {
        self.timer.time(class, jobs.iter().map(|&job| (job, self.explainer.routes.release(job))))
    }

    fn jobs_with(&self, line: &Line<'_>, slot: &Slot) -> Vec<&'a Job> {
        slot.order(line).map(|id| self.explainer.problem.job(id)).collect()
    }

    /// The gain of a slot that delays tasks on other routes.
    fn retime_all(&mut self, line: &Line<'_>, slot: &Slot) -> Option<f64> {
        self.retimings_left = self.retimings_left.checked_sub(1)?;
        let (problem, routes) = (self.explainer.problem, &self.explainer.routes);
        let mut orders = routes.orders();
        orders[slot.technician] = slot.order(line).collect();
        Some(problem.time_plan(&orders)?.0.objective - problem.idle.objective - routes.total_value())
    }
}

impl Slot {
    /// The route with this slot taken.
    pub(super) fn order(&self, line: &Line<'_>) -> impl Iterator<Item = JobId> {
        let kept = |positions: Range<usize>| positions.filter(|at| !self.dropped.contains(at)).map(|at| line.jobs[at]);
        kept(0..self.position).chain([self.job]).chain(kept(self.position..line.jobs.len()))
    }
}
