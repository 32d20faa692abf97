//! Which day is planned, and which rows are for it.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::field::Field;
use super::layout::{Layout, records};
use super::log::{Ask, Log};
use super::moment::{DAY, Moment};
use super::record::Record;
use super::tasks;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::model::Time;

pub(in crate::format::sheets) const DAY_TOPIC: &str = "day";

const STARTS: &[Meaning] = &[FixedStart, EarliestStart, ArrivalFrom, ScheduledStart, Start, From];
const ENDS: &[Meaning] = &[LatestEnd, ArrivalTo, To];

/// A time from the day's midnight. It may be negative.
#[derive(Clone, Copy)]
pub(super) struct Timed {
    pub(super) time: Time,
    /// It says on which morning it is.
    pub(super) is_dated: bool,
}

/// Which end of a period a cell gives. A date alone is its first instant as a start, and its last as an end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Start,
    End,
}

pub(super) struct Calendar {
    pub(super) date: Option<NaiveDate>,
    has_year: bool,
    /// When on the next morning the last night shift ends.
    dawn: Option<Time>,
    /// The dates on which a task or shift begins.
    listed: BTreeSet<NaiveDate>,
}

impl Calendar {
    pub(super) fn new<'a>(layouts: &'a [Layout<'a>], log: &Log) -> Self {
        let open_tasks = || records(layouts, Kind::Tasks).filter(|&record| tasks::is_open(record));
        let shifts = || records(layouts, Kind::Technicians);
        let mut calendar = Self {
            date: None,
            has_year: layouts.iter().any(|layout| layout.style.year.is_some()),
            dawn: shifts().filter_map(end_of_night).max(),
            listed: open_tasks().chain(shifts()).filter_map(|record| beginning(record)?.date).collect(),
        };
        let mut days = tally(open_tasks().filter_map(|record| calendar.span(record).0));
        let crew_days = tally(shifts().filter_map(|record| calendar.span(record).0));
        if crew_days.keys().all(|date| !days.contains_key(date)) {
            days.extend(crew_days);
        }
        // With no date to begin on, the dates of deadlines count, and then those of absences.
        if days.is_empty() {
            days = tally(open_tasks().filter_map(|record| moment(record, &[LatestEnd, ArrivalTo, Due])?.date));
        }
        if days.is_empty() {
            let absences =
                records(layouts, Kind::TechniciansUnavailable).chain(records(layouts, Kind::TasksUnavailable));
            days = tally(
                absences
                    .flat_map(|it| [moment(it, &[From, Date]), moment(it, &[To, LastDate])])
                    .filter_map(|it| it?.date),
            );
        }
        calendar.date = calendar.choose(&days, log);
        if let Some(date) = calendar.date.filter(|_| !calendar.has_year) {
            log.warn(format!("the date {} has no year, so the day has no date.", calendar.spelled(date)));
        }
        calendar
    }

    fn choose(&self, days: &BTreeMap<NaiveDate, usize>, log: &Log) -> Option<NaiveDate> {
        let ask = || {
            let some: Vec<String> = days.keys().take(7).map(|&date| self.spelled(date)).collect();
            let label = |(&date, &count): (&NaiveDate, &usize)| {
                let weekday = if self.has_year { date.format("%A ").to_string() } else { String::new() };
                (
                    date.to_string(),
                    format!("{weekday}{}, {count} {}", self.spelled(date), if count == 1 { "row" } else { "rows" }),
                )
            };
            Ask {
                source: log.import.tables[log.import.keeper()].label(),
                text: format!(
                    "The rows have several dates: {}{}. Which day is to be planned?",
                    some.join(", "),
                    if days.len() > some.len() { " and more" } else { "" }
                ),
                choices: days.iter().map(label).collect(),
                advice: "Keep the rows of one date, or give every task that date in a column \"date\".".to_owned(),
            }
        };
        let answer = (days.len() > 1).then(|| log.ask(None, DAY_TOPIC, ask)).flatten();
        answer.and_then(|date| date.parse().ok()).or(days.keys().next().copied())
    }

    pub(super) fn spelled(&self, date: NaiveDate) -> String {
        if self.has_year { date.to_string() } else { date.format("%-d %B").to_string() }
    }

    pub(super) fn written_date(&self) -> Option<String> {
        self.date.filter(|_| self.has_year).map(|date| date.to_string())
    }

    /// The date of a task or shift that is not for the day.
    pub(super) fn other_date(&self, record: Record) -> Option<NaiveDate> {
        let ((first, last), today) = (self.span(record), self.date?);
        first.filter(|&first| first > today).or(last.filter(|&last| last < today))
    }

    /// The first and last day for which a task or shift is.
    fn span(&self, record: Record) -> (Option<NaiveDate>, Option<NaiveDate>) {
        if record.layout.kind == Kind::Technicians {
            let date = beginning(record).and_then(|moment| moment.date);
            return (date, date);
        }
        let first = beginning(record).and_then(|moment| self.working_date(moment));
        let last = moment(record, ENDS).and_then(|moment| self.working_date(moment));
        (first, last.filter(|_| record.text(Date).is_none()).max(first))
    }

    /// The small hours belong to the night shift of the day before.
    fn working_date(&self, Moment { date, time }: Moment) -> Option<NaiveDate> {
        let is_small = time.zip(self.dawn).is_some_and(|(time, dawn)| time < dawn);
        date?.pred_opt().filter(|eve| is_small && self.listed.contains(eve)).or(date)
    }

    /// A cell's time. Without a date of its own, it is on its row's.
    pub(super) fn time(&self, field: Field, edge: Edge) -> Option<Timed> {
        let Moment { date, time } = field.moment()?;
        let of_row = moment(field.record, if edge == Edge::End { &[LastDate, Date] } else { &[Date] });
        let days = self.days_to(date.or(of_row.and_then(|moment| moment.date)));
        let time = time.unwrap_or(if edge == Edge::End { Time(DAY.0) } else { Time(0) });
        Some(Timed { time: Time(time.0 + days * DAY.0), is_dated: date.is_some() || days != 0 })
    }

    pub(super) fn days_to(&self, date: Option<NaiveDate>) -> i64 {
        date.zip(self.date).map_or(0, |(date, today)| (date - today).num_days())
    }
}

/// The first of these cells that is a date or time. Nothing is refused, since the row may not be for the day.
pub(super) fn moment(record: Record, meanings: &[Meaning]) -> Option<Moment> {
    let filled = meanings.iter().filter(|&&meaning| record.text(meaning).is_some());
    filled
        .filter_map(|&meaning| record.layout.column(meaning))
        .find_map(|column| Field { record, column }.moment_if_any())
}

fn beginning(record: Record) -> Option<Moment> {
    match (moment(record, &[Date]), moment(record, STARTS)) {
        (Some(Moment { date, .. }), start) => Some(Moment { date, time: start.and_then(|start| start.time) }),
        (None, start) => start,
    }
}

fn end_of_night(shift: Record) -> Option<Time> {
    let (start, end) = (moment(shift, &[Start])?.time?, moment(shift, &[End])?.time?);
    if end < start { Some(end) } else { Some(end - DAY).filter(|&dawn| dawn > Time(0)) }
}

fn tally(dates: impl Iterator<Item = NaiveDate>) -> BTreeMap<NaiveDate, usize> {
    let mut counts = BTreeMap::new();
    dates.for_each(|date| *counts.entry(date).or_default() += 1);
    counts
}
