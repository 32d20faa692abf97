//! A technician's shifts, as a row for each set of days that are worked alike.

use std::collections::BTreeSet;

use fieldday::{Day, Period};
use serde_json::{Value, json};

use super::{days, times};
use crate::form::field::{Field, Part, Shape};
use crate::form::kind::Kind;
use crate::form::{is_empty, take, typed};

pub(in crate::form) const KEY: &str = "shifts";

pub(in crate::form) fn field(day: &Day) -> Field {
    let parts = [
        Part::new("days", "Days", Kind::Days, days::by_dates(day, "Mon–Fri", "day 0–4")).needed(),
        Part::new("hours", "Hours", Kind::Hours, "The usual hours"),
        Part::new("own", "", Kind::ShiftTerms, ""),
    ];
    Field::table(KEY, "Works on", Shape::List, parts)
        .hint("Add a row for a day with other hours. Hours of “none” are a day off.")
}

/// The days on which any of these shifts has hours.
pub(in crate::form) fn worked(day: &Day, shifts: impl Iterator<Item = fieldday::ShiftIndex>) -> BTreeSet<u32> {
    shifts.filter(|&shift| !day[shift].hours.is_empty()).map(|shift| day.day_of(shift)).collect()
}

/// The shifts among a technician's keys. Without the key there is one, on day 0.
pub(super) fn shifts(keys: &Value) -> Vec<Value> {
    keys[KEY].as_array().cloned().unwrap_or_else(|| vec![json!({"day": 0})])
}

/// Turns the shifts among a technician's keys into rows.
pub(in crate::form) fn describe(keys: &mut Value) {
    let (shifts, mut rows) = (shifts(keys), Vec::<Value>::new());
    // A row without hours takes its days off the others, so a shift without any is left out where its day has another.
    let is_idle = |shift: &Value| shift["hours"] == json!([]);
    let is_spare = |shift: &Value| is_idle(shift) && shifts.iter().any(|it| it["day"] == shift["day"] && !is_idle(it));
    for mut own in shifts.iter().filter(|shift| !is_spare(shift)).cloned() {
        let [number, hours] = ["day", "hours"].map(|key| take(&mut own, key).unwrap_or_default());
        let own = if is_empty(&own) { Value::Null } else { own };
        match rows.iter_mut().find(|row| row["hours"] == hours && row["own"] == own).map(|row| &mut row["days"]) {
            Some(Value::Array(numbers)) => numbers.push(number),
            _ => rows.push(json!({"days": [number], "hours": hours, "own": own})),
        }
    }
    keys[KEY] = rows.into();
}

/// The shifts that the rows make, in order of time. Own hours replace the `usual` ones of their day, unless both fit.
pub(in crate::form) fn read(day: &Day, rows: &Value, usual: &[Period]) -> Result<Value, String> {
    struct Shift {
        number: u32,
        span: Option<Period>,
        keys: Value,
    }
    let shifts_of = |row: &Value| {
        let own = (!row["hours"].is_null()).then(|| typed::stated_periods(&row["hours"]));
        let span = crate::board::cover(own.as_deref().unwrap_or(usual).iter().copied());
        let shift = |number: u32| {
            let mut keys = if row["own"].is_null() { json!({}) } else { row["own"].clone() };
            (keys["day"], keys["hours"]) = (number.into(), row["hours"].clone());
            Shift { number, span: span.map(|span| times::period_on(number, span)), keys }
        };
        Vec::from_iter(numbers(&row["days"]).into_iter().map(shift))
    };
    let all = rows.as_array().into_iter().flatten().flat_map(shifts_of);
    let (mut shifts, usual): (Vec<_>, Vec<_>) = all.partition(|shift| !shift.keys["hours"].is_null());
    let overlap = |one: &Shift, other: &Shift| one.span.zip(other.span).map(|(a, b)| a.from < b.to && b.from < a.to);
    for mut shift in usual {
        match shifts.iter_mut().find(|own| own.number == shift.number && overlap(own, &shift) != Some(false)) {
            Some(Shift { keys: Value::Object(own), .. }) => {
                let others = shift.keys.as_object_mut().into_iter().flatten();
                others.for_each(|(key, value)| _ = own.entry(key).or_insert(value.take()));
            }
            _ => shifts.push(shift),
        }
    }
    shifts.sort_by_key(|shift| (shift.span.map(|span| span.from), shift.number));
    if let Some(pair) = shifts.windows(2).find(|pair| overlap(&pair[0], &pair[1]) == Some(true)) {
        let name = days::name(day, pair[1].number.into());
        return Err(format!("Two shifts overlap on {name}. Take that day out of one row, or change its hours."));
    }
    shifts.sort_by_key(|shift| shift.number);
    Ok(shifts.into_iter().map(|shift| shift.keys).collect())
}

/// The days that a list of numbers holds.
pub(in crate::form) fn numbers(list: &Value) -> BTreeSet<u32> {
    list.as_array().into_iter().flatten().filter_map(|number| number.as_u64()?.try_into().ok()).collect()
}

/// All that a shift has of its own but hours. Terms that differ read differently, since a row is known by its text.
pub(in crate::form) fn terms(day: &Day, own: &Value) -> String {
    let money = |amount: &Value| {
        let kind = Kind::Money(day.currency());
        format!("{}{}", kind.sign().unwrap_or_default(), kind.show(day, amount))
    };
    let rest = |rest: &Value| {
        let (length, start) = (Kind::Duration.show(day, &rest["duration"]), &rest["start_window"]);
        format!(
            "{length}{} at {}",
            if rest["unpaid"] == true { " unpaid" } else { "" },
            Kind::ShiftPeriod.show(day, start)
        )
    };
    let any = |all: Vec<String>| if all.is_empty() { "none".to_owned() } else { all.join(", ") };
    let term = |(key, value): (&String, &Value)| match &**key {
        "start" => format!("Starts at {}.", Kind::Place.show(day, value)),
        "end" => format!("Ends at {}.", Kind::Place.show(day, value)),
        "breaks" => format!("Breaks: {}.", any(value.as_array().into_iter().flatten().map(rest).collect())),
        "overtime" => {
            let after = Kind::ShiftTime.show(day, &value["after"]);
            format!("Overtime after {after}, at {} a minute.", money(&value["cost_per_minute"]))
        }
        "fixed_cost" => format!("Costs {} if sent out.", money(value)),
        _ => {
            let covered = value.as_object().into_iter().flatten();
            format!("Covers {}.", any(covered.map(|(name, cost)| format!("{name} at {}", money(cost))).collect()))
        }
    };
    Vec::from_iter(own.as_object().into_iter().flatten().map(term)).join(" ")
}
