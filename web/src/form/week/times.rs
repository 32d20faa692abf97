//! Times with their days, as people read and type them: `Thu 4 Mar 08:30`, or `Mon–Wed 08:00–12:00; Fri`.

use std::collections::{BTreeMap, BTreeSet};

use fieldday::{Day, Duration, Period, Time};

use super::days::{self, after};
use crate::form::typed;

const WHOLE_DAY: Period = Period { from: Time(0), to: Time(Duration::DAY.0) };

/// What a day means where it is typed with no time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WholeDay {
    /// Nothing: the time is needed.
    Refused,
    /// Its first instant.
    Start,
    /// Its last.
    End,
}

pub(in crate::form) fn show_time(day: &Day, time: Time, whole: WholeDay) -> String {
    let number = i64::from(time.day());
    match whole {
        WholeDay::Start if time.of_day() == Time(0) => days::name(day, number),
        WholeDay::End if time.of_day() == Time(0) && number > 0 => days::name(day, number - 1),
        _ => format!("{} {}", days::name(day, number), time.of_day()),
    }
}

/// A time without a day lies on the `usual` one.
pub(in crate::form) fn read_time(day: &Day, text: &str, usual: Option<u32>, whole: WholeDay) -> Result<Time, String> {
    let (text, hours) = (text.to_lowercase(), typed::working_hours(day));
    let advice = |lacking| format!("Type the {lacking} too, as in {} 8:30.", days::by_dates(day, "Thu", "day 3"));
    let Some((number, clock)) = days::one(day, &text, usual)? else {
        let clock = typed::time(&text, hours)?;
        return within_reach(day, on(usual.ok_or_else(|| advice("day"))?, clock));
    };
    let clock = match (after(clock, &[",", "at "]).unwrap_or(clock).trim(), whole) {
        ("", WholeDay::Refused) => return Err(advice("time")),
        ("", WholeDay::Start) => WHOLE_DAY.from,
        ("", WholeDay::End) => WHOLE_DAY.to,
        (clock, _) => typed::time(clock, hours)?,
    };
    within_reach(day, on(days::planned(day, number)?, clock))
}

/// The time, unless it is after the last day that a file can plan.
fn within_reach(day: &Day, time: Time) -> Result<Time, String> {
    days::planned(day, (time - Duration(1)).day().into()).map(|_| time)
}

/// Days with the same times share an entry, and a whole day has none.
pub(in crate::form) fn show_windows(day: &Day, windows: &[Period]) -> String {
    let mut entries: Vec<(Vec<Period>, BTreeSet<u32>)> = Vec::new();
    for (number, times) in by_day(windows) {
        match entries.iter_mut().find(|entry| entry.0 == times) {
            Some((_, numbers)) => _ = numbers.insert(number),
            None => entries.push((times, [number].into())),
        }
    }
    let entry = |(times, numbers): &(Vec<Period>, _)| match times[..] {
        [WHOLE_DAY] => days::names(day, numbers),
        _ => format!("{} {}", days::names(day, numbers), listed(times, |time| time)),
    };
    if entries.is_empty() { "none".to_owned() } else { Vec::from_iter(entries.iter().map(entry)).join("; ") }
}

/// The periods cut at each midnight, as times of day.
pub(in crate::form) fn by_day(periods: &[Period]) -> BTreeMap<u32, Vec<Period>> {
    let mut days = BTreeMap::<_, Vec<_>>::new();
    for &Period { from, to } in periods {
        for number in from.day()..=(to - Duration(1)).max(from).day() {
            let of_day = |time: Time| (Time(0) + (time - Time::midnight(number))).clamp(WHOLE_DAY.from, WHOLE_DAY.to);
            days.entry(number).or_default().push(Period { from: of_day(from), to: of_day(to) });
        }
    }
    days
}

