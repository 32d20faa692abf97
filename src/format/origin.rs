//! What a day's files held besides the day.

use std::collections::BTreeMap;
use std::sync::Arc;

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
    /// The headers of the tasks' table, as written.
    pub columns: Vec<String>,
    /// Each task's cells in those columns, as written, by its id.
    pub cells: BTreeMap<String, Vec<String>>,
    /// The tasks of other days, each with its date as the reason.
    pub backlog: Vec<KeptRow>,
    /// The rows that could not be read, each with what was wrong.
    pub set_aside: Vec<KeptRow>,
    /// The tables and answers, for the planner to go back to.
    pub(crate) import: Option<Arc<str>>,
    pub(crate) digests: Digests,
}

impl Default for Origin {
    fn default() -> Self {
        Self {
            separator: ',',
            decimal_sign: '.',
            own_plan: Vec::new(),
            columns: Vec::new(),
            cells: BTreeMap::new(),
            backlog: Vec::new(),
            set_aside: Vec::new(),
            import: None,
            digests: Digests::default(),
        }
    }
}

/// Enough of each id's row to tell which of its keys a newer sheet changes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Digests {
    pub(crate) tasks: BTreeMap<String, String>,
    pub(crate) technicians: BTreeMap<String, String>,
}

/// A row of a sheet that is not in the day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct KeptRow {
    /// Its file, sheet and row.
    pub source: String,
    /// Its id, if it has one.
    pub id: Option<String>,
    /// Whether it is a task.
    pub is_task: bool,
    /// Why it is not in the day.
    pub reason: String,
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
