//! What reading the tables has shown.

use serde::{Deserialize, Serialize};

use crate::format::ReadDay;
use crate::model::Position;

/// How far an import is from being a day.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Review {
    /// All that the tables leave open, answered or not.
    pub questions: Vec<Question>,
    /// All that must be mended or set aside.
    pub flaws: Vec<Flaw>,
    /// What was assumed or skipped.
    pub warnings: Vec<String>,
    /// Where there is no table of technicians, the crew that stands in.
    pub crew: Option<Crew>,
    /// The places found so far, each with whether it is approximate.
    pub places: Vec<(Position, bool)>,
    /// One of them is so far from the others that its coordinates may be swapped.
    pub has_far_place: bool,
    /// The day, once no question is open and no flaw is left.
    pub day: Option<ReadDay>,
}

impl Review {
    /// Whether the day can be planned with no word from the planner.
    pub fn is_clean(&self) -> bool {
        self.day.is_some() && self.crew.is_none() && !self.has_far_place
    }
}

/// Something that only the planner can know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// The question, with its cause.
    pub text: String,
    /// The possible answers.
    pub choices: Vec<Choice>,
    /// The position of the answer among the choices.
    pub chosen: Option<usize>,
    /// The file and sheet that raise it.
    pub source: String,
    /// What to rename or write in the file so that it is not asked.
    pub(super) advice: String,
    /// The table that keeps the answer, and under what.
    pub(super) topic: (usize, String),
}

impl Question {
    pub(super) fn as_error(&self) -> String {
        format!("{}: {} {}", self.source, self.text, self.advice)
    }
}

/// One answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// In a planner's words.
    pub label: String,
    /// What is remembered of it.
    pub(super) value: String,
}

/// A cell, row or table that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    /// The file, sheet, row, id and column, and then the reason.
    pub message: String,
    /// The value as written, what is wrong with it and how to mend it.
    pub reason: String,
    /// Where it is, unless it is about more than a row.
    pub spot: Option<Spot>,
    /// The name of a place that could not be found, for [`Import::locate`](super::Import::locate).
    pub unknown_place: Option<String>,
}

/// Positions among an import's tables, and that table's rows and columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Spot {
    /// The table.
    pub table: usize,
    /// The row.
    pub row: usize,
    /// The column, unless it is the whole row.
    pub column: Option<usize>,
}

/// Technicians who are all alike, and have every skill. The texts are read as cells are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Crew {
    /// How many there are.
    pub count: usize,
    /// The site, town or coordinates where they start and end. Without one, each starts at their first task.
    pub base: String,
    /// When they start.
    pub start: String,
    /// When they end.
    pub end: String,
}
