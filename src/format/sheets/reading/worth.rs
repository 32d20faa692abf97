//! What a task is worth: its value, or else its priority.

use super::field::Field;
use super::layout::Layout;
use super::log::choices;
use super::record::Record;
use crate::format::sheets::Meaning;
use crate::format::sheets::value::number;
use crate::format::sheets::value::words::PRIORITY;

const LOWEST: f64 = 500.0;
const HIGHEST: f64 = 4000.0;
/// On a scale up to this, each step doubles the value as it does from low to critical. A longer one goes evenly.
const SHORT_SCALE: f64 = 5.0;

/// The greatest number among a table's priorities.
#[derive(Clone, Copy)]
pub(super) struct Scale(f64);

impl Scale {
    pub(super) fn of(layout: &Layout) -> Self {
        let texts = layout.columns(Meaning::Priority).flat_map(|column| layout.values(column));
        Self(texts.filter_map(rank).fold(0.0, f64::max))
    }

    pub(super) fn value(self, record: Record) -> Option<f64> {
        let priority = record.field(Meaning::Priority);
        match record.field(Meaning::Value) {
            Some(value) => {
                priority.inspect(|priority| priority.warn("is not used, since the row has a value."));
                PRIORITY.find(value.text()).or_else(|| value.amount())
            }
            None => self.priority(priority?),
        }
    }

    fn priority(self, field: Field) -> Option<f64> {
        // As in `1 - High`, where the word says it all.
        if let Some(value) = PRIORITY.find(field.text().trim_matches(|sign: char| !sign.is_alphabetic())) {
            return Some(value);
        }
        let unknown = || field.refuse("is not a priority. Write low, medium, high or critical, or a number.");
        let rank = rank(field.text()).or_else(unknown)?;
        let answer = field.record.layout.ask("priority", || {
            (
                format!("In {:?}, is priority 1 high, or low?", field.header()),
                choices(&[
                    ("high", "1 is the highest"),
                    ("low", "1 is the lowest"),
                    ("value", "The numbers are values"),
                ]),
                "Write low, medium, high or critical, or rename the column \"value\" if more is better.".to_owned(),
            )
        });
        let evenly = (HIGHEST - LOWEST) * (rank - 1.0) / (self.0 - 1.0);
        Some(match (answer.as_deref(), self.0 <= SHORT_SCALE) {
            (Some("value"), _) => field.amount().unwrap_or(rank),
            (Some("low"), true) => LOWEST * (rank - 1.0).exp2(),
            (Some("low"), false) => (LOWEST + evenly).round().max(LOWEST / 2.0),
            (_, true) => HIGHEST / (rank - 1.0).exp2(),
            (_, false) => (HIGHEST - evenly).round(),
        })
    }
}

/// `2` or `P2`.
fn rank(text: &str) -> Option<f64> {
    Some(number(text.trim_start_matches(['P', 'p']))?.as_decimal()).filter(|rank| (0.0..=1e15).contains(rank))
}