/// Entries of days, times or both. Times alone hold on the `usual` day, or without one on every day.
pub(in crate::form) fn read_windows(day: &Day, text: &str, usual: Option<u32>) -> Result<Vec<Period>, String> {
    let (text, hours, mut windows) = (text.trim().to_lowercase(), typed::working_hours(day), Vec::new());
    for mut text in text.split(';').filter(|_| text != "none") {
        while !text.trim_matches([' ', ',']).is_empty() {
            let unnamed = || (usual.map_or_else(|| (0..day.day_count()).collect(), |usual| [usual].into()), text);
            let (numbers, rest) = days::list(day, text)?.unwrap_or_else(unnamed);
            let begins_entry = |&at: &usize| !matches!(days::list(day, &rest[at..]), Ok(None));
            let end = rest.match_indices(',').map(|(at, _)| at).find(begins_entry).unwrap_or(rest.len());
            let times = match rest[..end].trim_matches([' ', ',']) {
                "" => vec![WHOLE_DAY],
                times => typed::period(times, hours).map(|only| vec![only]).or_else(|_| read_hours(times, hours))?,
            };
            windows.extend(numbers.iter().flat_map(|&number| times.iter().map(move |&it| period_on(number, it))));
            text = &rest[end..];
        }
    }
    windows.iter().try_for_each(|window| within_reach(day, window.to).map(drop))?;
    windows.sort_unstable();
    Ok(windows)
}

/// The hours of a shift as a clock shows them, so that a night is `22:00–06:00`.
pub(in crate::form) fn show_hours(hours: &[Period]) -> String {
    let by_clock = listed(hours, Time::of_day);
    match read_hours(&by_clock, None) {
        _ if hours.is_empty() => "none".to_owned(),
        Ok(read) if read == hours && hours.iter().all(|period| period.to != WHOLE_DAY.to) => by_clock,
        _ => listed(hours, |time| time),
    }
}

/// The same as [`typed::periods`], but a period that ends before it begins ends on the next day.
pub(in crate::form) fn read_hours(text: &str, usual: Option<Period>) -> Result<Vec<Period>, String> {
    let night = |text: &str| {
        let (from, to) = text.split_once(['-', '–'])?;
        let (from, to) = typed::time(from, None).ok().zip(typed::time(to, None).ok())?;
        Some(vec![Period { from, to: to + Duration::DAY }]).filter(|night| to < from && from < night[0].to)
    };
    if text.trim().eq_ignore_ascii_case("off") {
        return Ok(Vec::new());
    }
    typed::periods(text, usual).or_else(|error| {
        let mut hours: Vec<Period> = Vec::new();
        for part in text.split([',', ';']) {
            let periods = typed::periods(part, usual).ok().or_else(|| night(part)).ok_or_else(|| error.clone())?;
            let days_on = hours.last().map_or(0, |last| last.to.day());
            hours.extend(periods.into_iter().map(|period| period_on(days_on, period)));
        }
        Ok(hours)
    })
}

/// A period or an instant of a shift as a clock shows it. One that begins after midnight is `02:00–03:00 (+1)`.
pub(in crate::form) fn show_in_shift(Period { from, to }: Period) -> String {
    let (days_on, start) = (from.day(), from.of_day());
    let clock = match from == to {
        true => start.to_string(),
        false => show_hours(&[Period { from: start, to: start + (to - from) }]),
    };
    if days_on > 0 { format!("{clock} (+{days_on})") } else { clock }
}

/// Reads what [`show_in_shift`] shows, with or without the brackets.
pub(in crate::form) fn read_in_shift(text: &str, usual: Option<Period>) -> Result<Period, String> {
    let marked = text.rsplit_once('+').and_then(|(clock, days_on)| {
        Some((clock.trim_end_matches([' ', '(']), days_on.trim_matches([' ', ')']).parse::<u8>().ok()?))
    });
    // After midnight, a bare `2` is in the morning.
    let morning = Some(Period { from: Time(0), to: Time(Duration::DAY.0 / 2) });
    let (clock, days_on, usual) = marked.map_or((text, 0, usual), |(clock, days_on)| (clock, days_on, morning));
    let period = typed::period(clock, usual).or_else(|error| match read_hours(clock, usual).as_deref() {
        Ok(&[night]) => Ok(night),
        _ => Err(error),
    })?;
    Ok(period_on(days_on.into(), period))
}

fn listed(periods: &[Period], shown: fn(Time) -> Time) -> String {
    Vec::from_iter(periods.iter().map(|period| format!("{}–{}", shown(period.from), shown(period.to)))).join(", ")
}

fn on(number: u32, clock: Time) -> Time {
    Time::midnight(number) + (clock - Time(0))
}

/// A period of the clock, on one of the days.
pub(in crate::form) fn period_on(number: u32, Period { from, to }: Period) -> Period {
    Period { from: on(number, from), to: on(number, to) }
}
