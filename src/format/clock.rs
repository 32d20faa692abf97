//! Times, durations, periods and dates, as files write them.

use std::str::FromStr;

use chrono::NaiveDate;

use super::errors::InputErrors;
use super::limits;
use super::node::Node;
use crate::model::{Day, Duration, Period, Periods, Time};

pub(super) const NOT_A_DAY: &str = "but must be a number of days from the file's date, which is day 0, without quotes.";

impl Node<'_> {
    /// Whole seconds, or text that `parse` makes into seconds. Too many to count saturate.
    fn seconds(&self, parse: fn(&str) -> Option<i64>) -> Option<i64> {
        match self.as_number() {
            Some(number) => (number.is_infinite() || number.fract() == 0.0).then_some(number as i64),
            None => parse(self.parse::<String>()?.trim()),
        }
    }

    /// A time of any size, as a plan may state one.
    pub(super) fn any_time(&self) -> Option<Time> {
        if self.dated().is_some() {
            return self.refuse("but this time cannot have a date. Write \"HH:MM\", counted from its day's midnight.");
        }
        self.seconds(clock_seconds).map(Time).or_else(|| {
            self.refuse(
                "which is not a time. Write \"HH:MM\" or \"HH:MM:SS\" with minutes and seconds below 60, \
                 or whole seconds from midnight without quotes.",
            )
        })
    }

    pub(super) fn time(&self) -> Option<Time> {
        match self.any_time()? {
            Time(..0) => self.refuse("which is before the day's midnight. Times count from 0, or \"00:00\"."),
            time if time > Time::LATEST => self.refuse(
                "which is more than 35 days after the day's midnight. Is it a Unix timestamp? \
                 Write \"HH:MM\", or seconds from midnight.",
            ),
            time => Some(time),
        }
    }

    /// The date and the time of day of text such as `"2027-03-04T08:30"`.
    fn dated(&self) -> Option<(NaiveDate, i64)> {
        dated(self.written.contains('T').then(|| self.parse::<String>())??.trim())
    }

    /// A time that counts from day 0, and so may be written with its date.
    pub(super) fn instant(&self) -> Option<Time> {
        let Some(dated) = self.dated() else {
            let has_year = self.written.get(1..6).and_then(|start| start.strip_suffix('-')).and_then(digits).is_some();
            return match has_year {
                true => self.refuse("which is not a date and a time. Write \"YYYY-MM-DDTHH:MM\", with no time zone."),
                false => self.time(),
            };
        };
        (!self.source.has_bad_date.get()).then_some(())?;
        counted_from(self.source.date.get(), dated).map_or_else(|cause| self.refuse(format!("but {cause}")), Some)
    }

    /// A duration that may be negative.
    pub(super) fn gap(&self) -> Option<Duration> {
        match self.seconds(duration_seconds) {
            Some(seconds) if (-limits::SECONDS..=limits::SECONDS).contains(&seconds) => Some(Duration(seconds)),
            Some(_) => self.refuse(format_args!("which is past the limit of {} seconds.", limits::SECONDS)),
            None => self.refuse("which is not a duration. Write \"45m\", \"1h30m\", or whole seconds without quotes."),
        }
    }

    pub(super) fn duration(&self) -> Option<Duration> {
        match self.gap()? {
            Duration(..0) => self.refuse("but cannot be negative."),
            duration => Some(duration),
        }
    }

    pub(super) fn period(&self) -> Option<Period> {
        self.period_of(Self::time)
    }

    fn period_of(&self, time: fn(&Self) -> Option<Time>) -> Option<Period> {
        let ends = if self.written.starts_with('[') { self.list(limits::ENTRIES)? } else { Vec::new() };
        let [from, to] = &ends[..] else {
            return self.refuse("but must be a pair of times, such as [\"08:00\", \"12:00\"].");
        };
        match time(from).zip(time(to))? {
            (from, to) if from <= to => Some(Period { from, to }),
            _ => self.refuse(
                "which ends before it begins. Swap the two, or for a night count the hours past 24, as in \"30:00\".",
            ),
        }
    }

    pub(super) fn periods(&self) -> Option<Periods> {
        self.periods_of(Self::time)
    }

    /// Periods whose times may be written with their dates.
    pub(super) fn windows(&self) -> Option<Periods> {
        self.periods_of(Self::instant)
    }

    fn periods_of(&self, time: fn(&Self) -> Option<Time>) -> Option<Periods> {
        let is_bare_pair = self.written.rfind('[') == Some(0) && self.written.matches(',').count() == 1;
        if is_bare_pair {
            return self.refuse(format_args!("but must be a list of periods. Write [{}].", self.quoted()));
        }
        self.each(limits::PERIODS, |node| node.period_of(time)).map(Periods::merged)
    }

    pub(super) fn date(&self) -> Option<String> {
        let date = self.parse::<String>().filter(|text| is_date(text));
        date.or_else(|| self.refuse("which is not a date. Write \"YYYY-MM-DD\"."))
    }
}

