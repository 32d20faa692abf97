//! What the crew reports during the day. A report is a fact: only another report changes it.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Scenario, ids};
use crate::format::InputErrors;
use crate::model::{Actual, Day, Duration, Period, ShiftIndex, Task, TaskIndex, TechnicianIndex, Time};

/// Work may run so far outside the hours of a shift. A report from farther away is of another day.
const MOST_OUTSIDE_HOURS: Duration = Duration(12 * 3600);

/// What became of a visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// The work began at this time, and is expected to take as long as planned. It is under way until another report.
    Started(Time),
    /// It ended at this time.
    Done(Time),
    /// It was given up at this time, and must be done again on another day.
    Failed(Time),
    /// It will end this much later than expected. It is under way, unless it was reported as done.
    Overrun(Duration),
    /// Nothing is known of it after all.
    Planned,
}

impl Scenario {
    /// The task's `actual` after the mark, with a time that has surely come.
    pub(super) fn actual_after(&self, task: TaskIndex, mark: Mark) -> Result<Option<(Actual, Time)>, InputErrors> {
        let length = |technician: TechnicianIndex| self.day[technician].paced(self.day[task].duration);
        let planned = ids::visit_of(&self.schedule, task).map(|(technician, start)| Actual {
            technician,
            start,
            end: start + length(technician),
            failed: false,
            under_way: true,
        });
        let was = self.day[task].actual.or(planned).ok_or_else(|| {
            let task = self.day[task].label();
            InputErrors::one(format!("{task} is left out of the plan. Give it to a technician first."))
        })?;
        let ended = |at: Time, failed| Actual { start: was.start.min(at), end: at, failed, under_way: false, ..was };
        let (actual, at) = match mark {
            Mark::Started(at) => {
                (Actual { start: at, end: at + length(was.technician), failed: false, under_way: true, ..was }, at)
            }
            Mark::Done(at) => (ended(at, false), at),
            Mark::Failed(at) => (ended(at, true), at),
            Mark::Overrun(by) => (Actual { end: was.end + by, ..was }, was.start),
            Mark::Planned => return Ok(None),
        };
        let shift = self.day.shift_at(actual.technician, actual.start);
        match [actual.start, at].into_iter().find(|&time| !self.is_near(&self.day, shift, time)) {
            Some(time) => Err(InputErrors::one(format!(
                "{} has no shift in which to be at {} at {}. Correct the time, or give them a shift then.",
                self.day[shift].label(),
                self.day[task].label(),
                self.day.time_name(time)
            ))),
            None => Ok(Some((actual, at))),
        }
    }

    /// Whether a time can be of a shift of this version of the day. Where only one day is planned, any can.
    fn is_near(&self, day: &Day, shift: ShiftIndex, time: Time) -> bool {
        let holds = |hours: Period| hours.from - MOST_OUTSIDE_HOURS <= time && time <= hours.to + MOST_OUTSIDE_HOURS;
        !self.day.has_several_days() || time.day() == day.day_of(shift) || day[shift].hours.span().is_some_and(holds)
    }

    /// Another version of the day, with the reports that it lacks.
    pub(super) fn with_reports(&self, day: &Arc<Day>) -> Arc<Day> {
        let reported = self.day.tasks.iter().filter_map(|task| Some((&*task.id, task.actual?)));
        let (reported, mut whole): (HashMap<&str, Actual>, _) = (reported.collect(), day.clone());
        for (index, task) in day.tasks.iter().enumerate().filter(|(_, task)| task.actual.is_none()) {
            if let Some(&actual) = reported.get(&*task.id)
                && let Some(technician) = day.find_technician(&self.day[actual.technician].id)
            {
                Arc::make_mut(&mut whole).tasks[index].actual = Some(Actual { technician, ..actual });
            }
        }
        whole
    }

    /// Refuses a day that lacks a reported task or has it elsewhere, or lacks a technician who has begun a visit, or the
    /// shift of a report.
    pub(super) fn keep_facts(&self, day: &Day) -> Result<(), InputErrors> {
        let crew: HashSet<&str> = day.technicians.iter().map(|who| &*who.id).collect();
        let mut gone =
            (0..).map(TechnicianIndex).zip(&self.day.technicians).filter(|(_, who)| !crew.contains(&*who.id));
        gone.try_for_each(|(technician, _)| self.may_remove(technician))?;
        self.keep_reported_shifts(day)?;

        let tasks: HashMap<&str, &Task> = day.tasks.iter().map(|task| (&*task.id, task)).collect();
        let stays = |was: &&Task| {
            tasks.get(&*was.id).is_some_and(|task| {
                let (place, old) = (&day[task.location], &self.day[was.location]);
                task.actual.is_none() || place.id == old.id || place.position == old.position
            })
        };
        match self.day.tasks.iter().filter(|task| task.actual.is_some()).find(|task| !stays(task)) {
            Some(task) => Err(InputErrors::one(format!(
                "{} has a report, so it stays in the day and at its place. Withdraw the report first.",
                task.label()
            ))),
            None => Ok(()),
        }
    }

    /// A report without its shift would count as the duty of another day.
    fn keep_reported_shifts(&self, day: &Day) -> Result<(), InputErrors> {
        let crew: HashMap<&str, usize> = day.technicians.iter().map(|who| &*who.id).zip(0..).collect();
        let has_shift = |day: &Day, who, start| self.is_near(day, day.shift_at(who, start), start);
        let lost = self.day.tasks.iter().find_map(|task| {
            let Actual { technician, start, .. } = task.actual?;
            let who = TechnicianIndex(*crew.get(&*self.day[technician].id)?);
            (has_shift(&self.day, technician, start) && !has_shift(day, who, start)).then(|| {
                let (who, when) = (day[who].label(), self.day.time_name(start));
                format!("{who} began {} at {when}, and so keeps that shift. Mark them as off instead.", task.label())
            })
        });
        lost.map_or(Ok(()), |message| Err(InputErrors::one(message)))
    }

    /// Whoever has begun a visit, by a report or by the plan, stays in the day.
    pub(super) fn may_remove(&self, technician: TechnicianIndex) -> Result<(), InputErrors> {
        let routes = self.schedule.routes.iter().filter(|route| route.technician == technician);
        let mut visits = routes.flat_map(|route| &route.visits);
        let begun = visits.find(|visit| self.day[visit.task].actual.is_some() || Some(visit.start) < self.now());
        begun.map_or(Ok(()), |visit| {
            let (who, task) = (self.day[technician].label(), self.day[visit.task].label());
            Err(InputErrors::one(format!("{who} has begun {task}, and so stays in the day. Mark them as off instead.")))
        })
    }
}
