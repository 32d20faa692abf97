//! Shares a person's pools of duty among their routes, where a route can trade duty for lateness or overtime.
//!
//! Each route in turn gets its best times beside the others. That can miss a better sharing, which only branching finds.

use super::{Position, ROUNDING};
use crate::problem::{Class, FOREVER, Job, JobId, Problem, Secs};
use crate::routes::timer::{RouteTimer, TimedRoute};

/// A second of duty at this price outweighs any lateness, so that a route is timed for its shortest duty.
const PROHIBITIVE: f64 = 1e9;

fn sparing_duty(class: &Class) -> Class {
    class.on_terms(class.cost_at(PROHIBITIVE), FOREVER)
}

impl Problem {
    /// The class of a shift as the other routes leave it: with what remains of its limit and of its contracted hours.
    pub(crate) fn class_beside(&self, shift: usize, routes: &[TimedRoute]) -> Class {
        let class = self.class_of(shift);
        let (cost, most) = self.terms_beside(class, |pool| self.duty_in(pool, routes) - routes[shift].duty);
        class.on_terms(cost, most)
    }

    /// The least pooled duty with which a shift can do these jobs, links aside.
    pub(crate) fn shortest_duty(&self, shift: usize, jobs: &[JobId]) -> Option<Secs> {
        let (class, mut timer) = (self.class_of(shift), RouteTimer::default());
        timer.value(&sparing_duty(class), jobs.iter().map(|&id| self.job(id))).map(|_| timer.pooled_duty(class))
    }

    /// `None` if a limit stays broken. All other rules hold before and after. `held` stands in for the job of its task.
    pub(super) fn share_pools(&self, routes: &mut [TimedRoute], at: &[Position], held: Option<&Job>) -> Option<()> {
        let mut timer = RouteTimer::default();
        let mut retimed = |shift: usize, class: &Class, routes: &[TimedRoute]| {
            let value = timer.value(class, &self.jobs_between_others(shift, routes, at, held)?)?;
            let mut route = timer.route(class, routes[shift].jobs.clone(), value);
            self.value_as_timed(shift, &mut route);
            Some(route)
        };
        for (index, pool) in self.pools.iter().enumerate() {
            let (mut duty, mut shifts) = (self.duty_in(index, routes), pool.shifts.iter());
            while !pool.allows(duty) {
                let &shift = shifts.next()?;
                let shortest = retimed(shift, &sparing_duty(self.class_of(shift)), routes);
                if let Some(shortest) = shortest.filter(|it| it.duty < routes[shift].duty) {
                    duty -= routes[shift].duty - shortest.duty;
                    routes[shift] = shortest;
                }
            }
        }
        for shift in (0..routes.len()).filter(|&shift| self.class_of(shift).duty.pooled.is_some()) {
            if self.pays_for_its_times(shift, &routes[shift]) {
                let (class, beside) = (self.class_of(shift), self.class_beside(shift, routes));
                let before = class.duty.pooled.map_or(0, |pooled| pooled.before);
                let worth =
                    |it: &TimedRoute| it.value + class.cost.pay(before + it.duty) - beside.cost.pay(before + it.duty);
                if let Some(better) =
                    retimed(shift, &beside, routes).filter(|it| worth(it) > worth(&routes[shift]) + ROUNDING)
                {
                    routes[shift] = better;
                }
            }
        }
        Some(())
    }

    /// Whether a route has lateness or overtime. No other can gain by a longer duty.
    fn pays_for_its_times(&self, shift: usize, route: &TimedRoute) -> bool {
        let (class, mut visits) = (self.class_of(shift), route.jobs.iter().map(|&id| self.job(id)).zip(&route.starts));
        let home =
            visits.clone().next_back().map(|(job, start)| start + job.duration + class.legs.time(job.place, class.end));
        home.is_some_and(|home| class.cost.overtime(home) > 0.0)
            || visits.any(|(job, &start)| job.lateness_cost(start) > 0.0)
    }
}
