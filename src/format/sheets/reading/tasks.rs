//! Reads tasks.

use std::collections::{BTreeMap, HashSet};

use super::calendar::{Calendar, Edge, moment};
use super::field::Field;
use super::frame::{Frame, both};
use super::layout::{Layout, records};
use super::origin::kept_row;
use super::people;
use super::record::Record;
use super::register::{Found, Register};
use super::technicians::{Shared, Staff};
use super::worth::Scale;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::{self, ANYONE, MUST_BE_DONE, STATUS};
use crate::format::sheets::value::written_periods;
use crate::format::tasks::{DEFAULT_VALUE, plain};
use crate::format::{KeptRow, OwnVisit, limits};
use crate::model::{self, Actual, Fixing, LocationIndex, TaskIndex, Time};

pub(super) struct Work<'a> {
    pub(super) list: Vec<model::Task>,
    /// The row of each task.
    pub(super) records: Vec<Record<'a>>,
    pub(super) ids: Register<'a>,
    /// The tasks of each row that needs several people.
    pub(super) together: Vec<Vec<TaskIndex>>,
    pub(super) own_plan: Vec<OwnVisit>,
    pub(super) backlog: Vec<KeptRow>,
}

impl<'a> Work<'a> {
    pub(super) fn read(layouts: &'a [Layout<'a>], staff: &Staff, shared: &mut Shared<'a>) -> Self {
        let (list, records_read, together, own_plan, backlog) = Default::default();
        let mut work = Self { list, records: records_read, ids: Register::new("task"), together, own_plan, backlog };
        let written: HashSet<&str> = records(layouts, Kind::Tasks).filter_map(Record::id).collect();
        let (calendar, mut rows_before, mut bans) = (shared.calendar, 0, 0);
        let frame = staff.frame(calendar);
        for layout in layouts.iter().filter(|layout| layout.kind == Kind::Tasks) {
            layout.set_aside().for_each(|record| work.ids.pass(record, Found::SetAside));
            let scale = Scale::of(layout);
            for record in work.for_today(layout, calendar) {
                let id = id(record, rows_before, &written);
                work.ids.declare(&id, record.text(Name).filter(|_| record.id().is_none()), work.list.len(), record);
                work.own_plan.extend(own_visit(&id, record, staff, frame));
                let mut task = model::Task {
                    location: shared.places.needed(record, &id),
                    value: scale.value(record).unwrap_or(DEFAULT_VALUE),
                    load: shared.loads.read(record, Load).unwrap_or(0),
                    territory: shared.territories.of_task(record),
                    banned: if bans <= limits::ALL_ENTRIES { staff.banned(record) } else { Vec::new() },
                    preferred: staff.preferred(record),
                    appointment: fixing(record, [FixedTechnician, FixedStart], staff, frame),
                    pin: pin(record, staff, frame),
                    actual: actual(record, staff, frame),
                    ..timed(id, record, frame)
                };
                shared.skills.add(record, calendar, &mut task.skills);
                task.name = task.name.or_else(|| shared.places.customer(record));
                bans += task.banned.len() * people::needed(record);
                work.list.push(task);
                work.records.push(record);
            }
            rows_before += layout.table.rows.len();
        }
        for record in records(layouts, Kind::Skills).filter(|record| !record.layout.has(&[Technician])) {
            let field = record.needed(Task, "Write its id.");
            if let Some(Found::At(task)) = field.and_then(|field| work.ids.follow(field, field.text())) {
                shared.skills.add(record, calendar, &mut work.list[task].skills);
            }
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
                (status, None) => match calendar.other_weekdays(record) {
                    Some(days) => {
                        self.backlog.push(kept_row(record, days.text().to_owned()));
                        (Found::LaterDay, "for another day, and kept as backlog")
                    }
                    None => {
                        if let Some(field) = record.field(Status).filter(|_| status.is_none()) {
                            field.warn_among("unknown", "is neither done nor cancelled, so the task is planned.");
                        }
                        today.push(record);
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

/// A task with all that its row says without reference to others.
fn timed(id: String, record: Record, frame: Frame) -> model::Task {
    record.field(Date).map(Field::moment);
    let is_undated = |meaning| moment(record, &[meaning]).is_some_and(|moment| moment.date.is_none());
    if let Some(date) = frame.calendar.date.filter(|_| record.text(Date).is_none())
        && [EarliestStart, LatestEnd, ArrivalFrom, ArrivalTo].into_iter().any(is_undated)
    {
        record.warn(format_args!("has a window with no date, which is taken to be {}.", frame.calendar.spelled(date)));
    }
    let flag = |meaning| record.fields(meaning).any(|field| field.flag() == Some(true));
    let (windows, arrivals) = ([EarliestStart, LatestEnd, OpeningHours], [ArrivalFrom, ArrivalTo, ArrivalWindow]);
    let (mut windows, mut start_windows) = (frame.periods(record, windows), frame.periods(record, arrivals));
    // No work fits into a single time, so that is the arrival under any header.
    let is_instant =
        |text: &str| written_periods(text).is_some_and(|all| all.iter().all(|it| it.is_slot && it.is_instant()));
    if record.text(OpeningHours).is_some_and(is_instant) {
        start_windows = both(start_windows, windows.take());
    }
    model::Task {
        name: record.field(Name).map(|field| field.text().to_owned()),
        windows,
        start_windows,
        required: flag(Required) || record.text(Priority) == Some(MUST_BE_DONE),
        due: record.field(Due).and_then(|field| due(field, frame)),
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

fn due(field: Field, frame: Frame) -> Option<Time> {
    let due = frame.instant(field, Edge::End)?;
    if due < Time(0) {
        field.warn("has passed, so the task counts as late from the day's midnight.");
    }
    Some(due.clamp(Time(0), Time::TWO_WEEKS))
}

fn fixing(record: Record, [technician, start]: [Meaning; 2], staff: &Staff, frame: Frame) -> Fixing {
    let start = record.field(start).filter(|field| ANYONE.find(field.text()).is_none());
    Fixing {
        technician: staff.sent(record, technician).first().copied(),
        start: start.and_then(|it| time_today(it, frame)),
    }
}

fn time_today(field: Field, frame: Frame) -> Option<Time> {
    match (field.moment()?.time, frame.instant(field, Edge::Start)?) {
        // A date alone has said which day the task is for.
        (None, _) => None,
        (_, start) if (Time(0)..=Time::TWO_WEEKS).contains(&start) => Some(start),
        _ => field.refuse("is not on the day that is planned."),
    }
}

fn pin(record: Record, staff: &Staff, frame: Frame) -> Fixing {
    let Some(field) = record.field(Pinned).filter(|field| field.flag() == Some(true)) else {
        return fixing(record, [PinnedTechnician, PinnedStart], staff, frame);
    };
    let pins = [[AssignedTo, ScheduledStart], [PinnedTechnician, PinnedStart], [FixedTechnician, FixedStart]];
    let pin = pins.into_iter().map(|meanings| fixing(record, meanings, staff, frame)).find(Fixing::is_set);
    pin.or_else(|| field.refuse("pins nothing, since the row has neither a technician nor a start."))
        .unwrap_or_default()
}

fn actual(record: Record, staff: &Staff, frame: Frame) -> Option<Actual> {
    let technician = *staff.sent(record, ActualTechnician).first()?;
    let time = |meaning| time_today(record.needed(meaning, "Write the time, or take the technician out.")?, frame);
    let (start, end) = time(ActualStart).zip(time(ActualEnd))?;
    let [failed, under_way] = [Failed, UnderWay].map(|flag| record.field(flag).and_then(Field::flag).unwrap_or(false));
    if failed && under_way {
        return record.field(UnderWay)?.refuse(format_args!("says that a visit that failed goes on. Correct one."));
    }
    let actual = Some(Actual { technician, start, end, failed, under_way }).filter(|_| start <= end);
    actual.or_else(|| record.field(ActualEnd)?.refuse(format_args!("is before the start, {start}. Correct one.")))
}

fn own_visit(task: &str, record: Record, staff: &Staff, frame: Frame) -> Option<OwnVisit> {
    let timed = |&meaning: &_| moment(record, &[meaning]).is_some_and(|moment| moment.time.is_some());
    let start = [ScheduledStart, FixedStart].into_iter().find(timed);
    let field = record
        .field(AssignedTo)
        .filter(|&field| staff.qualified(field).0 == field.meaning())
        .or_else(|| start.filter(|&it| it == ScheduledStart).and(record.field(FixedTechnician)))?;
    let Some(Found::At(technician)) = staff.ids.find(field.text()) else {
        field.warn_among(field.text(), "is not one of the day's technicians, so the current plan lacks this task.");
        return None;
    };
    let start = start.and_then(|meaning| frame.instant(record.field(meaning)?, Edge::Start));
    Some(OwnVisit { task: task.to_owned(), technician: staff.list[technician].id.clone(), start })
}
