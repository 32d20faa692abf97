//! The visits that a row of tasks asks for, and the days on which each may go.

use std::cmp::Reverse;

use chrono::{Datelike, WeekdaySet};

use super::calendar::{Calendar, moment, timetabled_days, weekday_cells};
use super::field::Field;
use super::record::Record;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::header::RotaDay;
use crate::format::sheets::value::words::{ON_DUTY, YES_OR_NO};
use crate::format::sheets::value::{Recurrence, Repeat, WrittenDays, recurrence};

/// What follows the id of a row in those of its visits begins with one of these.
pub(in crate::format::sheets) const VISIT_MARKS: [&str; 2] = [" (on ", " (visit "];

pub(super) struct Visit {
    /// What its id adds to that of a recurring row. It is the same whichever days are planned.
    pub(super) mark: String,
    pub(super) days: Vec<u32>,
    /// The row names its one day, and does not merely have no other among those that are planned.
    pub(super) is_tied: bool,
}

impl Visit {
    pub(super) fn only_day(&self) -> Option<u32> {
        if let [day] = self.days[..] { Some(day) } else { None }
    }
}

/// The visits of a row, or else the cell that keeps it to other days. `worked` are the days on which anyone works.
pub(super) fn of(record: Record, calendar: &Calendar, worked: WeekdaySet) -> Result<Vec<Visit>, String> {
    let visits = match calendar.is_several {
        true => Pattern::read(record, calendar).visits(worked),
        false => {
            let named =
                record.text(Frequency).and_then(recurrence).map(|it| it.among).into_iter().chain(ticked(record));
            let is_today = calendar.other_weekdays(record).is_none()
                && named.into_iter().all(|days| calendar.is_among(days) != Some(false));
            Vec::from_iter(is_today.then(|| Visit { mark: String::new(), days: vec![0], is_tied: false }))
        }
    };
    let cell =
        || calendar.other_weekdays(record).map(Field::text).or(record.text(VisitDays)).or(record.text(Frequency));
    if visits.is_empty() { Err(cell().unwrap_or("other days of the week").to_owned()) } else { Ok(visits) }
}

/// The days that a row names for its visits.
pub(super) fn dated_days(record: Record, calendar: &Calendar) -> Vec<i64> {
    if let Some(date) = calendar.appointed_date(record) {
        return vec![calendar.days_to(Some(date))];
    }
    let pattern = Pattern::read(record, calendar);
    let is_free = matches!(pattern.repeat, Repeat::PerWeek(_));
    let visits = if is_free { Vec::new() } else { pattern.visits(WeekdaySet::ALL) };
    visits.iter().filter(|visit| visit.is_tied).filter_map(Visit::only_day).map(i64::from).collect()
}

/// The days whose columns have a tick or a time, if any has.
fn ticked(record: Record) -> Option<WeekdaySet> {
    let days = record.layout.rota().iter().filter_map(|&(column, day)| {
        let text = record.field_at(column).filter(|field| field.meaning() == VisitDay)?.text();
        match day {
            Some(RotaDay::Weekdays(days)) if YES_OR_NO.find(text).or(ON_DUTY.find(text)) != Some(false) => Some(days),
            _ => None,
        }
    });
    days.reduce(WeekdaySet::union)
}

/// What a row says of its days.
struct Pattern<'a> {
    record: Record<'a>,
    calendar: &'a Calendar,
    /// The first and the last day, which may lie outside those that are planned.
    first: Option<i64>,
    last: Option<i64>,
    weekdays: WeekdaySet,
    repeat: Repeat,
}

impl<'a> Pattern<'a> {
    fn read(record: Record<'a>, calendar: &'a Calendar) -> Self {
        let (first, last) = calendar.reach(record);
        let [first, last] =
            [first, last].map(|date| date.filter(|_| calendar.date.is_some()).map(|date| calendar.days_to(Some(date))));
        if first.zip(last).is_some_and(|(first, last)| last < first) {
            record.refuse::<()>("its last date is before its first. Correct one of them.");
        }
        let frequency = record.field(Frequency).and_then(frequency);
        let named = record.field(VisitDays).and_then(Field::weekdays).or_else(|| ticked(record));
        let on_any_day = |repeat| Recurrence { repeat, among: WeekdaySet::ALL };
        let Recurrence { mut repeat, among } = match named {
            Some(days) => frequency.unwrap_or(on_any_day(Repeat::PerWeek(1))).on(days),
            None => frequency.unwrap_or(on_any_day(Repeat::Once)),
        };
        let has_date = first.is_some() && first == last || calendar.appointed_date(record).is_some();
        let cell = record.field(Frequency).or(record.field(VisitDays));
        let why_once = match repeat {
            Repeat::Once => None,
            _ if has_date => Some("is in a row with a date of its own, so that is one visit."),
            Repeat::Seldom => Some("is planned as one visit."),
            Repeat::Every(8..) if first.is_none() => {
                Some("has no first date to count from, so it is planned as one visit.")
            }
            _ => None,
        };
        if let Some(why) = why_once {
            cell.inspect(|field| field.warn(why));
            repeat = Repeat::Once;
        }
        if let Some(field) = cell.filter(|_| repeat == Repeat::SeveralADay) {
            field.refuse::<()>("is more than one visit a day. Give each visit of the day its own row, with its time.");
        }
        let weekdays = weekday_cells(record)
            .map(|(_, days)| days)
            .fold(if has_date { WeekdaySet::ALL } else { among }, WeekdaySet::intersection);
        Self { record, calendar, first, last, weekdays, repeat }
    }

