//! What reading the tables has shown.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::{Address, Meaning};
use crate::format::ReadDay;
use crate::model::{Day, Position};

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
    /// The street addresses of the rows that have no coordinates.
    pub addresses: Vec<Address>,
    /// One of the places is so far from the others that its coordinates may be swapped.
    pub has_far_place: bool,
    /// The day, once no flaw is left, and each question and code is answered or has a likely answer.
    pub day: Option<ReadDay>,
    /// The columns that hold a few distinct codes, with what each code is read as.
    pub codes: Vec<Codes>,
    /// The columns that are not used for planning, each as the positions of its table and itself.
    pub unused_columns: Vec<(usize, usize)>,
    /// The first day that is planned, as `YYYY-MM-DD`, if it has a date.
    pub first_date: Option<String>,
    /// How many days are planned together.
    pub days: u32,
    /// The first and the last date on which the rows have work begin.
    pub(super) dates: Option<(NaiveDate, NaiveDate)>,
    /// A table has a layout that the planner has not seen, with a column that is inferred or not used.
    pub(super) has_new_layout: bool,
    /// For each table, what its columns mean after the answers.
    pub(super) meanings: Vec<Vec<Meaning>>,
    /// While there is no day, the one that has stand-ins for all that is flawed or open.
    pub(super) draft: Option<Day>,
}

impl Review {
    /// Whether the day can be planned with no word from the planner.
    pub fn is_clean(&self) -> bool {
        self.day.is_some() && self.crew.is_none() && !self.has_far_place
    }

    /// Whether the planner should see how the sheets are read before they are planned.
    pub fn needs_look(&self) -> bool {
        let has_assumed_code = self.codes.iter().flat_map(|column| &column.codes).any(|code| code.is_assumed);
        !self.is_clean()
            || self.has_new_layout
            || has_assumed_code
            || self.addresses.iter().any(Address::is_doubtful)
            || self.questions.iter().any(|it| it.chosen.is_none())
    }

    /// What keeps the sheets from being a day where there is nobody to ask, each with how to answer or mend it.
    pub(super) fn errors(&self) -> Vec<String> {
        let open = self.questions.iter().filter(|question| question.is_open()).map(Question::as_error);
        open.chain(self.codes.iter().filter_map(Codes::as_error)).collect()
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
    /// The position of the answer that holds until one is chosen. Without either, there is no day.
    pub likely: Option<usize>,
    /// An example, where an answer of one's own can be [typed](super::Import::answer_in_words).
    pub example: Option<&'static str>,
    /// The file and sheet that raise it.
    pub source: String,
    /// What to rename or write in the file so that it is not asked.
    pub(super) advice: String,
    /// The table that keeps the answer, and under what.
    pub(super) topic: (usize, String),
    pub(super) effect: Effect,
}

/// What an answer changes, besides being kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Effect {
    #[default]
    Nothing,
    /// The table's kind.
    Kind,
    /// The meaning of the column at this position.
    Column(usize),
}

impl Question {
    /// Whether there is no day until it is answered.
    pub fn is_open(&self) -> bool {
        self.chosen.or(self.likely).is_none()
    }

    pub(super) fn as_error(&self) -> String {
        /// An error lists this many choices.
        const LISTED: usize = 6;
        let choices: Vec<String> = self.choices.iter().take(LISTED).map(|it| format!("{:?}", it.word())).collect();
        let more = if self.choices.len() > LISTED || self.example.is_some() { " and so on" } else { "" };
        format!(
            "{}: {} {} Or give --answers a file with {{\"answers\": {{{:?}: …}}}}, where … is one of {}{more}.",
            self.source,
            self.text,
            self.advice,
            self.topic.1,
            choices.join(", ")
        )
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

impl Choice {
    /// What a file of answers calls it.
    pub(super) fn word(&self) -> &str {
        let is_telling = self.value.starts_with(char::is_alphabetic) || self.label.contains(&self.value);
        if is_telling { &self.value } else { &self.label }
    }
}

/// A column with a few distinct values, each of which is mapped once.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Codes {
    /// The file and sheet.
    pub source: String,
    /// The column's header.
    pub header: String,
    /// What a code sets: the column's own meaning, or for a job type its duration, skills and value. For the remarks
    /// in a column that is not used, it is [`Meaning::Other`].
    pub sets: Vec<Meaning>,
    /// What a code can be read as. With none, any text will do that a cell could hold.
    pub choices: Vec<&'static str>,
    /// In the order of their first rows.
    pub codes: Vec<Code>,
    pub(super) table: usize,
}

/// One value of such a column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// As written.
    pub text: String,
    /// How many rows have it.
    pub rows: usize,
    /// What it is read as, for each thing that it sets.
    pub readings: Vec<String>,
    /// That is only likely, and the planner has not agreed to it.
    pub is_assumed: bool,
    /// It has no likely meaning, and there is no day until it is given one.
    pub is_open: bool,
}

impl Codes {
    pub(super) fn as_error(&self) -> Option<String> {
        let open: Vec<String> = self.codes.iter().filter(|it| it.is_open).map(|it| format!("{:?}", it.text)).collect();
        let what = match (&self.choices[..], self.sets[0]) {
            ([], Meaning::Duration) => "a duration, such as \"45 min\"".to_owned(),
            ([], _) => "a period, such as \"8:00-12:00\"".to_owned(),
            (choices, _) => {
                format!("one of {}", choices.iter().map(|it| format!("{it:?}")).collect::<Vec<_>>().join(", "))
            }
        };
        Some(format!(
            "{}: In the column {:?}, what is meant by {}? Give --answers a file with {{\"codes\": {{{:?}: {{{}: …}}}}}}, \
             where … is {what}.",
            self.source,
            self.header,
            open.join(", "),
            self.header,
            open.first()?
        ))
    }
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
    #[serde(default)]
    pub base: String,
    /// When they start.
    pub start: String,
    /// When they end.
    pub end: String,
}
