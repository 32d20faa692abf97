//! A cell, read as a date or a time.

use chrono::{Datelike, NaiveDate, TimeDelta};

use super::field::Field;
use super::layout::agreed;
use super::log::{Ask, choices};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::{Clock, Stamp, WrittenDate, stamp};
use crate::format::sheets::{Table, header};
use crate::model::{self, Time};

pub(super) const DAY: model::Duration = model::Duration(24 * 3600);

const ORDER_TOPIC: &str = "date order";

#[rustfmt::skip]
const MAY_HOLD_DATES: &[Meaning] = &[
    Date, LastDate, Start, End, From, To, EarliestStart, LatestEnd, ArrivalFrom, ArrivalTo, WindowFrom, WindowTo, Due,
    FixedStart, ScheduledStart, ScheduledEnd, PinnedStart, Leave, LeaveFrom, LeaveTo, FirstDate, LateAfter, OffUntil,
];

/// A date, a local time or both.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub(super) date: Option<NaiveDate>,
    pub(super) time: Option<Time>,
}

/// What some dates show of how the others are to be read.
#[derive(Clone, Copy)]
pub(super) struct DateStyle {
    is_day_first: Option<bool>,
    /// Both orders occur, so other tables settle nothing.
    is_mixed: bool,
    pub(super) year: Option<i32>,
    /// Once it is known which days are planned, a date without a year is the one that is nearest to them.
    pub(super) near: Option<NaiveDate>,
}

impl DateStyle {
    /// The `day` to be planned shows the order of any date that can be it, and gives a year where none is written.
    pub(super) fn of(tables: &[Table], day: Option<NaiveDate>) -> Self {
        let mut dates: Vec<WrittenDate> = Vec::new();
        for table in tables {
            let dated = (0..table.columns.len()).filter(|&it| MAY_HOLD_DATES.contains(&table.columns[it].meaning));
            dates.extend(dated.flat_map(|column| table.values(column)).filter_map(|text| stamp(text)?.date));
        }
        // A column that is not used still shows how its system writes dates, where the others do not.
        let unused = tables.iter().flat_map(|table| {
            (0..table.columns.len())
                .filter(|&at| table.columns[at].meaning == Other)
                .flat_map(|at| table.values(at).take(200))
        });
        let unused = unused
            .filter(|text| text.matches('/').count() == 2)
            .filter_map(|text| stamp(text)?.date?.shows_day_first());
        let mut shown: Vec<bool> = dates.iter().filter_map(|date| date.shows_day_first()).collect();
        if shown.is_empty() && !dates.is_empty() {
            shown.extend(agreed(unused));
        }
        let orders = || shown.iter().copied();
        let is_day = |is_day_first| {
            dates
                .iter()
                .any(|it| it.is_ambiguous() && day.is_some_and(|day| it.read(is_day_first, day.year()) == Some(day)))
        };
        let is_settled =
            orders().next().is_some() || tables.iter().any(|table| table.answers.contains_key(ORDER_TOPIC));
        let is_day_first =
            agreed(orders()).or_else(|| agreed([true, false].into_iter().filter(|&it| !is_settled && is_day(it))));
        let year = dates.iter().filter_map(|date| date.year).max();
        let year = year.or(day.map(|day| day.year()).filter(|&year| year != WrittenDate::ANY_YEAR));
        Self { is_day_first, is_mixed: is_day_first.is_none() && orders().next().is_some(), year, near: None }
    }

    pub(super) fn or(self, other: Self) -> Self {
        let is_day_first = self.is_day_first.or(other.is_day_first).filter(|_| !self.is_mixed);
        Self { is_day_first, year: self.year.or(other.year), ..self }
    }
}

