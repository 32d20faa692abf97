//! VROOM's objective: first the sum of priorities, then the number of jobs, then the cost.

use super::entity::Entity;
use super::places::longest_leg;
use crate::format::limits;
use crate::model::{Day, Profile, Travel};

/// By default VROOM counts a second of travel as 1, and a day counts a minute.
const SCALE: f64 = 60.0;
const DEFAULT_PER_HOUR: f64 = 3600.0;

/// Sets the fixed costs, and the weights of travel, which all vehicles must share.
pub(super) fn set_weights(day: &mut Day, fleet: &[Entity<'_>]) {
    let mut shared = None;
    for (who, vehicle) in day.technicians.iter_mut().zip(fleet) {
        let costs =
            vehicle.fields.optional("costs", |node| node.object(&["fixed", "per_hour", "per_km", "per_task_hour"]));
        let cost = |key| costs.as_ref()?.optional(key, |node| node.number(limits::AMOUNT));
        let report = |message: &str| vehicle.fields.node.report(message);
        who.fixed_cost = cost("fixed").unwrap_or(0.0) / SCALE;
        let rates = [cost("per_hour").unwrap_or(DEFAULT_PER_HOUR), cost("per_km").unwrap_or(0.0)];
        if *shared.get_or_insert(rates) != rates {
            report("costs \"per_hour\" or \"per_km\" that differ by vehicle cannot be modelled. Give all the same.");
        }
        if cost("per_task_hour").is_some_and(|rate| rate > 0.0) {
            report("a cost \"per_task_hour\" cannot be modelled. Remove it.");
        }
        if let Some(Profile { travel: Travel::Matrices(matrices), .. }) = day.profiles.get(who.profile.0)
            && matrices.distances.is_none()
            && (rates[1] > 0.0 || who.max_km.is_some())
        {
            report("\"per_km\" and \"max_distance\" need \"distances\" in the matrices of its profile. Add them.");
        }
    }
    if let Some([per_hour, per_km]) = shared {
        (day.weights.travel, day.weights.distance) = (per_hour / 60.0 / SCALE, per_km / SCALE);
    }
}

pub(super) fn priority(job: &Entity<'_>) -> u32 {
    job.fields.optional("priority", |node| node.whole(0..=100)).unwrap_or(0)
}

/// Jobs of one priority stay required. Otherwise a job is worth more than a route of its own can cost, and a point of
/// priority is worth as much as all jobs.
pub(super) fn set_values(day: &mut Day, priorities: &[u32]) {
    if priorities.iter().all(|&priority| priority == priorities[0]) {
        return;
    }
    let leg = longest_leg(day);
    let drive = day.weights.travel * leg.duration.minutes() + day.weights.distance * leg.distance.km();
    let dearest = 2.0 * drive + day.technicians.iter().map(|who| who.fixed_cost).fold(0.0, f64::max);
    let worth = 1000.0 * (1.0 + (dearest / 1000.0).ceil());
    for (task, &priority) in day.tasks.iter_mut().zip(priorities) {
        task.required = false;
        task.value = (worth * (1.0 + f64::from(priority) * priorities.len() as f64)).min(*limits::AMOUNT.end());
    }
}
