//! The order of plans.

use serde::{Deserialize, Serialize};

use crate::model::Day;

/// How good a plan is: first by the required tasks that it leaves out, then by its objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Score {
    pub(crate) missed: u32,
    pub(crate) objective: f64,
}

impl Score {
    pub(crate) fn of_idle_day(day: &Day) -> Self {
        Self {
            missed: day.tasks.iter().filter(|task| task.is_required()).count() as u32,
            objective: 0.0 - day.idle_cost(),
        }
    }

    /// Objectives closer than this differ only by the order in which they were summed.
    pub(crate) fn tolerance(self) -> f64 {
        1e-6 + 1e-14 * self.objective.abs()
    }

    pub(crate) fn beats(self, other: Score) -> bool {
        self.missed < other.missed
            || (self.missed == other.missed && self.objective > other.objective + self.tolerance())
    }
}
