//! A broken rule.

use std::fmt;

use crate::model::{Duration, Metres, ShiftIndex, TaskIndex, TechnicianIndex};

/// One broken rule or false claim. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// Which rule.
    pub rule: Rule,
    /// Whose route breaks it, if it is about one.
    pub technician: Option<TechnicianIndex>,
    /// The shift of that route.
    pub shift: Option<ShiftIndex>,
    /// The task that breaks it, if it is about one.
    pub task: Option<TaskIndex>,
    /// By how much, where the rule has a measure.
    pub excess: Option<Excess>,
    /// For a link, the task at its other end.
    pub(crate) linked: Option<TaskIndex>,
    pub(super) message: String,
}

/// The rules of a day, and the truth of what a plan says of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Each task and shift is the day's, and comes at most once.
    Identity,
    /// A skipped task is left out.
    Skip,
    /// The technician has the task's skills.
    Skill,
    /// A banned technician does not do the task.
    Ban,
    /// The appointed technician and start are kept.
    Appointment,
    /// The pinned technician and start are kept.
    Pin,
    /// A locked route has only the tasks pinned to it.
    Lock,
    /// The task lies inside one of its windows.
    Window,
    /// The task starts inside one of its start windows.
    StartWindow,
    /// Tasks and the drive back lie within the technician's hours.
    Hours,
    /// No task ends after its technician is off.
    Off,
    /// Each leg has a way, and time to drive it.
    Travel,
    /// Each break is taken in its window, and overlaps nothing.
    Break,
    /// The most load.
    Capacity,
    /// The most tasks.
    MaxTasks,
    /// The most time driven.
    MaxDriving,
    /// The most distance driven.
    MaxKm,
    /// A task follows the one that it waits for, within the gaps.
    Precedence,
    /// A list of tasks is done by one technician.
    SameTechnician,
    /// A list of tasks starts at once.
    Together,
    /// A visit that has begun is shown as it happened.
    Actual,
    /// The objective, cost, bound, gaps, status and tasks left out are as stated.
    Claim,
    /// The longest duty.
    MaxDuty,
    /// The technician covers the task's territory.
    Territory,
    /// The most duty over several shifts.
    MaxTotalDuty,
}

/// By how much a rule is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Excess {
    /// Too early, too late or too long.
    Time(Duration),
    /// Too far.
    Distance(Metres),
    /// Too many tasks or units of load, or too few levels.
    Count(u64),
}

impl Fault {
    pub(super) fn new(rule: Rule, message: String) -> Self {
        Self { rule, technician: None, shift: None, task: None, excess: None, linked: None, message }
    }

    pub(super) fn in_shift(self, shift: ShiftIndex) -> Self {
        Self { technician: Some(shift.technician), shift: Some(shift), ..self }
    }

    pub(super) fn about(self, task: TaskIndex) -> Self {
        Self { task: Some(task), ..self }
    }

    pub(super) fn against(self, linked: TaskIndex) -> Self {
        Self { linked: Some(linked), ..self }
    }

    pub(super) fn by(self, excess: Excess) -> Self {
        Self { excess: Some(excess), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)?;
        match self.excess {
            Some(Excess::Time(time)) => write!(out, ", by {time}."),
            Some(Excess::Distance(metres)) => write!(out, ", by {} km.", metres.km()),
            Some(Excess::Count(count)) => write!(out, ", by {count}."),
            None => out.write_str("."),
        }
    }
}
