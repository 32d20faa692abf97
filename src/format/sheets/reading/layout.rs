//! A table with all settled that holds for a whole column.

use std::collections::{HashMap, HashSet};

use super::columns;
use super::log::{Ask, Log};
use super::moment::DateStyle;
use super::record::Record;
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::{Number, number};
use crate::format::sheets::{Kind, Meaning, Row, Table, header};

pub(super) struct Layout<'a> {
    pub(super) log: &'a Log<'a>,
    /// Its position in the import. A stand-in has none.
    pub(super) position: Option<usize>,
    pub(super) table: &'a Table,
    pub(super) kind: Kind,
    /// Of each column, after the answers.
    pub(super) meanings: Vec<Meaning>,
    /// The columns that go to `extra`, with their keys.
    pub(super) extras: Vec<(usize, String)>,
    /// The decimal sign that each column shows to be in use.
    pub(super) signs: Vec<Option<char>>,
    /// The seconds in a bare number, for each column of durations.
    pub(super) units: HashMap<usize, f64>,
    pub(super) style: DateStyle,
    /// The rows to be read.
    rows: Vec<usize>,
}

impl<'a> Layout<'a> {
    /// None for a table that is skipped.
    pub(super) fn new(log: &'a Log, position: Option<usize>, table: &'a Table, style: DateStyle) -> Option<Self> {
        let mut layout = Self {
            log,
            position,
            table,
            kind: table.kind?,
            meanings: table.columns.iter().map(|column| column.meaning).collect(),
            extras: Vec::new(),
            signs: Vec::new(),
            units: HashMap::new(),
            style: DateStyle::of(std::slice::from_ref(table)).or(style),
            rows: Vec::new(),
        };
        layout.rows = (0..table.rows.len()).filter(|&row| layout.is_to_be_read(row)).collect();
        layout.signs = (0..table.columns.len()).map(|column| layout.shown_sign(column)).collect();
        columns::settle(&mut layout);
        layout.extras = layout.extra_keys();
        if !columns::are_enough(&layout) {
            layout.rows.clear();
        }
        Some(layout)
    }

    pub(super) fn column(&self, meaning: Meaning) -> Option<usize> {
        self.meanings.iter().position(|&own| own == meaning)
    }

    pub(super) fn columns(&self, meaning: Meaning) -> impl Iterator<Item = usize> {
        (0..self.meanings.len()).filter(move |&column| self.meanings[column] == meaning)
    }

