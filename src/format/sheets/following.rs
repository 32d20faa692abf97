//! Sheets for a day that was rolled from the one before.

use std::collections::HashSet;

use chrono::{NaiveDate, Weekday};

use super::Meaning::*;
use super::cell::Cell;
use super::reading::{DAY_TOPIC, DAYS_TOPIC, MOST_DAYS, NO_DAY, SHIFTS_TOPIC, WEEKDAY_TOPIC};
use super::value::{date_ranges, stamp, weekdays};
use super::{Import, Kind, Row, Table};
use crate::format::{Origin, ReadDay};
use crate::model::Day;

impl Import {
    /// The sheets of the day before, to be read for the day that was [carried over](super::carry_over) from it. An
    /// absence that names no day was that day's, and is gone. Shifts that all name one date hold again.
    /// Sheets of several days are read for as many, and so gain a day at the end.
    pub fn resume_for_next_day(carried: &ReadDay) -> Option<Self> {
        let mut import = Self::resume(&carried.origin)?;
        if import.days_said().is_none() {
            import.tables.iter_mut().for_each(Table::forget_the_day);
        }
        if let Some(date) = carried.day.date() {
            import.set_date(date);
        }
        for answer in import.tables.iter_mut().filter_map(|table| table.answers.get_mut(WEEKDAY_TOPIC)) {
            let next = answer.parse().ok().and_then(|day: Weekday| NaiveDate::from_isoywd_opt(2001, 1, day.succ()));
            next.into_iter().for_each(|next| *answer = next.format("%A").to_string().to_lowercase());
        }
        Some(import)
    }

    /// Reads the sheets for the day's date, unless their tasks leave no doubt of another or the planner has named one.
    pub(crate) fn assume_date_of(&mut self, day: &Day) {
        let Some(date) = day.date() else { return };
        let said = self.tables.get(self.keeper()).and_then(|table| table.answers.get(DAY_TOPIC));
        let is_named = said.is_some_and(|said| said != NO_DAY);
        let review = self.review();
        let read = review.day.as_ref().map(|read| &read.day).or(review.draft.as_ref());
        let has_work = |read: &Day| read.tasks.iter().any(|task| !read.is_absence(task));
        let is_asked = review.questions.iter().any(|question| question.topic.1 == DAY_TOPIC);
        if !is_named && (is_asked || read.filter(|read| has_work(read)).and_then(Day::date).is_none()) {
            self.set_date(date);
        }
    }

    /// Reads the sheets from the first of the days that are left of several, through the last that either has.
    pub(crate) fn assume_days_of(&mut self, day: &Day) {
        let named = self.answer_about_day(DAY_TOPIC).and_then(|date| date.parse::<NaiveDate>().ok());
        let days = self.answer_about_day(DAYS_TOPIC).and_then(|days| days.parse::<i64>().ok());
        let first = day.calendar_date(0).or(named);
        let until = |date: NaiveDate| first.map_or(0, |first| (date - first).num_days().max(0));
        let wanted = match named.is_some() || days.is_some() {
            true => named.map_or(0, until) + days.unwrap_or(1),
            false => self.review().dates.map_or(0, |(_, last)| until(last)) + 1,
        };
        self.set_shifts(first, wanted.clamp(day.day_count().into(), MOST_DAYS.into()) as u32);
    }

    /// Sheets without a crew take that of the day's own sheets, or else the tables of its `workbook`. Those
    /// without tasks take an empty table of them.
    pub(crate) fn borrow_crew(&mut self, origin: &Origin, workbook: impl FnOnce() -> Option<Self>) {
        let has = |import: &Self, kind| import.tables.iter().any(|table| table.kind == Some(kind));
        let has_crew = has(self, Kind::Technicians) || self.crew.is_some();
        if has_crew && has(self, Kind::Tasks) {
            return;
        }
        let Some(lender) = Self::resume(origin).or_else(workbook) else { return };
        let of_sites = self.tables.iter().filter(|table| table.kind == Some(Kind::Sites));
        let listed: HashSet<String> =
            of_sites.filter_map(|table| Some(table.values(table.column(Id)?))).flatten().map(str::to_owned).collect();
        let mut lent = Vec::new();
        for mut table in lender.tables {
            let is_about_tasks = table.column(Task).is_some() || table.kind == Some(Kind::Links);
            match table.kind {
                Some(kind) if has_crew && kind != Kind::Tasks => continue,
                Some(Kind::Sites) => {
                    let Some(id) = table.column(Id) else { continue };
                    table.rows.retain(|row| !listed.contains(row.text(id)));
                }
                Some(kind) if !has(self, kind) && !is_about_tasks => {}
                _ => continue,
            }
            if table.kind == Some(Kind::Tasks) {
                table.rows.clear();
            }
            table.answers.retain(|topic, _| ![DAY_TOPIC, DAYS_TOPIC, SHIFTS_TOPIC].contains(&&**topic));
            table.is_kind_chosen = true;
            lent.push(table);
        }
        self.tables.extend(lent);
        self.crew = self.crew.take().or(lender.crew.filter(|_| !has_crew));
        self.understand();
    }
}

impl Table {
    fn forget_the_day(&mut self) {
        let of = |meanings: &[_]| -> Vec<usize> {
            (0..self.columns.len()).filter(|&at| meanings.contains(&self.columns[at].meaning)).collect()
        };
        let (dates, ends, leave) = (of(&[Date]), of(&[Date, LastDate, From, To]), of(&[Leave]));
        let spans = of(&[LeaveFrom, LeaveTo]);
        let names_a_day = |row: &Row, columns: &[usize]| {
            let mut texts = columns.iter().map(|&at| row.text(at)).filter(|text| !text.is_empty());
            texts.any(|text| {
                stamp(text).is_some_and(|it| it.date.is_some())
                    || date_ranges(text).is_some()
                    || weekdays(text).is_some()
            })
        };
        let is_one_day = dates.iter().flat_map(|&at| self.values(at)).collect::<HashSet<_>>().len() == 1;
        match self.kind {
            Some(Kind::TechniciansUnavailable | Kind::TasksUnavailable) => {
                self.rows.retain(|row| names_a_day(row, &ends))
            }
            Some(Kind::Technicians | Kind::Shifts) => {
                for row in &mut self.rows {
                    let mut past: Vec<usize> = leave.iter().copied().filter(|&at| !names_a_day(row, &[at])).collect();
                    past.extend(spans.iter().filter(|_| !names_a_day(row, &spans)));
                    past.extend(dates.iter().filter(|_| is_one_day));
                    past.into_iter()
                        .for_each(|at| row.cells.get_mut(at).into_iter().for_each(|cell| *cell = Cell::EMPTY));
                }
            }
            _ => {}
        }
    }
}
