//! Contracted hours and the most hours: one amount for all days, or a row for each run of days.

use fieldday::Day;
use serde_json::{Value, json};

use super::days;
use crate::form::field::{Field, Part, Shape};
use crate::form::kind::Kind;

pub(in crate::form) const KEYS: [&str; 2] = ["contracted", "max_total_duty"];

pub(in crate::form) fn fields() -> [Field; 2] {
    let field = |key, label, example| {
        let parts = [
            Part::new("duration", "Hours", Kind::Duration, example).needed(),
            Part::new("first", "From", Kind::Day(Some(0)), "The first day"),
            Part::new("last", "To", Kind::Day(Some(0)), "The last day"),
        ];
        Field::table(key, label, Shape::List, parts).with_empty_row()
    };
    [
        field(KEYS[0], "Contracted hours", "None").hint("Paid whether worked or not, as in 37h30."),
        field(KEYS[1], "Most hours", "No limit").hint("On duty, over these days together, as in 48h."),
    ]
}

/// Turns the amounts among a technician's keys into rows.
pub(in crate::form) fn describe(keys: &mut Value) {
    let row = |it: &Value| json!({"duration": it["duration"], "first": it["days"][0], "last": it["days"][1]});
    for key in KEYS {
        keys[key] = match &keys[key] {
            Value::Null => Value::Null,
            Value::Array(entries) => entries.iter().map(row).collect(),
            duration => json!([{"duration": duration}]),
        };
    }
}

/// The value that the rows make.
pub(in crate::form) fn read(day: &Day, rows: &Value) -> Result<Value, String> {
    let rows = match rows.as_array().map(Vec::as_slice) {
        None => return Ok(Value::Null),
        Some([only]) if only["first"].is_null() && only["last"].is_null() => return Ok(only["duration"].clone()),
        Some(rows) => rows,
    };
    let mut entries = Vec::<([i64; 2], &Value)>::new();
    for row in rows {
        let first = row["first"].as_i64().unwrap_or(0).max(0);
        let last = row["last"].as_i64().unwrap_or(first.max(i64::from(day.day_count()) - 1));
        if last < first {
            return Err(format!(
                "{} is before {}. Correct one of them.",
                days::name(day, last),
                days::name(day, first)
            ));
        } else if let Some(([from, _], _)) = entries.iter().find(|([from, to], _)| *from <= last && first <= *to) {
            return Err(format!("Two rows have {}. Give each day one row.", days::name(day, first.max(*from))));
        }
        entries.push(([first, last], &row["duration"]));
    }
    Ok(entries.into_iter().map(|(days, duration)| json!({"days": days, "duration": duration})).collect())
}
