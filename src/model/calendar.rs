//! The days that a file plans, and what people call them.

use chrono::{Datelike, Days, NaiveDate};

use super::{Day, Time};

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

impl Day {
    /// How many days it plans: from day 0 to that of its last shift that has hours.
    pub fn day_count(&self) -> u32 {
        self.last_day + 1
    }

    /// Whether anyone works after day 0.
    pub fn has_several_days(&self) -> bool {
        self.last_day > 0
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
