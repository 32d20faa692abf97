//! A master's solution as timed routes with weights, and as a plan where it is integral.

use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::subproblem::Route;
use crate::problem::Problem;
use crate::routes::{RouteTimer, TimedRoute};

/// A weight this close to a whole number is one.
pub(super) const INTEGRAL: f64 = 1e-5;

pub(super) struct UsedRoute<'a> {
    pub(super) route: &'a Route,
    pub(super) weight: f64,
    /// At the times that give the column its value.
    pub(super) timed: TimedRoute,
}

/// The routes that the solution uses, and those that the subproblem has fixed.
pub(super) fn used_routes<'a>(problem: &Problem, master: &'a Master) -> Vec<UsedRoute<'a>> {
    let mut timer = RouteTimer::default();
    let timed = |(route, weight): (&'a Route, f64)| {
        let value = master.subproblem.time(problem, route, &mut timer)?;
        let jobs = route.tasks().filter_map(|task| problem.job_id(route.class, task)).collect();
        let (class, shift) = (&problem.classes[route.class], problem.classes[route.class].shifts[0]);
        let mut timed = timer.route(class, jobs, value);
        if class.duty.pooled.is_some() {
            problem.value_as_timed(shift, &mut timed);
        }
        Some(UsedRoute { route, weight, timed })
    };
    master.used().chain(master.subproblem.fixed.iter().map(|route| (route, 1.0))).filter_map(timed).collect()
}

pub(super) fn is_integral(master: &Master) -> bool {
    master.used().all(|(_, weight)| !(INTEGRAL..=1.0 - INTEGRAL).contains(&weight))
}

/// Offers the plan that an integral solution makes, if its routes can be timed together.
pub(super) fn offer_plan(context: &mut Context, master: &Master) {
    let problem = &context.problem;
    let mut routes = vec![TimedRoute::default(); problem.shifts.len()];
    let mut shifts: Vec<_> = problem.classes.iter().map(|class| class.shifts.iter()).collect();
    for used in used_routes(problem, master).into_iter().filter(|used| used.weight > 0.5) {
        let Some(&shift) = shifts[used.route.class].next() else { return };
        routes[shift] = used.timed;
    }
    let as_priced = problem.join_timed(&routes);
    let retimed = problem.time_plan(&routes.into_iter().map(|route| route.jobs).collect::<Vec<_>>(), &[]);
    context.work += 50 * problem.task_count() as u64;
    [retimed, as_priced].into_iter().flatten().for_each(|plan| context.found(plan));
}
