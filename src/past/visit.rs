//! The visits that may be past: those of the earlier schedule, and the `actual` ones.

use crate::model::{Day, Period, Schedule, TaskIndex, TechnicianIndex, Time};

#[derive(Clone, Copy, Debug)]
pub(super) struct PastVisit {
    pub(super) task: TaskIndex,
    pub(super) technician: TechnicianIndex,
    pub(super) start: Time,
    pub(super) end: Time,
    /// Its start less its drive and set-up, in the earlier schedule. `None` for an `actual` visit.
    pub(super) sets_off: Option<Time>,
}

/// One technician's day as it was planned and as it went.
pub(super) struct Record<'a> {
    pub(super) technician: TechnicianIndex,
    /// In time order.
    pub(super) stops: Vec<PastVisit>,
    /// As planned. There may be too few or too many.
    pub(super) breaks: &'a [Option<Time>],
}

/// Entry `i` is the record of technician `i`. Of a task or a route that `from` repeats, the first counts.
pub(super) fn by_technician<'a>(day: &Day, from: &'a Schedule) -> Vec<Record<'a>> {
    let blank = |who| Record { technician: TechnicianIndex(who), stops: Vec::new(), breaks: &[] };
    let mut records: Vec<Record<'a>> = (0..day.technicians.len()).map(blank).collect();
    let (mut has_route, mut is_listed) = (vec![false; records.len()], vec![false; day.tasks.len()]);
    for route in from.routes.iter().filter(|route| !std::mem::replace(&mut has_route[route.technician.0], true)) {
        let (technician, record) = (route.technician, &mut records[route.technician.0]);
        let (who, mut here) = (&day[technician], day[technician].start);
        record.breaks = &route.breaks;
        for visit in &route.visits {
            let (task, start) = (&day[visit.task], visit.start);
            let before = here.replace(task.location);
            let drive = day.leg(who, before, here).unwrap_or_default().duration + day.setup(before, task.location);
            let (end, sets_off) = (start + who.paced(task.duration), Some(start - drive));
            let stop = PastVisit::actual(day, visit.task).unwrap_or(PastVisit {
                task: visit.task,
                technician,
                start,
                end,
                sets_off,
            });
            if stop.technician == technician && !std::mem::replace(&mut is_listed[visit.task.0], true) {
                record.stops.push(stop);
            }
        }
    }
    let unlisted = (0..day.tasks.len()).filter(|&task| !is_listed[task]);
    for stop in unlisted.filter_map(|task| PastVisit::actual(day, TaskIndex(task))) {
        records[stop.technician.0].stops.push(stop);
    }
    records.iter_mut().for_each(|record| record.stops.sort_by_key(|stop| (stop.start, stop.end)));
    records
}

impl PastVisit {
    fn actual(day: &Day, task: TaskIndex) -> Option<Self> {
        let actual = day[task].actual?;
        Some(Self { task, technician: actual.technician, start: actual.start, end: actual.end, sets_off: None })
    }

    pub(super) fn is_actual(&self) -> bool {
        self.sets_off.is_none()
    }

    pub(super) fn period(&self) -> Period {
        Period { from: self.start, to: self.end }
    }

    /// Whether the day still lets this technician do the task at this time, travel and other tasks aside.
    /// A lock is left out of it: that closes a route to new work, and does not undo the old.
    /// Nor do skills, bans and territories undo a visit that `is_over`.
    pub(super) fn is_allowed(&self, day: &Day, is_over: bool) -> bool {
        let (who, task) = (&day[self.technician], &day[self.task]);
        let has_skills = task.skills.iter().all(|(skill, &level)| who.skills.get(skill).copied().unwrap_or(0) >= level);
        let is_able = is_over || (has_skills && who.covers(task) && !task.banned.contains(&self.technician));
        let holds =
            |periods: &[Period], end| periods.iter().any(|period| period.from <= self.start && end <= period.to);
        let is_open = task.windows.as_ref().is_none_or(|windows| holds(windows, self.end))
            && task.start_windows.as_ref().is_none_or(|windows| holds(windows, self.start));
        !task.skip
            && task.appointment.technician.map_or(is_able, |named| named == self.technician)
            && task.appointment.start.map_or(is_open, |start| start == self.start)
            && task.pin.technician.is_none_or(|named| named == self.technician)
            && task.pin.start.is_none_or(|start| start == self.start)
            && holds(&who.hours, self.end)
            && who.off_from.is_none_or(|off| self.end <= off)
    }
}