    pub(super) fn header(&self, column: usize) -> &'a str {
        &self.table.columns[column].header
    }

    pub(super) fn records(&'a self) -> impl Iterator<Item = Record<'a>> {
        self.rows.iter().map(move |&position| Record { layout: self, position })
    }

    pub(super) fn set_aside(&'a self) -> impl Iterator<Item = Record<'a>> {
        let all = (0..self.table.rows.len()).map(move |position| Record { layout: self, position });
        all.filter(|record| record.row().set_aside.is_some())
    }

    /// The texts of a column, in the rows to be read.
    pub(super) fn values(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |&row| self.table.rows[row].text(column)).filter(|text| !text.is_empty())
    }

    /// The first column of a meaning, if it has a value.
    pub(super) fn filled(&self, meaning: Meaning) -> Option<usize> {
        self.columns(meaning).find(|&column| self.values(column).next().is_some())
    }

    pub(super) fn ask(
        &self,
        topic: &str,
        ask: impl FnOnce() -> (String, Vec<(String, String)>, String),
    ) -> Option<String> {
        self.log.ask(self.position, topic, || {
            let (text, choices, advice) = ask();
            Ask { source: self.table.label(), text, choices, advice }
        })
    }

    pub(super) fn warn(&self, what: impl std::fmt::Display) {
        self.log.warn(format!("{}: {what}", self.table.label()));
    }

    /// The decimal sign of the whole table, if its columns agree.
    pub(super) fn sign(&self) -> Option<char> {
        agreed(self.signs.iter().copied().flatten())
    }

    fn shown_sign(&self, column: usize) -> Option<char> {
        use Meaning::*;
        let is_degrees = matches!(self.meanings[column], Latitude | Longitude);
        let is_amount =
            matches!(self.meanings[column], Duration | BreakDuration | Value | FixedCost | Load | Capacity | Pace);
        let shown = |&row: &usize| match self.table.rows[row].cells.get(column)? {
            Cell::Text(text) => match number(text)? {
                Number::Clear(_, sign) => sign,
                Number::Unclear { sign, .. } => is_degrees.then_some(sign),
            },
            _ => None,
        };
        agreed(self.rows.iter().filter(|_| is_degrees || is_amount).filter_map(shown))
    }

    fn is_to_be_read(&self, position: usize) -> bool {
        let (record, row) = (Record { layout: self, position }, &self.table.rows[position]);
        if let Some(what) = self.ornament(row) {
            record.warn(format_args!("is skipped as {what}."));
            return false;
        }
        if row.is_too_long && row.set_aside.is_none() {
            record.refuse::<()>(format_args!(
                "the row has more cells than the header, so a {:?} has split a value. Put quotation marks round it.",
                self.table.separator.unwrap_or(',')
            ));
        }
        row.set_aside.is_none() && row.values().next().is_some()
    }

    /// What a row is, if it is there for the eye alone.
    fn ornament(&self, row: &Row) -> Option<&'static str> {
        let first = row.values().next()?.trim_end_matches([':', ' ']);
        let is_total = ["total", "totals", "totaux", "grand total", "subtotal", "sous-total", "total général", "sum"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(first));
        let located = [Meaning::Latitude, Meaning::Site, Meaning::Town, Meaning::Postcode, Meaning::Address];
        let has_place =
            |column: usize| located.contains(&self.meanings[column]) && !["", first].contains(&row.text(column));
        let columns = || 0..self.meanings.len();
        if row.values().all(|text| text.chars().all(|sign| "-=_*– ".contains(sign))) {
            Some("a line")
        } else if is_total && !columns().any(has_place) {
            Some("a total")
        } else if columns().filter(|&column| row.text(column) == self.header(column)).count() * 2
            > columns().len().max(2)
        {
            Some("a repeat of the header")
        } else {
            None
        }
    }

    fn extra_keys(&self) -> Vec<(usize, String)> {
        let mut taken = HashSet::new();
        let mut keys = Vec::new();
        for column in (0..self.meanings.len()).filter(|&column| self.meanings[column].is_extra()) {
            let header = self.header(column);
            let header = header.strip_prefix(header::EXTRA).unwrap_or(header);
            let mut spellings =
                std::iter::once(header.to_owned()).chain((2..).map(|count| format!("{header} ({count})")));
            keys.extend(spellings.find(|key| taken.insert(key.clone())).map(|key| (column, key)));
            let holds_times =
                |text: &str| [Meaning::Start, Meaning::Hours].iter().any(|&it| header::looks_like(it, text));
            let is_guessed = self.meanings[column] == Meaning::Other && !self.table.columns[column].is_chosen;
            if is_guessed && self.values(column).take(5).map(holds_times).reduce(|all, one| all && one) == Some(true) {
                self.warn(format_args!("column {header:?} holds times, but is not used for planning."));
            }
        }
        keys
    }
}

/// The records of every table of a kind.
pub(super) fn records<'a>(layouts: &'a [Layout<'a>], kind: Kind) -> impl Iterator<Item = Record<'a>> {
    layouts.iter().filter(move |layout| layout.kind == kind).flat_map(Layout::records)
}

/// What all of the evidence says, if there is any and it agrees.
pub(super) fn agreed<T: PartialEq>(mut evidence: impl Iterator<Item = T>) -> Option<T> {
    evidence.next().filter(|first| evidence.all(|other| other == *first))
}
