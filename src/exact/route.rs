//! A column of the master: an order of tasks for a class.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::pricing::Stop;
use crate::problem::{JobId, Problem};

/// It has no times or value of its own, since those depend on the node.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Route {
    pub(super) class: usize,
    pub(super) stops: Arc<[Stop]>,
}

impl Route {
    /// `None` for a route with no task.
    pub(super) fn of_jobs(problem: &Problem, jobs: &[JobId]) -> Option<Self> {
        let stops = jobs.iter().map(|&id| problem.job(id).task() as Stop).collect();
        Some(Self { class: problem.job(*jobs.first()?).class(), stops })
    }

    pub(super) fn tasks(&self) -> impl Iterator<Item = usize> + Clone {
        self.stops.iter().map(|&stop| stop as usize)
    }

    pub(super) fn visits(&self, task: usize) -> usize {
        self.tasks().filter(|&other| other == task).count()
    }

    /// Each move, with `None` for home.
    pub(super) fn arcs(&self) -> impl Iterator<Item = (Option<Stop>, Option<Stop>)> {
        let stops = || self.stops.iter().copied().map(Some);
        std::iter::once(None).chain(stops()).zip(stops().chain([None]))
    }
}
