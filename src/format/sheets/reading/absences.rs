//! Reads when technicians and tasks are unavailable.

use super::appointments::Away;
use super::calendar::{Calendar, moment};
use super::field::Field;
use super::frame::{Frame, without};
use super::layout::{Layout, records};
use super::moment::Moment;
use super::places::Places;
use super::record::Record;
use super::register::{Found, Register};
use super::tasks::Work;
use super::technicians::Staff;
use crate::format::limits;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{Date, From, Hours, LastDate, To};
use crate::model::{Period, Periods, TechnicianIndex, Time};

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
        let Some(task) = subject(record, &work.ids).map(|position| &mut work.list[position]) else { continue };
        if [From, To, Hours, Date].into_iter().all(|meaning| record.text(meaning).is_none()) {
            record.needed(From, "Write from when and to when the task cannot be done.");
        }
        for &hole in holes(record, frame).iter() {
            let open = task.windows.as_deref().map_or(vec![frame.all_day()], <[Period]>::to_vec);
            task.windows = Some(cut(&open, hole, record));
            if task.appointment.start.is_some_and(|start| start < hole.to && start + task.duration > hole.from) {
                record.refuse::<()>("the task has a fixed start that falls in this period. Change one of the two.");
            }
        }
    }

    let mut away = Vec::new();
    for record in records(layouts, Kind::TechniciansUnavailable) {
        let Some(position) = subject(record, &staff.ids) else { continue };
        let who = &mut staff.list[position];
        for &period in holes(record, frame).iter() {
            if !who.hours.span().is_some_and(|span| period.from < span.to && period.to > span.from) {
                continue;
            }
            match places.of(record, None).filter(|_| period != frame.all_day()) {
                Some(location) => away.push(Away { technician: TechnicianIndex(position), period, location, record }),
                None => who.hours = cut(&who.hours, period, record),
            }
        }
    }
    away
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
    let is_today = first.is_none_or(|first| first <= 0) && last.is_none_or(|last| last >= 0);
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
