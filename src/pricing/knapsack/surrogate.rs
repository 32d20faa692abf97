//! A bound for a day too large to list: the surrogate relaxation of the knapsacks, with one price on everybody's time.
//!
//! Each task has the most that it gains anyone, and the least time that it takes anyone. Where all travel is estimated,
//! it also costs the drive from the nearest other place. Any price gives a bound, so the lowest is looked for.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::worth_of_time;
use crate::problem::{Class, Places, Problem};

/// The price is known to one part in a billion after so many rounds of ternary search.
const ROUNDS: usize = 50;

/// No plan has a higher objective.
pub(crate) fn surrogate_bound(problem: &Problem) -> f64 {
    let drives = least_drive_costs(problem);
    let tasks = problem.jobs_at_best().zip(&drives).enumerate().filter(|&(task, _)| problem.is_doable(task));
    let items = Vec::from_iter(tasks.map(|(_, ((gain, duration), drive))| (gain - drive, f64::from(duration))));
    // A route with no start has no drive to its first task.
    let free_starts = problem.shifts.iter().filter(|it| problem.classes[it.class].start == Places::NOWHERE).count();
    let mut longest = drives;
    longest.sort_unstable_by(|a, b| b.total_cmp(a));
    let base = problem.idle.objective + longest.iter().take(free_starts).sum::<f64>();
    let bound = |price: f64| {
        let budget = |class: &Class| f64::from(class.working_time().max(0)) * class.shifts.len() as f64;
        let time: f64 = problem.classes.iter().map(|class| worth_of_time(class, price, budget(class))).sum();
        base + time + items.iter().map(|(gain, duration)| (gain - price * duration).max(0.0)).sum::<f64>()
    };
    let (mut low, mut high) = (0.0, items.iter().map(|(gain, duration)| gain / duration.max(1.0)).fold(0.0, f64::max));
    for _ in 0..ROUNDS {
        let (one, other) = ((2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0);
        (low, high) = if bound(one) <= bound(other) { (low, other) } else { (one, high) };
    }
    bound(low)
}

/// By task: the least that a drive to it from another task or from a base costs anyone.
fn least_drive_costs(problem: &Problem) -> Vec<f64> {
    let mut stops = vec![0; problem.places.count()];
    let tasks = || (0..problem.task_count()).map(|task| problem.place_of(task));
    tasks().chain(problem.classes.iter().map(|class| class.start)).for_each(|place| stops[place as usize] += 1);
    let mut cheapest = BTreeMap::new();
    for Class { legs, .. } in &problem.classes {
        let known = cheapest.entry(Arc::as_ptr(&legs.table)).or_insert_with(|| legs.clone());
        *known = known.clone().relaxed(legs);
    }
    let mut costs = vec![f64::INFINITY; problem.task_count()];
    for legs in cheapest.values() {
        let nearest = legs.nearest_places();
        for (cost, place) in costs.iter_mut().zip(tasks()) {
            let from = nearest.as_ref().filter(|_| stops[place as usize] == 1).map(|nearest| nearest[place as usize]);
            // Of two places that are nearly as far, rounding may favour the other by a second or a metre.
            *cost = cost.min(from.map_or(0.0, |from| (legs.cost(from, place) - legs.cost_of(1, 1)).max(0.0)));
        }
    }
    costs
}
