//! Figures as a planner reads them.

use std::borrow::Borrow;
use std::cell::Cell;

use fieldday::{Currency, Day, DistanceUnit, Duration, Period, Time};

thread_local! {
    static UNIT: Cell<DistanceUnit> = const { Cell::new(DistanceUnit::Kilometres) };
}

/// The unit in which distances are shown and typed.
pub fn unit() -> DistanceUnit {
    UNIT.get()
}

/// Chooses it, for all that is worded from now on.
pub fn set_unit(unit: DistanceUnit) {
    UNIT.set(unit);
}

/// One of two texts, by the unit.
pub(crate) fn by_unit(in_km: &'static str, in_miles: &'static str) -> &'static str {
    if unit() == DistanceUnit::Miles { in_miles } else { in_km }
}

/// `4,568`, or `−969.9` with one decimal.
pub fn number(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let is_negative = value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
    let mut text = String::from(if is_negative { "−" } else { "" });
    for (place, digit) in whole.char_indices() {
        if place > 0 && (whole.len() - place) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// `4,568`.
pub fn whole(count: usize) -> String {
    number(count as f64, 0)
}

/// `1 task`, `4,568 tasks`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(count), if count == 1 { "" } else { "s" })
}

/// Names in a row. Where one holds a comma, semicolons keep them apart.
pub fn listed<Name: Borrow<str>>(names: &[Name]) -> String {
    names.join(if names.iter().any(|name| name.borrow().contains(',')) { "; " } else { ", " })
}

/// A value or cost from the day, with no more decimals than it needs.
pub fn amount(value: f64) -> String {
    number(value, 3).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A cost, a value or an objective: in money to its smallest unit, or else with one decimal.
pub fn worth(currency: Option<Currency>, value: f64) -> String {
    currency.map_or_else(|| number(value, 1), |currency| currency.exact(value).replace('-', "−"))
}

/// `1 h 30 min`, to the nearest minute; seconds only below one.
pub fn duration(length: Duration) -> String {
    let (sign, seconds) = (if length.0 < 0 { "−" } else { "" }, length.0.unsigned_abs());
    let minutes = seconds.saturating_add(30) / 60;
    match (minutes / 60, minutes % 60) {
        _ if (1..60).contains(&seconds) => format!("{sign}{seconds} s"),
        (0, minutes) => format!("{sign}{minutes} min"),
        (hours, 0) => format!("{sign}{hours} h"),
        (hours, minutes) => format!("{sign}{hours} h {minutes} min"),
    }
}

/// `6.5 h`.
pub fn in_hours(length: Duration) -> String {
    format!("{} h", number(length.minutes() / 60.0, 1))
}

/// The same, but in whole hours from ten up.
pub fn rough_hours(length: Duration) -> String {
    if length.minutes() < 600.0 { in_hours(length) } else { rough_duration(length) }
}

/// Like [`duration`], but in whole hours from ten up.
pub fn rough_duration(length: Duration) -> String {
    if length.minutes() < 600.0 { duration(length) } else { format!("{} h", number(length.minutes() / 60.0, 0)) }
}

/// `just now`, `5 min ago`, `3 days ago`.
pub fn ago(age: std::time::Duration) -> String {
    match age.as_secs() / 60 {
        0 => "just now".to_owned(),
        minutes @ ..60 => format!("{minutes} min ago"),
        minutes @ ..1440 => format!("{} h ago", minutes / 60),
        minutes => format!("{} ago", count((minutes / 1440) as usize, "day")),
    }
}

/// What a clock shows at that time: `08:30`. Hours go past 24.
pub fn clock(time: Time) -> String {
    Time(time.0 - time.0 % 60).to_string()
}

/// `08:30–10:00`.
pub fn period(period: Period) -> String {
    format!("{}–{}", clock(period.from), clock(period.to))
}

/// A time whose day is plain from the context. In a file of several days, hours begin again at each midnight.
pub fn clock_in(day: &Day, time: Time) -> String {
    clock(if day.has_several_days() { time.of_day() } else { time })
}

/// A period whose day is plain from the context: `22:00–06:00`.
pub fn period_in(day: &Day, period: Period) -> String {
    let is_to_midnight = day.has_several_days() && period.from < period.to && period.to.of_day() == Time(0);
    let end = if is_to_midnight { clock(Time::midnight(1)) } else { clock_in(day, period.to) };
    format!("{}–{end}", clock_in(day, period.from))
}

/// A time for a label: `08:30`, or in a file of several days `Thu 4 Mar, 08:30`.
pub fn when(day: &Day, time: Time) -> String {
    if day.has_several_days() {
        format!("{}, {}", day_title(day, time.day()), clock_in(day, time))
    } else {
        clock(time)
    }
}

/// A time for a sentence: `08:30`, or in a file of several days `08:30 on Thu 4 Mar`.
pub fn at(day: &Day, time: Time) -> String {
    day.time_name(Time(time.0 - time.0 % 60))
}

/// `08:30–10:00`, or in a file of several days `Thu 4 Mar, 08:30–10:00`. One of more than a day names both days.
pub fn dated_period(day: &Day, period: Period) -> String {
    match day.has_several_days() {
        false => self::period(period),
        true if period.to - period.from < Duration::DAY || period.to == Time::midnight(period.from.day() + 1) => {
            format!("{}, {}", day_title(day, period.from.day()), period_in(day, period))
        }
        true => format!("{} to {}", when(day, period.from), when(day, period.to)),
    }
}

/// The name of a day where it stands first: `Thu 4 Mar`, or without a date `Day 3`.
pub fn day_title(day: &Day, which: u32) -> String {
    day.day_name(which).replacen("day", "Day", 1)
}

/// The same where there is little room: `Th 4`, or without a date `3`.
pub fn brief_day(day: &Day, which: u32) -> String {
    match day.day_name(which).split(' ').collect::<Vec<_>>()[..] {
        [weekday, date, _] => format!("{} {date}", &weekday[..2]),
        _ => which.to_string(),
    }
}

/// The same in two letters, for a pin: the weekday while that is enough, and else the day's number.
pub fn day_mark(day: &Day, which: u32) -> String {
    let brief = brief_day(day, which);
    let (weekday, date) = brief.split_once(' ').unwrap_or((&brief, &brief));
    if day.day_count() <= 7 { weekday } else { date }.to_owned()
}

/// `2 days past its deadline`.
pub fn past_deadline(days: u32) -> String {
    format!("{} past its deadline", count(days as usize, "day"))
}

/// `0.8 km`, `112 km`, or the same distance in miles.
pub fn km(km: f64) -> String {
    let distance = unit().of_km(km);
    format!("{} {}", number(distance, usize::from(distance < 10.0)), unit().symbol())
}

/// A gap as a percentage, rounded up so that "within" stays true.
pub fn gap(gap: f64) -> String {
    let percent = gap * 100.0;
    let (decimals, scale) = if percent < 1.0 { (2, 100.0) } else { (1, 10.0) };
    format!("{}%", number((percent * scale - 1e-9).ceil().max(1.0) / scale, decimals))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_zero_has_no_sign() {
        assert_eq!(number(-1_234_567.84, 1), "−1,234,567.8");
        assert_eq!(number(-0.04, 1), "0.0");
        assert_eq!([amount(1000.0), amount(0.25), amount(0.0)], ["1,000", "0.25", "0"]);
    }

    #[test]
    fn durations_round_to_minutes_but_never_to_nothing() {
        let shown = [0, 20, 3590, 5400, -600].map(|seconds| duration(Duration(seconds)));
        assert_eq!(shown, ["0 min", "20 s", "1 h", "1 h 30 min", "−10 min"]);
    }

    #[test]
    fn names_with_commas_stay_apart() {
        assert_eq!([listed(&["Ann", "Bo"]), listed(&["Lee, Ann", "Bo"])], ["Ann, Bo", "Lee, Ann; Bo"]);
    }

    #[test]
    fn a_gap_is_never_understated() {
        assert_eq!([0.012, 0.01201, 0.000_002, 0.504].map(gap), ["1.2%", "1.3%", "0.01%", "50.4%"]);
    }
}
