//! Reads tasks.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use chrono::WeekdaySet;

use super::calendar::{Calendar, Edge};
use super::field::Field;
use super::fixings::Fixings;
use super::frame::Frame;
use super::layout::{Layout, records};
use super::origin::kept_row;
use super::record::Record;
use super::register::{Found, Register};
use super::technicians::{Shared, Staff};
use super::visits::{self, Visit};
use super::worth::Scale;
use super::{people, promises, timing};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::value::words::{self, MUST_BE_DONE, STATUS};
use crate::format::tasks::{DEFAULT_VALUE, plain};
use crate::format::{KeptRow, OwnVisit, limits};
use crate::model::{self, LocationIndex, TaskIndex};

pub(super) struct Work<'a> {
    pub(super) list: Vec<model::Task>,
    /// The row of each task.
    pub(super) records: Vec<Record<'a>>,
    /// What each task is of its row. The further people of a visit for several come last, and have none.
    pub(super) visits: Vec<Visit>,
    /// The first task of each row.
    firsts: Vec<usize>,
    /// A row's id leads to its first task.
    pub(super) ids: Register<'a>,
    /// The tasks of each row that needs several people.
    pub(super) together: Vec<Vec<TaskIndex>>,
    pub(super) own_plan: Vec<OwnVisit>,
    pub(super) backlog: Vec<KeptRow>,
}

