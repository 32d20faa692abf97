//! Amounts and lists as a planner says them.

use crate::model::{Duration, Time};
use crate::problem::Secs;

/// A list names this many, and counts the rest.
const NAMED: usize = 3;

pub(super) fn time(seconds: Secs) -> Time {
    Time(seconds.into())
}

/// The first whole minute that is not before `time`.
pub(super) fn minute_after(time: Time) -> Time {
    Time(time.0 + (-time.0).rem_euclid(60))
}

pub(super) fn count(number: i64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `25 minutes`, `1 hour 30 minutes`.
pub(super) fn duration(Duration(seconds): Duration) -> String {
    let parts = [(seconds / 3600, "hour"), (seconds / 60 % 60, "minute"), (seconds % 60, "second")];
    let parts: Vec<_> = parts.iter().filter(|part| part.0 != 0).map(|&(number, unit)| count(number, unit)).collect();
    if parts.is_empty() { "0 minutes".to_owned() } else { parts.join(" ") }
}

/// `A`, `A and B`, `A, B, C and 4 more`.
pub(super) fn list<T: Into<String>>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(NAMED + 1).map(Into::into).collect();
    if let more @ 1.. = items.count() {
        named[NAMED] = format!("{} more", more + 1);
    }
    let last = named.pop().unwrap_or_default();
    if named.is_empty() { last } else { format!("{} and {last}", named.join(", ")) }
}
