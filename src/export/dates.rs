//! Days and times as people read them. Where there are shifts, no hour goes past 24.

use std::ops::RangeInclusive;

use chrono::{NaiveDate, TimeDelta};

use super::Issue;
use super::sheet::Cell;
use crate::model::{Duration, Period, Technician, Time};

const DAY: i64 = Duration::DAY.0;

/// The day that a time lies on. It is negative before the file's date, as a deadline's may be.
pub(super) fn day_at(time: Time) -> i64 {
    time.0.div_euclid(DAY)
}

impl Issue<'_> {
    pub(super) fn date_of(&self, day: i64) -> Option<NaiveDate> {
        self.day.calendar_date(0)?.checked_add_signed(TimeDelta::try_days(day)?)
    }

    /// `Thu 4 Mar`, or without a date `day 3`.
    pub(super) fn day_name(&self, day: i64) -> String {
        self.date_of(day).map_or_else(|| format!("day {day}"), |date| date.format("%a %-d %b").to_string())
    }

    /// `Thu 4 Mar, 08:30`.
    pub(super) fn day_and_time(&self, time: Time) -> String {
        format!("{}, {}", self.day_name(day_at(time)), watch(time))
    }

    /// The date, or without one the day's number in words.
    pub(super) fn date_cell(&self, day: i64) -> Cell {
        self.date_of(day).map_or_else(|| (&self.day_name(day)).into(), Cell::Date)
    }

    /// A time for a table. Without shifts, its hours go past 24 instead of its date moving on.
    pub(super) fn tabled(&self, time: Time) -> Time {
        if self.has_shifts { time.of_day() } else { time }
    }
}

/// Tells the time on the papers of one shift.
#[derive(Clone)]
pub(super) struct Clock<'a> {
    issue: &'a Issue<'a>,
    /// From the day of the shift to that on which it ends.
    days: RangeInclusive<i64>,
}

impl<'a> Clock<'a> {
    /// For a shift of this day, which may no longer be worked.
    pub(super) fn new(issue: &'a Issue<'a>, day: u32, shift: Option<&Technician>) -> Self {
        let end = shift.and_then(|shift| shift.hours.span()).map_or(0, |hours| day_at(hours.to - Duration(1)));
        Self { issue, days: day.into()..=end.max(day.into()) }
    }

    /// As a watch shows it, and how many days after the shift's date that is: `01:30 (+1)`.
    pub(super) fn at(&self, time: Time) -> String {
        match day_at(time) - self.days.start() {
            0 => watch(time).to_string(),
            days => format!("{}\u{A0}({days:+})", watch(time)),
        }
    }

    /// The same for a time that need not be near the shift. One of another day has that day's name.
    pub(super) fn any(&self, time: Time) -> String {
        let is_near = !self.issue.has_shifts || self.days.contains(&day_at(time));
        if is_near { self.at(time) } else { self.issue.day_and_time(time) }
    }

    /// The ends of a window that limit anything in this shift.
    pub(super) fn ends(&self, Period { from, to }: Period) -> (Option<String>, Option<String>) {
        let open_end = if self.issue.has_shifts { Time((self.days.end() + 1) * DAY + 1) } else { Time::TWO_WEEKS };
        let is_closed = to < open_end && (to.0 % DAY != 0 || to - from < Duration(DAY / 2));
        ((from > Time(self.days.start() * DAY)).then(|| self.at(from)), is_closed.then(|| self.at(to)))
    }
}

fn watch(time: Time) -> Time {
    Time(time.of_day().0 / 60 * 60)
}
