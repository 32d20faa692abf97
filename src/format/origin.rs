//! What a day's files held besides the day.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::warnings;
use crate::model::{Day, Time};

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
    /// The day as the sheets gave it, from which the planner's edits and a newer sheet's changes are told.
    pub(crate) values: Option<Arc<str>>,
    pub(crate) row_keys: RowKeys,
    /// What was assumed or skipped in reading the sheets.
    pub(crate) warnings: Vec<String>,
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
            values: None,
            row_keys: RowKeys::default(),
            warnings: Vec::new(),
        }
    }
}

impl Origin {
    /// Whether its day was rolled from the one before, so that sheets join its tasks instead of replacing them.
    pub fn is_carried_over(&self) -> bool {
        self.row_keys.is_carried_over
    }

    /// The warnings about the files that still hold for a later version of their `day`, and those about that day itself.
    pub fn warnings(&self, day: &Day) -> Vec<String> {
        let skills: BTreeSet<&String> = day.technicians.iter().flat_map(|who| who.skills.keys()).collect();
        let is_mended = |warning: &&String| {
            warning.contains(NOBODY_HAS)
                && skills.iter().any(|skill| warning.contains(&format!("{skill:?}{NOBODY_HAS}")))
        };
        self.warnings.iter().filter(|warning| !is_mended(warning)).cloned().chain(warnings::of(day)).collect()
    }
}

/// In a warning, this follows a skill that a task needs.
pub(crate) const NOBODY_HAS: &str = ", which nobody has.";

/// What it takes to know a row again in a newer sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RowKeys {
    /// The tasks whose ids are not in their rows.
    pub(crate) numbered: BTreeSet<String>,
    /// This and the next two are headers among the origin's columns.
    pub(crate) customer: Vec<String>,
    /// Those that give a place more exactly than a town does.
    pub(crate) address: Vec<String>,
    pub(crate) town: Vec<String>,
    /// The cells of the rows without ids that are set aside.
    pub(crate) set_aside: Vec<Vec<String>>,
    /// For each location that was looked up, the centre that it was placed around.
    pub(crate) centres: BTreeMap<String, String>,
    /// The headers of the columns that say which day a row is for.
    pub(crate) date: Vec<String>,
    /// The ids of the rows that are done or cancelled.
    pub(crate) closed: BTreeSet<String>,
    /// Whether the sheets say of any break that it is paid or unpaid.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) says_break_pay: bool,
    pub(crate) is_carried_over: bool,
    /// The tasks of the day that this one was rolled from, by id.
    pub(crate) earlier: BTreeMap<String, EarlierTask>,
}

/// What it takes to know a task of the day before in a row of this day's sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct EarlierTask {
    pub(crate) name: Option<String>,
    /// Its coordinates, or the name of a place that was looked up.
    pub(crate) place: String,
    /// If not, it was done or cancelled.
    pub(crate) is_carried: bool,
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
