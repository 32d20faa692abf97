//! Reads tasks.

use std::collections::{BTreeMap, HashSet};

use super::calendar::{Calendar, Edge, moment};
use super::field::Field;
use super::frame::Frame;
use super::layout::{Layout, records};
use super::origin::kept_row;
use super::places::Places;
use super::record::Record;
use super::register::{Found, Register};
use super::skills::Skills;
use super::technicians::Staff;
use super::worth::Scale;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::value::folded;
use crate::format::sheets::value::words::{self, STATUS};
use crate::format::tasks::{DEFAULT_VALUE, plain};
use crate::format::{KeptRow, OwnVisit, limits};
use crate::model::{self, Fixing, LocationIndex, TechnicianIndex, Time};

pub(super) struct Work<'a> {
    pub(super) list: Vec<model::Task>,
    /// The row of each task.
    pub(super) records: Vec<Record<'a>>,
    pub(super) ids: Register<'a>,
    pub(super) own_plan: Vec<OwnVisit>,
    pub(super) backlog: Vec<KeptRow>,
}

impl<'a> Work<'a> {
    pub(super) fn read(
        layouts: &'a [Layout<'a>],
        calendar: &Calendar,
        staff: &Staff,
        places: &mut Places<'a>,
        skills: &mut Skills,
    ) -> Self {
        let ids = Register::new("task");
        let mut work = Self { list: Vec::new(), records: Vec::new(), ids, own_plan: Vec::new(), backlog: Vec::new() };
        let written: HashSet<&str> = records(layouts, Kind::Tasks).filter_map(Record::id).collect();
        let (frame, mut rows_before) = (staff.frame(calendar), 0);
        for layout in layouts.iter().filter(|layout| layout.kind == Kind::Tasks) {
            layout.set_aside().for_each(|record| work.ids.pass(record, Found::SetAside));
            let scale = Scale::of(layout);
            for record in work.for_today(layout, calendar) {
                let id = id(record, rows_before, &written);
                work.ids.declare(&id, None, work.list.len(), record);
                work.own_plan.extend(own_visit(&id, record, staff, frame));
                work.list.push(model::Task {
                    location: places.needed(record, &id),
                    skills: skills.of(record),
                    value: scale.value(record).unwrap_or(DEFAULT_VALUE),
                    appointment: appointment(record, staff, frame),
                    ..timed(id, record, frame)
                });
                work.records.push(record);
            }
            rows_before += layout.table.rows.len();
        }
        work
    }

    /// Counts and notes the other rows.
    fn for_today(&mut self, layout: &'a Layout<'a>, calendar: &Calendar) -> Vec<Record<'a>> {
        let (mut today, mut skipped) = (Vec::new(), BTreeMap::<&str, usize>::new());
        for record in layout.records() {
            let (found, why) = match (status(record), calendar.other_date(record)) {
                (Some(words::Status::Done), _) => (Found::Done, "skipped as done"),
                (Some(words::Status::Cancelled), _) => (Found::Cancelled, "skipped as cancelled"),
                (_, Some(date)) => {
                    self.backlog.push(kept_row(record, calendar.spelled(date)));
                    let found = if Some(date) < calendar.date { Found::EarlierDay } else { Found::LaterDay };
                    (found, "for another day, and kept as backlog")
                }
                (status, None) => {
                    if let Some(field) = record.field(Status).filter(|_| status.is_none()) {
                        field
                            .warn_among(folded(field.text()), "is neither done nor cancelled, so the task is planned.");
                    }
                    today.push(record);
                    continue;
                }
            };
            self.ids.pass(record, found);
            *skipped.entry(why).or_default() += 1;
        }
        for (why, count) in skipped {
            layout.warn(format_args!("{count} {} {why}.", if count == 1 { "task is" } else { "tasks are" }));
        }
        today
    }
}

fn status(record: Record) -> Option<words::Status> {
    STATUS.find(record.text(Status)?)
}

