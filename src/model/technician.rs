//! The people who do the work.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Duration, DutyTotals, LocationIndex, Period, Periods, ProfileIndex, Shift, Task, Time};

/// Someone who drives one route in each of their shifts.
///
/// If they have `shifts`, the hours, bases, breaks and costs here are only their usual ones. For those of one shift,
/// index the [`Day`](super::Day) with its [`ShiftIndex`](super::ShiftIndex). Limits hold for each shift.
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
    /// Charged on duty, which runs from setting out to getting back, less the commute and unpaid breaks.
    pub cost_per_hour: f64,
    /// Paid for at `cost_per_hour` whether it is worked or not.
    pub contracted: DutyTotals,
    /// The longest duty of one shift.
    pub max_duty: Option<Duration>,
    /// The most duty over several shifts.
    pub max_total_duty: DutyTotals,
    /// Up to this much of the first drive, and of the last, is their own time. It may lie outside their hours.
    pub commute: Duration,
    /// Added to the day's weight on distance.
    pub cost_per_km: f64,
    /// The territories that they may work in, with a cost for each task there. `None`: anywhere, at no cost.
    pub territories: Option<BTreeMap<String, f64>>,
    /// All are taken by whoever does a task.
    pub breaks: Vec<Break>,
    /// What a late return costs.
    pub overtime: Option<Overtime>,
    /// From this time they do nothing, but see `off_until`. It counts from day 0.
    pub off_from: Option<Time>,
    /// Shifts that begin at or after this time are worked as usual, whatever `off_from` says.
    pub off_until: Option<Time>,
    /// Empty for someone who has just one shift, on day 0, as the other fields describe it.
    pub shifts: Vec<Shift>,
    /// Entry `i` is this person as they work shift `i`.
    pub(crate) in_shifts: Vec<Technician>,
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

    /// From when they do nothing in the shift that this describes.
    pub fn off(&self) -> Option<Time> {
        let is_back = self.off_until.zip(self.hours.span()).is_some_and(|(until, hours)| until <= hours.from);
        self.off_from.filter(|_| !is_back)
    }

    /// The time that they are paid for after this much duty in one shift and none in any other. Of someone with
    /// `shifts`, ask it of the shift: their contract is then left to [`DutyTotals::unworked`].
    pub fn paid(&self, duty: Duration) -> Duration {
        duty + self.contracted.unworked(&[(0, duty)])
    }

    /// What that paid time costs. With no duty, it is what their contract costs.
    pub fn wage(&self, duty: Duration) -> f64 {
        self.cost_per_hour * self.paid(duty).minutes() / 60.0
    }

    /// Whether their territories let them do the task without an appointment.
    pub fn covers(&self, task: &Task) -> bool {
        self.territories.as_ref().zip(task.territory.as_ref()).is_none_or(|(theirs, name)| theirs.contains_key(name))
    }

    /// What its territory adds to the cost of having them do the task.
    pub(crate) fn territory_cost(&self, task: &Task) -> f64 {
        let cost = self.territories.as_ref().zip(task.territory.as_ref()).and_then(|(theirs, name)| theirs.get(name));
        cost.copied().unwrap_or(0.0)
    }

    /// What is left of a first or last drive after the commute.
    pub(crate) fn beyond_commute(&self, drive: Duration) -> Duration {
        drive - drive.min(self.commute)
    }

    /// How much of their first drive may lie before their hours, given that nothing more happens before `now`.
    pub(crate) fn commute_before_hours(&self, now: Option<Time>) -> Duration {
        let left = self.hours.span().zip(now).map(|(hours, now)| hours.from - now.min(hours.from));
        left.map_or(self.commute, |left| left.min(self.commute))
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
    /// Between two tasks, it is not duty.
    pub unpaid: bool,
}

impl Break {
    /// Whether it can lie within these hours.
    pub(crate) fn fits(&self, hours: Period) -> bool {
        self.start_window.from.max(hours.from) <= self.start_window.to.min(hours.to - self.duration)
    }
}

/// The cost of getting back late.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overtime {
    /// Overtime is the time by which the end of the last task plus the drive back, less the commute, passes this.
    pub after: Time,
    /// What each minute of it costs.
    pub cost_per_minute: f64,
}
