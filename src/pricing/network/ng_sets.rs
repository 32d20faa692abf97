//! The ng-route relaxation: a route may come back to a task only after passing one whose ng-set lacks it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::problem::{Job, Links, Place, Problem, TaskId};

/// A label holds its memory in one machine word.
const MOST_REMEMBERED: usize = 32;
/// The nearest tasks are chosen among so many, by about so many of a task's classes.
const CANDIDATES: usize = 100;
const SAMPLED_CLASSES: usize = 9;

/// Entry `i` lists the tasks that a label at task `i` keeps in mind. Lists only grow.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct NgSets(Vec<Vec<TaskId>>);

impl NgSets {
    /// Remembers only what must be: tasks that start together, and tasks that could follow each other in no time.
    pub(crate) fn least(problem: &Problem) -> Self {
        let mut ng_sets = Self(vec![Vec::new(); problem.task_count()]);
        for task in 0..problem.task_count() {
            let others = problem.links.other_route(task).take(MOST_REMEMBERED);
            others.for_each(|other| _ = ng_sets.add(task as TaskId, other as TaskId));
        }
        for group in instant_groups(problem) {
            for &task in &group {
                group.iter().take(MOST_REMEMBERED).for_each(|&other| _ = ng_sets.add(task, other));
            }
        }
        ng_sets
    }

    /// Lets each of `tasks` remember the nearest `count` of them that many of its classes can do too.
    pub(crate) fn add_nearest(&mut self, problem: &Problem, tasks: &[usize], count: usize) {
        let mut tasks_at = vec![Vec::new(); problem.places.count()];
        let jobs = tasks.iter().filter_map(|&task| problem.jobs_of_task(task).first());
        jobs.clone().for_each(|job| tasks_at[job.place as usize].push(job.task() as TaskId));
        for job in jobs {
            let own = problem.jobs_of_task(job.task());
            let classes: Vec<usize> = own.iter().step_by(own.len().div_ceil(SAMPLED_CLASSES)).map(Job::class).collect();
            let can_follow = |&&other: &&TaskId| {
                let shared = classes.iter().filter(|&&class| problem.job_id(class, other as usize).is_some());
                other as usize != job.task() && 3 * shared.count() >= classes.len()
            };
            let places = problem.classes[job.class()].legs.by_time(job.place, false).iter();
            let others = places.flat_map(|&place| &tasks_at[usize::from(place)]).take(CANDIDATES).filter(can_follow);
            others.take(count).for_each(|&other| _ = self.add(job.task() as TaskId, other));
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().map(|list| size_of_val(list) + size_of_val(list.as_slice())).sum()
    }

    pub(super) fn at(&self, task: usize) -> &[TaskId] {
        &self.0[task]
    }

    fn add(&mut self, at: TaskId, task: TaskId) -> bool {
        let list = &mut self.0[at as usize];
        let is_new = at != task && list.len() < MOST_REMEMBERED && !list.contains(&task);
        if is_new {
            list.push(task);
        }
        is_new
    }

    /// Whether pricing could still produce this route.
    pub(crate) fn allow(&self, links: &Links, route: &[TaskId]) -> bool {
        !cycles(links, route)
            .any(|(before, task)| before.iter().all(|&at| at == task || self.0[at as usize].contains(&task)))
    }

    /// Rules out the route's shortest cycle that `counts`, and for which sets of up to `size` tasks have room. Returns the
    /// task that it came back to, if there is such a cycle and it was allowed.
    pub(crate) fn forbid_cycle(
        &mut self,
        links: &Links,
        route: &[TaskId],
        size: usize,
        counts: impl Fn(&[TaskId], TaskId) -> bool,
    ) -> Option<TaskId> {
        let has_room = |at: TaskId, task: TaskId| {
            let list = &self.0[at as usize];
            at == task || list.len() < size.min(MOST_REMEMBERED) || list.contains(&task)
        };
        let can_go =
            |&(stops, task): &(&[TaskId], TaskId)| counts(stops, task) && stops.iter().all(|&at| has_room(at, task));
        let (stops, task) = cycles(links, route).filter(can_go).min_by_key(|(stops, _)| stops.len())?;
        stops.iter().fold(false, |has_grown, &at| self.add(at, task) | has_grown).then_some(task)
    }
}

/// The tasks of no duration, in groups that drives of no time connect. Only within one can a cycle take no time.
fn instant_groups(problem: &Problem) -> Vec<Vec<TaskId>> {
    let tasks = (0..).zip(problem.day().tasks()).filter(|(_, task)| task.duration.0 == 0);
    let mut left: Vec<(TaskId, Place)> =
        tasks.map(|(index, task)| (index, problem.places.of(Some(task.location)))).collect();
    let mut tables: Vec<_> = problem.classes.iter().map(|class| &class.legs).collect();
    tables.sort_by_key(|legs| Arc::as_ptr(&legs.table));
    tables.dedup_by_key(|legs| Arc::as_ptr(&legs.table));
    let touch = |a: Place, b: Place| tables.iter().any(|legs| legs.time(a, b) == 0 || legs.time(b, a) == 0);
    let mut groups = Vec::new();
    while let Some(first) = left.pop() {
        let (mut group, mut next) = (vec![first], 0);
        while let Some(&(_, place)) = group.get(next) {
            group.extend(left.extract_if(.., |other| touch(place, other.1)));
            next += 1;
        }
        groups.push(group.into_iter().map(|(task, _)| task).collect());
    }
    groups
}

/// Whether a plan could hold this route: no task twice, and no two that start together.
pub(crate) fn is_elementary(links: &Links, route: &[TaskId]) -> bool {
    cycles(links, route).next().is_none()
}

/// Each task that an earlier one rules out, with the stops from that one on.
fn cycles<'a>(links: &'a Links, route: &'a [TaskId]) -> impl Iterator<Item = (&'a [TaskId], TaskId)> {
    route.iter().enumerate().filter_map(move |(position, &task)| {
        let linked = links.is_linked(task as usize);
        let rules_out =
            |&at: &TaskId| at == task || (linked && links.other_route(task as usize).any(|other| other == at as usize));
        Some((&route[route[..position].iter().rposition(rules_out)?..position], task))
    })
}
