//! Reads a technician's shifts, where several days are planned.
//!
//! Each day is read as one day alone would be. A shift states all of its terms until [`finish`] gives the technician
//! the usual ones.

use std::collections::{BTreeMap, HashMap};

use super::calendar::{Calendar, Edge};
use super::field::Field;
use super::frame::Frame;
use super::log::Log;
use super::record::Record;
use super::technicians::Shared;
use super::weekends::Weekends;
use super::workday::Workday;
use super::{breaks, hours};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::ON_LEAVE;
use crate::format::sheets::value::{timetable, weekdays};
use crate::model::{self, Day, Period, Shift, Time};

/// What holds for a person, and so cannot differ between their rows.
#[rustfmt::skip]
const OF_A_PERSON: &[Meaning] = &[
    Capacity, Pace, Profile, Speed, MaxTasks, MaxDriving, MaxDistance, CostPerHour, CostPerKm, Contracted, MaxDuty,
    Commute, WeeklyContracted, WeeklyMaxDuty, OffFrom, OffUntil, Locked,
];

/// The rows of each person. Over several days, someone may have one for each date or for some days of the week.
pub(super) fn people<'a>(rows: Vec<Record<'a>>, calendar: &Calendar) -> Vec<Vec<Record<'a>>> {
    let (mut people, mut positions) = (Vec::<Vec<Record>>::new(), HashMap::new());
    for row in rows {
        let position = match calendar.is_several && names_days(row, calendar) {
            true => *positions.entry([Id, Name, FirstName].map(|it| row.text(it))).or_insert(people.len()),
            false => people.len(),
        };
        people.resize_with(people.len().max(position + 1), Vec::new);
        people[position].push(row);
    }
    people
}

/// Whether a row says on which days it holds.
fn names_days(row: Record, calendar: &Calendar) -> bool {
    calendar.span(row).0.is_some() || row.filled(Weekdays).is_some()
}

pub(super) struct Rota<'a> {
    /// The technician's own row, or the first of them.
    pub(super) record: Record<'a>,
    /// The rows that give their hours, each with its day if it has a date. None: their own row does.
    rows: Option<Vec<(Option<i64>, Record<'a>)>>,
    /// Those rows are their own, and not those of a table of shifts.
    are_rows_own: bool,
    /// For each calendar week, the hours that they would work if all of it were planned and they had no leave.
    pub(super) full_weeks: Vec<model::Duration>,
}

impl<'a> Rota<'a> {
    /// Gives a technician their shifts. `listed` are their rows in a table of shifts.
    pub(super) fn read(
        who: &mut model::Technician,
        own: &[Record<'a>],
        listed: Option<Vec<Record<'a>>>,
        weekends: &Weekends,
        shared: &mut Shared<'a>,
    ) -> Self {
        let (record, calendar) = (own[0], shared.calendar);
        let are_rows_own = listed.is_none() && names_days(record, calendar);
        let dated = |row: Record<'a>| {
            row.field(Date).map(Field::moment);
            (calendar.span(row).0.filter(|_| calendar.date.is_some()).map(|date| calendar.days_to(Some(date))), row)
        };
        let rows = listed.or(are_rows_own.then(|| own.to_vec())).map(|rows| rows.into_iter().map(dated).collect());
        let mut rota = Self { record, rows, are_rows_own, full_weeks: Vec::new() };
        warn_of_differences(own);
        let has_rota = rota.says_which_days(calendar);
        let is_off = |day: i64| !has_rota && weekends.is_off(day, calendar, record.layout.log);
        for day in (0..calendar.count).filter(|&day| !is_off(day.into())) {
            for rows in rota.routes(day.into(), calendar) {
                let shift = rota.shift(who, day, rows.as_deref(), shared);
                who.shifts.extend(shift);
            }
        }
        who.shifts.sort_by_key(span);
        for pair in who.shifts.windows(2).filter(|pair| span(&pair[1]).from < span(&pair[0]).to) {
            let [one, other] = [0, 1].map(|at| calendar.name(pair[at].day.into()));
            record
                .refuse::<()>(format_args!("their shift of {one} runs into that of {other}. Shorten one of the two."));
        }
        if who.shifts.iter().any(|shift| span(shift).to > Time::LATEST + model::Duration::DAY) {
            record.refuse::<()>("one of their shifts ends more than 35 days after the first day. Shorten it.");
        }
        match who.shifts.first() {
            Some(first) => who.hours = first.hours.clone().unwrap_or_default(),
            None => record.warn("has no shift on any of the days."),
        }
        if record.filled(WeeklyContracted).or(record.filled(WeeklyMaxDuty)).is_some() {
            let full_week = |monday| rota.full_week(monday, is_off, calendar, who.cost_per_hour);
            rota.full_weeks = calendar.mondays().map(full_week).collect();
        }
        (who.off_from, who.off_until) = time_off(record, Frame::new(calendar, who.hours.span().into_iter())).unzip();
        who.off_until = who.off_until.filter(|&until| until < Time::LATEST);
        rota
    }

