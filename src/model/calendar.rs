//! The days that a file plans, and what people call them.

use chrono::{Datelike, Days, NaiveDate};

use super::{Day, Duration, Task, Time};

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// In the identity of a file whose horizon has moved on, this comes before the number of days.
const ROLLED: &str = "rolled-";

/// The file as it was before its horizon moved on. Calendar events are named after it, and so keep their ids.
pub(crate) struct FirstDay<'a> {
    pub(crate) date: Option<String>,
    pub(crate) identity: Option<&'a str>,
    pub(crate) days_ago: u32,
}

impl Day {
    /// How many days it plans: from day 0 to that of its last shift that has hours.
    pub fn day_count(&self) -> u32 {
        self.last_day + 1
    }

    /// Whether anyone works after day 0.
    pub fn has_several_days(&self) -> bool {
        self.last_day > 0
    }

    /// Whether a task's customer has been given a day: among several days, all its start windows lie within one.
    pub fn is_booked(&self, task: &Task) -> bool {
        let span = task.start_windows.as_ref().and_then(|windows| windows.span());
        self.has_several_days() && span.is_some_and(|span| span.to - span.from <= Duration::DAY)
    }

    /// Works out what follows from the technicians' `shifts`. It must follow any change to someone who has them.
    pub(crate) fn resolve_shifts(&mut self) {
        self.technicians.iter_mut().for_each(|who| who.resolve_shifts());
        let worked = self.shifts().filter(|&shift| !self[shift].hours.is_empty());
        self.last_day = worked.map(|shift| self.day_of(shift)).max().unwrap_or(0);
    }

    /// The date of one of its days, if it has a date.
    pub(crate) fn calendar_date(&self, day: u32) -> Option<NaiveDate> {
        self.date.as_ref()?.parse::<NaiveDate>().ok()?.checked_add_days(Days::new(day.into()))
    }

    /// The same as `YYYY-MM-DD`.
    pub fn date_of(&self, day: u32) -> Option<String> {
        self.calendar_date(day).map(|date| date.to_string())
    }

    /// Its own date and identity, unless its horizon has moved on.
    pub(crate) fn first_day(&self) -> FirstDay<'_> {
        let rolled = self.identity().and_then(|identity| {
            let (own, mark) = identity.rsplit_once('/').map_or((None, identity), |(own, mark)| (Some(own), mark));
            Some((own, mark.strip_prefix(ROLLED)?.parse::<u32>().ok()?))
        });
        let (identity, days_ago) = rolled.unwrap_or((self.identity(), 0));
        let date = self.calendar_date(0).and_then(|date| date.checked_sub_days(Days::new(days_ago.into())));
        FirstDay { date: date.map(|date| date.to_string()), identity, days_ago }
    }

    /// Its identity once its horizon has moved on by one more day: `own/rolled-1`, then `own/rolled-2`.
    pub(crate) fn identity_a_day_on(&self) -> String {
        let FirstDay { identity, days_ago, .. } = self.first_day();
        let own = identity.map(|own| format!("{own}/")).unwrap_or_default();
        format!("{own}{ROLLED}{}", days_ago.saturating_add(1))
    }

    /// `Thu 4 Mar`, or without a date `day 3`.
    pub fn day_name(&self, day: u32) -> String {
        match self.calendar_date(day) {
            Some(date) => format!("{} {} {}", date.weekday(), date.day(), MONTHS[date.month0() as usize]),
            None => format!("day {day}"),
        }
    }

    /// A time for a sentence: `08:30`, or where there are several days `08:30 on Thu 4 Mar`.
    pub fn time_name(&self, time: Time) -> String {
        match self.has_several_days() && time >= Time(0) {
            true => format!("{} on {}", time.of_day(), self.day_name(time.day())),
            false => time.to_string(),
        }
    }
}
