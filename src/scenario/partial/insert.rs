//! The places where a task fits with nothing else reassigned, reordered or dropped.

use std::cell::Cell;

use super::among::Among;
use super::plan::PartialPlan;
use super::trial::Trial;
use crate::model::ShiftIndex;
use crate::problem::{JobId, add_reachable};
use crate::routes::Segments;

/// How many placings of a task's companions are tried, for one place of the task, before it is given up.
const MOST_TRIES: u32 = 12;

/// A task that must get a place along with another, and the shifts that may take it.
pub(crate) type Companion = (usize, Among);

impl PartialPlan {
    /// The routes of those of these shifts that may do the task, each with the task's job there.
    pub(super) fn candidates(&self, task: usize, among: Among) -> impl Iterator<Item = (Segments<'_>, JobId)> {
        let (problem, hold) = (&*self.problem, self.hold.filter(|hold| hold.task == task));
        let shifts = problem.shifts.iter().enumerate().filter(move |(_, it)| among.has(&problem.rest, it.index));
        shifts.filter_map(move |(shift, it)| {
            let (id, route) = (problem.job_id(it.class, task)?, &self.routes[shift]);
            hold.is_none_or(|hold| problem.job(id).within(hold.from, hold.to).is_some()).then_some(())?;
            Some((Segments::new(problem, shift, route.jobs.clone(), route.value, |task| self.who(task).is_some()), id))
        })
    }

    /// One trial for each place that takes the task, best first.
    fn trials(&self, task: usize, among: Among) -> Vec<Trial> {
        let mut trials = Vec::new();
        for (route, id) in self.candidates(task, among) {
            let tried =
                route.insertions(id).filter_map(|it| self.trial(it.shift, &Vec::from_iter(it.apply(&route.jobs))));
            trials.extend(tried.map(|trial| (self.merit(&trial), trial)));
        }
        trials.sort_by(|a, b| b.0.total_cmp(&a.0));
        trials.into_iter().map(|(_, trial)| trial).collect()
    }

    /// The partial plan with the task at each place that takes it, best first. What the task needs may be missing.
    pub(crate) fn openings(&self, task: usize, among: Among) -> impl Iterator<Item = Self> + use<> {
        let partial = self.clone();
        self.trials(task, among).into_iter().map(move |trial| partial.clone().taking(trial))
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
        let Some((&(task, among), others)) = companions.split_first() else { return found.push(self) };
        for partial in self.openings(task, among) {
            if found.len() == most || tries.get() == 0 {
                return;
            }
            tries.set(tries.get() - 1);
            partial.complete(others, tries, most, found);
        }
    }

    /// The partial plan with the task and its companions in the best free places found.
    pub(crate) fn with(&self, task: usize, among: Among, companions: &[Companion]) -> Option<Self> {
        let mut openings = self.openings(task, among).take(MOST_TRIES as usize);
        openings.find_map(|partial| partial.completions(companions, 1).pop())
    }

    /// Gives a task that was displaced a free place, if that makes the plan better. `former` says which shift had each
    /// task. That is asked first, and then the others of its day, so that fewer people need telling.
    pub(super) fn put_back(&mut self, task: usize, former: &dyn Fn(usize) -> Option<ShiftIndex>) {
        if self.who(task).is_some() {
            return;
        }
        let (score, missing, day) = (self.score(), self.missing_for(task), &self.problem.rest);
        let attempt = |among: Among, asks_former: bool| {
            let had = |task| former(task).filter(|_| asks_former).map_or(Among::ALL, Among::shift);
            let companions: Vec<_> = missing.iter().map(|&task| (task, had(task))).collect();
            self.with(task, among, &companions).filter(|partial| partial.score().beats(score))
        };
        let expected = || Some(self.expected.as_ref()?.starts[task]?.day());
        let its_day = former(task).map(|shift| day.day_of(shift)).or_else(expected).filter(|_| day.has_several_days());
        let found = (former(task).and_then(|shift| attempt(Among::shift(shift), true)))
            .or_else(|| attempt(Among::day(its_day?), false))
            .or_else(|| attempt(Among::ALL, false));
        if let Some(partial) = found {
            *self = partial;
        }
    }
}
