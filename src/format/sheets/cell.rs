//! A cell, the same from every kind of file.

use chrono::{NaiveDateTime, NaiveTime};
use serde::{Deserialize, Serialize};

use crate::model::Time;

/// What spreadsheets show in place of a value, in English and French.
#[rustfmt::skip]
const ERRORS: &[&str] = &[
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!", "#VALEUR!",
    "#NOM?", "#NOMBRE!", "#NUL!", "#N/D",
];

/// Each holds trimmed text. Times and dates are written as a day file writes them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Cell {
    Text(String),
    /// A number whose format adds words, signs or zeros to it.
    Formatted {
        shown: String,
        number: String,
    },
    /// Its point is a decimal point.
    Number {
        number: String,
    },
    /// With a time unless that is midnight.
    Date {
        date: String,
    },
    /// An error, or a formula with no saved value.
    Broken {
        broken: String,
    },
}

impl Cell {
    pub(super) const EMPTY: Self = Self::Text(String::new());

    pub(super) fn typed(text: &str) -> Self {
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || "\u{200B}\u{FEFF}".contains(letter));
        let is_error = text.starts_with('#') && (ERRORS.contains(&text) || text.starts_with("###"));
        if is_error { Self::Broken { broken: text.to_owned() } } else { Self::Text(text.replace("\r\n", "\n")) }
    }

    pub(super) fn number(number: f64) -> Self {
        Self::Number { number: number.to_string() }
    }

    /// A format that only rounds or groups the digits changes nothing.
    pub(super) fn formatted(number: f64, shown: &str) -> Self {
        let shown = shown.trim();
        let is_padded = matches!(shown.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let is_adorned = shown.contains(|sign: char| sign.is_alphabetic() || ":£$€¥₹%".contains(sign))
            || shown.trim_start_matches('-').contains('-');
        let is_scientific = shown.replace(',', ".").parse::<f64>().is_ok();
        match is_padded || is_adorned && !is_scientific {
            true => Self::Formatted { shown: shown.to_owned(), number: number.to_string() },
            false => Self::number(number),
        }
    }

    /// A time of day or a duration.
    pub(super) fn clock(seconds: f64) -> Self {
        Self::Text(Time(seconds.round() as i64).to_string())
    }

    pub(super) fn date(when: NaiveDateTime) -> Self {
        let since_midnight = Time((when.time() - NaiveTime::MIN).num_seconds());
        let time = if since_midnight == Time(0) { String::new() } else { format!(" {since_midnight}") };
        Self::Date { date: format!("{}{time}", when.date()) }
    }

    pub(super) fn unsaved_formula(formula: &str) -> Self {
        Self::Broken { broken: format!("={formula}") }
    }

    /// What the planner sees.
    pub(super) fn text(&self) -> &str {
        let (Self::Text(text)
        | Self::Formatted { shown: text, .. }
        | Self::Number { number: text }
        | Self::Date { date: text }
        | Self::Broken { broken: text }) = self;
        text
    }

    /// The same, but a number has all of its digits and nothing else.
    pub(super) fn figure(&self) -> &str {
        if let Self::Formatted { number, .. } = self { number } else { self.text() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text().is_empty()
    }
}