impl Field<'_> {
    pub(super) fn moment(self) -> Option<Moment> {
        let is_date = matches!(self.record.layout.meanings[self.column], Date | FirstDate | LastDate);
        match self.moment_if_any() {
            Some(Moment { date: None, .. }) | None if is_date => {
                self.refuse("is not a date. Write it as in 2027-03-04.")
            }
            None => self.refuse("is not a time. Write it as in 8:30, 8h30 or 8:30am."),
            Some(Moment { time: Some(time), .. }) if time > Time::TWO_WEEKS => {
                self.refuse("is more than 14 days away.")
            }
            moment => moment,
        }
    }

    /// The same, but nothing is refused.
    pub(super) fn moment_if_any(self) -> Option<Moment> {
        let Stamp { date, time, zone, is_guess } = stamp(self.text())?;
        let date = match date {
            Some(date) => Some(self.date(date)?),
            None => None,
        };
        let Some(time) = time else { return Some(Moment { date, time }) };
        if is_guess && Clock::read(self.text()).is_none_or(|clock| !clock.is_bare()) {
            self.warn_among("bare", format_args!("is read as {time}."));
        }
        let zone = zone.or(header::says_utc(self.header()).then_some(model::Duration(0)));
        let Some(shift) = zone.and_then(|zone| Some(self.local_zone()? - zone)) else {
            return Some(Moment { date, time: Some(time) });
        };
        let local = (time + shift).0;
        let date = date.and_then(|date| date.checked_add_signed(TimeDelta::days(local.div_euclid(DAY.0))));
        Some(Moment { date, time: Some(Time(local.rem_euclid(DAY.0))) })
    }

    pub(super) fn date(self, date: WrittenDate) -> Option<NaiveDate> {
        let layout = self.record.layout;
        let read = |is_day_first| match layout.style.near {
            Some(near) => {
                let dates = (near.year() - 1..=near.year() + 1).filter_map(|year| date.read(is_day_first, year));
                dates.min_by_key(|&date| (date - near).abs())
            }
            None => date.read(is_day_first, layout.style.year.unwrap_or(WrittenDate::ANY_YEAR)),
        };
        if !date.is_ambiguous() || layout.style.is_day_first.is_some() {
            return read(layout.style.is_day_first.unwrap_or(true));
        }
        let [day_first, month_first] = [read(true)?, read(false)?];
        let answer = layout.log.ask(None, ORDER_TOPIC, || {
            let [day_first, month_first] = [day_first, month_first].map(|date| date.format("%-d %B").to_string());
            Ask {
                source: self.record.source(),
                text: format!("Is the date {:?} in {:?} {day_first}, or {month_first}?", self.text(), self.header()),
                choices: choices(&[("day first", &day_first), ("month first", &month_first)]),
                advice: "Write dates as year-month-day, as in 2027-03-04.".to_owned(),
                likely: (!layout.is_stated(self.column)).then(|| "day first".to_owned()),
                ..Ask::default()
            }
        });
        Some(if answer.as_deref() == Some("month first") { month_first } else { day_first })
    }

    /// How far the crew's clocks are ahead of UTC, unless the times are to be taken as they are written.
    fn local_zone(self) -> Option<model::Duration> {
        let answer = self.record.layout.log.ask(None, "zone", || {
            let zone = |minutes: i64| {
                let sign = if minutes < 0 { "" } else { "+" };
                ((minutes * 60).to_string(), format!("UTC{sign}{}", Time(minutes * 60)))
            };
            let halves = [-210, 210, 270, 330, 345, 390, 570, 630];
            let mut zones: Vec<i64> = (-11..=14).map(|hours| hours * 60).chain(halves).collect();
            zones.sort_unstable();
            let mut choices = choices(&[("written", "Take the times as they are written")]);
            choices.extend(zones.into_iter().map(zone));
            Ask {
                source: self.record.source(),
                text: format!(
                    "{:?} in {:?} carries a time zone. In which zone does the crew work?",
                    self.text(),
                    self.header()
                ),
                choices,
                advice: "Write local times, with no zone or offset.".to_owned(),
                likely: (!self.record.layout.is_stated(self.column)).then(|| "written".to_owned()),
                ..Ask::default()
            }
        });
        answer?.parse().ok().map(model::Duration)
    }
}
