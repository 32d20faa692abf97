//! The promises and deadlines that a plan misses, task by task.

use fieldday::{Period, TaskIndex, Time};

use super::Board;
use super::shown::is_open;

impl Board {
    /// Whether a task ends after it is due, is done after the day of its deadline, or is left out though it falls due.
    pub fn misses_deadline(&self, task: TaskIndex) -> bool {
        match self.visit(task) {
            Some((_, visit)) => visit.lateness.0 > 0 || visit.days_late > 0,
            None => self.falls_due(task) || (self.day[task].due.is_some() && !self.day[task].skip),
        }
    }

    /// Whether a task is wanted, and its deadline is no later than the last day.
    pub fn falls_due(&self, task: TaskIndex) -> bool {
        !self.day[task].skip && self.day[task].days_late(self.day.day_count()) > 0
    }

    /// Whether a task is left out though it is required, pinned or agreed with its customer.
    pub fn breaks_promise(&self, task: TaskIndex) -> bool {
        let rules = &self.day[task];
        let is_promised = rules.is_required() || rules.appointment.is_set() || self.day.is_booked(rules);
        self.slot(task).is_none() && !rules.skip && is_promised
    }

    /// Every task of either kind, each once.
    pub fn missed(&self) -> impl Iterator<Item = TaskIndex> {
        self.tasks().filter(|&task| self.misses_deadline(task) || self.breaks_promise(task))
    }

    /// The day on which a missed task counts: that of its visit, or else the last on which it would have been in time.
    /// A task that is only required, and may go on any day, has none.
    pub fn day_missed(&self, task: TaskIndex) -> Option<u32> {
        self.day_of(task).or_else(|| {
            let (rules, last) = (&self.day[task], self.day.day_count() - 1);
            let is_bound = rules.windows.is_some()
                || rules.start_windows.is_some()
                || rules.appointment.start.or(rules.pin.start).is_some();
            let in_hours = |&day: &u32| self.hours[day as usize].is_some_and(|hours| is_open(rules, hours));
            // A task may have been promised for a time at which nobody works.
            let on_date =
                |&day: &u32| is_open(rules, Period { from: Time::midnight(day), to: Time::midnight(day + 1) });
            let open = is_bound.then(|| (0..=last).rfind(in_hours).or_else(|| (0..=last).rfind(on_date))).flatten();
            let deadline = rules.deadline.map(|deadline| deadline.day.max(0).unsigned_abs());
            let limits = [open, rules.appointment.start.map(Time::day), rules.due.map(Time::day), deadline];
            limits.into_iter().flatten().min().map(|day| day.min(last))
        })
    }

    /// The task left out that matters most: a required one, else one agreed with its customer, else one that falls due.
    pub fn first_promise_left_out(&self) -> Option<TaskIndex> {
        let entries = self.left_out.iter().copied().zip(&self.plan.unscheduled);
        let missed =
            entries.filter(|&(task, entry)| entry.required || self.breaks_promise(task) || self.falls_due(task));
        missed.min_by_key(|&(task, entry)| (!entry.required, !self.breaks_promise(task))).map(|(task, _)| task)
    }
}
