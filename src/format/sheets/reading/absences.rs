//! Reads when technicians and tasks are unavailable.

use super::appointments::Away;
use super::calendar::{Calendar, moment};
use super::field::Field;
use super::frame::{Frame, later_by, shared, without};
use super::layout::{Layout, records};
use super::moment::Moment;
use super::places::Places;
use super::record::Record;
use super::register::{Found, Register};
use super::tasks::Work;
use super::technicians::Staff;
use crate::format::limits;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{Date, From, Hours, LastDate, To, Weekdays};
use crate::model::{self, Period, Periods, ShiftIndex, TechnicianIndex, Time};

/// Takes the periods out of hours and windows, but for those with a place, which are given back.
pub(super) fn read<'a>(
    layouts: &'a [Layout<'a>],
    calendar: &Calendar,
    staff: &mut Staff,
    work: &mut Work,
    places: &mut Places<'a>,
) -> Vec<Away<'a>> {
    let frame = staff.frame(calendar);
    for record in records(layouts, Kind::TasksUnavailable) {
        let Some(first) = subject(record, &work.ids) else { continue };
        if [From, To, Hours, Date, Weekdays].into_iter().all(|meaning| record.text(meaning).is_none()) {
            record.needed(From, "Write from when and to when the task cannot be done.");
        }
        let of_day = |day: u32| holes(record, frame.on(&calendar.on(day.into())));
        let holes = match calendar.is_several {
            true => {
                let each = (0..calendar.count)
                    .flat_map(|day| later_by(&shared(&of_day(day), &[frame.all_day()]), day).collect::<Vec<_>>());
                Periods::merged(each.filter(|hole| hole.from < hole.to).collect())
            }
            false => of_day(0),
        };
        let always: Vec<Period> =
            later_by(&[frame.all_day()], calendar.count - 1).map(|last| Period { from: Time(0), ..last }).collect();
        for at in work.of_row(first) {
            close(&mut work.list[at], !work.visits[at].mark.is_empty(), &holes, &always, record);
        }
    }
    let mut away = Vec::new();
    for record in records(layouts, Kind::TechniciansUnavailable) {
        let Some(position) = subject(record, &staff.ids) else { continue };
        let is_undated =
            [From, To, Date, LastDate].into_iter().all(|it| moment(record, &[it]).is_none_or(|it| it.date.is_none()));
        if calendar.is_several && is_undated && record.filled(Weekdays).is_none() {
            record.warn("has no date, so it holds on each of the days.");
        }
        let who = &mut staff.list[position];
        let of_shifts = who.shifts.iter_mut().filter_map(|shift| Some((shift.day, shift.hours.as_mut()?)));
        let days: Vec<(u32, &mut Periods)> =
            if calendar.is_several { of_shifts.collect() } else { vec![(0, &mut who.hours)] };
        for (shift, (day, hours)) in days.into_iter().enumerate() {
            let shift = ShiftIndex { technician: TechnicianIndex(position), position: shift };
            for &period in holes(record, frame.on(&calendar.on(day.into()))).iter() {
                if !hours.span().is_some_and(|span| period.from < span.to && period.to > span.from) {
                    continue;
                }
                match places.of(record, None).filter(|_| period != frame.all_day()) {
                    Some(location) => {
                        away.extend(later_by(&[period], day).map(|period| Away { shift, period, location, record }))
                    }
                    None => *hours = cut(hours, period, record),
                }
            }
        }
    }
    away
}

/// Takes periods out of a task's windows. A recurring visit that they rule out is skipped, as for a stay in hospital.
fn close(task: &mut model::Task, recurs: bool, holes: &[Period], always: &[Period], record: Record) {
    let appointed = task.appointment.start.map(|start| Period { from: start, to: start + task.duration });
    let overlaps = |period: Period| holes.iter().any(|hole| period.from < hole.to && period.to > hole.from);
    let is_covered =
        |periods: &Periods| periods.iter().all(|it| holes.iter().any(|hole| hole.from <= it.from && it.to <= hole.to));
    if recurs && appointed.map_or_else(|| task.start_windows.iter().chain(&task.windows).any(is_covered), overlaps) {
        task.skip = true;
        return record.warn("rules out a recurring visit, which is skipped.");
    }
    if appointed.is_some_and(overlaps) {
        record.refuse::<()>("the task has a fixed start that falls in this period. Change one of the two.");
    }
    for &hole in holes {
        task.windows = Some(cut(task.windows.as_deref().unwrap_or(always), hole, record));
    }
}

/// The position of whom or what a row is about. The absences of those who are not in the day go with them.
fn subject(record: Record, ids: &Register) -> Option<usize> {
    let field = record.needed(record.layout.kind.subject().0, "Write its id.")?;
    match ids.follow(field, field.text())? {
        Found::At(position) => Some(position),
        _ => None,
    }
}

/// With no times, a row is about whole days: those from its first date to its last, or else every day.
fn holes(record: Record, frame: Frame) -> Periods {
    let has_time = |meaning| moment(record, &[meaning]).is_some_and(|moment| moment.time.is_some());
    let [from, to, date, last_date] = [From, To, Date, LastDate].map(|it| record.field(it).and_then(Field::moment));
    let days = |moment: Option<Moment>| moment?.date.map(|date| frame.calendar.days_to(Some(date)));
    let (first, last) = (days(from).or(days(date)), days(to).or(days(last_date)).or(days(date)));
    if first.zip(last).is_some_and(|(first, last)| last < first) {
        record.refuse::<()>("the period ends before it begins. Correct one of its dates.");
    }
    let is_today = first.is_none_or(|first| first <= 0)
        && last.is_none_or(|last| last >= 0)
        && frame.calendar.other_weekdays(record).is_none();
    let is_timed = has_time(From) || has_time(To) || record.text(Hours).is_some();
    // The small hours of the next day may still be within a night shift, but no open end reaches further.
    let is_near = is_today || first == Some(1) && has_time(From);
    let timed = (is_timed && is_near).then(|| frame.periods(record, [From, To, Hours])).flatten();
    let whole = || Periods::merged(is_today.then_some(frame.all_day()).into_iter().collect());
    let holes = timed.unwrap_or_else(whole);
    Periods::merged(holes.iter().copied().filter(|hole| hole.from < hole.to && hole.to > Time(0)).collect())
}

fn cut(periods: &[Period], hole: Period, record: Record) -> Periods {
    if periods.len() < limits::PERIODS {
        return without(periods, hole);
    }
    record.refuse::<()>(format_args!("one id may have {} unavailable periods. Join some.", limits::PERIODS - 1));
    Periods::merged(periods.to_vec())
}
