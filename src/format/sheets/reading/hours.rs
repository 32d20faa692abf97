//! Reads when a technician works: their shifts, less their leave.

use super::calendar::{Calendar, Edge, Timed};
use super::field::Field;
use super::frame::{Frame, shared, without};
use super::moment::DAY;
use super::record::Record;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::header::RotaDay;
use crate::format::sheets::value::words::{LIKELY_OFF, ON_DUTY, YES_OR_NO};
use crate::format::sheets::value::{Clock, DAYTIME, WrittenPeriod, date_ranges, periods, weekdays};
use crate::model::{self, Period, Periods, Time};

/// A shift that ends before it starts ends on the next day, if that makes it no longer than this.
const LONGEST_NIGHT: model::Duration = model::Duration(16 * 3600);

/// The hours of a row of technicians or of shifts. They are empty for someone who is off.
pub(super) fn of(record: Record, calendar: &Calendar) -> Periods {
    let columns = rota_columns(record, calendar);
    let rota: Vec<Field> = columns.iter().flatten().filter_map(|&at| record.field_at(at)).collect();
    if is_off(record, &rota, calendar) {
        return Periods::default();
    }
    let hours = match rota[..] {
        [] if calendar.is_several && columns.is_some() => {
            let is_open = is_rota_silent(record, calendar) || !record.layout.has_rota_of_ticks;
            let has_own = |meaning| record.filled(meaning).is_some();
            let is_usual = is_open && !calendar.is_weekend() && (has_own(Start) || has_own(Hours));
            if is_usual {
                record.warn("works their usual hours on each weekday for which the rota says nothing.");
            }
            is_usual.then(|| usual(record, calendar)).flatten()
        }
        [] if columns.is_some() => {
            record.warn("has no hours in the rota for this day.");
            None
        }
        [start, end] if says(&start).is_none() && periods(start.text()).is_none() => {
            between(start, end, calendar).map(|it| vec![it])
        }
        [first, ..] if says(&first).is_none() => {
            rota.iter().map(|&field| listed(field, calendar)).collect::<Option<Vec<_>>>().map(|it| it.concat())
        }
        _ => usual(record, calendar),
    };
    Periods::merged(hours.unwrap_or_default())
}

/// The columns of a rota that are about the day. None: there is no rota, or the day is not known.
pub(super) fn rota_columns(record: Record, calendar: &Calendar) -> Option<Vec<usize>> {
    let is_today = |&(column, day): &(usize, Option<RotaDay>)| {
        let is_today = match day {
            Some(RotaDay::Weekdays(days)) => calendar.is_among(days)?,
            Some(RotaDay::Date(date)) => Some(calendar.date?) == Field { record, column }.date(date),
            None => true,
        };
        Some((column, is_today))
    };
    let known: Vec<_> = record.layout.rota().iter().filter_map(is_today).collect();
    (!known.is_empty()).then(|| known.into_iter().filter_map(|(at, is_today)| is_today.then_some(at)).collect())
}

pub(super) fn is_rota_silent(record: Record, calendar: &Calendar) -> bool {
    rota_columns(record, calendar).is_some_and(|columns| columns.is_empty())
}

/// A row says so in a column for it, in place of its hours, or in the day's cells of its `rota`.
pub(super) fn is_off(record: Record, rota: &[Field], calendar: &Calendar) -> bool {
    let shift = [Start, Hours].into_iter().filter_map(|meaning| record.field(meaning)).filter(|it| it.text().len() > 2);
    let is_off = |field: &Field| {
        says(field) == Some(false) || field.meaning() == Start && LIKELY_OFF.find(field.text()).is_some()
    };
    let off = record.field(Status).into_iter().chain(rota.iter().copied()).chain(shift).find(is_off);
    let off = off.or_else(|| calendar.other_weekdays(record));
    match off {
        Some(field) if !calendar.is_several => field.warn("means that they do not work today."),
        // Days off are what a rota is for.
        Some(field) if field.meaning() != Rota && record.filled(Date).or(record.filled(Weekdays)).is_none() => {
            field.warn("means that they work on none of the days.")
        }
        _ => {}
    }
    off.is_some()
}

/// Whether a cell says that they work, if it says only that.
fn says(field: &Field) -> Option<bool> {
    ON_DUTY.find(field.text()).or(YES_OR_NO.find(field.text()))
}

/// Whether a row has any cell that gives hours.
pub(super) fn are_given(record: Record) -> bool {
    [Start, End, Hours, Rota].into_iter().any(|meaning| record.text(meaning).is_some())
}

fn usual(record: Record, calendar: &Calendar) -> Option<Vec<Period>> {
    let lists = record.series([Hours], false).into_iter().flatten().flatten().collect::<Vec<_>>();
    let has_own_ends = !record.series([Start, End], false).is_empty();
    let lists = if lists.is_empty() && !has_own_ends { record.fields(Hours).collect() } else { lists };
    let listed = lists.iter().map(|&field| listed(field, calendar)).collect::<Option<Vec<_>>>().map(|all| all.concat());
    if !lists.is_empty() && !has_own_ends {
        let most = record.field(ShiftLength).and_then(Field::duration);
        let first = listed.as_ref()?.first()?.from;
        return listed.map(|all| {
            most.map_or(all.clone(), |most| shared(&all, &[Period { from: first, to: first + most }]).to_vec())
        });
    }
    let advice = "Write a time, or \"off\" as the start of someone who does not work.";
    let start = record.needed(Start, advice);
    let mut shifts = vec![match record.field(ShiftLength).filter(|_| record.text(End).is_none()) {
        Some(length) => {
            let from = time(start?, calendar)?.time;
            shift(from, from + length.duration()?, length)?
        }
        None => record.needed(End, advice).and_then(|end| between(start?, end, calendar))?,
    }];
    for ends in record.series([Start, End], false).into_iter().skip(1) {
        shifts.push(match ends {
            [Some(start), Some(end)] => later(between(start, end, calendar)?, shifts.last()),
            [start, end] => start.or(end)?.refuse("is only one end of a shift. Give the other too.")?,
        });
    }
    Some(listed.filter(|all| !all.is_empty()).map_or(shifts.clone(), |listed| shared(&listed, &shifts).to_vec()))
}