impl<'a> Work<'a> {
    pub(super) fn read(layouts: &'a [Layout<'a>], staff: &Staff, shared: &mut Shared<'a>) -> Self {
        let (list, records_read, visits, firsts, together, own_plan, backlog) = Default::default();
        let mut work = Self {
            list,
            records: records_read,
            visits,
            firsts,
            ids: Register::new("task"),
            together,
            own_plan,
            backlog,
        };
        let written: HashSet<&str> = records(layouts, Kind::Tasks).filter_map(Record::id).collect();
        let (calendar, mut rows_before, mut bans) = (shared.calendar, 0, 0);
        let (frame, worked) = (staff.frame(calendar), staff.weekdays_worked(calendar));
        for layout in layouts.iter().filter(|layout| layout.kind == Kind::Tasks) {
            layout.set_aside().for_each(|record| work.ids.pass(record, Found::SetAside));
            let scale = Scale::of(layout);
            for (record, visits) in work.rows_to_plan(layout, calendar, worked) {
                let (id, frame) = (id(record, rows_before, &written), frame.of_task(record));
                work.ids.declare(&id, record.text(Name).filter(|_| record.id().is_none()), work.list.len(), record);
                work.firsts.push(work.list.len());
                let mut task = model::Task {
                    location: shared.places.needed(record, &id),
                    value: scale.value(record).unwrap_or(DEFAULT_VALUE),
                    load: shared.loads.read(record, Load).unwrap_or(0),
                    territory: shared.territories.of_task(record),
                    banned: if bans <= limits::ALL_ENTRIES { staff.banned(record) } else { Vec::new() },
                    preferred: staff.preferred(record),
                    ..untimed(id, record, frame)
                };
                shared.skills.add(record, calendar, &mut task.skills);
                task.name = task.name.or_else(|| shared.places.customer(record));
                bans += task.banned.len() * people::needed(record) * visits.len();
                // Past a limit the day is refused, and one visit of each row shows all else that is wrong.
                let has_room = work.list.len() <= limits::TASKS && bans <= limits::ALL_ENTRIES;
                for visit in visits.into_iter().take(if has_room { usize::MAX } else { 1 }) {
                    let mut task = task.clone();
                    task.id.push_str(&visit.mark);
                    while !visit.mark.is_empty() && written.contains(&*task.id) {
                        task.id.push('+');
                    }
                    let reader = Fixings { record, staff, frame, visit: &visit };
                    (task.appointment, task.pin, task.actual) = (reader.appointment(), reader.pin(), reader.actual());
                    work.own_plan.extend(reader.own_visit(&task.id));
                    timing::set(&mut task, record, &visit, frame);
                    work.list.push(task);
                    work.records.push(record);
                    work.visits.push(visit);
                }
            }
            rows_before += layout.table.rows.len();
        }
        for record in records(layouts, Kind::Skills).filter(|record| !record.layout.has(&[Technician])) {
            let field = record.needed(Task, "Write its id.");
            if let Some(Found::At(task)) = field.and_then(|field| work.ids.follow(field, field.text())) {
                work.of_row(task).for_each(|task| shared.skills.add(record, calendar, &mut work.list[task].skills));
            }
        }
        if calendar.is_several {
            promises::keep(&mut work, calendar);
        }
        match layouts.first() {
            Some(layout) if bans > limits::ALL_ENTRIES => layout.log.refuse(format!(
                "the tasks rule out more than {} pairs of task and technician. Split the day.",
                limits::ALL_ENTRIES
            )),
            _ => work.add_companions(staff, &written),
        }
        work
    }

    /// The first task of each row.
    pub(super) fn firsts(&self) -> impl Iterator<Item = usize> {
        self.firsts.iter().copied()
    }

    /// The visits of the row whose first task this is.
    pub(super) fn of_row(&self, first: usize) -> Range<usize> {
        let next = self.firsts.get(self.firsts.partition_point(|&other| other <= first));
        first..next.copied().unwrap_or(self.visits.len())
    }

    /// Gives each row that needs several people a task for each.
    fn add_companions(&mut self, staff: &Staff, written: &HashSet<&str>) {
        let count = |record: Record| people::needed(record).max(staff.sent(record, FixedTechnician).len());
        let rows = self.records.iter().zip(&self.list).map(|(&record, task)| (record, task, count(record)));
        let (firsts, visits): (Vec<usize>, Vec<_>) = rows.enumerate().filter(|(_, (.., count))| *count > 1).unzip();
        let (needs_skills, mut companions) = (people::all_need_skills(&visits, staff), Vec::new());
        for (first, (record, task, count)) in firsts.into_iter().zip(visits) {
            let (sent, next) = (staff.sent(record, FixedTechnician), self.list.len() + companions.len());
            for rank in (1..count).take_while(|_| next <= limits::TASKS) {
                let mut id = format!("{} ({})", task.id, rank + 1);
                while written.contains(&*id) {
                    id.push('+');
                }
                companions.push((people::companion(task, id, sent.get(rank).copied(), needs_skills), record));
            }
            self.together
                .push([first].into_iter().chain(next..self.list.len() + companions.len()).map(TaskIndex).collect());
        }
        for (task, record) in companions {
            self.list.push(task);
            self.records.push(record);
        }
    }

    /// Counts and notes the other rows.
    fn rows_to_plan(
        &mut self,
        layout: &'a Layout<'a>,
        calendar: &Calendar,
        worked: WeekdaySet,
    ) -> Vec<(Record<'a>, Vec<Visit>)> {
        const IN_BACKLOG: &str = "for another day, and kept as backlog";
        let (mut today, mut skipped) = (Vec::new(), BTreeMap::<&str, usize>::new());
        for record in layout.records() {
            let (found, why) = match (status(record), calendar.other_date(record)) {
                (Some(words::Status::Done), _) => (Found::Done, "skipped as done"),
                (Some(words::Status::Cancelled), _) => (Found::Cancelled, "skipped as cancelled"),
                (_, Some(date)) => {
                    self.backlog.push(kept_row(record, calendar.spelled(date)));
                    match Some(date) < calendar.date {
                        // A week that has moved on still has the rows of the work that was done.
                        true if calendar.is_several => (Found::EarlierDay, "dated before the first day, and skipped"),
                        true => (Found::EarlierDay, IN_BACKLOG),
                        false => (Found::LaterDay, IN_BACKLOG),
                    }
                }
                (status, None) => match visits::of(record, calendar, worked) {
                    Err(days) => {
                        self.backlog.push(kept_row(record, days));
                        (Found::LaterDay, IN_BACKLOG)
                    }
                    Ok(visits) => {
                        if let Some(field) = record.field(Status).filter(|_| status.is_none()) {
                            field.warn_among("unknown", "is neither done nor cancelled, so the task is planned.");
                        }
                        today.push((record, visits));
                        continue;
                    }
                },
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
    status(record).is_none_or(|status| matches!(status, words::Status::Open | words::Status::NotToday))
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

/// A task with all that its row says without reference to others or to a day.
fn untimed(id: String, record: Record, frame: Frame) -> model::Task {
    let flag = |meaning| record.fields(meaning).any(|field| field.flag() == Some(true));
    model::Task {
        name: record.field(Name).map(|field| field.text().to_owned()),
        required: flag(Required) || record.text(Priority) == Some(MUST_BE_DONE),

        lateness_weight: record.field(LatenessWeight).and_then(Field::cost).unwrap_or(1.0)
            / if record.field(LatenessWeight).is_some_and(|it| it.says("hour")) { 60.0 } else { 1.0 },
        outsource_cost: record.field(OutsourceCost).and_then(Field::cost).unwrap_or(0.0),
        skip: flag(Skip) || status(record) == Some(words::Status::NotToday),
        extra: record.extra(),
        ..plain(id, LocationIndex(0), duration(record, frame).unwrap_or_default())
    }
}

fn duration(record: Record, frame: Frame) -> Option<model::Duration> {
    let start = [ScheduledStart, FixedStart, EarliestStart].into_iter().find_map(|meaning| record.field(meaning));
    let Some((start, end)) = start.zip(record.field(ScheduledEnd)).filter(|_| record.text(Duration).is_none()) else {
        return record.needed(Duration, "Write how many minutes the task takes.")?.duration();
    };
    let length = frame.instant(end, Edge::End)? - frame.instant(start, Edge::Start)?;
    let is_sound = (0..=limits::SECONDS).contains(&length.0);
    Some(length)
        .filter(|_| is_sound)
        .or_else(|| end.refuse(format_args!("is before the start, {:?}. Correct one.", start.text())))
}
