//! Takes in what the planner says to a review.

use chrono::NaiveDate;

use super::reading::{DAY_TOPIC, DAYS_TOPIC, SHIFTS_TOPIC, UNUSED, located};
use super::review::Effect;
use super::value::folded;
use super::{Codes, Import, Kind, Meaning, Question, Review};

impl Import {
    /// Answers a question of the latest review with the choice at this position.
    pub fn answer(&mut self, question: &Question, choice: usize) {
        if let Some(choice) = question.choices.get(choice) {
            // Whoever picks one date from the list, or all of them, has not said how many days.
            if question.topic.1 == DAY_TOPIC && self.answer_about_day(DAYS_TOPIC) == Some("1") {
                self.forget_about_day(DAYS_TOPIC);
            }
            self.keep_answer(question, &choice.value);
            if question.effect != Effect::Nothing {
                self.understand();
            }
        }
    }

    /// Answers a question that has an [example](Question::example) with text of one's own, read as a cell is.
    pub fn answer_in_words(&mut self, question: &Question, text: &str) {
        if question.example.is_some() && !text.trim().is_empty() {
            self.keep_answer(question, text.trim());
        }
    }

    pub(super) fn keep_answer(&mut self, question: &Question, value: &str) {
        let (position, topic) = &question.topic;
        let Some(table) = self.tables.get_mut(*position) else { return };
        table.answers.insert(topic.clone(), value.to_owned());
        match question.effect {
            Effect::Nothing => {}
            Effect::Kind => (table.kind, table.is_kind_chosen) = (Kind::named(value), true),
            Effect::Column(column) => {
                let meaning = table.kind.filter(|_| value != UNUSED).and_then(|kind| kind.meaning_named(value));
                self.choose_meaning(*position, column, meaning.unwrap_or(Meaning::Other));
            }
        }
    }

    /// Says what a code of the latest review is read as, for one of the things that its column [sets](Codes::sets).
    pub fn map_code(&mut self, codes: &Codes, code: &str, sets: Meaning, reading: &str) {
        if let Some(table) = self.tables.get_mut(codes.table) {
            let readings = table.codes.entry(folded(&codes.header)).or_default().entry(folded(code)).or_default();
            readings.insert(sets, reading.trim().to_owned());
        }
    }

    /// Says which day is to be planned, as `YYYY-MM-DD`. With [`Import::set_days`], it is the first of several.
    pub fn set_date(&mut self, date: &str) {
        self.answer_for_day(DAY_TOPIC.to_owned(), date.to_owned());
    }

    /// Says how many days are to be planned together, from 1 to 35.
    pub fn set_days(&mut self, days: u32) {
        self.answer_for_day(DAYS_TOPIC.to_owned(), days.to_string());
        self.forget_about_day(SHIFTS_TOPIC);
    }

    /// Has these days read with a shift for each, even if there is only one.
    pub(super) fn set_shifts(&mut self, first: Option<NaiveDate>, days: u32) {
        first.inspect(|date| self.set_date(&date.to_string()));
        self.set_days(days);
        if days == 1 {
            self.answer_for_day(SHIFTS_TOPIC.to_owned(), "yes".to_owned());
        }
    }

    /// The first date and the number of the days, if they are said to be read with a shift for each.
    pub(super) fn days_said(&self) -> Option<(Option<NaiveDate>, u32)> {
        let days: u32 = self.answer_about_day(DAYS_TOPIC)?.parse().ok()?;
        let first = self.answer_about_day(DAY_TOPIC).and_then(|date| date.parse().ok());
        (days > 1 || self.answer_about_day(SHIFTS_TOPIC).is_some()).then_some((first, days))
    }

    pub(super) fn answer_about_day(&self, topic: &str) -> Option<&str> {
        Some(self.tables.get(self.keeper())?.answers.get(topic)?)
    }

    fn forget_about_day(&mut self, topic: &str) {
        self.tables.iter_mut().for_each(|table| _ = table.answers.remove(topic));
    }

    /// Says where a place is that could not be found.
    pub fn locate(&mut self, place: &str, lat: f64, lon: f64) {
        let (topic, answer) = located(place, lat, lon);
        self.answer_for_day(topic, answer);
    }

    pub(super) fn answer_for_day(&mut self, topic: String, answer: String) {
        let keeper = self.keeper();
        if let Some(table) = self.tables.get_mut(keeper) {
            table.answers.insert(topic, answer);
        }
    }

    /// Agrees to all that the latest review assumes, so that a [`Memory`](super::Memory) can keep it.
    pub fn accept(&mut self, review: &Review) {
        for question in review.questions.iter().filter(|question| question.chosen.is_none()) {
            question.likely.inspect(|&likely| self.keep_answer(question, &question.choices[likely].value));
        }
        for codes in &review.codes {
            for code in codes.codes.iter().filter(|code| code.is_assumed) {
                let readings = codes.sets.iter().zip(&code.readings).filter(|(_, reading)| !reading.is_empty());
                readings.for_each(|(&sets, reading)| self.map_code(codes, &code.text, sets, reading));
            }
        }
        for table in &mut self.tables {
            table.is_reviewed = true;
            table.columns.iter_mut().for_each(|column| column.is_chosen |= column.is_inferred);
        }
        self.crew = review.crew.clone().or(self.crew.take());
    }
}
