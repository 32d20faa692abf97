//! Days as people type them: `Thu`, `4 Mar`, `2027-03-04` or `day 3`, alone, in ranges and in lists.
//!
//! Text reaches the readers here in lower case. Each takes what it knows off its front, and gives back the rest.

use std::collections::BTreeSet;

use chrono::{Datelike, Month, NaiveDate, TimeDelta, Weekday};
use fieldday::Day;

/// A file plans at most so many days.
pub(in crate::form) const MOST_DAYS: u32 = 35;
/// A date without a year is the nearest one, so those further off than this are shown with theirs.
const HALF_YEAR: i64 = 180;
const UNDATED: &str = "These days have no dates. Type “day 0” for the first, or give a date in Day › Settings.";

/// What was found at the front of a text, if anything, and the rest.
type Found<'a, T> = Result<Option<(T, &'a str)>, String>;

#[derive(Clone, Copy)]
enum Written {
    Weekday(Weekday),
    Number(i64),
}

/// `Thu 4 Mar`, or without a date `day 3`. A deadline may lie before day 0.
pub(in crate::form) fn name(day: &Day, number: i64) -> String {
    match date_of(day, number).filter(|date| (1000..=9999).contains(&date.year())) {
        Some(date) if number.abs() <= HALF_YEAR => date.format("%a %-d %b").to_string(),
        Some(date) => date.to_string(),
        None => format!("day {number}"),
    }
}

/// `Mon–Wed, Fri` where weekdays say it all, and else the same with dates.
pub(in crate::form) fn names(day: &Day, numbers: &BTreeSet<u32>) -> String {
    let by_weekday = weekday(day, 0).map(|first| {
        // Days that come round again are listed from Monday.
        let (first, offset) = if day.day_count() > 7 { (0, first as u32) } else { (first as u32, 0) };
        let order = numbers.iter().map(|number| (number + offset) % 7).collect();
        runs(&order, |place| Weekday::try_from(((first + place) % 7) as u8).unwrap_or(Weekday::Mon).to_string())
    });
    let says_it_all = |text: &String| read_list(day, text).as_ref() == Ok(numbers);
    by_weekday.filter(says_it_all).unwrap_or_else(|| runs(numbers, |number| name(day, number.into())))
}

fn runs(numbers: &BTreeSet<u32>, name: impl Fn(u32) -> String) -> String {
    let run = |run: &[u32]| match *run {
        [first, _, .., last] => format!("{}–{}", name(first), name(last)),
        _ => Vec::from_iter(run.iter().map(|&number| name(number))).join(", "),
    };
    Vec::from_iter(Vec::from_iter(numbers.iter().copied()).chunk_by(|one, next| one + 1 == *next).map(run)).join(", ")
}

/// A text that is one day and nothing else.
pub(in crate::form) fn read_one(day: &Day, text: &str, from: Option<u32>) -> Result<i64, String> {
    match one(day, &text.to_lowercase(), from)? {
        Some((number, rest)) if rest.trim().is_empty() => Ok(number),
        _ => Err(format!("“{}” is not a day. Type it as {}.", text.trim(), by_dates(day, "Thu or 4 Mar", "day 3"))),
    }
}

/// A text that is a list of days and nothing else.
pub(in crate::form) fn read_list(day: &Day, text: &str) -> Result<BTreeSet<u32>, String> {
    let example = by_dates(day, "Mon–Wed, Fri or 4 Mar", "day 0–2, day 4");
    match list(day, &text.to_lowercase())? {
        Some((numbers, rest)) if rest.trim_matches([' ', ',', ';']).is_empty() => Ok(numbers),
        _ => Err(format!("“{}” is not a list of days. Type it as {example}.", text.trim())),
    }
}

/// One of two texts, by whether the days have dates.
pub(in crate::form) fn by_dates(day: &Day, dated: &'static str, undated: &'static str) -> &'static str {
    if day.date().is_some() { dated } else { undated }
}

/// The day that a text begins with. A weekday is the first from the day `from`, unless that leaves the plan.
pub(super) fn one<'a>(day: &Day, text: &'a str, from: Option<u32>) -> Found<'a, i64> {
    let number = |written| match written {
        Written::Number(number) => number,
        Written::Weekday(wanted) => {
            let next = |from: u32| from + weekday(day, from).map_or(0, |first| wanted.days_since(first));
            let (from, end) = (from.unwrap_or(0), day.day_count());
            next(if from >= end || next(from) < end { from } else { end.saturating_sub(7) }).into()
        }
    };
    Ok(written(day, text)?.map(|(written, rest)| (number(written), rest)))
}

/// The days that a text begins with. A weekday stands for that day of each week that is planned.
pub(super) fn list<'a>(day: &Day, mut text: &'a str) -> Found<'a, BTreeSet<u32>> {
    let mut numbers = BTreeSet::new();
    while let Some((first, rest)) = written(day, after(text, &[",", "/", "&", "and "]).unwrap_or(text))? {
        let last = after(rest, &["-", "–", "to "]).map(|last| match figures(last) {
            Some((number, rest)) if day.date().is_none() => Ok(Some((Written::Number(number.into()), rest))),
            _ => written(day, last),
        });
        let (last, rest) = last.transpose()?.flatten().unwrap_or((first, rest));
        numbers.extend(range(day, first, last)?);
        text = rest;
    }
    Ok((!numbers.is_empty()).then_some((numbers, text)))
}

