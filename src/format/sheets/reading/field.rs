//! A cell, read as a number, a duration or a yes or no.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::log::choices;
use super::record::{Record, quoted};
use crate::format::limits;
use crate::format::sheets::Meaning;
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::words::YES_OR_NO;
use crate::format::sheets::value::{Number, folded, number, spelled_seconds, unit_seconds};
use crate::model::Duration;

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) record: Record<'a>,
    pub(super) column: usize,
}

impl<'a> Field<'a> {
    pub(super) fn text(self) -> &'a str {
        self.record.row().text(self.column)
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
        let message = || format!("{}: {} {what}", self.record.place(Some(self.column)), quoted(self.text()));
        layout.log.warn_of_row(format!("{:?} {} {group}", layout.position, self.column), position, message);
    }

    /// The number in `text`, which is all or a part of the cell. Nothing is refused.
    pub(super) fn number_in(self, text: &str) -> Option<f64> {
        let layout = self.record.layout;
        let (sign, decimal, whole) = match number(text)? {
            Number::Unclear { sign, decimal, whole }
                if matches!(self.record.row().cells[self.column], Cell::Text(_)) =>
            {
                (sign, decimal, whole)
            }
            clear => return Some(clear.as_decimal()),
        };
        let ask = || {
            (
                format!("Does {text:?} in {:?} mean {decimal}, or {whole}?", self.header()),
                choices(&[("decimals", &decimal.to_string()), ("thousands", &whole.to_string())]),
                "Write it without a sign between the thousands, or with more or fewer than three decimals.".to_owned(),
            )
        };
        let is_decimal = match layout.signs[self.column].or(layout.sign()) {
            Some(in_use) => in_use == sign,
            None => layout.ask(&format!("sign {sign} {}", folded(self.header())), ask).as_deref() == Some("decimals"),
        };
        Some(if is_decimal { decimal } else { whole })
    }

    pub(super) fn amount(self) -> Option<f64> {
        match self.number_in(self.text()) {
            Some(amount) if limits::AMOUNT.contains(&amount) => Some(amount),
            Some(amount) if amount < 0.0 => self.refuse("cannot be negative."),
            Some(_) => self.refuse(format_args!("is past the limit of {}.", limits::AMOUNT.end())),
            None => self.refuse("is not a number. Write it in figures, with nothing after them."),
        }
    }

    pub(super) fn whole(self, range: RangeInclusive<u64>) -> Option<u64> {
        let whole = Some(self.amount()?).filter(|amount| amount.fract() == 0.0).map(|amount| amount as u64);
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
        let seconds = match self.number_in(self.text()) {
            Some(amount) => Some(amount * self.unit()?),
            None => spelled_seconds(self.text()),
        };
        match seconds.map(|seconds| seconds.round() as i64) {
            Some(seconds @ 0..=limits::SECONDS) => Some(Duration(seconds)),
            Some(..0) => self.refuse("cannot be negative."),
            Some(_) => self.refuse(format_args!("is past the limit of {} seconds.", limits::SECONDS)),
            None => self.refuse("is not a duration. Write minutes, or as in 45 min, 1h30 or 1:30."),
        }
    }

    fn unit(self) -> Option<f64> {
        match self.record.field(Meaning::Unit) {
            Some(unit) => unit_seconds(unit.text()).or_else(|| unit.refuse("is not a unit. Write minutes or hours.")),
            None => self.record.layout.units.get(&self.column).copied(),
        }
    }
}
