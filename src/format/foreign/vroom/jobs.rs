//! VROOM's jobs as tasks.

use std::collections::BTreeSet;

use super::clock::Clock;
use super::entity::{Entity, Notes, seconds};
use super::places::Places;
use crate::format::foreign::plain;
use crate::format::limits;
use crate::format::node::Node;
use crate::model::{Day, Duration, LocationIndex, Task};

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

/// A task lasts its setup and its service. VROOM spares the setup of a vehicle that is at the place already, so the
/// sum is right only at a place where no vehicle can be.
pub(super) fn set_durations(day: &mut Day, fleet: &[Entity<'_>], work: &[Entity<'_>]) {
    let types: BTreeSet<_> = fleet.iter().map(|vehicle| vehicle.fields.optional("type", Node::text)).collect();
    let mut uses = vec![0_usize; day.locations.len()];
    let starts = day.technicians.iter().filter_map(|who| who.start);
    for place in starts.chain(day.tasks.iter().map(|task| task.location)) {
        uses.get_mut(place.0).into_iter().for_each(|count| *count += 1);
    }
    for (task, job) in day.tasks.iter_mut().zip(work) {
        let setup = for_all_types(job, "setup", "setup_per_type", &types);
        if setup > Duration(0) && uses.get(task.location.0).is_some_and(|&count| count > 1) {
            job.fields.node.report(
                "a \"setup\" at a place that is shared with another job or a vehicle's start cannot be modelled. \
                 Add it to \"service\".",
            );
        }
        task.duration =
            (setup + for_all_types(job, "service", "service_per_type", &types)).min(Duration(limits::SECONDS));
    }
}

/// The time under `key`, or under `per_type`, which must come to the same for all `types` of vehicle.
fn for_all_types(job: &Entity<'_>, key: &str, per_type: &str, types: &BTreeSet<Option<String>>) -> Duration {
    let usual = job.fields.optional(key, seconds).unwrap_or_default();
    let special = job.fields.optional(per_type, |node| {
        let listed = node.map(|kind, time| Some((Some(kind), seconds(time)?)))?;
        let times: BTreeSet<_> = types.iter().map(|kind| listed.get(kind).copied().unwrap_or(usual)).collect();
        match times.len() {
            ..=1 => times.first().copied(),
            _ => node.refuse(format_args!("but times that differ by vehicle cannot be modelled. Give one {key:?}.")),
        }
    });
    special.unwrap_or(usual)
}
