//! The work to be done.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Duration, LocationIndex, Periods, TechnicianIndex, Time};

/// One piece of work, for one technician at one place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Task {
    /// Unique among the day's tasks.
    pub id: String,
    /// What people call it.
    pub name: Option<String>,
    /// Where it is done.
    pub location: LocationIndex,
    /// How long it takes at the usual pace.
    pub duration: Duration,
    /// The whole task lies inside one of these. `None`: any time.
    pub windows: Option<Periods>,
    /// The task starts inside one of these. `None`: any time.
    pub start_windows: Option<Periods>,
    /// What doing it is worth.
    pub value: f64,
    /// As the file says. See [`Task::is_required`] for what holds with pins and skips.
    pub required: bool,
    /// It may end after this, at a cost.
    pub due: Option<Time>,
    /// Multiplies the day's weight on lateness.
    pub lateness_weight: f64,
    /// The day by which it should be done.
    pub deadline: Option<Deadline>,
    /// The least level in each skill that it needs.
    pub skills: BTreeMap<String, u32>,
    /// How much of a technician's capacity it uses.
    pub load: u64,
    /// The name of the area that it is in. See [`Technician::territories`](super::Technician::territories).
    pub territory: Option<String>,
    /// Who may not do it.
    pub banned: Vec<TechnicianIndex>,
    /// A bonus for having it done by each of these.
    pub preferred: BTreeMap<TechnicianIndex, f64>,
    /// Charged if it is left out.
    pub outsource_cost: f64,
    /// What was agreed with the customer. The technician needs no skills, and the start replaces the windows.
    pub appointment: Fixing,
    /// The planner's own choice. It makes the task required, and waives no rule.
    pub pin: Fixing,
    /// Not today, whatever else the task says.
    pub skip: bool,
    /// What happened, or is under way. No rule applies to it.
    pub actual: Option<Actual>,
    /// The user's own data, carried along unread.
    pub extra: Option<Value>,
}

impl Task {
    /// Its name, or else its id.
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// Whether a plan that leaves it out is incomplete.
    pub fn is_required(&self) -> bool {
        (self.required || self.pin.is_set()) && !self.skip
    }

    /// By how many days doing it on this one misses its deadline.
    pub fn days_late(&self, day: u32) -> u32 {
        self.deadline.map_or(0, |deadline| day.saturating_sub(deadline.day.max(0).unsigned_abs()))
    }

    /// What its deadline charges for doing it on this day.
    pub fn delay_cost(&self, day: u32) -> f64 {
        self.deadline.map_or(0.0, |deadline| deadline.cost_per_day * f64::from(self.days_late(day)))
    }
}

/// A day by which a task should be done, and what each day past it costs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Deadline {
    /// A negative one is overdue already, and costs as day 0 does.
    pub day: i32,
    /// A task that is left out counts as done one day after the last.
    pub cost_per_day: f64,
}

/// A technician, a start, both or neither, chosen in advance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixing {
    /// Who does the task.
    pub technician: Option<TechnicianIndex>,
    /// When it starts.
    pub start: Option<Time>,
}

impl Fixing {
    /// Whether it fixes anything.
    pub fn is_set(&self) -> bool {
        self.technician.is_some() || self.start.is_some()
    }
}

/// A visit that has begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Actual {
    /// Who made it.
    pub technician: TechnicianIndex,
    /// When the work began.
    pub start: Time,
    /// When it ended, or is expected to. Never before `start`.
    pub end: Time,
    /// The task must be done again, on another day.
    pub failed: bool,
    /// Only the start was reported, so it is not done whatever the time. Never with `failed`.
    pub under_way: bool,
}
