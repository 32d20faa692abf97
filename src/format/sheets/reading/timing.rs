//! Reads when a task may be done, and by when it should be.

use std::collections::{BTreeSet, HashMap};

use super::calendar::{Edge, LISTS, moment, timetabled_days};
use super::field::Field;
use super::frame::{Frame, both, later_by, shared};
use super::hours;
use super::record::Record;
use super::tasks::Work;
use super::visits::Visit;
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::{ANY_TIME, ANYONE, ON_DUTY, YES_OR_NO};
use crate::format::sheets::value::{WrittenDays, written_periods};
use crate::model::{self, Day, Deadline, Period, Periods, Time};

const ENDS: [Meaning; 4] = [EarliestStart, LatestEnd, ArrivalFrom, ArrivalTo];
/// Unless a column says otherwise, a task loses all its worth by being this many days late.
const DAYS_OF_WORTH: f64 = 5.0;

/// The periods for the whole task, and those for its start.
type Windows = [Option<Periods>; 2];

/// Gives a task its windows, and its due time or deadline. It has its appointment already.
pub(super) fn set(task: &mut model::Task, record: Record, visit: &Visit, frame: Frame) {
    for field in [Date, FirstDate, LastDate].into_iter().filter_map(|meaning| record.field(meaning)) {
        match ANY_TIME.find(field.text()).or(ANYONE.find(field.text())) {
            Some(()) => field.warn_among("any", "is read as no date."),
            None => _ = field.moment(),
        }
    }
    if frame.calendar.is_several {
        [task.windows, task.start_windows] = on_days(record, visit, task.appointment.start.is_some(), frame);
        (task.due, task.deadline) = by_when(record, visit, frame);
        return;
    }
    let is_undated = |meaning| moment(record, &[meaning]).is_some_and(|moment| moment.date.is_none());
    if let Some(date) = frame.calendar.date.filter(|_| record.text(Date).is_none() && ENDS.into_iter().any(is_undated))
    {
        record.warn(format_args!("has a window with no date, which is taken to be {}.", frame.calendar.spelled(date)));
    }
    [task.windows, task.start_windows] = on_one_day(record, frame);
    task.due = record.field(Due).and_then(|field| due(field, frame, Some(0)));
}

/// Whether a fixed start has no date, and holds on whichever day the task goes.
pub(super) fn is_start_daily(record: Record, visit: &Visit) -> bool {
    visit.only_day().is_none() && moment(record, &[FixedStart]).is_some_and(|start| start.date.is_none())
}

fn on_one_day(record: Record, frame: Frame) -> Windows {
    let (windows, arrivals) = ([EarliestStart, LatestEnd, OpeningHours], [ArrivalFrom, ArrivalTo, ArrivalWindow]);
    let (mut windows, mut start_windows) = (frame.periods(record, windows), frame.periods(record, arrivals));
    // No work fits into a single time, so that is the arrival under any header.
    let is_instant =
        |text: &str| written_periods(text).is_some_and(|all| all.iter().all(|it| it.is_slot && it.is_instant()));
    if record.text(OpeningHours).is_some_and(is_instant) {
        start_windows = both(start_windows, windows.take());
    }
    let of_day = hours::rota_columns(record, frame.calendar).into_iter().flatten().filter_map(|at| record.field_at(at));
    for field in
        of_day.filter(|it| it.meaning() == VisitDay && YES_OR_NO.find(it.text()).or(ON_DUTY.find(it.text())).is_none())
    {
        if written_periods(field.text()).is_some_and(|all| all.len() > 1) {
            field.refuse::<()>("has more than one time. Give each visit of the day its own row.");
        }
        start_windows = both(start_windows, frame.listed(field));
    }
    [windows, start_windows]
}

