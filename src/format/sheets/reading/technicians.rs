//! Reads technicians.

use std::collections::{BTreeMap, HashSet};

use chrono::WeekdaySet;

use super::calendar::{Calendar, Edge};
use super::field::Field;
use super::frame::Frame;
use super::layout::{Layout, records};
use super::loads::Loads;
use super::places::Places;
use super::profiles::Profiles;
use super::record::Record;
use super::register::{Found, Register};
use super::rota::{self, Rota};
use super::skills::Skills;
use super::territories;
use super::weekends::Weekends;
use super::workday::Workday;
use super::{hours, rates, terms};
use crate::format::crew::DEFAULT_PACE;
use crate::format::limits;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::*;
use crate::model::{self, Periods, Time};

pub(super) struct Staff<'a> {
    pub(super) list: Vec<model::Technician>,
    pub(super) ids: Register<'a>,
    pub(super) has_rates: bool,
    /// Where several days are planned, that of each technician.
    pub(super) rotas: Vec<Rota<'a>>,
}

/// What the readers of technicians and of tasks share.
pub(super) struct Shared<'a> {
    pub(super) calendar: &'a Calendar,
    pub(super) places: Places<'a>,
    pub(super) skills: Skills,
    pub(super) territories: territories::Territories,
    pub(super) profiles: Profiles,
    pub(super) loads: Loads,
}

impl<'a> Staff<'a> {
    pub(super) fn read(layouts: &'a [Layout<'a>], shared: &mut Shared<'a>) -> Self {
        let mut staff = Self {
            list: Vec::new(),
            ids: Register::new("technician"),
            has_rates: rates::are_given(layouts),
            rotas: Vec::new(),
        };
        for layout in layouts.iter().filter(|layout| layout.kind == Kind::Technicians) {
            layout.set_aside().for_each(|record| staff.ids.pass(record, Found::SetAside));
            if layout.rows.is_empty() && layout.set_aside().next().is_none() {
                layout.warn("it lists no technician.");
            }
        }
        let (others, today): (Vec<_>, Vec<_>) =
            records(layouts, Kind::Technicians).partition(|&record| shared.calendar.other_date(record).is_some());
        for record in others {
            record.warn("is a shift of another day, and is skipped.");
            staff.ids.pass(record, Found::LaterDay);
        }
        let people = rota::people(today, shared.calendar);
        let today: Vec<Record> = people.iter().map(|rows| rows[0]).collect();
        let mut seen = HashSet::new();
        let has_namesakes = !today.iter().all(|record| seen.insert(record.id()));
        let names: Vec<_> = today.iter().map(|&record| identity(record, has_namesakes)).collect();
        for (position, (&record, (id, name))) in
            today.iter().zip(&names).enumerate().filter(|(_, (_, (id, _)))| !id.is_empty())
        {
            staff.ids.declare(id, name.as_deref(), position, record);
        }
        for repeated in staff.rows_about(layouts, Kind::TechnicianDetails).into_values() {
            let twice = repeated.windows(2).filter(|pair| pair[0].layout.position == pair[1].layout.position);
            twice.for_each(|pair| {
                _ = pair[1].refuse::<()>("the technician has a row here already. Keep one of the two.")
            });
        }
        let mut shifts = staff.rows_about(layouts, Kind::Shifts);
        let (has_table, weekends) = (layouts.iter().any(|it| it.kind == Kind::Shifts), Weekends::new(layouts));
        for (position, (own, identity)) in people.into_iter().zip(names).enumerate() {
            let rows = shifts.remove(&position).or((has_table && !hours::are_given(own[0])).then(Vec::new));
            let mut who = technician(own[0], identity, shared);
            if shared.calendar.is_several {
                own[1..].iter().for_each(|&row| shared.skills.add(row, shared.calendar, &mut who.skills));
                staff.rotas.push(Rota::read(&mut who, &own, rows, &weekends, shared));
            } else {
                work_one_day(&mut who, own[0], rows, shared.calendar);
            }
            staff.list.push(who);
        }
        for (position, records) in staff.rows_about(layouts, Kind::Skills) {
            records
                .into_iter()
                .for_each(|record| shared.skills.add(record, shared.calendar, &mut staff.list[position].skills));
        }
        staff.add_territories(layouts, &today, &mut shared.territories);
        staff
    }

    /// `rows` are the technicians' own. A row of a table of territories may name several of them.
    fn add_territories(
        &mut self,
        layouts: &'a [Layout<'a>],
        rows: &[Record<'a>],
        known: &mut territories::Territories,
    ) {
        let mut all: Vec<Vec<Record>> = rows.iter().map(|&record| vec![record]).collect();
        for record in records(layouts, Kind::Territories) {
            let Some(field) = record.needed(Technician, "Write their id or name.") else { continue };
            for name in self.ids.listed(field.text()) {
                if let Some(Found::At(position)) = self.ids.follow(field, name) {
                    all[position].push(record);
                }
            }
        }
        let is_listed = |rows: &Vec<Record>| rows.iter().any(|record| record.text(Territories).is_some());
        let is_anyone_listed = all.iter().any(is_listed);
        for (who, rows) in self.list.iter_mut().zip(&all) {
            rows.iter().for_each(|&record| known.add(record, &mut who.territories));
            if is_anyone_listed && !is_listed(rows) {
                rows[0].warn("has no territories, and so may work in any.");
            }
        }
    }

    pub(super) fn frame<'c>(&self, calendar: &'c Calendar) -> Frame<'c> {
        let shifts = self.list.iter().flat_map(|who| &who.shifts).filter_map(|shift| shift.hours.as_ref());
        Frame::new(calendar, self.list.iter().map(|who| &who.hours).chain(shifts).filter_map(|hours| hours.span()))
    }

    /// The days of the week on which anyone works. Of those that are not planned, Monday to Friday count.
    pub(super) fn weekdays_worked(&self, calendar: &Calendar) -> WeekdaySet {
        let planned = self.list.iter().flat_map(|who| &who.shifts).map(|shift| i64::from(shift.day));
        let others = (calendar.count.into()..7).filter(|&day| !calendar.on(day).is_weekend());
        planned.chain(others).map(|day| calendar.weekday_on(day)).collect()
    }

    /// The rows of the tables of a kind, by the position of the technician that each is about.
    pub(super) fn rows_about(&self, layouts: &'a [Layout<'a>], kind: Kind) -> BTreeMap<usize, Vec<Record<'a>>> {
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        for record in records(layouts, kind).filter(|record| record.layout.has(&[Technician])) {
            let field = record.needed(Technician, "Write their id or name.");
            if let Some(Found::At(position)) = field.and_then(|field| self.ids.follow(field, field.text())) {
                rows.entry(position).or_default().push(record);
            }
        }
        rows
    }
}

