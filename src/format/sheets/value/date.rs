//! Dates, in any order.

use chrono::{Datelike, Days, NaiveDate, Weekday, WeekdaySet};

use super::{digits, plain};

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

/// `Tue`, `Mon-Fri`, `lundi, jeudi`, `weekdays` or `not Fri`.
pub(in crate::format::sheets) fn weekdays(text: &str) -> Option<WeekdaySet> {
    let text = plain(text)?;
    let denials = ["not on ", "not ", "except ", "any day but ", "any day except ", "sauf le ", "sauf ", "pas le "];
    if let Some(denied) = denials.iter().find_map(|words| text.strip_prefix(words)) {
        return Some(WeekdaySet::ALL.difference(weekdays(denied)?)).filter(|days| !days.is_empty());
    }
    let text = match &*text {
        "weekdays" | "weekday" | "en semaine" | "m-f" => "mon-fri".to_owned(),
        "weekend" | "weekends" | "week-end" => "sat-sun".to_owned(),
        "daily" | "every day" | "tous les jours" => "mon-sun".to_owned(),
        text => [" to ", " au ", " a ", " - ", "--"].iter().fold(text.to_owned(), |text, link| text.replace(link, "-")),
    };
    let day = |word: &str| {
        let word = Some(word.trim_end_matches(['.', 's'])).filter(|word| word.len() >= 3)?;
        Weekday::try_from((WEEKDAYS.iter().position(|name| name.starts_with(word))? % 7) as u8).ok()
    };
    let mut days = WeekdaySet::EMPTY;
    let is_idle = |word: &&str| ["", "and", "or", "et", "ou", "du", "only"].contains(word);
    for part in text.split([' ', ',', ';', '/', '&', '|']).filter(|word| !is_idle(word)) {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let (first, last) = (day(first)?, day(last)?);
        let run = std::iter::successors(Some(first), |day| Some(day.succ())).take(last.days_since(first) as usize + 1);
        days = days.union(run.collect());
    }
    Some(days).filter(|days| !days.is_empty())
}

/// `3 March`, `1/3/27 - 5/3/27` or `1-5 March; 12 March`, each as its first and last date.
pub(in crate::format::sheets) fn date_ranges(text: &str) -> Option<Vec<(WrittenDate, WrittenDate)>> {
    let range = |text: &str| {
        let text = plain(text)?;
        let text = ["from ", "du "].iter().fold(&*text, |text, word| text.trim_start_matches(word));
        let split = |(at, link): (usize, &str)| {
            let (first, last) = (text[..at].trim(), text[at + link.len()..].trim());
            // In `1-5 March` the first day has the last one's month.
            let month =
                last.split_once(' ').filter(|_| digits(first).is_some()).map(|(_, rest)| format!("{first} {rest}"));
            date(month.as_deref().unwrap_or(first)).zip(date(last))
        };
        let links = [" to ", " au ", "--", "-"].into_iter().flat_map(|link| text.match_indices(link));
        { links }.find_map(split).or_else(|| date(text).map(|date| (date, date)))
    };
    let each = |separators: &[char]| text.split(separators).filter(|it| !it.trim().is_empty()).map(range).collect();
    let ranges: Option<Vec<_>> = each(&[';', '\n', '|']);
    ranges.or_else(|| each(&[';', '\n', '|', ','])).filter(|ranges| !ranges.is_empty())
}
