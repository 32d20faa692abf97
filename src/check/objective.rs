//! What a plan is worth, and what it spends.

use std::collections::BTreeSet;

use super::roster::{Call, Roster, Tour};
use crate::model::{Continuity, Day, Duration, DutyTotal, Task, Technician, Weights};

/// The objective, and the cost that is part of it.
pub(super) fn of(day: &Day, roster: &Roster<'_>) -> (f64, f64) {
    let outsourced = roster.left_out().map(|task| -left_out_cost(day, &day[task]));
    let done = roster.tours.iter().flat_map(|tour| tour.stops.iter().map(|stop| worth(day.weights, tour.who, stop)));
    let wages = day.technicians.iter().zip(roster.duties(day)).map(|(who, tours)| wage(who, &tours));
    let faces = day.continuity.iter().map(|list| continuity(list, roster));
    let cost = sum(roster.tours.iter().map(|tour| cost(day.weights, tour)).chain(wages).chain(faces));
    (sum(done.chain(outsourced)) - cost, cost)
}

pub(super) fn left_out_cost(day: &Day, task: &Task) -> f64 {
    task.outsource_cost + delay(task, day.day_count())
}

fn delay(task: &Task, day: u32) -> f64 {
    task.deadline.map_or(0.0, |it| it.cost_per_day * (f64::from(day) - f64::from(it.day.max(0))).max(0.0))
}

fn wage(who: &Technician, tours: &[(&Tour<'_>, u32, Duration)]) -> f64 {
    let worked = |contract: Option<&DutyTotal>| -> Duration {
        tours.iter().filter(|&&(_, day, _)| contract.is_none_or(|it| it.covers(day))).map(|&(.., duty)| duty).sum()
    };
    let idle = who.contracted.iter().map(|contract| (contract.duration - worked(Some(contract))).max(Duration(0)));
    who.cost_per_hour * hours(worked(None) + idle.sum::<Duration>())
}

fn continuity(list: &Continuity, roster: &Roster<'_>) -> f64 {
    let mut faces: BTreeSet<_> = list.tasks.iter().filter_map(|&task| Some(roster.stop(task)?.technician)).collect();
    if list.known.is_empty() {
        faces.pop_first();
    }
    list.cost * faces.iter().filter(|who| !list.known.contains(who)).count() as f64
}

fn sum(parts: impl Iterator<Item = f64>) -> f64 {
    parts.fold(0.0, |total, part| total + part)
}

fn hours(duration: Duration) -> f64 {
    duration.minutes() / 60.0
}

fn worth(weights: Weights, who: &Technician, stop: &Call<'_>) -> f64 {
    let task = stop.task;
    let [has, needs] = [&who.skills, &task.skills].map(|skills| skills.values().copied().map(i64::from).sum::<i64>());
    weights.served * task.value
        + task.preferred.get(&stop.technician).unwrap_or(&0.0)
        + weights.skill_gap * (has - needs) as f64
}

/// All that a route costs but its wage.
fn cost(weights: Weights, tour: &Tour<'_>) -> f64 {
    let who = tour.who;
    let visits = tour.stops.iter().map(|&Call { task, end, .. }| {
        let late = task.due.map_or(0.0, |due| (end - due).minutes().max(0.0));
        let territory = task.territory.as_ref().and_then(|name| who.territories.as_ref()?.get(name));
        weights.lateness * task.lateness_weight * late
            + territory.unwrap_or(&0.0)
            + delay(task, tour.day.day_of(tour.shift))
    });
    let overtime = who.overtime.map_or(0.0, |it| it.cost_per_minute * (tour.home() - it.after).minutes().max(0.0));
    let busy = tour.driving() + tour.stops.iter().map(|stop| stop.setup + (stop.end - stop.start)).sum::<Duration>();
    let balance = match who.hours.length() {
        Duration(0) => 0.0,
        length => weights.balance * hours(busy).powi(2) / hours(length),
    };
    let per_km = weights.distance + who.cost_per_km;
    let travel = weights.travel * tour.driving().minutes() + per_km * tour.distance().km();
    sum(visits) + travel + who.fixed_cost + overtime + balance
}
