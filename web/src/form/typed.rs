//! Times, durations and numbers as people type them. Each error says what to type instead.

use fieldday::sheets::{read_periods, read_time};
use fieldday::{Day, Duration, Period, Time};
use serde_json::{Value, json};

const HOUR: i64 = 3600;
const BOTH_ENDS: &str = "Type both ends, as in 8-12.";

/// The hours of the clock that shifts span. A time such as `2` is read so that it falls in them.
pub(super) fn working_hours(day: &Day) -> Option<Period> {
    crate::board::cover(day.shifts().filter_map(|shift| {
        let (Period { from, to }, earlier) = (day[shift].hours.span()?, Time::midnight(day.day_of(shift)) - Time(0));
        Some(Period { from: from - earlier, to: to - earlier })
    }))
}

/// A period as a day file states it.
pub(super) fn stated(Period { from, to }: Period) -> Value {
    json!([from.to_string(), to.to_string()])
}

/// The period that a day file states so.
pub(super) fn stated_period(pair: &Value) -> Option<Period> {
    let [from, to] = [0, 1].map(|end| time(pair[end].as_str()?, None).ok());
    Some(Period { from: from?, to: to? })
}

/// The same for a list of them.
pub(super) fn stated_periods(list: &Value) -> Vec<Period> {
    list.as_array().into_iter().flatten().filter_map(stated_period).collect()
}

/// Any time that a sheet may hold.
pub(super) fn time(text: &str, hours: Option<Period>) -> Result<Time, String> {
    read_time(text, hours).map_err(|errors| errors.to_string())
}

/// `8-12`, `2-4pm`, `after 14` or `AM`. A time alone is a period of one instant.
pub(super) fn period(text: &str, hours: Option<Period>) -> Result<Period, String> {
    if let Ok(instant) = time(text, hours) {
        return Ok(Period { from: instant, to: instant });
    }
    match read_periods(text, hours).map_err(|errors| errors.to_string())?[..] {
        [period] => Ok(period),
        _ => Err("Type one period, as in 8-12.".to_owned()),
    }
}

/// Periods between commas, or `none`.
pub(super) fn periods(text: &str, hours: Option<Period>) -> Result<Vec<Period>, String> {
    match &*squeezed(text) {
        "none" | "absent" => Ok(Vec::new()),
        _ if text.split([',', ';']).any(|part| time(part, hours).is_ok()) => Err(BOTH_ENDS.to_owned()),
        _ => read_periods(text, hours).map_err(|errors| errors.to_string()),
    }
}

/// `45` for minutes, `1h30`, `1:30`, `1.5 h`, `90 min` or `-10`.
pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let plain = squeezed(text).replace(',', ".");
    let (sign, length) = plain.strip_prefix('-').map_or((1, &*plain), |length| (-1, length));
    let seconds =
        if length.contains(':') { length.parse().ok().map(|Time(seconds)| seconds) } else { seconds_in_units(length) };
    match seconds {
        Some(seconds @ ..=1_000_000_000) => Ok(Duration(sign * seconds)),
        Some(_) => Err(format!("“{}” is too long.", text.trim())),
        None => Err(format!("“{}” is not a length of time. Type minutes, as in 45, or 1h30.", text.trim())),
    }
}

fn seconds_in_units(mut text: &str) -> Option<i64> {
    let (mut total, mut last_unit) = (0.0, None);
    while !text.is_empty() {
        let (count, rest) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let (unit, rest) = rest.split_at(rest.find(|letter: char| !letter.is_alphabetic()).unwrap_or(rest.len()));
        let unit = match unit {
            "h" | "hr" | "hrs" | "hour" | "hours" => HOUR,
            "m" | "mn" | "min" | "mins" | "minute" | "minutes" => 60,
            "s" | "sec" | "secs" | "second" | "seconds" => 1,
            // A fraction with no unit is as likely hours as minutes.
            "" if !count.contains('.') => last_unit.unwrap_or(HOUR) / 60,
            _ => return None,
        };
        if unit == 0 || last_unit.is_some_and(|last| last <= unit) || count.contains(['-', '+']) {
            return None;
        }
        total += count.parse::<f64>().ok()? * unit as f64;
        (text, last_unit) = (rest, Some(unit));
    }
    last_unit.map(|_| total.round() as i64)
}

