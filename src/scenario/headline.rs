//! A scenario's headline, without waiting for the reasons of the tasks left out.

use std::collections::HashSet;

use super::Scenario;
use crate::explain::Explainer;
use crate::report::{Headline, Plan, Status};

impl Scenario {
    /// The headline of this scenario's `plan`. Unless that plan is explained, give the [`Scenario::impossible_tasks`].
    pub fn headline(&self, plan: &Plan, impossible: &HashSet<String>) -> Headline {
        let mut headline = Headline::knowing(&self.day, plan, impossible);
        headline.is_proven = self.proves(plan);
        headline
    }

    /// The ids of the tasks that no plan can have, skipped ones aside. They hold until the day or the time now changes.
    /// Where a task is left out, this takes as long as [`Scenario::prepare`].
    pub fn impossible_tasks(&self) -> HashSet<String> {
        let visits = self.schedule.routes.iter().flat_map(|route| &route.visits);
        let done: HashSet<_> = visits.map(|visit| visit.task).collect();
        let mut left_out = self.task_indices().filter(|task| !done.contains(task) && !self.day[*task].skip).peekable();
        if left_out.peek().is_none() {
            return HashSet::new();
        }
        let compiled = self.compiled();
        let explainer = Explainer::new(&compiled.problem, &compiled.split.remaining);
        left_out.filter(|&task| explainer.is_impossible(task)).map(|task| self.day[task].id.clone()).collect()
    }

    /// Whether its plan is proven best. An incomplete plan is never `optimal`, and may be proven all the same.
    pub(super) fn proves(&self, plan: &Plan) -> bool {
        self.is_proven() || plan.status == Status::Optimal
    }
}
