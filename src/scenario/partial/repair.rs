//! Makes a plan of an earlier version of the day keep the rules of this one, with few changes.

use std::collections::HashSet;
use std::sync::Arc;

use super::among::Among;
use super::expected::Expected;
use super::plan::PartialPlan;
use crate::model::{Schedule, TaskIndex};
use crate::problem::{DutyPool, JobId, Problem};

/// A repair is to be instant. Past so many tasks placed, or rooms made, the rest is left to the solver.
const MOST_PLACED: usize = 300;
const MOST_ROOMS: usize = 12;

/// Keeps what still fits of `old`, then seeks places for the visits that do not, and for `wanted`.
pub(crate) fn repair(
    problem: &Arc<Problem>,
    old: &Schedule,
    wanted: &[TaskIndex],
    expected: &Arc<Expected>,
) -> PartialPlan {
    let (old_starts, mut former) = (problem.starts_of(old), vec![None; problem.task_count()]);
    for route in &old.routes {
        route.visits.iter().for_each(|visit| former[visit.task.0] = Some(route.shift()));
    }
    let mut partial = PartialPlan::of(problem, old).unwrap_or_else(|| {
        // A task that was just given other times makes way itself, before any other does.
        let is_misfit = |&id: &JobId| {
            let (job, start) = (problem.job(id), old_starts[problem.task_of(id)]);
            job.starts.earliest_from(start) != Some(start) && wanted.contains(&TaskIndex(job.task()))
        };
        let mut partial = PartialPlan::empty(problem);
        let mut routes: Vec<_> = problem.routes_of(old).into_iter().enumerate().collect();
        if problem.pools.iter().any(DutyPool::is_limit) {
            // Required tasks have the first claim on a person's total duty, and a route that was edited has the last.
            let is_required = |id: &JobId| problem.required[problem.task_of(*id)] && !is_misfit(id);
            for (shift, jobs) in &routes {
                partial.keep_most(*shift, &Vec::from_iter(jobs.iter().copied().filter(is_required)));
            }
            let named: HashSet<usize> = wanted.iter().map(|task| task.0).collect();
            routes.sort_by_cached_key(|(_, jobs)| jobs.iter().any(|&id| named.contains(&problem.task_of(id))));
        }
        for (shift, jobs) in routes {
            let fitting: Vec<_> = jobs.iter().copied().filter(|id| !is_misfit(id)).collect();
            match partial.trial(shift, &jobs) {
                Some(trial) => partial.take(trial),
                None => partial.keep_most(shift, &fitting),
            }
        }
        partial
    });
    partial.drop_those_in_need();
    partial.expected = Some(expected.clone());

    let mut open: Vec<_> = (0..former.len()).filter(|&task| former[task].is_some()).collect();
    open.extend(wanted.iter().map(|task| task.0).filter(|&task| former[task].is_none()));
    open.retain(|&task| partial.who(task).is_none() && problem.is_doable(task));
    let mut rooms_left = MOST_ROOMS;
    for task in partial.by_worth(open).into_iter().take(MOST_PLACED) {
        partial.put_back(task, &|task| former[task]);
        if problem.required[task] && partial.who(task).is_none() && rooms_left > 0 {
            rooms_left -= 1;
            let companions: Vec<_> = partial.missing_for(task).into_iter().map(|task| (task, Among::ALL)).collect();
            let best = partial.rooms(task, Among::ALL, &companions).into_iter().next();
            partial = best.filter(|room| room.score().missed < partial.score().missed).unwrap_or(partial);
        }
    }
    partial
}

impl PartialPlan {
    /// Gives a shift as many of these jobs as fit, in their order.
    fn keep_most(&mut self, shift: usize, jobs: &[JobId]) {
        if let Some(trial) = self.trial(shift, jobs) {
            return self.take(trial);
        }
        let problem = self.problem.clone();
        let task_of = |&id: &JobId| problem.task_of(id);
        let singles = (0..jobs.len()).filter_map(|at| {
            let is_optional = !problem.required[task_of(&jobs[at])];
            Some((is_optional, self.trial(shift, &[&jobs[..at], &jobs[at + 1..]].concat())?))
        });
        if let Some((_, trial)) = singles.max_by(|a, b| a.0.cmp(&b.0).then(a.1.gain.total_cmp(&b.1.gain))) {
            return self.take(trial);
        }
        self.clear(shift);
        for task in self.by_worth(jobs.iter().map(task_of).collect()) {
            let is_kept = |id: &JobId| task_of(id) == task || self.who(task_of(id)).is_some();
            let kept: Vec<_> = jobs.iter().copied().filter(is_kept).collect();
            self.trial(shift, &kept).into_iter().for_each(|trial| self.take(trial));
        }
    }

    /// Removes each task that lacks one that it needs, and what needs that in turn.
    fn drop_those_in_need(&mut self) {
        let problem = self.problem.clone();
        let in_need = |partial: &Self| {
            let mut unmet = problem.links.needs.iter().filter(|&&(_, needed)| partial.who(needed).is_none());
            unmet.find_map(|&(task, _)| Some((task, partial.shift(task)?)))
        };
        while let Some((task, shift)) = in_need(self) {
            self.keep_most(shift, &self.jobs_without(shift, task));
        }
    }
}