pub(super) fn is_open(record: Record) -> bool {
    status(record).is_none_or(|status| status == words::Status::Open)
}

/// Rows are counted from the header, so that a title or an empty row changes no id.
fn id(record: Record, rows_before: usize, written: &HashSet<&str>) -> String {
    if let Some(field) = record.field(Id) {
        return field.text().to_owned();
    }
    record.warn("has no id, so it goes by its row number, counted from the first task.");
    let mut id = (rows_before + record.position + 1).to_string();
    while written.contains(&*id) {
        id.insert(0, '#');
    }
    id
}

/// A task with all that its row says without reference to others.
fn timed(id: String, record: Record, frame: Frame) -> model::Task {
    record.field(Date).map(Field::moment);
    let is_undated = |meaning| moment(record, &[meaning]).is_some_and(|moment| moment.date.is_none());
    if let Some(date) = frame.calendar.date.filter(|_| record.text(Date).is_none())
        && [EarliestStart, LatestEnd, ArrivalFrom, ArrivalTo].into_iter().any(is_undated)
    {
        record.warn(format_args!("has a window with no date, which is taken to be {}.", frame.calendar.spelled(date)));
    }
    let duration = record.needed(Duration, "Write how many minutes the task takes.").and_then(Field::duration);
    model::Task {
        name: record.field(Name).map(|field| field.text().to_owned()),
        windows: frame.periods(record, [EarliestStart, LatestEnd, OpeningHours]),
        start_windows: frame.periods(record, [ArrivalFrom, ArrivalTo, ArrivalWindow]),
        required: record.field(Required).and_then(Field::flag).unwrap_or(false),
        due: record.field(Due).and_then(|field| due(field, frame)),
        load: record.field(Load).and_then(|field| field.whole(limits::COUNT)).unwrap_or(0),
        extra: record.extra(),
        ..plain(id, LocationIndex(0), duration.unwrap_or_default())
    }
}

fn due(field: Field, frame: Frame) -> Option<Time> {
    let due = frame.instant(field, Edge::End)?;
    if due < Time(0) {
        field.warn("has passed, so the task counts as late from the day's midnight.");
    }
    Some(due.clamp(Time(0), Time::LATEST))
}

fn appointment(record: Record, staff: &Staff, frame: Frame) -> Fixing {
    let technician = |field: Field| match staff.ids.follow(field, field.text())? {
        Found::At(position) => Some(TechnicianIndex(position)),
        Found::SetAside => field.refuse("is a technician whose row is set aside."),
        _ => field.refuse("has no shift on this day."),
    };
    let start = |field: Field| match (field.moment()?.time, frame.instant(field, Edge::Start)?) {
        // A date alone has said which day the task is for.
        (None, _) => None,
        (_, start) if (Time(0)..=Time::LATEST).contains(&start) => Some(start),
        _ => field.refuse("is not on the day that is planned."),
    };
    Fixing {
        technician: record.field(FixedTechnician).and_then(technician),
        start: record.field(FixedStart).and_then(start),
    }
}

fn own_visit(task: &str, record: Record, staff: &Staff, frame: Frame) -> Option<OwnVisit> {
    let timed = |&meaning: &_| moment(record, &[meaning]).is_some_and(|moment| moment.time.is_some());
    let start = [ScheduledStart, FixedStart].into_iter().find(timed);
    let field = record
        .field(AssignedTo)
        .or_else(|| start.filter(|&it| it == ScheduledStart).and(record.field(FixedTechnician)))?;
    let Some(Found::At(technician)) = staff.ids.find(field.text()) else {
        field.warn_among(field.text(), "is not one of the day's technicians, so the current plan lacks this task.");
        return None;
    };
    let start = start.and_then(|meaning| frame.instant(record.field(meaning)?, Edge::Start));
    Some(OwnVisit { task: task.to_owned(), technician: staff.list[technician].id.clone(), start })
}
