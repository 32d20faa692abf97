//! VROOM's jobs as tasks.

use super::clock::Clock;
use super::entity::{Entity, Notes};
use super::places::Places;
use crate::format::foreign::plain;
use crate::model::{Duration, LocationIndex, Task};

const MODELLED: &[&str] = &["id", "description", "location", "location_index", "service", "skills", "time_windows"];
/// These shape the duration, the load and the value, which do not show how they came about.
const KEPT: &[&str] = &["setup", "setup_per_type", "service_per_type", "amount", "delivery", "pickup", "priority"];

/// The task, but for what depends on the other jobs and on the vehicles.
pub(super) fn task(job: &Entity<'_>, clock: Clock, places: &mut Places, notes: &mut Notes) -> Task {
    if job.fields.get("location").or(job.fields.get("location_index")).is_none() {
        job.fields.node.report("has no place. Add \"location\", or \"location_index\" if there are matrices.");
    }
    let location = places.find(job, "location", "location_index", notes).unwrap_or(LocationIndex(usize::MAX));
    Task {
        name: job.description(),
        start_windows: job.fields.optional("time_windows", |list| clock.windows(list)),
        skills: job.skills(),
        extra: job.extra(MODELLED, KEPT, notes),
        ..plain::task(job.id.clone(), location, Duration(0))
    }
}
