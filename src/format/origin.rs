//! What a day's files held besides the day.

use serde::{Deserialize, Serialize};

use crate::model::Time;

/// What exports and comparisons need to know of the files that a day came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Origin {
    /// What separated the cells of delimited text.
    pub separator: char,
    /// The decimal sign of its numbers.
    pub decimal_sign: char,
    /// Who was to do what, where the sheet had a plan of its own.
    pub own_plan: Vec<OwnVisit>,
}

impl Default for Origin {
    fn default() -> Self {
        Self { separator: ',', decimal_sign: '.', own_plan: Vec::new() }
    }
}

/// One row of a sheet's own plan.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OwnVisit {
    /// The task's id.
    pub task: String,
    /// The technician's id.
    pub technician: String,
    /// When it was to start, if the sheet said.
    pub start: Option<Time>,
}
