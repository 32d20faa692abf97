//! Times, durations and numbers as people type them. Each error says what to type instead.

use fieldday::{Duration, Period, Time};

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
/// The last instant that a day may name.
const LATEST: Time = Time(14 * DAY);
const BOTH_ENDS: &str = "Type both ends, as in 8-12.";

/// `8`, `8:30`, `8h30`, `8.30`, `0830`, `8:30:15` or `5 pm`. Hours go past 24.
pub(super) fn time(text: &str) -> Result<Time, String> {
    match clock_seconds(&squeezed(text)).map(Time) {
        Some(time) if time <= LATEST => Ok(time),
        Some(_) => Err(format!("“{}” is more than 14 days away.", text.trim())),
        None => Err(format!("“{}” is not a time. Type it as 8, 8:30 or 14h15.", text.trim())),
    }
}

fn clock_seconds(text: &str) -> Option<i64> {
    for (suffix, added) in [("am", 0), ("pm", 12 * HOUR)] {
        if let Some(text) = text.strip_suffix(suffix) {
            let seconds = plain_clock_seconds(text).filter(|seconds| (HOUR..13 * HOUR).contains(seconds))?;
            return Some(seconds % (12 * HOUR) + added);
        }
    }
    plain_clock_seconds(text)
}

fn plain_clock_seconds(text: &str) -> Option<i64> {
    let sixtieths = |part: &str| digits(part).filter(|&count| part.len() == 2 && count < 60);
    let (hours, minutes, seconds) = match text.split([':', 'h', '.']).collect::<Vec<_>>()[..] {
        [run] if run.is_ascii() && (3..=4).contains(&run.len()) => (&run[..run.len() - 2], &run[run.len() - 2..], "00"),
        [hours] | [hours, ""] => (hours, "00", "00"),
        [hours, minutes] => (hours, minutes, "00"),
        [hours, minutes, seconds] => (hours, minutes, seconds),
        _ => return None,
    };
    Some(digits(hours)? * HOUR + sixtieths(minutes)? * 60 + sixtieths(seconds)?)
}

/// `8-12`, `8:30 to 12`, `after 14` or `before 12`. A time alone is a period of one instant.
pub(super) fn period(text: &str) -> Result<Period, String> {
    let plain = text.trim().to_lowercase().replace(['–', '—'], "-").replace(" to ", "-");
    let after = |words: [&str; 2]| words.iter().find_map(|word| plain.strip_prefix(word));
    let (from, to) = if let Some((from, to)) = plain.trim_start_matches("from").split_once('-') {
        if from.trim().is_empty() || to.trim().is_empty() {
            return Err(BOTH_ENDS.to_owned());
        }
        (time(from)?, time(to)?)
    } else if let Some(from) = after(["after", "from"]) {
        time(from).map(|from| (from, Time((from.0 / DAY + 1) * DAY).min(LATEST)))?
    } else if let Some(to) = after(["before", "until"]) {
        (Time(0), time(to)?)
    } else {
        time(&plain).map(|instant| (instant, instant))?
    };
    if to < from {
        return Err(format!("{from}–{to} ends before it begins. Type 9-17 for a day, or 22-30 for a night."));
    }
    Ok(Period { from, to })
}

/// Periods between commas, or `none`.
pub(super) fn periods(text: &str) -> Result<Vec<Period>, String> {
    if ["none", "absent"].contains(&&*squeezed(text)) {
        return Ok(Vec::new());
    }
    let parts = text.split([',', ';']).filter(|part| !part.trim().is_empty());
    let has_two_ends = |part| if time(part).is_ok() { Err(BOTH_ENDS.to_owned()) } else { period(part) };
    let periods: Vec<_> = parts.map(has_two_ends).collect::<Result<_, _>>()?;
    if periods.is_empty() { Err(BOTH_ENDS.to_owned()) } else { Ok(periods) }
}

/// `45` for minutes, `1h30`, `1:30`, `1.5 h`, `90 min` or `-10`.
pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let plain = squeezed(text).replace(',', ".");
    let (sign, length) = plain.strip_prefix('-').map_or((1, &*plain), |length| (-1, length));
    let seconds = if length.contains(':') { plain_clock_seconds(length) } else { seconds_in_units(length) };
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

/// `1500`, `1,500`, `1 500`, `1.5` or `1,5`.
pub(super) fn number(text: &str) -> Result<f64, String> {
    let plain = squeezed(text);
    let whole = plain.split('.').next().unwrap_or_default().trim_start_matches('-');
    let is_grouped = !whole.starts_with('0') && whole.split(',').skip(1).all(|group| group.len() == 3);
    let number = plain.replace(',', if is_grouped { "" } else { "." }).parse().ok();
    number.filter(|number: &f64| number.is_finite()).ok_or_else(|| format!("“{}” is not a number.", text.trim()))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase().replace('−', "-")
}

fn digits(text: &str) -> Option<i64> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse::<u32>().ok().map(i64::from))?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_in_every_usual_spelling() {
        for text in ["8:30", "08:30", "8h30", "8 H 30", "8.30", "830", "0830", "8:30 am", "08:30:00"] {
            assert_eq!(time(text), Ok(Time(30_600)), "{text}");
        }
        let read = ["8", "8h", "5pm", "12am", "12 pm", "30"].map(|text| time(text).unwrap().to_string());
        assert_eq!(read, ["08:00", "08:00", "17:00", "00:00", "12:00", "30:00"]);
        for text in ["", "8:75", "8.5", "-8", "13pm", "soon", "é8", "99999", "99999999999999999999", "1:00:00:00"] {
            assert!(time(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_period_that_runs_backwards_is_not_guessed_at() {
        let read = |text| period(text).map(|period| format!("{}–{}", period.from, period.to));
        assert_eq!(read("from 8 to 12h30").unwrap(), "08:00–12:30");
        assert_eq!(read("after 14").unwrap(), "14:00–24:00");
        assert_eq!(read("Before 12").unwrap(), "00:00–12:00");
        assert!(read("9-5").unwrap_err().contains("ends before it begins"));
        assert_eq!(periods("8-12, 13–17;").unwrap().len(), 2);
        assert!([",", "8", "8-"].iter().all(|text| periods(text).is_err()));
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
        let read = ["1,500", "1 500", "1,5", "0,125", "−2", "1,000.5"].map(|text| number(text).unwrap());
        assert_eq!(read, [1500.0, 1500.0, 1.5, 0.125, -2.0, 1000.5]);
        assert!(["inf", "NaN", "1,2,3", "ten"].iter().all(|text| number(text).is_err()));
    }
}
