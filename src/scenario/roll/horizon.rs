//! Brings the tasks and the crew of several days a day nearer.

use super::outcome::Outcome;
use super::{MIDNIGHT, bring_absence_nearer, nearer};
use crate::model::{
    Actual, Duration, DutyTotal, DutyTotals, Fixing, Period, Periods, Shift, Task, TaskIndex, Technician, Time,
};

impl Outcome<'_> {
    /// A task whose windows have all passed is left with none, which keeps it out of the plan until it gets others.
    pub(super) fn task_a_day_nearer(&self, index: TaskIndex) -> Task {
        let task = &self.day[index];
        let fixing = |fixing: Fixing| Fixing { start: fixing.start.map(nearer), ..fixing };
        let has_passed = |fixing: Fixing| fixing.start.is_some_and(|start| self.has_passed(index, start));
        let actual = task.actual.filter(|_| self.todays_visit(index).is_none());
        Task {
            windows: task.windows.as_ref().map(|windows| self.left_of(index, windows)),
            start_windows: task.start_windows.as_ref().map(|windows| self.left_of(index, windows)),
            appointment: match has_passed(task.appointment) {
                true => Fixing { start: None, ..task.appointment },
                false => fixing(task.appointment),
            },
            pin: if has_passed(task.pin) { Fixing::default() } else { fixing(task.pin) },
            actual: actual.map(|actual| Actual { start: nearer(actual.start), end: nearer(actual.end), ..actual }),
            ..task.clone()
        }
    }

    /// Whether a start that was fixed for the task is of today, or of the night shift that was to do it.
    pub(super) fn has_passed(&self, task: TaskIndex, start: Time) -> bool {
        let hours = self.todays_visit(task).and_then(|(shift, _)| self.day[shift].hours.span());
        start < MIDNIGHT || hours.is_some_and(|hours| start < hours.to)
    }

    /// Whether the task's own times let it start after today.
    pub(super) fn has_time_left(&self, index: TaskIndex) -> bool {
        let task = &self.day[index];
        let mut windows = [&task.windows, &task.start_windows].into_iter().flatten();
        match task.appointment.start {
            Some(start) => !self.has_passed(index, start),
            None => windows.all(|windows| !self.left_of(index, windows).is_empty()),
        }
    }

    /// The part of a task's periods that lies after today, counted from the next. One that ends at midnight is over,
    /// unless the task is planned for that instant.
    pub(super) fn left_of(&self, task: TaskIndex, periods: &[Period]) -> Periods {
        let starts_at_midnight = self.later_visit(task).is_some_and(|visit| visit.start == MIDNIGHT);
        let left = periods.iter().filter(|period| period.to > MIDNIGHT || period.to == MIDNIGHT && starts_at_midnight);
        let within_reach = |time| nearer(time).min(Time::LATEST);
        Periods::merged(left.map(|it| Period { from: within_reach(it.from), to: within_reach(it.to) }).collect())
    }

    /// Someone who has no later shift is absent. The shifts must still be resolved.
    pub(super) fn crew_a_day_nearer(&self) -> Vec<Technician> {
        let a_day_nearer = |(who, duty): (&Technician, Duration)| {
            let later =
                who.shifts.iter().filter_map(|shift| Some(Shift { day: shift.day.checked_sub(1)?, ..shift.clone() }));
            let mut who = Technician {
                shifts: later.collect(),
                contracted: less(&who.contracted, duty),
                max_total_duty: less(&who.max_total_duty, duty),
                ..who.clone()
            };
            who.shifts.extend(who.shifts.is_empty().then(Shift::absent));
            who.contracted.0.retain(|contract| contract.days.is_some() || contract.duration > Duration(0));
            bring_absence_nearer(&mut who);
            who
        };
        self.day.technicians.iter().zip(self.duties()).map(a_day_nearer).collect()
    }
}

/// What is left of the totals after today's duty, with their days counted from the next.
fn less(totals: &DutyTotals, duty: Duration) -> DutyTotals {
    let left = totals.iter().filter(|total| total.days != Some([0, 0])).map(|total| DutyTotal {
        days: total.days.map(|days| days.map(|day| day.saturating_sub(1))),
        duration: (total.duration - total.worked(&[(0, duty)])).max(Duration(0)),
    });
    DutyTotals(left.collect())
}
