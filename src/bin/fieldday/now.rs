//! The flag `--now`, whose date can be counted only once the day is read.

use fieldday::{Day, InputErrors, StatedPlan, Time};

use crate::terminal::warn;
use crate::{Failure, arguments};

#[derive(Clone)]
pub(crate) enum Now {
    Plain(Time),
    /// Such as `2027-03-04T08:30`.
    Dated(String),
}

pub(crate) fn parse(text: &str) -> Result<Now, InputErrors> {
    let has_date = text.trim().split_once(['T', ' ']).is_some_and(|(date, _)| date.matches('-').count() == 2);
    if has_date { Ok(Now::Dated(text.trim().replacen(' ', "T", 1))) } else { arguments::time(text).map(Now::Plain) }
}

/// The time that the flag gives. A plan's own time is not taken over, which may be a surprise and gets a warning.
pub(crate) fn read(flag: Option<&Now>, day: &Day, plan: &StatedPlan) -> Result<Option<Time>, Failure> {
    let now = flag.map(|now| match now {
        Now::Plain(time) => Ok(*time),
        Now::Dated(text) => day.read_time(text).map_err(|errors| format!("--now {text}: {errors}")),
    });
    let now = now.transpose()?;
    if let Some(then) = plan.now().filter(|&then| now < Some(then)) {
        let date = day.date_of(then.day()).filter(|_| day.has_several_days());
        let (name, written) =
            (day.time_name(then), date.map_or(then.to_string(), |it| format!("{it}T{}", then.of_day())));
        warn(&[format!(
            "the plan was made at {name}. Give --now {written} or later to keep all that was past by then"
        )]);
    }
    Ok(now)
}