    fn says_which_days(&self, calendar: &Calendar) -> bool {
        let says = |row: Record| {
            names_days(row, calendar)
                || row.filled(Meaning::Rota).is_some()
                || row.text(Hours).and_then(timetable).is_some()
        };
        self.rows.as_ref().map_or_else(|| says(self.record), |rows| rows.iter().any(|&(_, row)| says(row)))
    }

    /// The rows of each of a day's routes. Rows with no number of their own are parts of one.
    fn routes(&self, day: i64, calendar: &Calendar) -> Vec<Option<Vec<Record<'a>>>> {
        let Some(rows) = &self.rows else { return vec![None] };
        let (today, mut routes) = (calendar.on(day), BTreeMap::<_, Vec<_>>::new());
        let holds = |&&(own, row): &&(Option<i64>, Record)| {
            own.is_none_or(|own| own == day) && today.other_weekdays(row).is_none()
        };
        // A row for a date takes the place of those for every week.
        let has_dated = rows.iter().any(|&(own, _)| own == Some(day));
        for &(_, row) in rows.iter().filter(holds).filter(|(own, _)| own.is_some() == has_dated) {
            routes.entry(row.text(RouteNumber)).or_default().push(row);
        }
        routes.into_values().map(Some).collect()
    }

    /// The row that says what holds for the person on a day.
    fn person(&self, rows: Option<&[Record<'a>]>) -> Record<'a> {
        rows.and_then(<[Record]>::first).copied().filter(|_| self.are_rows_own).unwrap_or(self.record)
    }

    fn shift(
        &self,
        who: &model::Technician,
        day: u32,
        rows: Option<&[Record<'a>]>,
        shared: &mut Shared<'a>,
    ) -> Option<Shift> {
        let (today, person) = (shared.calendar.on(day.into()), self.person(rows));
        let Workday { hours, breaks, overtime } = Workday::read(person, rows, &today, who.cost_per_hour);
        let hours = Some(hours::less_leave(hours, person, &today)).filter(|hours| !hours.is_empty())?;
        let (mut start, mut end, mut fixed_cost, mut territories) = (who.start, who.end, who.fixed_cost, None);
        for &row in rows.into_iter().flatten() {
            if let Some(base) = shared.places.of(row, None) {
                (start, end) = (Some(base), if self.record.filled(EndSite).is_some() { end } else { Some(base) });
            }
            if row.filled(EndSite).or(row.filled(EndLatitude)).is_some() {
                end = shared.places.end_of(row, start);
            }
            fixed_cost = row.field(FixedCost).and_then(Field::sum).unwrap_or(fixed_cost);
            shared.territories.add(row, &mut territories);
        }
        Some(Shift {
            day,
            hours: Some(hours),
            start,
            end,
            breaks: Some(breaks),
            overtime,
            fixed_cost: Some(fixed_cost),
            territories,
        })
    }

    /// A day of leave in the rota, and a working day that it does not reach, count as long as their other days are.
    fn full_week(&self, monday: i64, is_off: impl Fn(i64) -> bool, calendar: &Calendar, wage: f64) -> model::Duration {
        let (mut known, mut unknown) = (Vec::new(), 0);
        for day in (monday..monday + 7).filter(|&day| !is_off(day)) {
            let today = calendar.on(day);
            let is_weekly =
                |field: Field| weekdays(field.text()).is_some_and(|days| today.is_among(days) == Some(true));
            if self.record.fields(Leave).any(is_weekly) {
                continue;
            }
            let routes = self.routes(day, calendar);
            let read = |rows: &Option<Vec<Record<'a>>>| {
                Workday::read(self.person(rows.as_deref()), rows.as_deref(), &today, wage)
            };
            let length: model::Duration = routes.iter().map(|rows| read(rows).hours.length()).sum();
            let mut rows = routes.iter().flat_map(|rows| rows.clone().unwrap_or(vec![self.record]));
            let is_unreached = || {
                let is_dated = self.rows.iter().flatten().any(|(day, _)| day.is_some());
                is_dated && routes.is_empty() && !self.is_listed(day, calendar)
            };
            if length.0 > 0 {
                known.push(length.0);
            } else if rows
                .any(|row| is_on_leave(row, &today) || hours::is_rota_silent(row, &today) && !today.is_weekend())
                || is_unreached() && !today.is_weekend()
            {
                unknown += 1;
            }
        }
        let sum: i64 = known.iter().sum();
        model::Duration(sum + unknown * sum / known.len().max(1) as i64)
    }

    /// Whether the rows with dates reach a day, so that someone without one there is off.
    fn is_listed(&self, day: i64, calendar: &Calendar) -> bool {
        // Their own rows of other days were skipped.
        let is_kept = !self.are_rows_own || (0..calendar.count.into()).contains(&day);
        is_kept && calendar.on(day).date.is_some_and(|date| calendar.rota_reaches(date))
    }
}

/// Whether a row's cell for the day gives leave or sickness, and not a day of rest.
fn is_on_leave(row: Record, today: &Calendar) -> bool {
    let of_day = [Status, Start, Hours].into_iter().flat_map(|meaning| row.layout.columns(meaning));
    let mut columns = hours::rota_columns(row, today).into_iter().flatten().chain(of_day);
    columns.any(|at| ON_LEAVE.find_within(row.row().text(at)).is_some())
}

fn warn_of_differences(rows: &[Record]) {
    for &meaning in OF_A_PERSON {
        let others = rows[1..].iter().filter_map(|row| row.field(meaning));
        for field in others.filter(|field| Some(field.text()) != rows[0].text(meaning)) {
            field.warn_among("differs", "differs from their first row, which holds for all the days.");
        }
    }
}

/// From when and until when they are off. A time with no date and no end is about the first day alone.
fn time_off(record: Record, frame: Frame) -> Option<(Time, Time)> {
    let [from, until] = [OffFrom, OffUntil].map(|meaning| record.field(meaning));
    let is_dated = from.or(until)?.moment()?.date.is_some();
    let start = from.map_or(Some(Time(0)), |field| frame.instant(field, Edge::Start))?;
    let end = match until {
        Some(field) => Some(frame.instant(field, Edge::End)?)
            .filter(|&end| from.is_none() || start <= end)
            .or_else(|| field.refuse("is before the time from which they are off. Correct one."))?,
        None if is_dated => Time::LATEST,
        None => Time::midnight(1).max(start),
    };
    (end > Time(0)).then(|| (start.clamp(Time(0), Time::LATEST), end.min(Time::LATEST)))
}

/// From the beginning of a shift's hours to their end, counted from the first day.
fn span(shift: &Shift) -> Period {
    let own = shift.hours.as_ref().and_then(|hours| hours.span()).unwrap_or(Period { from: Time(0), to: Time(0) });
    let [from, to] = [own.from, own.to].map(|time| Time(Time::midnight(shift.day).0 + time.0));
    Period { from, to }
}

/// Takes back what each shift leaves to its technician, once they have their territories.
pub(super) fn state_in_full(who: &mut model::Technician) {
    if !who.shifts.is_empty() {
        let territories = who.territories.take();
        who.shifts.iter_mut().for_each(|shift| shift.territories = shift.territories.take().or(territories.clone()));
        (who.start, who.end) = (None, None);
    }
}

/// Drops the shifts and breaks that absences have ruled out, and leaves in each shift only what is not usual.
pub(super) fn finish(day: &mut Day, calendar: &Calendar, log: &Log) {
    for who in &mut day.technicians {
        let shifts = &mut who.shifts;
        let mut lost = Vec::new();
        for shift in shifts.iter_mut() {
            let Some((hours, breaks)) = shift.hours.as_ref().and_then(|it| it.span()).zip(shift.breaks.as_mut()) else {
                continue;
            };
            let count = breaks.len();
            breaks.retain(|rest| breaks::fits(rest, hours));
            lost.extend((breaks.len() < count).then(|| calendar.name(shift.day.into())));
        }
        // Someone who is away on all the days keeps their bases.
        if let Some(first) = shifts.first().filter(|_| shifts.iter().all(|it| span(it).from == span(it).to)) {
            (who.start, who.end, who.territories) = (first.start, first.end, first.territories.clone());
        }
        shifts.retain(|shift| shift.hours.as_ref().is_some_and(|hours| !hours.is_empty()));
        who.hours = usual(shifts, |shift| &mut shift.hours).unwrap_or_default();
        if shifts.is_empty() {
            shifts.push(Shift::absent());
            continue;
        }
        who.start = usual(shifts, |shift| &mut shift.start);
        who.end = usual(shifts, |shift| &mut shift.end);
        who.overtime = usual(shifts, |shift| &mut shift.overtime);
        who.fixed_cost = usual(shifts, |shift| &mut shift.fixed_cost).unwrap_or(0.0);
        who.territories = usual(shifts, |shift| &mut shift.territories);
        // The usual breaks must suit the usual hours.
        who.breaks =
            shifts.iter().find(|shift| shift.hours.is_none()).and_then(|it| it.breaks.clone()).unwrap_or_default();
        for shift in shifts {
            let hours = shift.hours.as_ref().unwrap_or(&who.hours).span();
            let inherited = who.breaks.iter().filter(|rest| hours.is_some_and(|hours| rest.fits(hours)));
            shift.breaks.take_if(|own| own.iter().eq(inherited));
        }
        if !lost.is_empty() {
            log.warn(format!(
                "technician {:?} does not work at the time of a break on {}, and so does not take it.",
                who.label(),
                lost.join(", ")
            ));
        }
    }
    day.resolve_shifts();
    let worked: Vec<u32> =
        day.shifts().filter(|&shift| !day[shift].hours.is_empty()).map(|it| day.day_of(it)).collect();
    let idle = (0..calendar.count).filter(|&at| !worked.contains(&at) && !calendar.on(at.into()).is_weekend());
    let idle: Vec<String> = idle.map(|at| calendar.name(at.into())).collect();
    if !idle.is_empty() {
        log.warn(format!("nobody works on {}.", idle.join(", ")));
    }
}

/// The commonest value of a term, which is taken out of the shifts that have it. A shift cannot say that it lacks a
/// term, so there is none unless all have one.
fn usual<T: Clone + PartialEq>(shifts: &mut [Shift], term: fn(&mut Shift) -> &mut Option<T>) -> Option<T> {
    let all: Vec<T> = shifts.iter_mut().map(|shift| term(shift).clone()).collect::<Option<_>>()?;
    let usual = all.iter().rev().max_by_key(|&one| all.iter().filter(|&other| other == one).count())?;
    shifts.iter_mut().for_each(|shift| _ = term(shift).take_if(|own| own == usual));
    Some(usual.clone())
}
