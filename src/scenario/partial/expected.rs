//! When people expect each visit, so that a repair prefers the place that keeps them waiting least.

use crate::model::Time;
use crate::problem::{Problem, Secs, instant};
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
    pub(super) fn cost(&self, problem: &Problem, shift: usize, route: &TimedRoute) -> f64 {
        let class = problem.class_of(shift);
        let moved = |leeway: Secs| {
            let (mut state, mut count) = (RouteState::leave(class), 0);
            for (job, &earliest) in route.jobs.iter().map(|&id| problem.job(id)).zip(&route.starts) {
                let mut start = earliest.max(state.arrival(class, job.place));
                match self.starts[job.task()] {
                    Some(expected) if is_on_later_day(problem, shift, expected) => count += 1,
                    Some(expected) => {
                        count += u32::from(start > instant(expected) + leeway);
                        start = start.max(instant(expected) - leeway);
                    }
                    None => {}
                }
                state = state.add_stop(class, job, start);
            }
            f64::from(count)
        };
        self.change_cost * moved(LEEWAY.0 as Secs) + TIE_BREAK * moved(0)
    }
}

/// Whether a time lies on a day after the shift has ended, so that no wait in that shift brings a visit near it.
pub(super) fn is_on_later_day(problem: &Problem, shift: usize, time: Time) -> bool {
    let (day, ends) = (&problem.rest, problem.class_of(shift).back_by);
    day.has_several_days() && time.day() > day.day_of(problem.shifts[shift].index) && instant(time) > ends
}
