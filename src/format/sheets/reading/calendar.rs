//! The days that are planned, and which rows are for them.

use std::collections::BTreeSet;
use std::rc::Rc;

use chrono::{NaiveDate, TimeDelta, Weekday, WeekdaySet};

use super::field::Field;
use super::layout::{Layout, records};
use super::moment::{DAY, Moment};
use super::record::Record;
use super::tasks;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::ANY_TIME;
use crate::format::sheets::value::{Clock, WrittenDays, WrittenPeriod, periods, timetable, weekdays};
use crate::model::Time;

/// The columns of a task that may hold periods on certain days.
pub(super) const LISTS: [Meaning; 2] = [OpeningHours, ArrivalWindow];

const STARTS: &[Meaning] = &[FixedStart, EarliestStart, ArrivalFrom, ScheduledStart, Start, From];
const ENDS: &[Meaning] = &[LatestEnd, ArrivalTo, To];

/// A time from the day's midnight. It may be negative.
#[derive(Clone, Copy)]
pub(super) struct Timed {
    pub(super) time: Time,
    /// It says on which morning it is.
    pub(super) is_dated: bool,
    /// As it was written, if that was just a time of day.
    pub(super) clock: Option<Clock>,
}

/// Which end of a period a cell gives. A date alone is its first instant as a start, and its last as an end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Start,
    End,
}

#[derive(Clone)]
pub(super) struct Calendar {
    /// That of the first day.
    pub(super) date: Option<NaiveDate>,
    /// The first day's day of the week, where it is known.
    pub(super) weekday: Option<Weekday>,
    /// How many days it has.
    pub(super) count: u32,
    /// Several days are planned together, so technicians have shifts. It also holds for the calendar of each of them.
    pub(super) is_several: bool,
    pub(super) has_year: bool,
    /// When on the next morning the last night shift ends.
    dawn: Option<Time>,
    /// The dates on which a task or shift begins.
    listed: Rc<BTreeSet<NaiveDate>>,
    /// The first and the last date on which a shift begins.
    rota: Option<(NaiveDate, NaiveDate)>,
}

impl Calendar {
    /// One day, of which nothing is known yet.
    pub(super) fn undated<'a>(layouts: &'a [Layout<'a>]) -> Self {
        let open_tasks = records(layouts, Kind::Tasks).filter(|&record| tasks::is_open(record));
        let shifts = || records(layouts, Kind::Technicians).chain(records(layouts, Kind::Shifts));

        let of_shifts: BTreeSet<NaiveDate> = shifts().filter_map(|record| beginning(record)?.date).collect();
        Self {
            date: None,
            weekday: None,
            count: 1,
            is_several: false,
            has_year: layouts.iter().any(|layout| layout.style.year.is_some()),
            dawn: shifts().filter_map(end_of_night).max(),
            rota: of_shifts.first().copied().zip(of_shifts.last().copied()),
            listed: Rc::new(open_tasks.filter_map(|record| beginning(record)?.date).chain(of_shifts).collect()),
        }
    }

    /// Has the days planned with a shift for each. The nights in a rota's cells then count too.
    pub(super) fn plan_in_shifts(&mut self, layouts: &[Layout]) {
        let cells =
            layouts.iter().flat_map(|it| it.columns(Rota).chain(it.columns(Hours)).flat_map(|at| it.values(at)));
        let nights = cells.filter_map(periods).flatten().filter(|(from, to)| to < from);
        (self.is_several, self.dawn) = (true, nights.map(|(_, to)| to).max().max(self.dawn));
    }

    /// One day alone, counted from the first. It may lie before or after those that are planned.
    pub(super) fn on(&self, day: i64) -> Self {
        let date = self.date.and_then(|date| date.checked_add_signed(TimeDelta::days(day)));
        Self { date, weekday: self.weekday.map(|_| self.weekday_on(day)), count: 1, ..self.clone() }
    }

    /// Where days of the week are not known, weeks begin on the first day.
    pub(super) fn weekday_on(&self, day: i64) -> Weekday {
        Weekday::try_from((day - self.first_monday()).rem_euclid(7) as u8).unwrap_or(Weekday::Mon)
    }

