//! A master's solution as a mix of timed routes, and as a plan where it is whole.

use super::context::Context;
use super::master::Master;
use super::route::Route;
use crate::problem::{Problem, RouteTimer, TimedRoute};

/// A weight this close to a whole number is one.
pub(super) const WHOLE: f64 = 1e-5;

pub(super) struct Share<'a> {
    pub(super) route: &'a Route,
    pub(super) weight: f64,
    /// At the times that give the column its value.
    pub(super) timed: TimedRoute,
}

/// The routes that the solution uses, and those that the scope has taken.
pub(super) fn shares<'a>(problem: &Problem, master: &'a Master) -> Vec<Share<'a>> {
    let mut timer = RouteTimer::default();
    let routes = master.used().chain(master.scope.taken.iter().map(|route| (route, 1.0)));
    let shares = routes.filter_map(|(route, weight)| {
        let timed = TimedRoute {
            value: master.scope.time(problem, route, &mut timer)?,
            jobs: route.tasks().filter_map(|task| problem.job_id(route.class, task)).collect(),
            starts: timer.starts().collect(),
            breaks: timer.break_starts(&problem.classes[route.class]),
        };
        Some(Share { route, weight, timed })
    });
    shares.collect()
}

pub(super) fn is_whole(master: &Master) -> bool {
    master.used().all(|(_, weight)| !(WHOLE..=1.0 - WHOLE).contains(&weight))
}

/// Offers the plan that a whole solution makes, if its routes can be timed together.
pub(super) fn offer_plan(context: &mut Context, master: &Master) {
    let problem = &context.problem;
    let mut routes = vec![TimedRoute::default(); problem.class_of.len()];
    let mut members: Vec<_> = problem.classes.iter().map(|class| class.members.iter()).collect();
    for share in shares(problem, master).into_iter().filter(|share| share.weight > 0.5) {
        let Some(&technician) = members[share.route.class].next() else { return };
        routes[technician] = share.timed;
    }
    let as_priced = problem.join_timed(&routes);
    let retimed = problem.time_plan(&routes.into_iter().map(|route| route.jobs).collect::<Vec<_>>());
    context.work += 50 * problem.task_count() as u64;
    [retimed, as_priced].into_iter().flatten().for_each(|plan| context.found(plan));
}
