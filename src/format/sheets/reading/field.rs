//! A cell, read as a number, a duration or a yes or no.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::log::{Ask, choices};
use super::record::{Record, quoted};
use crate::format::limits;
use crate::format::sheets::Meaning;
use crate::format::sheets::cell::Cell;
use crate::format::sheets::header::Cues;
use crate::format::sheets::value::words::YES_OR_NO;
use crate::format::sheets::value::{Number, folded, number, quantity, spelled_seconds, unit_seconds};
use crate::model::Duration;

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) record: Record<'a>,
    pub(super) column: usize,
}

impl<'a> Field<'a> {
    pub(super) fn cell(self) -> &'a Cell {
        self.record.layout.cell(self.record.position, self.column)
    }

    pub(super) fn text(self) -> &'a str {
        self.cell().text()
    }

    /// The cell as the sheet has it, where a code's meaning is read in its place.
    fn written(self) -> &'a str {
        if self.record.layout.is_added(self.column) { self.text() } else { self.record.row().text(self.column) }
    }

    pub(super) fn meaning(self) -> Meaning {
        self.record.layout.meanings[self.column]
    }

    /// Whether the unit after the cell's number says so, or else its header, in a pattern of `Cues::say`.
    pub(super) fn says(self, pattern: &str) -> bool {
        match quantity(self.text()) {
            Some((_, unit)) if !unit.is_empty() => Cues::of(unit).say(pattern),
            _ => self.record.layout.says(self.column, pattern),
        }
    }

    pub(super) fn header(self) -> &'a str {
        self.record.layout.header(self.column)
    }

    /// `why` follows the value as written.
    pub(super) fn refuse<T>(self, why: impl Display) -> Option<T> {
        self.record.refuse_at(Some(self.column), format!("{} {why}", quoted(self.text())), None)
    }

    pub(super) fn warn(self, what: impl Display) {
        self.warn_among(&what, &what);
    }

    /// Cells of a column that are of one `group` are counted.
    pub(super) fn warn_among(self, group: impl Display, what: impl Display) {
        let Record { layout, position } = self.record;
        let message = || format!("{}: {} {what}", self.record.place(Some(self.column)), quoted(self.written()));
        layout.log.warn_of_row(format!("{:?} {} {group}", layout.position, self.column), position, message);
    }

    /// The number in `text`, which is all or a part of the cell. Nothing is refused.
    pub(super) fn number_in(self, text: &str) -> Option<f64> {
        let layout = self.record.layout;
        let (sign, decimal, whole) = match number(text)? {
            Number::Unclear { sign, decimal, whole } if matches!(self.cell(), Cell::Text(_)) => (sign, decimal, whole),
            clear => return Some(clear.as_decimal()),
        };
        let ask = || {
            Ask::new(
                format!("Does {text:?} in {:?} mean {decimal}, or {whole}?", self.header()),
                choices(&[("decimals", &decimal.to_string()), ("thousands", &whole.to_string())]),
                "Write it without a sign between the thousands, or with more or fewer than three decimals.",
            )
        };
        let is_decimal = match layout.signs[self.column].or(layout.sign()) {
            Some(in_use) => in_use == sign,
            None => layout.ask(&format!("sign {sign} {}", folded(self.header())), ask).as_deref() == Some("decimals"),
        };
        Some(if is_decimal { decimal } else { whole })
    }

    pub(super) fn amount(self) -> Option<f64> {
        self.amount_in(self.cell().figure())
    }

    /// An amount that may have a unit after it, such as `300 kg`.
    pub(super) fn measure(self) -> Option<f64> {
        self.amount_in(self.figures())
    }

    /// The cell's number without its unit, or else all of its text.
    pub(super) fn figures(self) -> &'a str {
        quantity(self.cell().figure()).map_or(self.text(), |(figures, _)| figures)
    }

    pub(super) fn amount_in(self, text: &str) -> Option<f64> {
        match self.number_in(text) {
            Some(amount) if limits::AMOUNT.contains(&amount) => Some(amount),
            Some(amount) if amount < 0.0 => self.refuse("cannot be negative."),
            Some(_) => self.refuse(format_args!("is past the limit of {}.", limits::AMOUNT.end())),
            None => self.refuse("is not a number. Write it in figures, with nothing after them."),
        }
    }

    pub(super) fn whole(self, range: RangeInclusive<u64>) -> Option<u64> {
        let whole = Some(self.measure()?).filter(|amount| amount.fract() == 0.0).map(|amount| amount as u64);
        let (least, most) = (range.start(), range.end());
        whole.filter(|whole| range.contains(whole)).or_else(|| match whole {
            Some(_) => self.refuse(format_args!("must be from {least} to {most}.")),
            None => self.refuse("must be a whole number."),
        })
    }

    pub(super) fn flag(self) -> Option<bool> {
        YES_OR_NO.find(self.text()).or_else(|| self.refuse("is neither yes nor no."))
    }

    pub(super) fn duration(self) -> Option<Duration> {
        self.duration_in(self.text())
    }

    /// The duration in `text`, which is all or the beginning of the cell.
    pub(super) fn duration_in(self, text: &str) -> Option<Duration> {
        self.gap_in(text).and_then(|gap| if gap < Duration(0) { self.refuse("cannot be negative.") } else { Some(gap) })
    }

    /// A duration that may be negative.
    pub(super) fn gap(self) -> Option<Duration> {
        self.gap_in(self.text())
    }

    fn gap_in(self, text: &str) -> Option<Duration> {
        let figure = if text == self.text() { self.cell().figure() } else { text };
        // A format rounds what it shows, so the number behind `1.3 hours` counts.
        let shown_unit = quantity(text).and_then(|(_, unit)| unit_seconds(unit)).filter(|_| figure != text);
        let spelled = || text.strip_prefix('-').map_or(spelled_seconds(text), |rest| Some(-spelled_seconds(rest)?));
        let seconds = match (shown_unit, self.number_in(figure)) {
            (Some(unit), Some(amount)) => Some(amount * unit),
            (_, Some(amount)) if figure == text || number(text).is_some() => Some(amount * self.unit()?),
            _ => spelled(),
        };
        match seconds.map(|seconds| seconds.round() as i64) {
            Some(seconds) if seconds.unsigned_abs() <= limits::SECONDS as u64 => Some(Duration(seconds)),
            Some(_) => self.refuse(format_args!("is past the limit of {} seconds.", limits::SECONDS)),
            None => self.refuse("is not a duration. Write minutes, or as in 45 min, 1h30 or 1:30."),
        }
    }

    fn unit(self) -> Option<f64> {
        match self.record.field(Meaning::Unit).filter(|_| self.meaning() == Meaning::Duration) {
            Some(unit) => unit_seconds(unit.text()).or_else(|| unit.refuse("is not a unit. Write minutes or hours.")),
            None => Some(self.record.layout.units.get(&self.column).copied().unwrap_or(60.0)),
        }
    }
}