/// Each day is read as one day alone would be. All days between two dates of the row read alike.
fn on_days(record: Record, visit: &Visit, is_appointed: bool, frame: Frame) -> Windows {
    let (calendar, whole) = (frame.calendar, [frame.all_day()]);
    let (dates, is_weekly) = turning_days(record, frame);
    let read = |day: u32| {
        let today = calendar.on(day.into());
        let [windows, mut starts] = on_one_day(record, frame.on(&today));
        let start = record.field(FixedStart).filter(|_| is_start_daily(record, visit));
        if let Some(start) = start.and_then(|field| frame.on(&today).instant(field, Edge::Start)) {
            starts = Some(Periods::merged(vec![Period { from: start, to: start }]));
        }
        [windows, starts].map(|periods| periods.map(|periods| shared(&periods, &whole)))
    };
    let (mut known, mut all, mut are_stated) = (HashMap::<_, Windows>::new(), [Vec::new(), Vec::new()], [false; 2]);
    for &day in &visit.days {
        let key = (dates.range(..=i64::from(day)).next_back(), is_weekly.then_some(day % 7));
        for (at, periods) in known.entry(key).or_insert_with(|| read(day)).iter().enumerate() {
            are_stated[at] |= periods.is_some();
            all[at].extend(later_by(periods.as_deref().unwrap_or(&whole), day));
        }
    }
    let [windows, starts] = all.map(Periods::merged);
    let is_always = matches!(windows[..], [Period { from: Time(0), to }] if to >= Time::midnight(calendar.count));
    let is_needed = if are_stated[0] {
        !is_always || record.filled(LISTS[0]).is_some()
    } else {
        !is_always && !are_stated[1] && !is_appointed
    };
    [is_needed.then_some(windows), are_stated[1].then_some(starts)]
}

/// The days from which a row's periods may be others than the day before, and whether they go by the day of the week.
fn turning_days(record: Record, frame: Frame) -> (BTreeSet<i64>, bool) {
    let columns = ENDS.into_iter().chain([Date]).flat_map(|meaning| record.layout.columns(meaning));
    let mut dates: Vec<_> =
        columns.map(|column| Field { record, column }.moment_if_any().and_then(|it| it.date)).collect();
    let mut is_weekly = record.layout.has(&[VisitDay]);
    for (field, days) in timetabled_days(record) {
        match days {
            WrittenDays::Weekly(_) => is_weekly = true,
            WrittenDays::Dates(first, last) => dates.extend([field.date(first), field.date(last)]),
        }
    }
    let days = dates.into_iter().flatten().map(|date| frame.calendar.days_to(Some(date)));
    // A night shift reaches into the next date.
    (days.flat_map(|day| [day - 1, day, day + 1]).collect(), is_weekly)
}

/// Lateness by the minute would soon cost more than leaving a task out, so a due date is charged by the day.
fn by_when(record: Record, visit: &Visit, frame: Frame) -> (Option<Time>, Option<Deadline>) {
    let stated = record.field(LateAfter).and_then(|field| due(field, frame, visit.only_day()));
    let Some((field, moment)) = record.field(Due).and_then(|field| Some((field, field.moment()?))) else {
        return (stated, None);
    };
    let Some(date) = moment.date else {
        if visit.only_day().is_none() {
            field.warn_among("undated", "has no date, so it is taken to be on the last day on which the task may go.");
        }
        return (stated.or(due(field, frame, visit.days.last().copied())), None);
    };
    let day = frame.calendar.days_to(Some(date));
    let is_that_day = visit.is_tied && visit.only_day().map(i64::from) == Some(day);
    let is_timed = moment.time.is_some() && stated.is_none();
    if is_timed && !is_that_day {
        field.warn_among(
            "by the day",
            "is charged for each day late, whatever its time. A column \"late after\" charges for each minute.",
        );
    }
    let cost_per_day = record.field(DelayCost).and_then(Field::cost).unwrap_or(0.0);
    let day = (day as f64).clamp(*limits::DEADLINE.start(), *limits::DEADLINE.end()) as i32;
    let timed = (is_timed && is_that_day).then(|| due(field, frame, None)).flatten();
    (stated.or(timed), frame.calendar.date.map(|_| Deadline { day, cost_per_day }))
}

fn due(field: Field, frame: Frame, day: Option<u32>) -> Option<Time> {
    let due = frame.instant_on(field, Edge::End, day)?;
    if due < Time(0) {
        field.warn("has passed, so the task counts as late from the day's midnight.");
    }
    Some(due.clamp(Time(0), frame.calendar.latest()))
}

/// Gives a cost to each deadline that has none in the sheets, once it is known what values are worth.
pub(super) fn price_deadlines(day: &mut Day, work: &Work) {
    for (task, record) in day.tasks.iter_mut().zip(&work.records) {
        let Some(deadline) = task.deadline.as_mut().filter(|_| record.field(DelayCost).is_none()) else { continue };
        deadline.cost_per_day = (day.weights.served * task.value / DAYS_OF_WORTH).min(*limits::AMOUNT.end());
        record.layout.log.warn(format!(
            "each day past a due date is taken to cost a fifth of the task's value. A column or a \
             setting {:?} can say otherwise.",
            DelayCost.name()
        ));
    }
}
