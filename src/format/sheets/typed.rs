//! Times, periods, sums of money and skills that are typed into a form or a flag, read as those in a sheet are.

use std::collections::BTreeSet;

use super::value::{Clock, DAYTIME, Number, folded, money, number, written_periods};
use crate::format::InputErrors;
use crate::model::{Currency, Day, Duration, Period, Time};

const DAY: i64 = 24 * 3600;

/// Reads `8`, `8:30`, `8h30`, `8.30`, `0830` or `5 pm`. Hours go past 24. Given the crew's `hours`, a time such as `2`
/// is in the afternoon if nobody works at two in the morning.
///
/// # Errors
///
/// Says what to type instead.
pub fn read_time(text: &str, hours: Option<Period>) -> Result<Time, InputErrors> {
    let unread = || InputErrors::one(format!("“{}” is not a time. Type it as 8, 8:30 or 14h15.", text.trim()));
    let clock = Clock::read(text).ok_or_else(unread)?;
    within_reach(hours.map_or(clock.time, |hours| clock.within(hours)), text)
}

/// Reads `8-12, 2-4pm`, `after 14`, `before 12`, `AM` or `10:30`, so that they fall in the crew's `hours` where they
/// can. An open start is the day's midnight, and an open end is the next.
///
/// # Errors
///
/// Says what to type instead.
pub fn read_periods(text: &str, hours: Option<Period>) -> Result<Vec<Period>, InputErrors> {
    let unread = || InputErrors::one(format!("“{}” is not a period. Type both ends, as in 8-12.", text.trim()));
    let periods = written_periods(text).ok_or_else(unread)?.into_iter().map(|period| {
        let (from, to) = period.within(hours.unwrap_or(DAYTIME));
        let from = from.unwrap_or(Time(0));
        let midnight = Time::LATEST.min(Time(0) + Duration((from.0 / DAY + 1) * DAY));
        match (within_reach(from, text)?, within_reach(to.unwrap_or(midnight), text)?) {
            (from, to) if from <= to => Ok(Period { from, to }),
            (from, to) => Err(InputErrors::one(format!(
                "{from}–{to} ends before it begins. Type 9-17 for a day, or 22-30 for a night."
            ))),
        }
    });
    periods.collect()
}

/// Reads `24.5`, `£24.50`, `24,50 €`, `CHF 1,200` or `45p` as whole units, which may be negative. It gives the currency
/// too: the one that is `expected`, or else any that the text names.
///
/// # Errors
///
/// Says what to type instead. An amount in another currency than the one `expected` is refused.
pub fn read_money(text: &str, expected: Option<Currency>) -> Result<(f64, Option<Currency>), InputErrors> {
    let text = text.trim();
    let unread = || InputErrors::one(format!("“{text}” is not an amount. Type it as 24.50, £24.50 or 45p."));
    // The box or the flag says what the amount is paid for, and `45p a mile` must not pass for the cost of a kilometre.
    let money = money(text).filter(|money| money.per.is_none()).ok_or_else(unread)?;
    let amount = match number(&money.figures).ok_or_else(unread)? {
        Number::Unclear { sign: ',', whole, .. } => whole,
        number => number.as_decimal(),
    };
    if let Some(expected) = expected.filter(|&it| money.symbol.is_some_and(|symbol| !symbol.may_mean(it))) {
        return Err(InputErrors::one(format!("Amounts here are in {expected}, and “{text}” is not.")));
    }
    let amount = if money.is_in_hundredths { amount / 100.0 } else { amount };
    Ok((amount, expected.or(money.symbol.map(|symbol| symbol.currency))))
}

/// The skill of the day that is meant, whatever the case, accents and spaces, or else a new one as it is typed.
pub fn read_skill<'a>(text: &'a str, day: &'a Day) -> &'a str {
    let levels = day.technicians.iter().map(|who| &who.skills).chain(day.tasks.iter().map(|task| &task.skills));
    let (text, plain) = (text.trim(), folded(text));
    let known: BTreeSet<&str> = levels.flat_map(|levels| levels.keys()).map(String::as_str).collect();
    let is_held = |skill: &&str| day.technicians.iter().any(|who| who.skills.contains_key(*skill));
    let alike = known.into_iter().filter(|skill| folded(skill) == plain);
    alike.max_by_key(|skill| (*skill == text, is_held(skill))).unwrap_or(text)
}

fn within_reach(time: Time, text: &str) -> Result<Time, InputErrors> {
    let too_far = || InputErrors::one(format!("“{}” is more than 35 days away.", text.trim()));
    Some(time).filter(|&time| time <= Time::LATEST).ok_or_else(too_far)
}
