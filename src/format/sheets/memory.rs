//! What a planner has said about earlier files, kept for later ones with the same headers.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::reading::DAY_TOPIC;
use super::value::folded;
use super::{Crew, Import, Kind, Meaning, Table};

const VERSION: u32 = 1;
const MOST_TABLES: usize = 50;

/// The kinds, meanings and answers that were chosen for each set of headers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Memory(Vec<Lesson>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Lesson {
    headers: BTreeSet<String>,
    kind: Option<Kind>,
    is_kind_chosen: bool,
    /// By [`column_keys`].
    meanings: BTreeMap<String, Meaning>,
    answers: BTreeMap<String, String>,
    crew: Option<Crew>,
}

impl Lesson {
    fn is_about(&self, table: &Table) -> bool {
        self.headers == table.headers() && (self.is_kind_chosen || self.kind == table.kind)
    }
}

impl Memory {
    /// Reads what [`Memory::write`] wrote. Anything else is an empty memory, and the questions are asked again.
    pub fn read(text: &str) -> Self {
        let stored = serde_json::from_str::<(u32, Vec<Lesson>)>(text).ok();
        Self(stored.filter(|(version, _)| *version == VERSION).map(|(_, lessons)| lessons).unwrap_or_default())
    }

    /// As JSON, with a version.
    pub fn write(&self) -> String {
        serde_json::json!([VERSION, self.0]).to_string()
    }

    /// Keeps what was said in an import, but for the day to plan. The oldest is forgotten first.
    pub fn learn(&mut self, import: &Import) {
        for (position, table) in import.tables.iter().enumerate() {
            let chosen = column_keys(table).into_iter().zip(&table.columns).filter(|(_, column)| column.is_chosen);
            let mut lesson = Lesson {
                headers: table.headers(),
                kind: table.kind,
                is_kind_chosen: table.is_kind_chosen,
                meanings: chosen.map(|(key, column)| (key, column.meaning)).collect(),
                answers: table.answers.clone(),
                crew: import.crew.clone().filter(|_| position == import.keeper()),
            };
            lesson.answers.remove(DAY_TOPIC);
            // A sheet that is skipped may well have the headers of one that is read.
            let has_twin = import.tables.iter().any(|it| it.kind != table.kind && it.headers() == lesson.headers);
            lesson.is_kind_chosen &= !has_twin;
            if lesson.is_kind_chosen
                || !lesson.meanings.is_empty()
                || !lesson.answers.is_empty()
                || lesson.crew.is_some()
            {
                self.0.retain(|earlier| !earlier.is_about(table));
                self.0.insert(0, lesson);
            }
        }
        self.0.truncate(MOST_TABLES);
    }

    /// Says of each table what was said of the last with its headers, unless something else has been said since.
    pub fn apply(&self, import: &mut Import) {
        for table in &mut import.tables {
            let Some(lesson) = self.0.iter().find(|lesson| lesson.is_about(table)) else { continue };
            for (key, column) in column_keys(table).iter().zip(&mut table.columns) {
                if let Some(&meaning) = lesson.meanings.get(key).filter(|_| !column.is_chosen) {
                    (column.meaning, column.is_chosen) = (meaning, true);
                }
            }
            table.assume(if table.is_kind_chosen { table.kind } else { lesson.kind });
            table.is_kind_chosen |= lesson.is_kind_chosen;
            table.answers = lesson.answers.clone().into_iter().chain(std::mem::take(&mut table.answers)).collect();
            import.crew = import.crew.take().or(lesson.crew.clone());
        }
    }
}

/// Each column's header, and how many before it have the same.
fn column_keys(table: &Table) -> Vec<String> {
    let headers: Vec<String> = table.columns.iter().map(|column| folded(&column.header)).collect();
    let key = |at: usize| format!("{} {}", headers[at], headers[..at].iter().filter(|it| **it == headers[at]).count());
    (0..headers.len()).map(key).collect()
}