fn listed(field: Field, calendar: &Calendar) -> Option<Vec<Period>> {
    let ends = |period: WrittenPeriod| Some(period.within(DAYTIME)).and_then(|(from, to)| from.zip(to));
    let timetabled = || calendar.timetabled(field)?.0.into_iter().map(ends).collect();
    let written = periods(field.text())
        .or_else(timetabled)
        .or_else(|| field.refuse("is not a shift. Write it as in 8:00-17:00."))?;
    let mut shifts: Vec<Period> = Vec::new();
    for (from, to) in written {
        shifts.push(later(shift(from, to, field)?, shifts.last()));
    }
    Some(shifts)
}

/// The second half of a night is written with the hours of the next morning.
fn later(shift: Period, last: Option<&Period>) -> Period {
    let is_later =
        last.is_some_and(|last| shift.to < last.to && shift.from + DAY - last.to < model::Duration(4 * 3600));
    if is_later && shift.to + DAY <= Time::TWO_WEEKS {
        Period { from: shift.from + DAY, to: shift.to + DAY }
    } else {
        shift
    }
}

fn time(field: Field, calendar: &Calendar) -> Option<Timed> {
    match field.moment()?.time {
        Some(_) => calendar.time(field, Edge::Start),
        None => field.refuse("is a date without a time."),
    }
}

/// Bare hours are read as in the daytime, but `8:00` to `5:00` may be a slip.
fn between(start: Field, end: Field, calendar: &Calendar) -> Option<Period> {
    let (from, to) = time(start, calendar).zip(time(end, calendar))?;
    let clock = |timed: Timed| Some(timed.clock.filter(|clock| clock.is_bare()).unwrap_or(Clock::exactly(timed.time)));
    let meant = WrittenPeriod::between(clock(from), clock(to)).within(DAYTIME);
    shift(from.moved(meant.0, start).time, to.moved(meant.1, end).time, end)
}

fn shift(from: Time, end: Time, field: Field) -> Option<Period> {
    match if end < from { end + DAY } else { end } {
        to if to <= from || end < from && to - from > LONGEST_NIGHT => field.refuse(format_args!(
            "is not after the start, {from}, and a shift that ends on the next day lasts at most 16 hours. Correct one."
        )),
        to if to > Time::TWO_WEEKS || from < Time(0) => field.refuse("is more than 14 days away."),
        to => Some(Period { from, to }),
    }
}

/// Takes out the leave that stands beside a name.
pub(super) fn less_leave(mut hours: Periods, record: Record, calendar: &Calendar) -> Periods {
    let frame = Frame::new(calendar, hours.span().into_iter());
    let listed = record.fields(Leave).map(|field| (field, listed_leave(field, frame)));
    let spans = record.series([LeaveFrom, LeaveTo], false).into_iter();
    let spans = spans.filter_map(|[from, to]| Some((from.or(to)?, leave_between(from, to, frame).map(|it| vec![it]))));
    for (field, holes) in listed.chain(spans) {
        let left = holes.into_iter().flatten().fold(hours.clone(), |hours, hole| without(&hours, hole));
        if left != hours {
            field.warn(if calendar.is_several && YES_OR_NO.find(field.text()).is_some() {
                "has no dates, so they work on none of the days."
            } else if left.is_empty() && !calendar.is_several {
                "means that they do not work today."
            } else {
                "is taken out of their hours."
            });
        }
        hours = left;
    }
    hours
}

fn listed_leave(field: Field, frame: Frame) -> Option<Vec<Period>> {
    let by_date = || {
        let (today, ranges) = (frame.calendar.date, date_ranges(field.text())?);
        Some(
            ranges
                .into_iter()
                .any(|(first, last)| today.is_some() && field.date(first) <= today && today <= field.date(last)),
        )
    };
    let by_weekday = || Some(frame.calendar.is_among(weekdays(field.text())?) == Some(true));
    match YES_OR_NO.find(field.text()).or_else(by_date).or_else(by_weekday) {
        Some(is_away) => is_away.then(|| vec![frame.all_day()]),
        None => Some(frame.listed(field).map_or(vec![frame.all_day()], |periods| periods.to_vec())),
    }
}

fn leave_between(from: Option<Field>, to: Option<Field>, frame: Frame) -> Option<Period> {
    let moments = [from, to].map(|field| field.and_then(Field::moment));
    if moments.iter().flatten().any(|it| it.date.is_some()) && frame.calendar.date.is_none() {
        return None;
    }
    let [start, end] = [(from, Edge::Start), (to, Edge::End)].map(|(field, edge)| frame.instant(field?, edge));
    if start.zip(end).is_some_and(|(start, end)| end < start) {
        return to?.refuse(format_args!("is before the start, {:?}. Correct one, or swap the two.", from?.text()));
    }
    // A day of leave takes the whole of the shift that begins on it, and none of the night before.
    let is_whole = |edge: usize| moments[edge].is_none_or(|it| it.time.is_none());
    let (from, to) = (start.unwrap_or(Time(0)), end.unwrap_or(Time::TWO_WEEKS));
    let is_today = to > Time(0) && (!is_whole(0) || from < Time(DAY.0));
    is_today.then(|| Period { from, to: if is_whole(1) { Time::TWO_WEEKS } else { to } })
}
