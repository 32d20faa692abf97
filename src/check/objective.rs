//! What a plan is worth, and what it spends.

use super::roster::{Call, Roster, Tour};
use crate::model::{Day, Duration, Technician, Weights};

/// The objective, and the cost that is part of it.
pub(super) fn of(day: &Day, roster: &Roster<'_>) -> (f64, f64) {
    let outsourced = roster.left_out().map(|task| -day[task].outsource_cost);
    let done = roster.tours.iter().flat_map(|tour| tour.stops.iter().map(|stop| worth(day.weights, tour.who, stop)));
    let mut duties = vec![Duration(0); day.technicians.len()];
    roster.tours.iter().for_each(|tour| duties[tour.index.0] = tour.duty());
    let wages =
        day.technicians.iter().zip(duties).map(|(who, duty)| who.cost_per_hour * hours(duty.max(who.contracted)));
    let cost = sum(roster.tours.iter().map(|tour| cost(day.weights, tour)).chain(wages));
    (sum(done.chain(outsourced)) - cost, cost)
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
        weights.lateness * task.lateness_weight * late + territory.unwrap_or(&0.0)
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