/// A technician's id and name. Where last names serve as ids and two are alike, the whole names do.
fn identity(record: Record, has_namesakes: bool) -> (String, Option<String>) {
    let [id, name, first] = [Id, Name, FirstName].map(|meaning| record.field(meaning).map(Field::text));
    let is_last_name = record.filled(Id).is_some_and(|at| record.layout.says(at, "name"));
    let whole = first
        .map(|first| name.or(id.filter(|_| is_last_name)).map_or(first.to_owned(), |last| format!("{first} {last}")));
    match (id.filter(|_| !(has_namesakes && is_last_name && whole.is_some())), whole.or(name.map(str::to_owned))) {
        (Some(id), name) => (id.to_owned(), name),
        (None, Some(name)) => (name, None),
        (None, None) => (
            record.needed(Id, "Give each technician an id or a name.").map(|_| String::new()).unwrap_or_default(),
            None,
        ),
    }
}

/// `shifts` are their rows in a table of shifts, which then gives their hours.
fn work_one_day(who: &mut model::Technician, record: Record, shifts: Option<Vec<Record>>, calendar: &Calendar) {
    let is_today = |&shift: &Record| calendar.other_date(shift).is_none() && calendar.other_weekdays(shift).is_none();
    let shifts: Option<Vec<Record>> = shifts.map(|all| all.into_iter().filter(is_today).collect());
    let Workday { hours, breaks, overtime } = Workday::read(record, shifts.as_deref(), calendar, who.cost_per_hour);
    if shifts.is_some_and(|shifts| shifts.is_empty()) {
        record.warn("has no shift on this day.");
    }
    let frame = Frame::new(calendar, hours.span().into_iter());
    let off_from = record.field(OffFrom).and_then(|it| frame.instant(it, Edge::Start));
    who.off_from = off_from.map(|it| it.clamp(Time(0), Time::TWO_WEEKS));
    who.contracted = model::DutyTotals::over_all(terms::contracted(record, &hours).filter(|hours| hours.0 > 0));
    (who.hours, who.breaks, who.overtime) = (hours::less_leave(hours, record, calendar), breaks, overtime);
}

/// A technician with all that does not depend on the day, and no hours yet.
fn technician<'a>(
    record: Record<'a>,
    (id, name): (String, Option<String>),
    shared: &mut Shared<'a>,
) -> model::Technician {
    let calendar = shared.calendar;
    record.field(Date).map(Field::moment);
    let start = shared.places.of(record, None);
    if start.is_none() {
        record.warn("has no place, and so starts at their first task.");
    }
    let mut skills = BTreeMap::new();
    shared.skills.add(record, calendar, &mut skills);
    model::Technician {
        id,
        name,
        start,
        end: shared.places.end_of(record, start),
        skills,
        profile: shared.profiles.of(record),
        pace: record.field(Pace).and_then(terms::pace).unwrap_or(DEFAULT_PACE),
        capacity: shared.loads.read(record, Capacity),
        max_tasks: record.field(MaxTasks).and_then(|field| field.whole(limits::COUNT)),
        max_driving: record.field(MaxDriving).and_then(Field::duration),
        max_km: record.field(MaxDistance).and_then(terms::in_km).map(|km| km.min(*limits::AMOUNT.end())),
        fixed_cost: record.field(FixedCost).and_then(Field::sum).unwrap_or(0.0),
        cost_per_hour: rates::per_hour(record).unwrap_or(0.0),
        contracted: model::DutyTotals::default(),
        max_total_duty: model::DutyTotals::default(),
        off_until: None,
        shifts: Vec::new(),
        in_shifts: Vec::new(),
        max_duty: record.field(MaxDuty).and_then(Field::duration),
        commute: record.field(Commute).and_then(Field::duration).unwrap_or_default(),
        cost_per_km: rates::per_km(record).unwrap_or(0.0),
        territories: None,
        breaks: Vec::new(),
        overtime: None,
        off_from: None,
        locked: record.field(Locked).and_then(Field::flag).unwrap_or(false),
        extra: record.extra(),
        hours: Periods::default(),
    }
}
