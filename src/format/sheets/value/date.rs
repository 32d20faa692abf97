//! Dates, in any order.

use chrono::{Datelike, Days, NaiveDate};

use super::digits;

#[rustfmt::skip]
const MONTHS: [[&str; 2]; 12] = [
    ["january", "janvier"], ["february", "fevrier"], ["march", "mars"], ["april", "avril"], ["may", "mai"],
    ["june", "juin"], ["july", "juillet"], ["august", "aout"], ["september", "septembre"], ["october", "octobre"],
    ["november", "novembre"], ["december", "decembre"],
];
#[rustfmt::skip]
const WEEKDAYS: [&str; 14] = [
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
    "lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche",
];

/// A date that is real in at least one order of its day and month.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format::sheets) struct WrittenDate {
    pub(in crate::format::sheets) year: Option<i32>,
    /// The day and the month, or where the order is open, the two as written.
    parts: (u32, u32),
    is_order_open: bool,
}

impl WrittenDate {
    /// Stands in for a year that is not written. It has a 29 February.
    pub(in crate::format::sheets) const ANY_YEAR: i32 = 2000;

    /// Whether it shows that such dates begin with the day, or with the month.
    pub(in crate::format::sheets) fn shows_day_first(self) -> Option<bool> {
        match self.parts {
            (13.., _) if self.is_order_open => Some(true),
            (_, 13..) if self.is_order_open => Some(false),
            _ => None,
        }
    }

    pub(in crate::format::sheets) fn is_ambiguous(self) -> bool {
        self.is_order_open && self.shows_day_first().is_none() && self.parts.0 != self.parts.1
    }

    /// `is_day_first` counts only if it is ambiguous, and `year` only if it has none.
    pub(in crate::format::sheets) fn read(self, is_day_first: bool, year: i32) -> Option<NaiveDate> {
        let is_day_first = !self.is_order_open || self.shows_day_first().unwrap_or(is_day_first);
        let (day, month) = if is_day_first { self.parts } else { (self.parts.1, self.parts.0) };
        NaiveDate::from_ymd_opt(self.year.unwrap_or(year), month, day)
    }
}

/// `2027-03-04`, `04/03/27`, `4.3.2027`, `03/04`, `Thu 4 March 2027` or `Mar 4th, 2027`, in lower case.
pub(super) fn date(text: &str) -> Option<WrittenDate> {
    let mut parts: Vec<&str> = text.split([' ', ',', '/', '-', '.']).filter(|part| !part.is_empty()).collect();
    // "Mar" is a weekday too, but not before just a day and a year.
    let is_weekday = |word: &str| word.len() >= 3 && WEEKDAYS.iter().any(|day| day.starts_with(word));
    if parts.first().is_some_and(|&word| is_weekday(word) && (word != "mar" || parts.len() > 3)) {
        parts.remove(0);
    }
    let count = |part: &str| {
        let figures =
            ["st", "nd", "rd", "th", "er"].iter().find_map(|ending| part.strip_suffix(ending)).unwrap_or(part);
        digits(figures).filter(|_| figures.len() <= 2).map(|count| count as u32)
    };
    let (first, second, year, is_year_first) = match parts[..] {
        [year, month, day] if year.len() == 4 && digits(year).is_some() => (day, month, Some(year), true),
        [first, second, year] => (first, second, Some(year), false),
        [first, second] if text.contains('/') || month(first).or(month(second)).is_some() => {
            (first, second, None, false)
        }
        _ => return None,
    };
    let year = match year.map(|year| (year.len(), digits(year))) {
        None => None,
        Some((2, Some(year))) => Some(2000 + year as i32),
        Some((4, Some(year @ 1900..))) => Some(year as i32),
        Some(_) => return None,
    };
    let (parts, is_order_open) = match (month(first), month(second)) {
        (Some(month), _) => ((count(second)?, month), false),
        (_, Some(month)) => ((count(first)?, month), false),
        // Dates with points begin with the day wherever they are in use.
        _ => ((count(first)?, count(second)?), !is_year_first && !text.contains(&format!("{first}."))),
    };
    Some(WrittenDate { year, parts, is_order_open }).filter(|date| date.read(true, WrittenDate::ANY_YEAR).is_some())
}

fn month(word: &str) -> Option<u32> {
    let mut months =
        (1..).zip(MONTHS).filter(|(_, names)| word.len() >= 3 && names.iter().any(|it| it.starts_with(word)));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

/// The date behind a spreadsheet's count of days, if that is from 1982 to 2119.
pub(super) fn serial_date(days: i64) -> Option<WrittenDate> {
    let days = u64::try_from(days).ok().filter(|days| (30_000..80_000).contains(days))?;
    let date = NaiveDate::from_ymd_opt(1899, 12, 30)? + Days::new(days);
    Some(WrittenDate { year: Some(date.year()), parts: (date.day(), date.month()), is_order_open: false })
}
