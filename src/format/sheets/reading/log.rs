//! Gathers flaws, warnings and questions.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use crate::format::sheets::{Choice, Flaw, Import, Question, Review, Spot};

/// Looking for the nearest name takes a pass over a list, so only the first flaws get a suggestion.
const SUGGESTIONS: usize = 20;

/// A question, before its answer is looked up.
pub(super) struct Ask {
    pub(super) source: String,
    pub(super) text: String,
    /// Each with its value and its label.
    pub(super) choices: Vec<(String, String)>,
    pub(super) advice: String,
}

pub(super) fn choices(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(value, label)| (value.to_owned(), label.to_owned())).collect()
}

pub(super) struct Log<'a> {
    pub(super) import: &'a Import,
    entries: RefCell<Entries>,
}

#[derive(Default)]
struct Entries {
    flaws: Vec<Flaw>,
    flawed: HashSet<Spot>,
    /// Each with the numbers of the rows that it goes for.
    warnings: Vec<(String, HashSet<usize>)>,
    warning_of: HashMap<String, usize>,
    questions: Vec<Question>,
    question_of: HashMap<(usize, String), usize>,
}

impl<'a> Log<'a> {
    pub(super) fn new(import: &'a Import) -> Self {
        Self { import, entries: RefCell::default() }
    }

    /// A spot keeps only its first flaw.
    pub(super) fn flaw(&self, flaw: Flaw) {
        let mut entries = self.entries.borrow_mut();
        if flaw.spot.is_none_or(|spot| entries.flawed.insert(spot)) {
            entries.flaws.push(flaw);
        }
    }

    /// A flaw of more than a row.
    pub(super) fn refuse(&self, message: String) {
        self.flaw(Flaw { reason: message.clone(), message, spot: None, unknown_place: None });
    }

    pub(super) fn may_suggest(&self) -> bool {
        self.entries.borrow().flaws.len() < SUGGESTIONS
    }

    pub(super) fn warn(&self, message: String) {
        self.warn_of_row(message.clone(), 0, || message);
    }

    /// The first row of a `group` is spelled out, and the others are counted.
    pub(super) fn warn_of_row(&self, group: String, row: usize, message: impl FnOnce() -> String) {
        let Entries { warnings, warning_of, .. } = &mut *self.entries.borrow_mut();
        let position = *warning_of.entry(group).or_insert_with(|| {
            warnings.push((message(), HashSet::new()));
            warnings.len() - 1
        });
        warnings[position].1.insert(row);
    }

    /// The value of the answer, if there is one. Without a table, the question is about the whole day.
    pub(super) fn ask(&self, table: Option<usize>, topic: &str, ask: impl FnOnce() -> Ask) -> Option<String> {
        let topic = (table.unwrap_or_else(|| self.import.keeper()), topic.to_owned());
        let Entries { questions, question_of, .. } = &mut *self.entries.borrow_mut();
        let position = *question_of.entry(topic.clone()).or_insert_with(|| {
            let Ask { source, text, choices, advice } = ask();
            let chosen = choices.iter().position(|(value, _)| Some(&**value) == self.answer(Some(topic.0), &topic.1));
            let choices = choices.into_iter().map(|(value, label)| Choice { label, value }).collect();
            questions.push(Question { text, choices, chosen, source, advice, topic });
            questions.len() - 1
        });
        questions[position].chosen.map(|chosen| questions[position].choices[chosen].value.clone())
    }

    pub(super) fn answer(&self, table: Option<usize>, topic: &str) -> Option<&'a str> {
        Some(self.import.tables.get(table.unwrap_or_else(|| self.import.keeper()))?.answers.get(topic)?)
    }

    /// Hands over all that was gathered.
    pub(super) fn review(&self) -> Review {
        let Entries { mut flaws, warnings, questions, .. } = self.entries.take();
        flaws.sort_by_key(|flaw| flaw.spot);
        let counted = |(message, rows): (String, HashSet<usize>)| match rows.len() - 1 {
            0 => message,
            1 => format!("{message} The same goes for one more row."),
            more => format!("{message} The same goes for {more} more rows."),
        };
        Review { flaws, questions, warnings: warnings.into_iter().map(counted).collect(), ..Review::default() }
    }
}