/// A duration to the second, as [`duration`] reads it back: `1 h 30 min`.
pub(super) fn exact(length: Duration) -> String {
    let total = length.0.unsigned_abs();
    let parts = [(total / 3600, "h"), (total / 60 % 60, "min"), (total % 60, "s")];
    let parts: Vec<_> = parts.iter().filter(|part| part.0 > 0).map(|(count, unit)| format!("{count} {unit}")).collect();
    match length.0 {
        0 => "0 min".to_owned(),
        ..0 => format!("-{}", parts.join(" ")),
        _ => parts.join(" "),
    }
}

/// `1500`, `1,500`, `1 500`, `1.5`, `1,5` or `1.500,25`.
pub(super) fn number(text: &str) -> Result<f64, String> {
    let mut plain = squeezed(text);
    if let Some((whole, fraction)) = plain.split_once(',').filter(|(whole, _)| whole.contains('.')) {
        let is_grouped = whole.split('.').skip(1).all(|group| group.len() == 3) && !fraction.contains(',');
        plain = if is_grouped { format!("{}.{fraction}", whole.replace('.', "")) } else { String::new() };
    }
    let whole = plain.split('.').next().unwrap_or_default().trim_start_matches('-');
    let is_grouped = !whole.starts_with('0') && whole.split(',').skip(1).all(|group| group.len() == 3);
    let number = plain.replace(',', if is_grouped { "" } else { "." }).parse().ok();
    number.filter(|number: &f64| number.is_finite()).ok_or_else(|| format!("“{}” is not a number.", text.trim()))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase().replace('−', "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_in_every_usual_spelling() {
        for text in ["8:30", "08:30", "8h30", "8 H 30", "8.30", "830", "0830", "8:30 am", "08:30:00"] {
            assert_eq!(time(text, None), Ok(Time(30_600)), "{text}");
        }
        let read = ["8", "8h", "5pm", "12am", "12 pm", "30"].map(|text| time(text, None).unwrap().to_string());
        assert_eq!(read, ["08:00", "08:00", "17:00", "00:00", "12:00", "30:00"]);
        for text in ["", "8:75", "8.5", "-8", "25pm", "soon", "é8", "99999", "99999999999999999999", "1:00:00:00"] {
            assert!(time(text, None).is_err(), "{text}");
        }
    }

    #[test]
    fn periods_are_read_as_in_a_sheet() {
        let hours = Some(Period { from: Time(8 * HOUR), to: Time(17 * HOUR) });
        let read = |text| period(text, hours).map(|period| format!("{}–{}", period.from, period.to));
        let cases = [
            ("from 8 to 12h30", "08:00–12:30"),
            ("after 14", "14:00–24:00"),
            ("Before 12", "00:00–12:00"),
            ("2-4pm", "14:00–16:00"),
            ("11-1", "11:00–13:00"),
            ("9-5", "09:00–17:00"),
            ("PM", "12:00–24:00"),
            ("3", "15:00–15:00"),
            ("02:00–04:00", "02:00–04:00"),
        ];
        cases.into_iter().for_each(|(text, meant)| assert_eq!(read(text).as_deref(), Ok(meant), "{text}"));
        assert!(["17:00-09:00", "2-1"].iter().all(|text| read(text).unwrap_err().contains("ends before it begins")));
        assert_eq!(periods("8-12, 13–17;", hours).unwrap().len(), 2);
        assert!([",", "8", "8-"].iter().all(|text| periods(text, hours).is_err()));
    }

    #[test]
    fn durations_are_minutes_unless_they_say_otherwise() {
        for text in ["90", "1h30", "1:30", "1.5h", "1,5 hours", "1 h 30 min", "1h30m", "5400s"] {
            assert_eq!(duration(text), Ok(Duration(5400)), "{text}");
        }
        for text in ["", "-", "1.5", "h", "30m1h", "1h-5", "5s5", "two", "1e9h", "99999999999999999999h"] {
            assert!(duration(text).is_err(), "{text}");
        }
        for length in [0, 1, 60, 3601, -600, 1_000_000_000].map(Duration) {
            assert_eq!(duration(&exact(length)), Ok(length));
            assert_eq!(duration(&length.to_string()), Ok(length));
        }
    }

    #[test]
    fn a_comma_groups_thousands_or_is_the_decimal_mark() {
        let read = ["1,500", "1 500", "1,5", "0,125", "−2", "1,000.5", "1.234,50"].map(|text| number(text).unwrap());
        assert_eq!(read, [1500.0, 1500.0, 1.5, 0.125, -2.0, 1000.5, 1234.5]);
        assert!(["inf", "NaN", "1,2,3", "1.2,3", "ten"].iter().all(|text| number(text).is_err()));
    }
}
