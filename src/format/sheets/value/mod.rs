//! What a cell's text says, whatever its column.

mod clock;
mod date;
mod degrees;
mod duration;
mod number;
pub(super) mod words;

pub(super) use clock::{Stamp, periods, stamp};
pub(super) use date::WrittenDate;
pub(super) use degrees::{degrees, pair};
use deunicode::deunicode;
pub(super) use duration::{spelled_seconds, unit_seconds};
pub(super) use number::{Number, number};

use super::limits;

/// In lower case and ASCII, unless it is too long to be a value.
fn plain(text: &str) -> Option<String> {
    (text.len() <= limits::SHORT_TEXT).then(|| deunicode(text).trim().to_ascii_lowercase())
}

/// Text by which to compare names: without case and accents, and with single spaces.
pub(super) fn folded(text: &str) -> String {
    deunicode(text).to_ascii_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A whole number of at most nine digits.
fn digits(text: &str) -> Option<i64> {
    Some(text).filter(|text| text.len() <= 9 && text.bytes().all(|sign| sign.is_ascii_digit()))?.parse().ok()
}
