//! A row, read by the meanings of its columns.

use std::fmt::Display;

use serde_json::{Map, Value};

use super::field::Field;
use super::layout::Layout;
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::words::NOTHING;
use crate::format::sheets::{Flaw, Meaning, Row, Spot};

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) position: usize,
}

impl<'a> Record<'a> {
    pub(super) fn row(self) -> &'a Row {
        &self.layout.table.rows[self.position]
    }

    /// The text of a cell that is not empty. Nothing is reported.
    pub(super) fn text(self, meaning: Meaning) -> Option<&'a str> {
        Some(self.layout.cell(self.position, self.filled(meaning)?).text())
    }

    /// The first column of a meaning in which the row has something.
    pub(super) fn filled(self, meaning: Meaning) -> Option<usize> {
        self.layout.columns(meaning).find(|&column| !self.layout.cell(self.position, column).is_empty())
    }

    /// The cells that hold a value, in every column of a meaning.
    pub(super) fn fields(self, meaning: Meaning) -> impl Iterator<Item = Field<'a>> {
        self.layout.columns(meaning).filter_map(move |column| self.field_at(column))
    }

    /// The cells of the street address that are not empty.
    pub(super) fn address_lines(self) -> impl Iterator<Item = Field<'a>> {
        self.fields(Meaning::Address).chain(self.fields(Meaning::AddressLine))
    }

    /// The first cells of each of the `meanings`, then the second, and so on, of the table's own columns or the added.
    pub(super) fn series<const N: usize>(self, meanings: [Meaning; N], added: bool) -> Vec<[Option<Field<'a>>; N]> {
        let of = |meaning| self.layout.columns(meaning).filter(move |&at| self.layout.is_added(at) == added);
        let count = meanings.iter().map(|&meaning| of(meaning).count()).max().unwrap_or(0);
        let all = (0..count).map(|rank| meanings.map(|meaning| self.field_at(of(meaning).nth(rank)?)));
        all.filter(|fields| fields.iter().any(Option::is_some)).collect()
    }

    /// The id of what the row is about.
    pub(super) fn id(self) -> Option<&'a str> {
        self.text(self.layout.kind.subject().0)
    }

    /// A cell that holds a value.
    pub(super) fn field(self, meaning: Meaning) -> Option<Field<'a>> {
        self.fields(meaning).next()
    }

    pub(super) fn field_at(self, column: usize) -> Option<Field<'a>> {
        use Meaning::*;
        let field = Field { record: self, column };
        let is_name = matches!(self.layout.meanings[column], Id | Name | Technician | Task | Country | Region);
        self.layout
            .substitute(self.position, column)
            .and_then(|it| it.open_code)
            .inspect(|&code| self.layout.log.need_code(code));
        match Some(field.cell()).filter(|cell| !cell.is_empty())? {
            Cell::Broken { broken } if broken.starts_with('=') => field.refuse(
                "is a formula with no saved value. Open the file in a spreadsheet program and save it, or type the value.",
            ),
            Cell::Broken { .. } => field.refuse("is an error. Mend the formula, or type the value."),
            Cell::Text(text) if !is_name && text.len() <= 9 && NOTHING.find(text).is_some() => {
                field.warn("is read as empty.");
                None
            }
            _ => Some(field),
        }
    }

    /// A cell that must hold a value.
    pub(super) fn needed(self, meaning: Meaning, advice: &str) -> Option<Field<'a>> {
        self.field(meaning).or_else(|| {
            let written = self.text(meaning).map(|text| format!(", but for {}", quoted(text))).unwrap_or_default();
            let reason = format!("the {} is missing{written}. {advice}", meaning.name());
            self.refuse_at(self.layout.column(meaning), reason, None)
        })
    }

    /// The cells that the day has no other place for.
    pub(super) fn extra(self) -> Option<Value> {
        let mut extra = Map::new();
        for (column, key) in &self.layout.extras {
            let Some(cell) = self.row().cells.get(*column).filter(|cell| !cell.is_empty()) else { continue };
            if matches!(cell, Cell::Broken { .. }) {
                Field { record: self, column: *column }.warn("has no value, and is kept as it is written.");
            }
            extra.insert(key.clone(), cell.text().into());
        }
        let json = self.field(Meaning::ExtraJson);
        match json.and_then(|field| serde_json::from_str(field.text()).ok().or_else(|| field.refuse("is not JSON."))) {
            Some(Value::Object(more)) => Some(extra.into_iter().chain(more).collect()),
            whole => whole.or_else(|| (!extra.is_empty()).then(|| extra.into())),
        }
    }

    /// The file, sheet and row.
    pub(super) fn source(self) -> String {
        match self.layout.position {
            Some(_) => format!("{}, row {}", self.layout.table.label(), self.row().number),
            None => self.layout.table.label(),
        }
    }

    /// Those, and the id and column.
    pub(super) fn place(self, column: Option<usize>) -> String {
        let id = self.id().filter(|_| self.layout.position.is_some());
        let id = id.map(|id| format!(", {} {}", self.layout.kind.subject().1, quoted(id))).unwrap_or_default();
        let column = column.map(|column| format!(", column {:?}", self.layout.header(column))).unwrap_or_default();
        format!("{}{id}{column}", self.source())
    }

    pub(super) fn refuse<T>(self, reason: impl Display) -> Option<T> {
        self.refuse_at(None, reason.to_string(), None)
    }

    pub(super) fn refuse_at<T>(
        self,
        column: Option<usize>,
        reason: String,
        unknown_place: Option<String>,
    ) -> Option<T> {
        let own = column.filter(|&column| !self.layout.is_added(column));
        let spot = self.layout.position.map(|table| Spot { table, row: self.position, column: own });
        // The rows of a stand-in are all alike.
        if spot.is_some() || self.position == 0 {
            let message = format!("{}: {reason}", self.place(column));
            self.layout.log.flaw(Flaw { message, reason, spot, unknown_place });
        }
        None
    }

    /// Rows that get the same words are counted.
    pub(super) fn warn(self, what: impl Display) {
        let group = format!("{:?} {what}", self.layout.position);
        self.layout.log.warn_of_row(group, self.position, || format!("{} {what}", self.place(None)));
    }
}

/// In quotation marks, and cut short if it is very long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
