//! What a plan is worth.

use super::roster::{Call, Roster, Tour};
use crate::model::{Day, Duration, Technician, Weights};

pub(super) fn of(day: &Day, roster: &Roster<'_>) -> f64 {
    let outsourced = roster.left_out().map(|task| -day[task].outsource_cost);
    let tours = roster.tours.iter().map(|tour| {
        tour.stops.iter().map(|stop| worth(day.weights, tour.who, stop)).sum::<f64>() - cost(day.weights, tour)
    });
    tours.chain(outsourced).fold(0.0, |total, part| total + part)
}

fn worth(weights: Weights, who: &Technician, stop: &Call<'_>) -> f64 {
    let task = stop.task;
    let [has, needs] = [&who.skills, &task.skills].map(|skills| skills.values().copied().map(i64::from).sum::<i64>());
    let late = task.due.map_or(0.0, |due| (stop.end - due).minutes().max(0.0));
    weights.served * task.value
        + task.preferred.get(&stop.technician).unwrap_or(&0.0)
        + weights.skill_gap * (has - needs) as f64
        - weights.lateness * task.lateness_weight * late
}

fn cost(weights: Weights, tour: &Tour<'_>) -> f64 {
    let who = tour.who;
    let done = tour.stops.iter().map(|stop| stop.end).max().unwrap_or_default();
    let home = done + tour.legs.last().copied().flatten().unwrap_or_default().duration;
    let overtime = who.overtime.map_or(0.0, |rule| rule.cost_per_minute * (home - rule.after).minutes().max(0.0));
    let hours = |duration: Duration| duration.minutes() / 60.0;
    let busy = tour.driving() + tour.stops.iter().map(|stop| stop.end - stop.start).sum::<Duration>();
    let balance = match who.hours.length() {
        Duration(0) => 0.0,
        length => weights.balance * hours(busy).powi(2) / hours(length),
    };
    let travel = weights.travel * tour.driving().minutes() + weights.distance * tour.distance().km();
    travel + who.fixed_cost + overtime + balance
}
