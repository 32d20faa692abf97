//! Parts of a day with nothing but defaults, for the readers to fill in.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::format::crew::DEFAULT_PACE;
use crate::format::profiles::DEFAULT_PROFILE;
use crate::format::{Origin, ReadDay, tasks, warnings};
use crate::model::{
    Day, Duration, DutyTotals, Location, LocationIndex, Matrices, Period, Periods, Profile, ProfileIndex, Task,
    Technician, Time, Travel, Weights,
};

/// The most minutes that a time or a duration of a benchmark may count: 14 days.
pub(super) const MINUTES: f64 = 14.0 * 24.0 * 60.0;

/// One unit of a benchmark is one minute, so that objectives keep its scale.
pub(super) fn minutes(units: f64) -> Duration {
    Duration((units * 60.0).round_ties_even() as i64)
}

/// The first midnight after the day's own that is not before `time`, or the last that a day may reach.
pub(super) fn whole_days(time: Time) -> Time {
    Time((time.min(Time::TWO_WEEKS).0 as u64).max(1).next_multiple_of(24 * 3600) as i64)
}

/// A task that must be done and is worth nothing, so that the objective is what the routes cost.
pub(super) fn task(id: String, location: LocationIndex, duration: Duration) -> Task {
    Task { value: 0.0, required: true, ..tasks::plain(id, location, duration) }
}

/// Someone who leaves from `base` and goes back to it.
pub(super) fn technician(id: String, base: Option<LocationIndex>, hours: Period) -> Technician {
    Technician {
        id,
        name: None,
        hours: Periods::merged(vec![hours]),
        start: base,
        end: base,
        skills: BTreeMap::new(),
        profile: ProfileIndex(0),
        pace: DEFAULT_PACE,
        capacity: None,
        max_tasks: None,
        max_driving: None,
        max_km: None,
        fixed_cost: 0.0,
        cost_per_hour: 0.0,
        contracted: DutyTotals::default(),
        max_total_duty: DutyTotals::default(),
        max_duty: None,
        commute: Duration(0),
        cost_per_km: 0.0,
        territories: None,
        breaks: Vec::new(),
        overtime: None,
        off_from: None,
        off_until: None,
        shifts: Vec::new(),
        in_shifts: Vec::new(),
        locked: false,
        extra: None,
    }
}

/// The one profile of a day whose file gives every travel time.
pub(super) fn by_car(durations: Vec<Option<u32>>) -> Vec<Profile> {
    let travel = Travel::Matrices(Arc::new(Matrices { durations, distances: None }));
    vec![Profile { name: DEFAULT_PROFILE.to_owned(), travel }]
}

pub(super) fn day(
    locations: Vec<Location>,
    profiles: Vec<Profile>,
    technicians: Vec<Technician>,
    tasks: Vec<Task>,
) -> Day {
    Day {
        past: None,
        name: None,
        date: None,
        identity: None,
        extra: None,
        currency: None,
        weights: Weights::default(),
        locations,
        profiles,
        technicians,
        tasks,
        precedences: Vec::new(),
        same_technician: Vec::new(),
        together: Vec::new(),
        continuity: Vec::new(),
        last_day: 0,
    }
}

/// The day, with the warnings that any day gets.
pub(super) fn finished(day: Day) -> ReadDay {
    ReadDay { warnings: warnings::of(&day), day, origin: Origin::default() }
}
