//! Periods that hold on certain days, in one cell.

use chrono::WeekdaySet;

use super::{WrittenDate, WrittenPeriod, date_ranges, weekdays, written_periods};

/// The days before the periods take no more words than this.
const WORDS_OF_DAYS: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::format::sheets) enum WrittenDays {
    Weekly(WeekdaySet),
    /// The first and the last.
    Dates(WrittenDate, WrittenDate),
}

/// `Mon-Fri 9-5; Sat 9-12`, `Tue AM, Thu PM` or `2027-03-01 to 2027-03-03 8:00-12:00`.
pub(in crate::format::sheets) fn timetable(text: &str) -> Option<Vec<(WrittenDays, Vec<WrittenPeriod>)>> {
    if !text.contains(' ') || written_periods(text).is_some() {
        return None;
    }
    let mut entries = Vec::new();
    for part in text.split([';', '\n', '|']).filter(|part| !part.trim().is_empty()) {
        match entry(part) {
            Some(entry) => entries.push(entry),
            None => entries.extend(part.split(',').map(entry).collect::<Option<Vec<_>>>()?),
        }
    }
    Some(entries).filter(|entries| !entries.is_empty())
}

fn entry(text: &str) -> Option<(WrittenDays, Vec<WrittenPeriod>)> {
    let text = text.trim();
    let splits: Vec<usize> = text.match_indices(' ').map(|(at, _)| at).take(WORDS_OF_DAYS).collect();
    splits.into_iter().rev().find_map(|at| {
        let days = text[..at].trim_end_matches([':', ',', ' ']);
        let dates = || match date_ranges(days)?[..] {
            [(first, last)] => Some(WrittenDays::Dates(first, last)),
            _ => None,
        };
        Some((weekdays(days).map(WrittenDays::Weekly).or_else(dates)?, written_periods(&text[at..])?))
    })
}