    fn allows(&self, day: i64) -> bool {
        (0..self.calendar.count.into()).contains(&day)
            && self.first.is_none_or(|first| first <= day)
            && self.last.is_none_or(|last| day <= last)
            && self.weekdays.contains(self.calendar.weekday_on(day))
    }

    fn visits(&self, worked: WeekdaySet) -> Vec<Visit> {
        let days = (0..self.calendar.count).filter(|&day| self.allows(day.into()));
        let on = |day: u32| Visit {
            mark: format!("{}{})", VISIT_MARKS[0], self.calendar.name(day.into())),
            days: vec![day],
            is_tied: true,
        };
        match self.repeat {
            Repeat::Daily => days.map(on).collect(),
            // Fortnightly on Tuesday is any Tuesday in every other week.
            Repeat::Every(apart) if apart % 7 == 0 && self.weekdays != WeekdaySet::ALL => {
                days.filter(|&day| self.days_since_first(day).rem_euclid(apart.into()) < 7).map(on).collect()
            }
            Repeat::Every(apart) => {
                days.filter(|&day| self.days_since_first(day) % i64::from(apart) == 0).map(on).collect()
            }
            Repeat::PerWeek(count) => self.spread(count as usize, worked),
            Repeat::Once | Repeat::Seldom | Repeat::SeveralADay => {
                let mut visit = Visit { mark: String::new(), days: days.collect(), is_tied: false };
                if let [(_, WrittenDays::Weekly(named))] = timetabled_days(self.record).collect::<Vec<_>>()[..] {
                    visit.is_tied = named.len() == 1;
                    visit.days.retain(|&day| named.contains(self.calendar.weekday_on(day.into())));
                }
                let layout = self.record.layout;
                let is_its_day =
                    |at| !layout.is_added(at) && layout.says(at, "!window/open/available/only/'days/'jours");
                visit.is_tied |= visit.days.len() == 1
                    && self.weekdays.len() == 1
                    && self.record.filled(Weekdays).is_some_and(is_its_day);
                let is_own_plan =
                    moment(self.record, &[Date, FixedStart]).is_none() && self.record.filled(ScheduledStart).is_some();
                visit.is_tied |= self.first.is_some() && self.first == self.last && !is_own_plan;
                Vec::from_iter(Some(visit).filter(|visit| !visit.days.is_empty()))
            }
        }
    }

    /// Without a first date, days are counted so that the same ones come up whichever are planned.
    fn days_since_first(&self, day: u32) -> i64 {
        let of_calendar = || self.calendar.date.map_or(0, |date| -i64::from(date.num_days_from_ce()));
        i64::from(day) - self.first.unwrap_or_else(of_calendar)
    }

    /// Gives each visit of a calendar week its own run of days. Weeks that are only partly planned have their share.
    fn spread(&self, count: usize, worked: WeekdaySet) -> Vec<Visit> {
        let open = Some(self.weekdays.intersection(worked))
            .filter(|days| usize::from(days.len()) >= count)
            .unwrap_or(self.weekdays);
        let open: Vec<i64> = open.iter(chrono::Weekday::Mon).map(|day| day.num_days_from_monday().into()).collect();
        if let Some(field) = self.record.field(Frequency).filter(|_| open.len() < count) {
            field.warn_among("few", "is more often than it has days, so it gets one visit on each.");
        }
        let count = count.min(open.len());
        let mut visits = Vec::new();
        for monday in self.calendar.mondays() {
            for (number, run) in (1..).zip(runs(&open, count)) {
                let days: Vec<u32> =
                    run.iter().map(|day| monday + day).filter(|&day| self.allows(day)).map(|day| day as u32).collect();
                let mark = format!("{}{number} in the week of {})", VISIT_MARKS[1], self.calendar.name(monday));
                let share = 100 * days.len() / run.len();
                visits.extend((share > 0).then_some((
                    Reverse(share),
                    visits.len(),
                    Visit { mark, days, is_tied: false },
                )));
            }
        }
        let planned = self.calendar.mondays().flat_map(|monday| open.iter().map(move |day| monday + day));
        let due = (count * planned.filter(|&day| self.allows(day)).count()).div_ceil(open.len().max(1));
        visits.sort_by_key(|&(share, position, _)| (share, position));
        visits.truncate(due);
        visits.sort_by_key(|&(_, position, _)| position);
        visits.into_iter().map(|(.., visit)| visit).collect()
    }
}

/// Divides the open days of a week into even runs. Where there is room, a free day lies between any two.
fn runs(days: &[i64], count: usize) -> impl Iterator<Item = &[i64]> {
    let gap = usize::from(count > 1 && days.len() + 1 >= 2 * count);
    // The gap after the last run is the weekend, unless that is open too.
    let length = days.len() + if days.len() < 7 || 2 * count > 7 { gap } else { 0 };
    (0..count).map(move |rank| &days[(rank * length).div_ceil(count)..((rank + 1) * length).div_ceil(count) - gap])
}

fn frequency(field: Field) -> Option<Recurrence> {
    let read = match field.text().parse::<u8>() {
        Ok(0) => recurrence("once"),
        Ok(count) => {
            if !field.record.layout.says(field.column, "weekly") {
                field.warn_among("bare", "is read as so many visits a week.");
            }
            recurrence(&format!("{count} a week"))
        }
        Err(_) => recurrence(field.text()),
    };
    read.or_else(|| field.refuse("is not a frequency. Write it as in daily, Mon Wed Fri, twice a week or once."))
}
