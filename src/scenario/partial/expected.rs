//! When people expect each visit, so that a repair prefers the place that keeps them waiting least.

use crate::model::Time;
use crate::problem::{Class, Problem, Secs, instant};
use crate::routes::{LEEWAY, RouteState, TimedRoute};

/// Between places that are otherwise as good, this favours the one that moves fewer visits at all.
const TIE_BREAK: f64 = 1e-6;

#[derive(Debug)]
pub(crate) struct Expected {
    /// Entry `i` is the start of task `i`.
    pub(crate) starts: Vec<Option<Time>>,
    /// Weighed against each visit that would be more than [`LEEWAY`] from its start.
    pub(crate) change_cost: f64,
}

impl Expected {
    /// About what a route costs in changes. Breaks and links are left out of it.
    pub(super) fn cost(&self, problem: &Problem, class: &Class, route: &TimedRoute) -> f64 {
        let moved = |leeway: Secs| {
            let (mut state, mut count) = (RouteState::leave(class), 0);
            for (job, &earliest) in route.jobs.iter().map(|&id| problem.job(id)).zip(&route.starts) {
                let mut start = earliest.max(state.arrival(class, job.place));
                if let Some(expected) = self.starts[job.task()].map(instant) {
                    count += u32::from(start > expected + leeway);
                    start = start.max(expected - leeway);
                }
                state = state.add_stop(class, job, start);
            }
            f64::from(count)
        };
        self.change_cost * moved(LEEWAY.0 as Secs) + TIE_BREAK * moved(0)
    }
}
