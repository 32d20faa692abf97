//! Finds a table's header, from the shape of its rows as well as from known names.

use std::collections::HashSet;

use super::{is_loose, is_unit, known_names, unit_seconds};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::{limits, value};

/// This many rows below a header show what its columns hold.
const BODY_ROWS: usize = 12;

/// Which of a sheet's rows, among those that are not empty, are its header.
#[derive(Clone, Copy, Default)]
pub(in crate::format::sheets) struct Place {
    pub(in crate::format::sheets) first: usize,
    /// None for a table without a header, or one or two.
    pub(in crate::format::sheets) lines: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Empty,
    Label,
    /// A number, a time, a date or a length of time.
    Value,
}

impl Place {
    /// With the row below it, if that is a second line of the header.
    pub(in crate::format::sheets) fn at(first: usize, rows: &[&[Cell]]) -> Self {
        let has_two_lines = matches!(rows.get(first..), Some([header, below, rest @ ..]) if continues(header, below) || divides(header, below, rest));
        Self { first, lines: 1 + usize::from(has_two_lines) }
    }

    /// The rows above it that look like the table's own.
    pub(in crate::format::sheets) fn strays(self, rows: &[&[Cell]]) -> Vec<usize> {
        let Some(usual) = rows.get(self.first + self.lines).map(|row| contents(row)) else { return Vec::new() };
        let is_alike = |&at: &usize| {
            let own = contents(rows[at]);
            let shared =
                |content| own.iter().zip(&usual).filter(|&(&own, &usual)| own == content && usual == content).count();
            let (alike, values) = (shared(Content::Label) + shared(Content::Value), shared(Content::Value));
            values > 0 && alike >= 3 && 5 * alike >= 4 * filled(&own).max(filled(&usual))
        };
        (0..self.first).filter(is_alike).collect()
    }
}

/// The row with the most labels, known names, and labels that stand above values. The earliest wins a tie.
pub(in crate::format::sheets) fn find(rows: &[&[Cell]]) -> Place {
    let shapes: Vec<Vec<Content>> = rows.iter().take(limits::TITLE_ROWS + BODY_ROWS).map(|row| contents(row)).collect();
    let widest = shapes.iter().map(|shape| filled(shape)).max().unwrap_or(0);
    let merit = |at: usize| {
        let (shape, below) = (&shapes[at], &shapes[at + 1..shapes.len().min(at + 1 + BODY_ROWS)]);
        let labels = || (0..shape.len()).filter(|&column| shape[column] == Content::Label);
        let count = |column: usize, content| below.iter().filter(|row| row.get(column) == Some(&content)).count();
        let above_values = labels().filter(|&it| count(it, Content::Value) >= count(it, Content::Label).max(1)).count();
        // A header may have dates, as a rota's does, but then it has no other value.
        let is_figure = |cell: &&Cell| content(cell) == Content::Value && !is_date(cell);
        let (figures, known) = (rows[at].iter().filter(is_figure).count(), known_names(rows[at]));
        let is_header = known >= 3 || 4 * figures <= labels().count() && (figures == 0 || above_values > figures);
        let is_wide = known >= 2 || 2 * filled(shape) > widest;
        let is_first_so_wide = shapes[..at].iter().all(|above| filled(above) < filled(shape));
        (is_header && is_wide && (known >= 2 || above_values > 0 || is_first_so_wide))
            .then(|| labels().count() + 2 * above_values + if known >= 2 { 2 * known } else { 0 })
    };
    let candidates = (0..shapes.len().min(limits::TITLE_ROWS)).rev().filter_map(|at| Some((at, merit(at)?)));
    match candidates.max_by_key(|&(_, merit)| merit) {
        Some((at, _)) if at > 0 && spans(rows[at - 1], rows[at]) => Place { first: at - 1, lines: 2 },
        Some((at, _)) => Place::at(at, rows),
        None => Place { first: shapes.iter().position(|shape| 2 * filled(shape) > widest).unwrap_or(0), lines: 0 },
    }
}

/// Whether a row is labels alone, of which some are known names, and `below` is a row of their table.
pub(in crate::format::sheets) fn heads_table(row: &[Cell], below: &[Cell]) -> bool {
    let is_label = |cell: &Cell| content(cell) != Content::Value || is_date(cell);
    let has_values = || below.iter().any(|cell| content(cell) == Content::Value);
    filled(&contents(below)) >= 2 && row.iter().all(is_label) && known_names(row) + usize::from(has_values()) >= 2
}

fn contents(row: &[Cell]) -> Vec<Content> {
    row.iter().take(limits::COLUMNS).map(content).collect()
}

fn content(cell: &Cell) -> Content {
    let is_value = |text: &str| {
        text.contains(|sign: char| sign.is_ascii_digit())
            && (value::quantity(text).is_some()
                || value::stamp(text).is_some()
                || value::written_periods(text).is_some())
    };
    match cell {
        cell if cell.is_empty() => Content::Empty,
        // The words of `1h30` are known, but it is no name.
        Cell::Text(text) if is_value(text) && value::spelled_seconds(text).is_some() => Content::Value,
        // As in `2nd break`.
        Cell::Text(text) if !is_value(text) || known_names(std::slice::from_ref(cell)) > 0 => Content::Label,
        _ => Content::Value,
    }
}

fn is_date(cell: &Cell) -> bool {
    value::number(cell.text()).is_none() && value::stamp(cell.text()).is_some_and(|stamp| stamp.time.is_none())
}

fn filled(shape: &[Content]) -> usize {
    shape.iter().filter(|&&content| content != Content::Empty).count()
}

/// Whether a row is a second line of the header: units, or the parts of headers that span two columns.
fn continues(header: &[Cell], below: &[Cell]) -> bool {
    let added = below.iter().enumerate().filter(|&(at, cell)| !cell.is_empty() && header.get(at) != Some(cell));
    let added: Vec<Cell> = added.map(|(_, cell)| cell.clone()).collect();
    let are_words = added.iter().all(|cell| !is_loose(cell.text()) && !cell.text().contains(char::is_numeric));
    let has_unit = added.iter().any(|cell| unit_seconds(cell.text()).is_some());
    are_words && (known_names(&added) >= 2 || has_unit && added.iter().all(|cell| is_unit(cell.text())))
}

/// Whether a row of labels divides headers that span several columns, and stands above rows of values.
fn divides(header: &[Cell], below: &[Cell], rest: &[&[Cell]]) -> bool {
    let (above, own) = (contents(header), contents(below));
    let is = |shape: &[Content], at: usize, content| shape.get(at).copied().unwrap_or(Content::Empty) == content;
    let is_divided = |at: usize| {
        is(&above, at, Content::Label)
            && is(&above, at + 1, Content::Empty)
            && is(&own, at, Content::Label)
            && is(&own, at + 1, Content::Label)
    };
    let has_values = rest.first().is_some_and(|row| contents(row).contains(&Content::Value));
    has_values && !own.contains(&Content::Value) && (0..above.len()).any(is_divided)
}

/// Whether the row above a header is its first line: it tells repeated names apart, or names what the header does not.
fn spans(above: &[Cell], header: &[Cell]) -> bool {
    let (shape, mut seen) = (contents(above), HashSet::new());
    let repeats = header.iter().any(|cell| !cell.is_empty() && !seen.insert(cell.text()));
    let is_shared =
        |(at, cell): (usize, &Cell)| !cell.is_empty() && header.get(at).is_some_and(|it| it.is_empty() || it == cell);
    filled(&shape) >= 2 && !shape.contains(&Content::Value) && (repeats || above.iter().enumerate().any(is_shared))
}
