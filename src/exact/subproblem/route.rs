//! A column of the master: an order of tasks for a class.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::problem::{JobId, Problem, Secs, TaskId};
use crate::routes::RouteTimer;

/// It has no times or value of its own, since those depend on the node.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Route {
    pub(crate) class: usize,
    pub(crate) tasks: Arc<[TaskId]>,
    /// How much of the class's pools of duty is set aside for it. It gets its best times within that.
    pub(crate) duty: Secs,
}

impl Route {
    /// `None` for a route with no task, or with no times.
    pub(crate) fn of_jobs(problem: &Problem, jobs: &[JobId]) -> Option<Self> {
        let tasks = jobs.iter().map(|&id| problem.task_of(id) as TaskId).collect();
        let (index, mut timer) = (problem.job(*jobs.first()?).class(), RouteTimer::default());
        let class = &problem.classes[index];
        if class.duty.pooled.is_some() {
            timer.value(class, jobs.iter().map(|&id| problem.job(id)))?;
        }
        Some(Self { class: index, tasks, duty: timer.pooled_duty(class) })
    }

    pub(crate) fn tasks(&self) -> impl Iterator<Item = usize> + Clone {
        self.tasks.iter().map(|&task| task as usize)
    }

    pub(crate) fn visits(&self, task: usize) -> usize {
        self.tasks().filter(|&other| other == task).count()
    }

    /// Each arc, with `None` for home.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (Option<TaskId>, Option<TaskId>)> {
        let tasks = || self.tasks.iter().copied().map(Some);
        std::iter::once(None).chain(tasks()).zip(tasks().chain([None]))
    }
}
