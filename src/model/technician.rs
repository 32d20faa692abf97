//! The people who do the work.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Duration, LocationIndex, Period, Periods, ProfileIndex, Time};

/// Someone who drives one route in the day.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Technician {
    /// Unique among the day's technicians.
    pub id: String,
    /// What people call them.
    pub name: Option<String>,
    /// Each task lies inside one of these periods. None: absent.
    pub hours: Periods,
    /// Where they leave from. Without it, the first leg is free.
    pub start: Option<LocationIndex>,
    /// Where they go back to. Without it, the last leg is free.
    pub end: Option<LocationIndex>,
    /// Their level in each skill. One that is not listed has level 0.
    pub skills: BTreeMap<String, u32>,
    pub(crate) profile: ProfileIndex,
    /// The time that they take for a task, in percent of its duration.
    pub pace: u32,
    /// The most load in a day.
    pub capacity: Option<u64>,
    /// The most tasks in a day.
    pub max_tasks: Option<u64>,
    /// The most time driven in a day.
    pub max_driving: Option<Duration>,
    /// The most kilometres in a day.
    pub max_km: Option<f64>,
    /// Charged if they do any task.
    pub fixed_cost: f64,
    /// All are taken by whoever does a task.
    pub breaks: Vec<Break>,
    /// What a late return costs.
    pub overtime: Option<Overtime>,
    /// From this time they do nothing.
    pub off_from: Option<Time>,
    /// They take no task but those pinned to them.
    pub locked: bool,
    /// The user's own data, carried along unread.
    pub extra: Option<Value>,
}

impl Technician {
    /// Their name, or else their id.
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// How long they take for a task of this duration, rounded up to the second.
    pub fn paced(&self, duration: Duration) -> Duration {
        Duration(duration.0.saturating_mul(self.pace.into()).saturating_add(99) / 100)
    }
}

/// A rest that needs no place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Break {
    /// How long it lasts.
    pub duration: Duration,
    /// When it may start.
    pub start_window: Period,
}

/// The cost of getting back late.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overtime {
    /// Overtime is the time by which the end of the last task plus the drive back passes this.
    pub after: Time,
    /// What each minute of it costs.
    pub cost_per_minute: f64,
}