fn range(day: &Day, first: Written, last: Written) -> Result<Vec<u32>, String> {
    match (first, last) {
        (Written::Weekday(first), Written::Weekday(last)) => {
            let is_meant =
                |&number: &u32| weekday(day, number).is_some_and(|it| it.days_since(first) <= last.days_since(first));
            let final_day = day.day_count() - 1;
            let sunday = final_day + weekday(day, final_day).map_or(0, |it| Weekday::Sun.days_since(it));
            let until = |end: u32| Vec::from_iter((0..=end).filter(is_meant));
            // A plan of less than a week may gain days: those left of its own week, or else those of the next.
            let found = until(sunday.min(6).max(final_day));
            Ok(if found.is_empty() { until(6) } else { found })
        }
        (Written::Number(first), Written::Number(last)) if first > last => {
            Err(format!("{} is before {}. Swap the two.", name(day, last), name(day, first)))
        }
        (Written::Number(first), Written::Number(last)) => Ok((planned(day, first)?..=planned(day, last)?).collect()),
        _ => Err("Give both ends of a range as weekdays, or both as dates.".to_owned()),
    }
}

/// The day, if a file can plan it.
pub(super) fn planned(day: &Day, number: i64) -> Result<u32, String> {
    u32::try_from(number).ok().filter(|&number| number < MOST_DAYS).ok_or_else(|| {
        let [typed, first, last] = [number, 0, i64::from(MOST_DAYS) - 1].map(|number| name(day, number));
        format!("The days that can be planned are {first} to {last}, and {typed} is not among them.")
    })
}

pub(super) fn weekday(day: &Day, number: u32) -> Option<Weekday> {
    date_of(day, number.into()).map(|date| date.weekday())
}

fn date_of(day: &Day, number: i64) -> Option<NaiveDate> {
    day.date()?.parse::<NaiveDate>().ok()?.checked_add_signed(TimeDelta::try_days(number)?)
}

fn written<'a>(day: &Day, text: &'a str) -> Found<'a, Written> {
    if let Some(rest) = after(text, &["day"]) {
        let (sign, rest) = after(rest, &["-"]).map_or((1, rest), |rest| (-1, rest));
        return Ok(figures(rest).map(|(number, rest)| (Written::Number(sign * i64::from(number)), rest)));
    }
    let weekday = called::<Weekday>(text);
    let first = date_of(day, 0);
    let rest = weekday.map_or(text, |(_, rest)| rest);
    match (weekday, date(first.unwrap_or_default(), rest), first) {
        (None, None, _) => Ok(None),
        (.., None) => Err(UNDATED.to_owned()),
        (Some((weekday, _)), Some((date, _)), _) if weekday != date.weekday() => {
            Err(format!("{} is a {}. Correct the weekday, or the date.", date.format("%-d %b"), date.format("%A")))
        }
        (_, Some((date, rest)), Some(first)) => Ok(Some((Written::Number((date - first).num_days()), rest))),
        (Some((weekday, rest)), None, _) => Ok(Some((Written::Weekday(weekday), rest))),
    }
}

/// `2027-03-04`, `4 mar`, `4th march 2027` or `mar 4`. Without a year, it is the one nearest to `near`.
fn date(near: NaiveDate, text: &str) -> Option<(NaiveDate, &str)> {
    let text = text.trim_start();
    if text.find('-') == Some(4)
        && let Ok((date, rest)) = NaiveDate::parse_and_remainder(text, "%Y-%m-%d")
    {
        return Some((date, rest.strip_prefix('t').unwrap_or(rest)));
    }
    let ordinal = |text| {
        let (number, rest) = figures(text)?;
        Some((number, ["st", "nd", "rd", "th"].iter().find_map(|end| rest.strip_prefix(end)).unwrap_or(rest)))
    };
    let (month, number, rest) = match called::<Month>(text) {
        Some((month, rest)) => ordinal(rest).map(|(number, rest)| (month, number, rest))?,
        None => ordinal(text).and_then(|(number, rest)| called(rest).map(|(month, rest)| (month, number, rest)))?,
    };
    let years = near.year() - 1..=near.year() + 1;
    let in_year = |year| NaiveDate::from_ymd_opt(year, month.number_from_month(), number);
    match figures(rest).filter(|&(year, _)| years.contains(&(year as i32))) {
        Some((year, rest)) => Some((in_year(year as i32)?, rest)),
        None => Some((years.filter_map(in_year).min_by_key(|&date| (date - near).abs())?, rest)),
    }
}

/// A weekday or a month, in full or in short.
fn called<T: std::str::FromStr>(text: &str) -> Option<(T, &str)> {
    let text = text.trim_start();
    let (word, rest) = text.split_at(text.find(|sign: char| !sign.is_alphabetic()).unwrap_or(text.len()));
    let word = if ["tues", "weds", "thur", "thurs", "sept"].contains(&word) { &word[..3] } else { word };
    Some((word.parse().ok()?, rest.strip_prefix('.').unwrap_or(rest)))
}

fn figures(text: &str) -> Option<(u32, &str)> {
    let text = text.trim_start();
    let (figures, rest) = text.split_at(text.find(|sign: char| !sign.is_ascii_digit()).unwrap_or(text.len()));
    Some((figures.parse().ok()?, rest))
}

/// What follows the first of these marks that the text begins with.
pub(super) fn after<'a>(text: &'a str, marks: &[&str]) -> Option<&'a str> {
    marks.iter().find_map(|mark| text.trim_start().strip_prefix(mark))
}
