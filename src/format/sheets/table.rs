//! A sheet as a header and rows.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::cell::Cell;
use super::file::Grid;
use super::value::folded;
use super::{Kind, Meaning, header, limits};

/// A title may have two known names too, so a row this near below it that has more is the header.
const NEAR_ROWS: usize = 10;

/// One sheet of a workbook, or one file of delimited text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub(super) file: String,
    pub(super) sheet: Option<String>,
    pub(super) is_whole_file: bool,
    pub(super) is_hidden: bool,
    pub(super) separator: Option<char>,
    pub(super) kind: Option<Kind>,
    pub(super) is_kind_chosen: bool,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    /// The value of the choice made for each question's topic.
    pub(super) answers: BTreeMap<String, String>,
}

/// A column that has a header or a value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    /// As written, or else by its letter: `column G`.
    pub header: String,
    /// What it is read as.
    pub meaning: Meaning,
    pub(super) is_chosen: bool,
}

/// A row below the header that is not empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// As a spreadsheet numbers it.
    pub number: usize,
    /// What was wrong with it, if it is set aside.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set_aside: Option<String>,
    /// It has more cells than the header, so a separator may have split one of them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_too_long: bool,
    pub(super) cells: Vec<Cell>,
}

impl Row {
    /// The text in a column.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Cell::text)
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(Cell::text).filter(|text| !text.is_empty())
    }
}

impl Table {
    /// A table of no kind yet.
    pub(super) fn new(file: &str, grid: Grid, is_whole_file: bool) -> Result<Self, String> {
        let mut rows: Vec<(usize, Vec<Cell>)> = grid.rows.into_iter().collect();
        let header = rows.drain(..rows.len().min(header_position(&rows) + 1)).next_back().unwrap_or_default().1;
        let mut headers: Vec<String> = header.iter().map(|cell| cell.text().to_owned()).collect();
        if rows.first().is_some_and(|(_, below)| continues(&header, below)) {
            join(&mut headers, &rows.remove(0).1);
        }

        let filled = |cells: &[Cell]| -> Vec<usize> { (0..cells.len()).filter(|&at| !cells[at].is_empty()).collect() };
        let mut used: BTreeSet<usize> = rows.iter().flat_map(|(_, cells)| filled(cells)).collect();
        used.extend((0..headers.len()).filter(|&at| !headers[at].is_empty()));
        if used.len() > limits::COLUMNS {
            return Err(format!("it is past the limit of {} columns. Remove some.", limits::COLUMNS));
        }
        let column = |&at: &usize| Column {
            header: headers.get(at).filter(|header| !header.is_empty()).cloned().unwrap_or_else(|| lettered(at)),
            meaning: Meaning::Other,
            is_chosen: false,
        };
        let all_end_in_separator = rows.iter().all(|(_, cells)| cells.get(header.len()..) == Some(&[Cell::EMPTY]));
        let row = |(position, cells): (usize, Vec<Cell>)| Row {
            number: position.saturating_add(1),
            set_aside: None,
            is_too_long: grid.separator.is_some() && cells.len() > header.len() && !all_end_in_separator,
            cells: cells.into_iter().enumerate().filter(|(at, _)| used.contains(at)).map(|(_, cell)| cell).collect(),
        };
        Ok(Self {
            file: file.to_owned(),
            sheet: grid.sheet,
            is_whole_file,
            is_hidden: grid.is_hidden,
            separator: grid.separator,
            kind: None,
            is_kind_chosen: false,
            columns: used.iter().map(column).collect(),
            rows: rows.into_iter().map(row).collect(),
            answers: BTreeMap::new(),
        })
    }

    /// Its file and sheet, as messages give them.
    pub fn label(&self) -> String {
        self.sheet.as_ref().map_or_else(|| self.file.clone(), |sheet| format!("{}, sheet {sheet:?}", self.file))
    }

    /// The name of its file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The name of its sheet, or else of its file.
    pub fn name(&self) -> &str {
        self.sheet.as_deref().unwrap_or(&self.file)
    }

    /// What it lists. A table of no kind is skipped.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// Its columns.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Its rows.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The texts of a column's cells that are not empty.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.text(column)).filter(|text| !text.is_empty())
    }

    /// The first column of a meaning.
    pub fn column(&self, meaning: Meaning) -> Option<usize> {
        self.columns.iter().position(|column| column.meaning == meaning)
    }

    /// The names that may say what it lists.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let file = self.file.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        self.sheet.as_deref().into_iter().chain(self.is_whole_file.then_some(stem))
    }

    /// What it shares with a later file from the same source.
    pub(super) fn headers(&self) -> BTreeSet<String> {
        self.columns.iter().map(|column| folded(&column.header)).collect()
    }

    /// Reads the headers as those of this kind, but for the meanings that the planner has chosen.
    pub(super) fn assume(&mut self, kind: Option<Kind>) {
        self.kind = kind;
        let guesses =
            kind.map_or_else(|| vec![Meaning::Other; self.columns.len()], |kind| header::meanings(self, kind));
        for column in &mut self.columns {
            column.is_chosen &= kind.is_some_and(|kind| kind.meanings().contains(&column.meaning));
        }
        let chosen: Vec<Meaning> = self.columns.iter().filter(|it| it.is_chosen).map(|it| it.meaning).collect();
        for (column, guess) in self.columns.iter_mut().zip(guesses).filter(|(column, _)| !column.is_chosen) {
            column.meaning = if chosen.contains(&guess) && !guess.may_repeat() { Meaning::Other } else { guess };
        }
    }
}

/// The first row with two known names. Without one, the first of the fullest rows lets the planner name the columns.
fn header_position(rows: &[(usize, Vec<Cell>)]) -> usize {
    let top = rows.len().min(limits::TITLE_ROWS);
    let known = |&at: &usize| header::known_names(&rows[at].1);
    let best = match (0..top).find(|at| known(at) >= 2) {
        Some(first) => (first..rows.len().min(first + NEAR_ROWS)).rev().max_by_key(known),
        None => (0..top).rev().max_by_key(|&at| rows[at].1.iter().filter(|cell| !cell.is_empty()).count()),
    };
    best.unwrap_or(0)
}

/// Whether a row is a second line of the header: units, or the parts of headers that span two columns.
fn continues(header: &[Cell], below: &[Cell]) -> bool {
    let added = below.iter().enumerate().filter(|&(at, cell)| !cell.is_empty() && header.get(at) != Some(cell));
    let added: Vec<Cell> = added.map(|(_, cell)| cell.clone()).collect();
    let are_words = added.iter().all(|cell| !header::is_loose(cell.text()) && !cell.text().contains(char::is_numeric));
    let has_unit = added.iter().any(|cell| header::unit_seconds(cell.text()).is_some());
    are_words && (header::known_names(&added) >= 2 || has_unit && added.iter().all(|cell| header::is_unit(cell.text())))
}

fn join(headers: &mut Vec<String>, below: &[Cell]) {
    headers.resize(headers.len().max(below.len()), String::new());
    let mut above = String::new();
    for (header, part) in headers.iter_mut().zip(below.iter().map(Cell::text)) {
        if !header.is_empty() {
            above.clone_from(header);
        }
        if !part.is_empty() && part != header {
            *header = format!("{above} {part}").trim().to_owned();
        }
    }
}

fn lettered(column: usize) -> String {
    let places = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
    format!("column {}", letters.iter().rev().collect::<String>())
}
