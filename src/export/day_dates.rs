//! How a workbook of several days writes its days and times.

use chrono::{NaiveDate, TimeDelta};

use super::sheet::Cell;
use crate::model::{Day, Period, Time};

#[derive(Clone, Copy)]
pub(super) struct Dates {
    first: NaiveDate,
    /// If not, days are written from 1 June of no year, which reads back as no date.
    has_year: bool,
}

impl Dates {
    /// `None` for a day that the sheets of one day can hold.
    pub(super) fn of(day: &Day) -> Option<Self> {
        let has_shifts = day.technicians.iter().any(|who| !who.shifts.is_empty());
        (has_shifts || day.tasks.iter().any(|task| task.deadline.is_some())).then_some(())?;
        let first = day.calendar_date(0);
        Some(Self { first: first.or(NaiveDate::from_ymd_opt(2000, 6, 1))?, has_year: first.is_some() })
    }

    fn date(self, day: i64) -> NaiveDate {
        self.first.checked_add_signed(TimeDelta::days(day)).unwrap_or(self.first)
    }

    pub(super) fn text(self, day: i64) -> String {
        self.date(day).format(if self.has_year { "%Y-%m-%d" } else { "%-d %b" }).to_string()
    }

    pub(super) fn day(self, day: i64) -> Cell {
        if self.has_year { Some(self.date(day)).into() } else { Cell::Text(self.text(day)) }
    }

    pub(super) fn time(self, time: Time) -> Cell {
        Cell::Text(format!("{} {}", self.text(time.day().into()), time.of_day()))
    }

    /// As in `2027-03-01 to 2027-03-03 08:00-12:00; 2027-03-05 08:00-10:00, 14:00-17:00`.
    pub(super) fn periods(self, periods: &[Period]) -> Cell {
        let mut days = Vec::<(u32, Vec<String>)>::new();
        for &Period { from, to } in periods {
            for day in from.day()..=Time(to.0 - 1).max(from).day() {
                let own = |time: Time| Time(time.0 - Time::midnight(day).0).clamp(Time(0), Time::midnight(1));
                days.extend(days.last().is_none_or(|last| last.0 != day).then(|| (day, Vec::new())));
                days.last_mut().into_iter().for_each(|(_, each)| each.push(format!("{}-{}", own(from), own(to))));
            }
        }
        let runs = days.chunk_by(|one, next| one.0 + 1 == next.0 && one.1 == next.1).map(|run| {
            let last = run[1..].last().map(|(day, _)| format!(" to {}", self.text((*day).into())));
            format!("{}{} {}", self.text(run[0].0.into()), last.unwrap_or_default(), run[0].1.join(", "))
        });
        Cell::Text(runs.collect::<Vec<_>>().join("; "))
    }
}

/// How many days it takes to hold every shift and every time of a task.
pub(super) fn day_count(day: &Day) -> u32 {
    let ends = day.tasks.iter().flat_map(|task| {
        let periods = task.windows.iter().chain(&task.start_windows).filter_map(|periods| periods.last());
        periods.map(|last| Time(last.to.0 - 1).max(last.from)).chain(task.appointment.start)
    });
    ends.map(|time| time.day() + 1).fold(day.day_count(), u32::max).min(Time::LATEST.day())
}