/// `8:30`, `08:30:15`, or whole seconds from midnight.
impl FromStr for Time {
    type Err = InputErrors;

    fn from_str(text: &str) -> Result<Self, InputErrors> {
        match digits(text.trim()).or_else(|| clock_seconds(text.trim())).map(Time) {
            Some(time) if time <= Time::LATEST => Ok(time),
            Some(_) => {
                Err(InputErrors::one("it is more than 35 days after the day's midnight. Is it a Unix timestamp?"))
            }
            None => Err(InputErrors::one("write HH:MM or HH:MM:SS, or whole seconds from midnight.")),
        }
    }
}

impl Day {
    /// Reads a time as the file may write it: `8:30`, `56:30`, seconds, or with a date `2027-03-04T08:30`.
    ///
    /// # Errors
    ///
    /// Says how to write it, or why its date cannot be one of this file.
    pub fn read_time(&self, text: &str) -> Result<Time, InputErrors> {
        match dated(text.trim()) {
            Some(dated) => counted_from(self.calendar_date(0), dated).map_err(InputErrors::one),
            None => text.parse(),
        }
    }
}

/// `2027-03-04T08:30` or `2027-03-04T08:30:15`.
fn dated(text: &str) -> Option<(NaiveDate, i64)> {
    let (date, clock) = text.split_once('T').filter(|(date, _)| is_date(date))?;
    date.parse().ok().zip(clock_seconds(clock).filter(|&seconds| seconds <= Duration::DAY.0))
}

fn counted_from(first: Option<NaiveDate>, (date, seconds): (NaiveDate, i64)) -> Result<Time, String> {
    let first = first.ok_or("the day has no \"date\" to count it from. Add one, or write \"HH:MM\".")?;
    match Time((date - first).num_seconds() + seconds) {
        Time(..0) => Err(format!("it is before the day's date, {first}. Correct one of them.")),
        time if time > Time::LATEST => Err(format!("it is more than 35 days after the day's date, {first}.")),
        time => Ok(time),
    }
}

fn digits(text: &str) -> Option<i64> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.parse().unwrap_or(i64::MAX))
}

/// `8:30` or `08:30:15`.
fn clock_seconds(text: &str) -> Option<i64> {
    let sixtieths = |part: &str| digits(part).filter(|&count| part.len() == 2 && count < 60);
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    Some(digits(hours)?.saturating_mul(3600).saturating_add(sixtieths(minutes)? * 60 + sixtieths(seconds)?))
}

/// `1h30m`, `1h 30m`, `90s` or `-10m`.
pub(super) fn duration_seconds(text: &str) -> Option<i64> {
    let (sign, mut rest) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let mut total: Option<i64> = None;
    for (unit, seconds) in [('h', 3600), ('m', 60), ('s', 1)] {
        if let Some((count, after)) = rest.split_once(unit) {
            total = Some(digits(count)?.saturating_mul(seconds).saturating_add(total.unwrap_or(0)));
            rest = after.trim_start();
        }
    }
    total.filter(|_| rest.is_empty()).map(|total| sign * total)
}

fn is_date(text: &str) -> bool {
    let parts: Vec<_> = text.split('-').map(|part| (part.len(), digits(part))).collect();
    let [(4, Some(year)), (2, Some(month @ 1..=12)), (2, Some(day))] = parts[..] else { return false };
    let last = match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    (1..=last).contains(&day)
}
