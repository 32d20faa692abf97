//! What a planner has said about earlier files, kept for later ones with the same headers.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::reading::{DAY_TOPIC, DAYS_TOPIC, NO_DAY, SHIFTS_TOPIC, WEEKDAY_TOPIC};
use super::stored::{Migration, Stored, adds_keys};
use super::table::CodeMap;
use super::value::folded;
use super::{Crew, Import, Kind, Meaning, Row, Table, limits};

const MOST_TABLES: usize = 50;

/// The kinds, meanings, codes and answers that were chosen for each set of headers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Memory(Vec<TableChoices>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct TableChoices {
    headers: BTreeSet<String>,
    kind: Option<Kind>,
    is_kind_chosen: bool,
    /// By [`Table::column_keys`].
    meanings: BTreeMap<String, Meaning>,
    answers: BTreeMap<String, String>,
    crew: Option<Crew>,
    #[serde(default)]
    codes: BTreeMap<String, CodeMap>,
    #[serde(default)]
    is_header_chosen: bool,
    #[serde(default)]
    is_reviewed: bool,
}

impl TableChoices {
    fn is_about(&self, table: &Table) -> bool {
        self.headers == table.headers() && (self.is_kind_chosen || self.kind == table.kind)
    }

    fn says_something(&self) -> bool {
        let has_choice = self.is_kind_chosen || self.is_header_chosen || self.is_reviewed || self.crew.is_some();
        has_choice || !self.meanings.is_empty() || !self.answers.is_empty() || !self.codes.is_empty()
    }

    /// The number of the row of a table that has the headers which were once chosen by hand.
    fn header_row_in(&self, table: &Table) -> Option<usize> {
        let has_headers =
            |row: &&Row| row.values().nth(1).is_some() && row.values().all(|text| self.headers.contains(&folded(text)));
        let is_whole = |row: &&Row| 2 * row.values().count() > self.headers.len();
        let rows = table.top.iter().chain(&table.rows).take(limits::TITLE_ROWS).filter(|_| self.is_header_chosen);
        rows.filter(is_whole).find(has_headers).map(|row| row.number)
    }

    fn apply(&self, table: &mut Table) {
        for (key, column) in table.column_keys().iter().zip(&mut table.columns) {
            if let Some(&meaning) = self.meanings.get(key).filter(|_| !column.is_chosen) {
                (column.meaning, column.is_chosen) = (meaning, true);
            }
        }
        if self.is_kind_chosen && !table.is_kind_chosen {
            (table.kind, table.is_kind_chosen) = (self.kind, true);
        }
        table.is_reviewed |= self.is_reviewed;
        table.answers = self.answers.clone().into_iter().chain(std::mem::take(&mut table.answers)).collect();
        for (header, codes) in &self.codes {
            let own = table.codes.entry(header.clone()).or_default();
            *own = codes.clone().into_iter().chain(std::mem::take(own)).collect();
        }
    }
}

impl Stored for Vec<TableChoices> {
    const MIGRATIONS: &[Migration] = &[adds_keys];
}

impl Memory {
    /// Reads what [`Memory::write`] wrote. Anything else is an empty memory, and the questions are asked again.
    pub fn read(text: &str) -> Self {
        Self(Vec::from_stored(text).unwrap_or_default())
    }

    /// As JSON, with a version.
    pub fn write(&self) -> String {
        self.0.to_stored().unwrap_or_default()
    }

    /// Keeps what was said in an import, but for the days to plan. The oldest is forgotten first.
    pub fn learn(&mut self, import: &Import) {
        for (position, table) in import.tables.iter().enumerate() {
            let chosen = table.column_keys().into_iter().zip(&table.columns).filter(|(_, column)| column.is_chosen);
            let mut choices = TableChoices {
                headers: table.headers(),
                kind: table.kind,
                is_kind_chosen: table.is_kind_chosen,
                meanings: chosen.map(|(key, column)| (key, column.meaning)).collect(),
                answers: table.answers.clone(),
                crew: import.crew.clone().filter(|_| position == import.keeper()),
                codes: lasting_codes(table),
                is_header_chosen: table.is_header_chosen,
                is_reviewed: table.is_reviewed,
            };
            choices.answers.retain(|topic, answer| {
                ![DAY_TOPIC, DAYS_TOPIC, SHIFTS_TOPIC, WEEKDAY_TOPIC].contains(&&**topic) || answer == NO_DAY
            });
            // A sheet that is skipped may well have the headers of one that is read.
            let has_twin = import.tables.iter().any(|it| it.kind != table.kind && it.headers() == choices.headers);
            choices.is_kind_chosen &= !has_twin;
            if choices.says_something() {
                self.0.retain(|earlier| !earlier.is_about(table));
                self.0.insert(0, choices);
            }
        }
        self.0.truncate(MOST_TABLES);
    }

    /// Says of each table what was said of the last with its headers, unless something else has been said since.
    pub fn apply(&self, import: &mut Import) {
        // A header and a kind that were chosen decide which choices are about the other tables.
        for _ in 0..2 {
            let before = import.tables.iter().map(|table| (table.kind, table.header_row)).collect::<Vec<_>>();
            let mut has_learnt = false;
            for table in &mut import.tables {
                let is_unknown =
                    !table.is_header_chosen && self.0.iter().all(|choices| choices.headers != table.headers());
                if let Some(row) = self.0.iter().filter(|_| is_unknown).find_map(|choices| choices.header_row_in(table))
                {
                    table.set_header(Some(row));
                    has_learnt = true;
                }
                let Some(choices) = self.0.iter().find(|choices| choices.is_about(table)) else { continue };
                choices.apply(table);
                import.crew = import.crew.take().or(choices.crew.clone());
                has_learnt = true;
            }
            if has_learnt {
                import.understand();
            }
            if import.tables.iter().map(|table| (table.kind, table.header_row)).eq(before) {
                return;
            }
        }
    }
}

/// Remarks are seldom written twice, so only those of the latest file are kept.
fn lasting_codes(table: &Table) -> BTreeMap<String, CodeMap> {
    let mut codes = table.codes.clone();
    for (column, header) in table.columns.iter().map(|column| folded(&column.header)).enumerate() {
        let Some(own) = codes.get_mut(&header) else { continue };
        let present: BTreeSet<String> = table.values(column).map(folded).collect();
        own.retain(|code, readings| !readings.contains_key(&Meaning::Other) || present.contains(code));
    }
    codes
}
