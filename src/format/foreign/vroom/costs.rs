//! VROOM's objective: first the sum of priorities, then the number of jobs, then the cost.

use std::collections::BTreeMap;

use super::entity::{Entity, Notes};
use super::places::longest_leg;
use crate::format::limits;
use crate::format::node::Node;
use crate::model::{Day, Duration, Profile, Technician, Travel};

/// By default VROOM counts a second of travel as 1, and a day counts a minute.
const SCALE: f64 = 60.0;
const DEFAULT_PER_HOUR: f64 = 3600.0;

/// A vehicle's `costs`, in VROOM's units.
pub(super) struct Costs {
    fixed: f64,
    /// For an hour of travel.
    per_hour: f64,
    per_km: f64,
    /// For an hour of set-up and service.
    per_task_hour: f64,
}

impl Costs {
    pub(super) fn read(day: &Day, who: &Technician, vehicle: &Entity<'_>) -> Self {
        let costs =
            vehicle.fields.optional("costs", |node| node.object(&["fixed", "per_hour", "per_km", "per_task_hour"]));
        let cost = |key| costs.as_ref()?.optional(key, |node| node.number(limits::AMOUNT));
        let [fixed, per_km, per_task_hour] = ["fixed", "per_km", "per_task_hour"].map(|key| cost(key).unwrap_or(0.0));
        if let Some(Profile { travel: Travel::Matrices(matrices), .. }) = day.profiles.get(who.profile.0)
            && matrices.distances.is_none()
            && (per_km > 0.0 || who.max_km.is_some())
        {
            let message =
                "\"per_km\" and \"max_distance\" need \"distances\" in the matrices of its profile. Add them.";
            vehicle.fields.node.report(message);
        }
        Self { fixed, per_hour: cost("per_hour").unwrap_or(DEFAULT_PER_HOUR), per_km, per_task_hour }
    }
}

/// The cheapest vehicle's rates become the day's weights, and each technician pays what theirs cost beyond those.
pub(super) fn set_rates(day: &mut Day, fleet: &[Costs], notes: &mut Notes) {
    let least = |rate: fn(&Costs) -> f64| fleet.iter().map(rate).reduce(f64::min);
    let Some((per_hour, per_km)) = least(|costs| costs.per_hour).zip(least(|costs| costs.per_km)) else { return };
    (day.weights.travel, day.weights.distance) = (per_hour / 60.0 / SCALE, per_km / SCALE);
    for (who, costs) in day.technicians.iter_mut().zip(fleet) {
        who.fixed_cost = costs.fixed / SCALE;
        who.cost_per_hour = (costs.per_hour - per_hour) / SCALE;
        who.cost_per_km = (costs.per_km - per_km) / SCALE;
    }
    if day.technicians.iter().any(|who| who.cost_per_hour > 0.0) {
        notes.add(
            "VROOM's \"per_hour\" is charged on travel, but our cost_per_hour on the whole duty. What a vehicle costs \
             beyond the cheapest is therefore also charged on its waiting and breaks between jobs.",
        );
    }
}

/// Charges the time of each task at `per_task_hour`, in place of the `cost_per_hour` that duty puts on it.
///
/// A territory has a cost for each technician, so the tasks of one duration form one. Such a cost cannot be negative:
/// where one would be, all are raised, and the task's value with them.
pub(super) fn set_task_costs(day: &mut Day, fleet: &[Costs], file: &Node<'_>, notes: &mut Notes) -> Option<()> {
    let rates = day.technicians.iter().zip(fleet).map(|(who, costs)| costs.per_task_hour / SCALE - who.cost_per_hour);
    let rates: Vec<f64> = rates.collect();
    if rates.iter().all(|&rate| rate == 0.0) {
        return Some(());
    }
    let mut raises: BTreeMap<Duration, f64> = day.tasks.iter().map(|task| (task.duration, 0.0)).collect();
    raises.remove(&Duration(0));
    if raises.len() * fleet.len() > limits::LISTED_PAIRS {
        file.report(format_args!(
            "with \"per_task_hour\", or a \"per_hour\" that differs by vehicle, the vehicles times the different \
             lengths of job may come to {}. Round the service times.",
            limits::LISTED_PAIRS
        ));
        return None;
    }
    for (&duration, raise) in &mut raises {
        let cost = |who: &Technician, rate: f64| rate * who.paced(duration).minutes() / 60.0;
        *raise =
            day.technicians.iter().zip(&rates).fold(0.0, |raise, (who, &rate)| (-cost(who, rate)).max(raise)) + 0.0;
        for (who, &rate) in day.technicians.iter_mut().zip(&rates) {
            let raised = capped(cost(who, rate) + *raise);
            who.territories.get_or_insert_default().insert(territory(duration), raised);
        }
    }
    for task in day.tasks.iter_mut().filter(|task| task.duration > Duration(0)) {
        task.territory = Some(territory(task.duration));
        task.value = capped(raises[&task.duration]);
        notes.add(
            "so that the time of a job costs its vehicle's \"per_task_hour\" and nothing else, jobs of one length \
             share a territory with a cost for each vehicle. A task's value gives back any excess.",
        );
    }
    if day.locations.iter().any(|place| place.setup > Duration(0)) {
        notes.add("a location's \"setup\" is charged at cost_per_hour, as waiting is, and not at \"per_task_hour\".");
    }
    Some(())
}

fn territory(duration: Duration) -> String {
    format!("jobs of {duration}")
}

fn capped(amount: f64) -> f64 {
    amount.min(*limits::AMOUNT.end())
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
    let own_costs = day.technicians.iter().map(|who| {
        let task = who.territories.iter().flat_map(BTreeMap::values).copied().fold(0.0, f64::max);
        who.fixed_cost + 2.0 * who.cost_per_km * leg.distance.km() + who.wage(who.hours.length()) + task
    });
    let dearest = 2.0 * drive + own_costs.fold(0.0, f64::max);
    let worth = 1000.0 * (1.0 + (dearest / 1000.0).ceil());
    for (task, &priority) in day.tasks.iter_mut().zip(priorities) {
        task.required = false;
        task.value = capped(task.value + worth * (1.0 + f64::from(priority) * priorities.len() as f64));
    }
}
