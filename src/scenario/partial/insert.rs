//! The places where a task fits with nothing else reassigned, reordered or dropped.

use std::cell::Cell;

use super::plan::{PartialPlan, Trial};
use crate::model::TechnicianIndex;
use crate::problem::{JobId, add_reachable};
use crate::routes::{Segments, TimedRoute};

/// How many placings of a task's companions are tried, for one place of the task, before it is given up.
const MOST_TRIES: u32 = 12;

/// A task that must get a place along with another, and the only technician who may take it, if there is one.
pub(crate) type Companion = (usize, Option<TechnicianIndex>);

impl PartialPlan {
    /// The routes of all who may do the task, or just of that one, each with the task's job there.
    pub(super) fn candidates(
        &self,
        task: usize,
        only: Option<TechnicianIndex>,
    ) -> impl Iterator<Item = (Segments<'_>, JobId)> {
        let shifts = self.problem.shifts.iter().enumerate();
        shifts.filter(move |(_, it)| only.is_none_or(|only| it.technician == only)).filter_map(move |(shift, it)| {
            let (id, TimedRoute { jobs, value, .. }) = (self.problem.job_id(it.class, task)?, &*self.routes[shift]);
            Some((Segments::new(&self.problem, shift, jobs.clone(), *value, |task| self.who(task).is_some()), id))
        })
    }

    /// One trial for each place that takes the task, best first.
    fn trials(&self, task: usize, only: Option<TechnicianIndex>) -> Vec<Trial> {
        let mut trials = Vec::new();
        for (route, id) in self.candidates(task, only) {
            let tried =
                route.insertions(id).filter_map(|it| self.trial(it.shift, &Vec::from_iter(it.apply(&route.jobs))));
            trials.extend(tried.map(|trial| (self.merit(&trial), trial)));
        }
        trials.sort_by(|a, b| b.0.total_cmp(&a.0));
        trials.into_iter().map(|(_, trial)| trial).collect()
    }

    /// The partial plan with the task at each place that takes it, best first. What the task needs may be missing.
    pub(crate) fn openings(&self, task: usize, only: Option<TechnicianIndex>) -> impl Iterator<Item = Self> + use<> {
        let partial = self.clone();
        self.trials(task, only).into_iter().map(move |trial| partial.clone().taking(trial))
    }

    /// The tasks with no place that this one needs, at any remove.
    pub(crate) fn missing_for(&self, task: usize) -> Vec<usize> {
        let mut found = vec![task];
        add_reachable(&mut found, |task| self.problem.links.needed_for(task), |task| self.who(task).is_none());
        found.split_off(1)
    }

    /// Ways to give every companion a place too, the likely best first.
    pub(crate) fn completions(self, companions: &[Companion], most: usize) -> Vec<Self> {
        let mut found = Vec::new();
        self.complete(companions, &Cell::new(MOST_TRIES + companions.len() as u32), most, &mut found);
        found
    }

    fn complete(self, companions: &[Companion], tries: &Cell<u32>, most: usize, found: &mut Vec<Self>) {
        let Some((&(task, only), others)) = companions.split_first() else { return found.push(self) };
        for partial in self.openings(task, only) {
            if found.len() == most || tries.get() == 0 {
                return;
            }
            tries.set(tries.get() - 1);
            partial.complete(others, tries, most, found);
        }
    }

    /// The partial plan with the task and its companions in the best free places found.
    pub(crate) fn with(&self, task: usize, only: Option<TechnicianIndex>, companions: &[Companion]) -> Option<Self> {
        let mut openings = self.openings(task, only).take(MOST_TRIES as usize);
        openings.find_map(|partial| partial.completions(companions, 1).pop())
    }

    /// Gives a task that was displaced a free place, if that makes the plan better. `former` says who had each task:
    /// they are asked first, so that fewer people need telling.
    pub(super) fn put_back(&mut self, task: usize, former: &dyn Fn(usize) -> Option<TechnicianIndex>) {
        if self.who(task).is_some() {
            return;
        }
        let (score, missing) = (self.score(), self.missing_for(task));
        let attempt = |asks_former: bool| {
            let only = |task| former(task).filter(|_| asks_former);
            let companions: Vec<_> = missing.iter().map(|&task| (task, only(task))).collect();
            self.with(task, only(task), &companions).filter(|partial| partial.score().beats(score))
        };
        if let Some(partial) = former(task).and_then(|_| attempt(true)).or_else(|| attempt(false)) {
            *self = partial;
        }
    }
}