    fn first_monday(&self) -> i64 {
        self.weekday.map_or(0, |day| -i64::from(day.num_days_from_monday()))
    }

    /// The Monday of each calendar week that has a day to plan, counted from the first day.
    pub(super) fn mondays(&self) -> impl Iterator<Item = i64> + use<> {
        (self.first_monday()..self.count.into()).step_by(7)
    }

    pub(super) fn is_weekend(&self) -> bool {
        matches!(self.weekday, Some(Weekday::Sat | Weekday::Sun))
    }

    /// Whether a date lies among those of the rows of shifts.
    pub(super) fn rota_reaches(&self, date: NaiveDate) -> bool {
        self.rota.is_some_and(|(first, last)| (first..=last).contains(&date))
    }

    /// A day's date, or else its number.
    pub(super) fn name(&self, day: i64) -> String {
        self.on(day).date.map_or_else(|| format!("day {day}"), |date| self.spelled(date))
    }

    /// The latest time that a cell may name.
    pub(super) fn latest(&self) -> Time {
        if self.is_several { Time::LATEST } else { Time::TWO_WEEKS }
    }

    /// The periods that a cell such as `Mon 9-12; Thu 2-4` has for the day, and whether they go by date.
    pub(super) fn timetabled(&self, field: Field) -> Option<(Vec<WrittenPeriod>, bool)> {
        let entries = timetable(field.text())?;
        let is_dated = entries.iter().any(|(days, _)| matches!(days, WrittenDays::Dates(..)));
        let holds = |days: WrittenDays| match days {
            WrittenDays::Weekly(days) => self.is_among(days) != Some(false),
            WrittenDays::Dates(first, last) => {
                self.date.is_none() || (field.date(first)..=field.date(last)).contains(&self.date)
            }
        };
        Some((
            entries.into_iter().filter(|&(days, _)| holds(days)).flat_map(|(_, periods)| periods).collect(),
            is_dated,
        ))
    }

    /// Whether the day is among these, if its day of the week is known.
    pub(super) fn is_among(&self, days: WeekdaySet) -> Option<bool> {
        self.weekday.map(|day| days.contains(day))
    }

