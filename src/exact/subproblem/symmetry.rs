//! Symmetry breaking for same-technician lists: a class of several shifts does none of their tasks.
//!
//! Such a class could not say who does them. No optimum is lost, since of any equal people as many as there are lists
//! have classes of their own. The search knows no such bar, so its routes are handed to those people here.

use std::ops::Range;

use super::route::Route;
use crate::problem::{JobId, Problem};

fn is_listed(problem: &Problem, task: usize) -> bool {
    problem.links.same_route(task).next().is_some()
}

/// Whether no column of the class may visit the task.
pub(super) fn is_barred(problem: &Problem, class: usize, task: usize) -> bool {
    is_listed(problem, task) && problem.classes[class].shifts.len() > 1
}

/// A valid plan with equal people swapped, so that no visit is barred. Entry `i` is the route of shift `i`.
pub(crate) fn plan_without_barred_visits(problem: &Problem, mut routes: Vec<Vec<JobId>>) -> Vec<Vec<JobId>> {
    for shift in 0..routes.len() {
        if !routes[shift].iter().any(|&id| is_barred(problem, problem.shifts[shift].class, problem.task_of(id))) {
            continue;
        }
        // This person has one of the lists, so someone who is set apart has none.
        let is_free = |&other: &usize| {
            !routes[shifts_of_person(problem, other)]
                .iter()
                .flatten()
                .any(|&id| is_listed(problem, problem.task_of(id)))
        };
        let Some(free) = equal_shifts(problem, shift).find(is_free) else { continue };
        for (one, other) in shifts_of_person(problem, shift).zip(shifts_of_person(problem, free)) {
            routes.swap(one, other);
            for shift in [one, other] {
                let job = |&id: &JobId| problem.job_id(problem.shifts[shift].class, problem.task_of(id));
                routes[shift] = routes[shift].iter().filter_map(job).collect();
            }
        }
    }
    routes
}

/// A route that has a barred visit goes to an equal person. Each list has its own, so that such routes can be combined.
pub(crate) fn route_without_barred_visits(problem: &Problem, route: Route) -> Route {
    let barred = route.tasks().find(|&task| is_barred(problem, route.class, task));
    let list = barred.and_then(|task| problem.links.same_technician.iter().position(|list| list.contains(&task)));
    let shift = list.and_then(|list| equal_shifts(problem, problem.classes[route.class].shifts[0]).nth(list));
    Route { class: shift.map_or(route.class, |shift| problem.shifts[shift].class), ..route }
}

/// The matching shift of each person who is equal to this shift's. Those who are set apart come first.
fn equal_shifts(problem: &Problem, shift: usize) -> impl Iterator<Item = usize> {
    let first = problem.shifts[shift].first_equal;
    (first..problem.shifts.len()).filter(move |&other| problem.shifts[other].first_equal == first)
}

fn shifts_of_person(problem: &Problem, shift: usize) -> Range<usize> {
    let (shifts, who) = (&problem.shifts, problem.shifts[shift].technician);
    shifts.partition_point(|it| it.technician < who)..shifts.partition_point(|it| it.technician <= who)
}
