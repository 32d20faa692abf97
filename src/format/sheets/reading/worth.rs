//! What a task is worth: its value, or else its priority.

use super::codes::Guess;
use super::field::Field;
use super::layout::Layout;
use super::log::{Ask, choices};
use super::record::Record;
use crate::format::sheets::Meaning;
use crate::format::sheets::value::words::{
    LIKELY_PRIORITY, LIKELY_REQUIRED, MUST_BE_DONE, PRIORITIES, PRIORITY, YES_OR_NO,
};
use crate::format::sheets::value::{number, rank};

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
        match record.field(Meaning::Value) {
            Some(value) => PRIORITY.find(value.text()).or_else(|| value.sum()),
            None => self.priority(record.field(Meaning::Priority)?),
        }
    }

    fn priority(self, field: Field) -> Option<f64> {
        if let Some(value) = in_words(field.text()) {
            return Some(value);
        }
        let unknown = || field.refuse("is not a priority. Write low, medium, high or critical, or a number.");
        let rank = rank(field.text()).or_else(unknown)?;
        let answer = field.record.layout.ask("priority", || {
            let is_score = field.record.layout.says(field.column, "'score/'points");
            let likely =
                (!field.record.layout.is_stated(field.column)).then_some(if is_score { "low" } else { "high" });
            Ask::new(
                format!("In {:?}, is priority 1 high, or low?", field.header()),
                choices(&[
                    ("high", "1 is the highest"),
                    ("low", "1 is the lowest"),
                    ("value", "The numbers are values"),
                ]),
                "Write low, medium, high or critical, or rename the column \"value\" if more is better.",
            )
            .assuming(likely)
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

/// As in `1 - High`, where the word says it all.
fn in_words(text: &str) -> Option<f64> {
    PRIORITY.find(text.trim_matches(|sign: char| !sign.is_alphabetic()))
}

/// Asks whether prices or priorities rank the work. A price ranks it only if the planner says so.
pub(super) fn settle(layout: &mut Layout) {
    let Some(column) = layout.filled(Meaning::Value).or(layout.filled(Meaning::Price)) else {
        return layout.rename(&[(Meaning::Price, Meaning::Other)]);
    };
    let (meaning, header) = (layout.meanings[column], layout.header(column));
    let answer = match layout.filled(Meaning::Priority).map(|column| layout.header(column)) {
        Some(priority) if !layout.is_added(column) => layout.ask("ranking", || {
            let is_money =
                layout.says(column, "money/price/task") || layout.values(column).any(|it| it.contains(['£', '$', '€']));
            Ask::new(
                format!("Where not all of the work fits, does {header:?} or {priority:?} rank it?"),
                choices(&[("priority", &format!("{priority:?}")), ("price", &format!("{header:?}"))]),
                "",
            )
            .assuming(Some(if meaning == Meaning::Price || is_money { "priority" } else { "price" }))
        }),
        None if meaning == Meaning::Price => layout.ask("ranking", || {
            let answers = [("priority", "No: all tasks count the same"), ("price", "Yes: it is each task's value")];
            Ask::new(format!("Where not all of the work fits, does {header:?} rank it?"), choices(&answers), "")
                .assuming(Some("priority"))
        }),
        _ => Some("price".to_owned()),
    };
    layout.meanings[column] = if answer.as_deref() == Some("price") { Meaning::Value } else { Meaning::Other };
    layout.rename(&[(Meaning::Price, Meaning::Other)]);
    if answer.as_deref() == Some("price") && layout.records().all(|record| record.text(Meaning::Value).is_some()) {
        layout.rename(&[(Meaning::Priority, Meaning::Other)]);
    }
}

/// What each of a column's priorities is likely to be. Bare numbers are left to their question.
pub(super) fn guesses(texts: &[&str]) -> Vec<Guess> {
    let required = |text: &str| LIKELY_REQUIRED.find_within(text).map(|()| Guess::Likely(MUST_BE_DONE.to_owned()));
    texts.iter().zip(levels(texts)).map(|(text, level)| required(text).unwrap_or(level)).collect()
}

fn levels(texts: &[&str]) -> Vec<Guess> {
    let level = |value: f64| PRIORITIES[(HIGHEST / value).log2() as usize].to_owned();
    let likely = |text: &&str| LIKELY_PRIORITY.find_within(text).and_then(|word| PRIORITY.find(word));
    let is_bare = |text: &&str| number(text.trim_start_matches(['P', 'p'])).is_some();
    let is_above_urgent = |text: &&str| likely(text) == Some(HIGHEST);
    // Beside an emergency, what is urgent comes second.
    let has_two_urgencies = texts.iter().any(is_above_urgent)
        && texts.iter().any(|it| in_words(it) == Some(HIGHEST) && !is_above_urgent(it));
    if texts.iter().all(|text| in_words(text).is_some() || is_bare(text)) && !has_two_urgencies {
        return texts
            .iter()
            .map(|text| in_words(text).map_or(Guess::Value, |value| Guess::Plain(level(value))))
            .collect();
    }
    let letter = |text: &&str| Some(f64::from(b"ABCDE".iter().position(|&it| text.as_bytes() == [it])? as u8 + 1));
    if let Some(ranks) = texts.iter().map(|text| rank(text).or(letter(text))).collect::<Option<Vec<f64>>>() {
        // The words that are known tell which way the numbers run.
        let (least, most) =
            ranks.iter().fold((1.0_f64, 4.0_f64), |(least, most), &rank| (least.min(rank), most.max(rank)));
        let lean = |(text, rank): (&&str, &f64)| Some((likely(text)? / 1400.0).log2() * (rank - (least + most) / 2.0));
        let is_rising = texts.iter().zip(&ranks).filter_map(lean).sum::<f64>() > 0.0;
        let step =
            |rank: f64| (if is_rising { most - rank } else { rank - least } * (4.0 / (most - least)).min(1.0)).round();
        return ranks.into_iter().map(|rank| Guess::Likely(PRIORITIES[step(rank) as usize].to_owned())).collect();
    }
    let guess = |text: &&str| {
        let flag = || YES_OR_NO.find(text).map(|is_urgent| if is_urgent { HIGHEST } else { HIGHEST / 4.0 });
        let value = if has_two_urgencies { likely(text) } else { in_words(text).or(likely(text)) };
        value.or_else(flag).map_or(Guess::Unknown, |value| Guess::Likely(level(value)))
    };
    texts.iter().map(guess).collect()
}