    /// The cell that keeps a row to other days of the week.
    pub(super) fn other_weekdays<'a>(&self, record: Record<'a>) -> Option<Field<'a>> {
        weekday_cells(record).find(|&(_, days)| self.is_among(days) == Some(false)).map(|(field, _)| field)
    }

    pub(super) fn spelled(&self, date: NaiveDate) -> String {
        if self.has_year { date.to_string() } else { date.format("%-d %B").to_string() }
    }

    pub(super) fn written_date(&self) -> Option<String> {
        self.date.filter(|_| self.has_year).map(|date| date.to_string())
    }

    /// The date of a task or shift that is for none of the days.
    pub(super) fn other_date(&self, record: Record) -> Option<NaiveDate> {
        let (first, last) = match self.is_several && record.layout.kind == Kind::Tasks {
            true => self.appointed_date(record).map_or_else(|| self.reach(record), |date| (Some(date), Some(date))),
            false => self.span(record),
        };
        let first_day = self.date?;
        let is_later = |&first: &NaiveDate| self.days_to(Some(first)) >= self.count.into();
        first.filter(is_later).or(last.filter(|&last| last < first_day))
    }

    /// The first and last day for which a task or shift is, where days are planned one at a time.
    pub(super) fn span(&self, record: Record) -> (Option<NaiveDate>, Option<NaiveDate>) {
        if record.layout.kind != Kind::Tasks {
            let date = beginning(record).and_then(|moment| moment.date);
            return (date, date);
        }
        let is_earliest = |at| {
            record.layout.says(at, "earliest/not/after")
                && moment(record, &[EarliestStart]).is_some_and(|it| it.time.is_none())
        };
        let has_range = record.filled(FirstDate).or(record.filled(LastDate)).is_some()
            || record.filled(EarliestStart).is_some_and(is_earliest);
        if has_range && self.appointed_date(record).is_none() {
            return self.reach(record);
        }
        let first = beginning(record).and_then(|moment| self.working_date(moment));
        let last = moment(record, ENDS).and_then(|moment| self.working_date(moment));
        match (first, last.filter(|_| record.text(Date).is_none()).max(first)) {
            (None, None) => timetabled_span(record),
            span => span,
        }
    }

    /// The day of a fixed start that has its own date.
    pub(super) fn appointed_date(&self, task: Record) -> Option<NaiveDate> {
        self.working_date(moment(task, &[FixedStart])?)
    }

    /// The first and last day on which a task may go. An earliest start leaves the days after it open.
    pub(super) fn reach(&self, task: Record) -> (Option<NaiveDate>, Option<NaiveDate>) {
        let date = |meaning| moment(task, &[meaning]).and_then(|moment| moment.date);
        let only = |date| (date, date);
        if date(Date).is_some() && !opens_range(task) {
            return only(beginning(task).and_then(|moment| self.working_date(moment)));
        }
        if let Some(Moment { date: date @ Some(_), time: None }) = moment(task, &[FixedStart]) {
            return only(date);
        }
        let moments = |meanings: [Meaning; 2]| {
            let columns = meanings.into_iter().flat_map(|meaning| task.layout.columns(meaning));
            columns.filter_map(|column| Field { record: task, column }.moment_if_any()).collect::<Vec<_>>()
        };
        let (starts, ends) = (moments([EarliestStart, ArrivalFrom]), moments([LatestEnd, ArrivalTo]));
        let dates =
            |moments: &[Moment]| moments.iter().filter_map(|&it| self.working_date(it)).collect::<BTreeSet<_>>();
        // An end without a date is on that of its start, if that has a time.
        let is_closed = !ends.is_empty() && starts.iter().all(|start| start.time.is_some());
        let of_window = dates(&ends).last().copied().or(dates(&starts).last().copied().filter(|_| is_closed));
        let listed = timetabled_span(task);
        let first =
            [date(Date), date(FirstDate), dates(&starts).first().copied(), listed.0].into_iter().flatten().max();
        match (first, [date(LastDate), of_window, listed.1].into_iter().flatten().min()) {
            // The firm's own plan keeps a task to its day, unless the row says how long it can wait.
            (None, None) if date(Due).is_none() => {
                only(moment(task, &[ScheduledStart]).and_then(|it| self.working_date(it)))
            }
            reach => reach,
        }
    }

    /// The small hours belong to the night shift of the day before. Between two days that are planned, they need not.
    fn working_date(&self, Moment { date, time }: Moment) -> Option<NaiveDate> {
        let is_small = time.zip(self.dawn).is_some_and(|(time, dawn)| time < dawn);
        let is_eve = |eve: &NaiveDate| match self.days_to(date) {
            days @ 1.. if self.is_several => days == i64::from(self.count),
            _ => self.listed.contains(eve),
        };
        date?.pred_opt().filter(|eve| is_small && is_eve(eve)).or(date)
    }

    /// A cell's time. Without a date of its own, it is on its row's.
    pub(super) fn time(&self, field: Field, edge: Edge) -> Option<Timed> {
        let Moment { date, time } = field.moment()?;
        let days = date.map_or_else(|| self.days_to_row(field.record, edge), |date| self.days_to(Some(date)));
        let time = time.unwrap_or(if edge == Edge::End { Time(DAY.0) } else { Time(0) });
        let is_dated = date.is_some() || days != 0;
        let clock = Clock::read(field.text()).filter(|clock| !is_dated && clock.time == time);
        Some(Timed { time: Time(time.0 + days * DAY.0), is_dated, clock })
    }

    /// How many days off the date of a row is. The times of a task that may go on several days hold on each.
    pub(super) fn days_to_row(&self, record: Record, edge: Edge) -> i64 {
        let is_task = record.layout.kind == Kind::Tasks;
        let of_row = moment(record, if edge == Edge::End && !is_task { &[LastDate, Date] } else { &[Date] });
        let days = self.days_to(of_row.and_then(|moment| moment.date));
        if is_task && opens_range(record) { days.max(0) } else { days }
    }

    pub(super) fn days_to(&self, date: Option<NaiveDate>) -> i64 {
        date.zip(self.date).map_or(0, |(date, today)| (date - today).num_days())
    }
}

