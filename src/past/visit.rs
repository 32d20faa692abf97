//! The visits that may be past: those of the earlier schedule, and the `actual` ones.

use std::collections::{BTreeMap, HashSet};

use crate::model::{Day, Period, Schedule, ShiftIndex, TaskIndex, TechnicianIndex, Time};

#[derive(Clone, Copy, Debug)]
pub(super) struct PastVisit {
    pub(super) task: TaskIndex,
    pub(super) technician: TechnicianIndex,
    pub(super) start: Time,
    pub(super) end: Time,
    /// Its start less its drive and set-up, in the earlier schedule. `None` for an `actual` visit.
    pub(super) sets_off: Option<Time>,
}

/// One shift as it was planned and as it went.
pub(super) struct Record<'a> {
    pub(super) shift: ShiftIndex,
    /// In time order.
    pub(super) stops: Vec<PastVisit>,
    /// As planned. There may be too few or too many.
    pub(super) breaks: &'a [Option<Time>],
    /// When the `actual` visits of the person's earlier shifts are over. One may have run on into this shift.
    pub(super) busy_until: Time,
}

/// The record of each shift, in order. Of a task or a route that `from` repeats, the first counts.
pub(super) fn by_shift<'a>(day: &Day, from: &'a Schedule) -> Vec<Record<'a>> {
    let blank = |shift| (shift, Record { shift, stops: Vec::new(), breaks: &[], busy_until: Time(0) });
    let mut records: BTreeMap<ShiftIndex, Record<'a>> = day.shifts().map(blank).collect();
    let (mut has_route, mut is_listed) = (HashSet::new(), vec![false; day.tasks.len()]);
    for route in from.routes.iter().filter(|route| has_route.insert(route.shift())) {
        let (technician, shift) = (route.technician, route.shift());
        let Some(record) = records.get_mut(&shift) else { continue };
        let (who, mut here) = (&day[shift], day[shift].start);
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
            if (!stop.is_actual() || stop.shift(day) == shift) && !std::mem::replace(&mut is_listed[visit.task.0], true)
            {
                record.stops.push(stop);
            }
        }
    }
    let unlisted = (0..day.tasks.len()).filter(|&task| !is_listed[task]);
    for stop in unlisted.filter_map(|task| PastVisit::actual(day, TaskIndex(task))) {
        records.entry(stop.shift(day)).and_modify(|record| record.stops.push(stop));
    }
    let mut records: Vec<_> = records.into_values().collect();
    records.iter_mut().for_each(|record| record.stops.sort_by_key(|stop| (stop.start, stop.end)));
    records.chunk_by_mut(|one, other| one.shift.technician == other.shift.technician).for_each(|own| overrun(day, own));
    records
}

/// Carries the ends of the `actual` visits through the shifts of one person.
fn overrun(day: &Day, records: &mut [Record<'_>]) {
    let mut in_time: Vec<_> = records.iter_mut().filter(|record| !day[record.shift].hours.is_empty()).collect();
    in_time.sort_by_key(|record| day[record.shift].hours.span());
    in_time.into_iter().fold(Time(0), |busy_until, record| {
        record.busy_until = busy_until;
        record.stops.iter().filter(|stop| stop.is_actual()).map(|stop| stop.end).fold(busy_until, Time::max)
    });
}

impl PastVisit {
    fn actual(day: &Day, task: TaskIndex) -> Option<Self> {
        let actual = day[task].actual?;
        Some(Self { task, technician: actual.technician, start: actual.start, end: actual.end, sets_off: None })
    }

    /// The shift that an `actual` visit belongs to.
    fn shift(&self, day: &Day) -> ShiftIndex {
        day.shift_at(self.technician, self.start)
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
    pub(super) fn is_allowed(&self, day: &Day, shift: ShiftIndex, is_over: bool) -> bool {
        let (who, task) = (&day[shift], &day[self.task]);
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
            && who.off().is_none_or(|off| self.end <= off)
    }
}
