//! What a cell's text says, whatever its column.

mod clock;
mod date;
mod degrees;
mod duration;
mod money;
mod number;
mod periods;
mod recurrence;
mod territories;
mod timetable;
pub(super) mod words;

pub(super) use clock::{Stamp, stamp};
pub(super) use date::{WrittenDate, date_ranges, weekdays};
pub(super) use degrees::{degrees, pair};
use deunicode::deunicode;
pub(super) use duration::{spelled_seconds, unit_seconds};
pub(super) use money::{Money, Per, Symbol, money};
pub(super) use number::{Number, number, quantity, rank};
pub(super) use periods::{Clock, DAYTIME, WrittenPeriod, likely_period, periods, written_periods};
pub(super) use recurrence::{Recurrence, Repeat, recurrence};
pub(super) use territories::{territory_entries, without_cost};
pub(super) use timetable::{WrittenDays, timetable};

use super::{Meaning, limits};

/// In lower case and ASCII, unless it is too long to be a value.
fn plain(text: &str) -> Option<String> {
    (text.len() <= limits::SHORT_TEXT).then(|| deunicode(text).trim().to_ascii_lowercase())
}

/// Text by which to compare names: without case and accents, and with single spaces.
pub(super) fn folded(text: &str) -> String {
    deunicode(text).to_ascii_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The entries of a cell that lists names, without the brackets and quotation marks that a program puts round them.
pub(super) fn entries(text: &str) -> impl Iterator<Item = &str> {
    let inside = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
    let marks: &[char] = if inside.is_some() { &['"', '\''] } else { &[] };
    let entries =
        inside.unwrap_or(text).split([';', ',', '\n', '|']).map(move |entry| entry.trim().trim_matches(marks));
    entries.filter(|entry| !entry.is_empty())
}

/// The parts of an entry such as `Gas + Oil`, `Ann/Bob` or `Ann or Bob`.
pub(super) fn joined(entry: &str) -> Vec<&str> {
    let mut parts: Vec<&str> = entry.split(['/', '+', '&']).collect();
    for word in [" or ", " and ", " ou ", " et "] {
        parts = parts.into_iter().flat_map(|part| part.split(word)).collect();
    }
    parts.into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// A whole number of at most nine digits.
fn digits(text: &str) -> Option<i64> {
    Some(text).filter(|text| text.len() <= 9 && text.bytes().all(|sign| sign.is_ascii_digit()))?.parse().ok()
}

/// The rule that the words around some names state, as in `not Kyle` or `Kyle only`, and the names without them.
pub(super) fn qualified(text: &str) -> (Option<Meaning>, &str) {
    let after = |word: &str| Some(text.split_at_checked(word.len()).filter(|it| it.0.eq_ignore_ascii_case(word))?.1);
    let banned = ["not ", "anyone but ", "anyone except ", "pas ", "sauf "].into_iter().find_map(after);
    let allowed = || {
        let before = [" only", " ONLY", " uniquement"].into_iter().find_map(|word| text.strip_suffix(word));
        before.or_else(|| ["only ", "uniquement "].into_iter().find_map(after))
    };
    let banned = banned.map(|names| (Some(Meaning::Banned), names));
    banned.or_else(|| Some((Some(Meaning::Allowed), allowed()?))).unwrap_or((None, text))
}