/// The first of these cells that is a date or time. Nothing is refused, since the row may not be for the day.
pub(super) fn moment(record: Record, meanings: &[Meaning]) -> Option<Moment> {
    meanings
        .iter()
        .filter_map(|&meaning| record.filled(meaning))
        .find_map(|column| Field { record, column }.moment_if_any())
}

/// The cells that keep a row to some days of the week.
pub(super) fn weekday_cells(record: Record<'_>) -> impl Iterator<Item = (Field<'_>, WeekdaySet)> {
    let named = |meaning| record.fields(meaning).filter_map(|field| Some((field, field.weekdays()?)));
    named(Weekdays).chain(named(ClosedDays).map(|(field, days)| (field, WeekdaySet::ALL.difference(days))))
}

impl Field<'_> {
    /// None: any day will do.
    pub(super) fn weekdays(self) -> Option<WeekdaySet> {
        let text = Some(self.text()).filter(|text| ANY_TIME.find(text).is_none())?;
        weekdays(text).or_else(|| self.refuse("is not days of the week. Write them as in Mon-Fri."))
    }
}

/// Whether a task's date is only the first of its days, as under `Start date` beside `End date`.
pub(super) fn opens_range(task: Record) -> bool {
    let Some(column) = task.filled(Date) else { return false };
    let has = |meanings: &[Meaning]| meanings.iter().any(|&meaning| task.filled(meaning).is_some());
    match task.layout.says(column, "start/from/first !scheduled/appointment") {
        true => {
            has(&[LastDate, Frequency, VisitDays, VisitDay]) || moment(task, ENDS).is_some_and(|it| it.date.is_some())
        }
        false => {
            has(&[LastDate])
                && !task.layout.has(&[FirstDate, EarliestStart])
                && Field { record: task, column }.is_plainly_named()
        }
    }
}

/// The days of each entry in a task's cells such as `Tue AM`.
pub(super) fn timetabled_days(task: Record<'_>) -> impl Iterator<Item = (Field<'_>, WrittenDays)> {
    let fields =
        LISTS.into_iter().flat_map(move |it| task.layout.columns(it)).map(move |column| Field { record: task, column });
    fields.flat_map(|field| timetable(field.text()).into_iter().flatten().map(move |(days, _)| (field, days)))
}

/// The first and last date of those, if all go by date.
fn timetabled_span(task: Record) -> (Option<NaiveDate>, Option<NaiveDate>) {
    let dates = |(field, days): (Field, WrittenDays)| match days {
        WrittenDays::Dates(first, last) => field.date(first).zip(field.date(last)),
        WrittenDays::Weekly(_) => None,
    };
    let all: Vec<_> = timetabled_days(task).map(dates).collect::<Option<_>>().unwrap_or_default();
    (all.iter().map(|dates| dates.0).min(), all.iter().map(|dates| dates.1).max())
}

fn beginning(record: Record) -> Option<Moment> {
    match (moment(record, &[Date]), moment(record, STARTS)) {
        (Some(Moment { date, .. }), start) => Some(Moment { date, time: start.and_then(|start| start.time) }),
        (None, start) => start,
    }
}

fn end_of_night(shift: Record) -> Option<Time> {
    let (start, end) = (moment(shift, &[Start])?.time?, moment(shift, &[End])?.time?);
    let is_afternoon = Clock::read(shift.text(End)?).is_some_and(Clock::is_bare) && start < Time(DAY.0 / 2);
    if end < start { Some(end).filter(|_| !is_afternoon) } else { Some(end - DAY).filter(|&dawn| dawn > Time(0)) }
}
