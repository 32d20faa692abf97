//! What a change of one route would do, with all that is tied to it: by links, pools of duty and continuity.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::plan::{Hold, PartialPlan};
use crate::model::{Duration, ShiftIndex};
use crate::problem::{Class, Job, JobId, Secs};
use crate::routes::{RouteTimer, TimedRoute};

/// Timings that differ by less than this are worth the same.
const ROUNDING: f64 = 1e-7;

/// The routes that a change would alter, timed. Only the first has other tasks than before.
pub(super) struct Trial {
    /// What the objective would gain.
    pub(super) gain: f64,
    /// The part of that which no route has alone.
    pub(super) shared: f64,
    pub(super) routes: Vec<(usize, TimedRoute)>,
}

impl PartialPlan {
    /// What giving a shift these jobs would do, unless it breaks a rule.
    pub(super) fn trial(&self, shift: usize, jobs: &[JobId]) -> Option<Trial> {
        self.trial_under(self.hold, shift, jobs)
    }

    /// A person's other days are timed anew only where that is the only way, or a cheaper one for linked routes.
    pub(super) fn trial_under(&self, hold: Option<Hold>, shift: usize, jobs: &[JobId]) -> Option<Trial> {
        let (problem, mut timer) = (&self.problem, RouteTimer::default());
        let value = self.value_alone(hold, shift, jobs, &mut timer)?;
        let mut tasks = jobs.iter().map(|&id| problem.task_of(id)).chain(self.tasks_of(shift));
        let kept = |routes| Some(self.priced(routes)).filter(|trial| self.keeps_duty_limits(&trial.routes));
        let with_pools = || kept(self.time_tied(hold, shift, jobs, true)?);
        if tasks.any(|task| problem.links.is_linked(task)) {
            let tied = self.time_tied(hold, shift, jobs, false)?;
            let has_contract = tied.iter().any(|&(shift, _)| self.has_contract(shift));
            return better(kept(tied), has_contract, with_pools);
        }
        let own = kept(vec![(shift, timer.route(problem.class_of(shift), jobs.to_vec(), value))]);
        let beside = || kept(vec![(shift, self.time_beside_others(hold, shift, jobs)?)]);
        better(own, self.has_contract(shift), beside).or_else(with_pools)
    }

    /// Whether what its duty costs depends on the person's other routes.
    fn has_contract(&self, shift: usize) -> bool {
        self.problem.class_of(shift).duty.pooled.is_some_and(|pooled| pooled.contract.is_some())
    }

    /// What a route of these jobs is worth under a hold, links aside, if the person's other days were at their shortest.
    pub(super) fn value_alone(
        &self,
        hold: Option<Hold>,
        shift: usize,
        jobs: &[JobId],
        timer: &mut RouteTimer,
    ) -> Option<f64> {
        let (problem, class) = (&self.problem, self.problem.class_of(shift));
        let limit = class.duty.pooled.and_then(|pooled| pooled.limit).filter(|_| !jobs.is_empty());
        let class = limit.map(|pool| &problem.pools[pool]).map_or(Cow::Borrowed(class), |pool| {
            let others = pool.shifts.iter().filter(|&&other| other != shift);
            let taken: Secs = others.map(|&other| self.routes[other].shortest_duty(problem, other)).sum();
            Cow::Owned(class.on_terms(class.cost, pool.left - taken))
        });
        self.value_in(&class, hold, jobs, timer)
    }

    fn value_in(&self, class: &Class, hold: Option<Hold>, jobs: &[JobId], timer: &mut RouteTimer) -> Option<f64> {
        let held = self.held_job(hold, jobs.iter().copied())?;
        timer.value(class, jobs.iter().map(|&id| self.problem.job_unless(id, held.as_ref())))
    }

    /// The best times of a route, with what the person's other routes leave of their limit and their contract.
    fn time_beside_others(&self, hold: Option<Hold>, shift: usize, jobs: &[JobId]) -> Option<TimedRoute> {
        let (class, mut timer) = (self.problem.class_of(shift), RouteTimer::default());
        let (cost, most) = self.problem.terms_beside(class, |pool| self.duty_in(pool, &[]) - self.routes[shift].duty);
        let beside = class.on_terms(cost, most);
        let value = self.value_in(&beside, hold, jobs, &mut timer)?;
        let mut route = timer.route(&beside, jobs.to_vec(), value);
        self.problem.value_as_timed(shift, &mut route);
        Some(route)
    }

    /// Times the changed route together with all that links tie to it at any remove, and `with_pools` shared duty.
    fn time_tied(
        &self,
        hold: Option<Hold>,
        shift: usize,
        jobs: &[JobId],
        with_pools: bool,
    ) -> Option<Vec<(usize, TimedRoute)>> {
        let (problem, links) = (&self.problem, &self.problem.links);
        let mut routes = vec![TimedRoute::default(); self.routes.len()];
        routes[shift] = TimedRoute::untimed(jobs.to_vec());
        let (mut tied, mut next) = (vec![shift], 0);
        while let Some(&from) = tied.get(next) {
            let added = jobs.iter().map(|&id| problem.task_of(id)).filter(|_| from == shift);
            let linked = added.chain(self.tasks_of(from)).flat_map(|task| {
                let earlier = links.lags_to(task).iter().map(|lag| lag.from);
                links.lags_from(task).iter().map(|lag| lag.to).chain(earlier).chain(links.same_route(task))
            });
            let pools = problem.class_of(from).pools().filter(|_| with_pools);
            let pooled = pools.flat_map(|pool| problem.pools[pool].shifts.iter().copied());
            for other in linked.filter_map(|other| self.shift(other)).chain(pooled) {
                if other != shift && routes[other].jobs.is_empty() && !self.routes[other].jobs.is_empty() {
                    routes[other].jobs.clone_from(&self.routes[other].jobs);
                    tied.push(other);
                }
            }
            next += 1;
        }
        let held = self.held_job(hold, tied.iter().flat_map(|&shift| routes[shift].jobs.iter().copied()))?;
        problem.time_partial(&mut routes, &[], held.as_ref())?;
        Some(tied.into_iter().map(|shift| (shift, std::mem::take(&mut routes[shift]))).collect())
    }

    /// The one of `jobs` that is under the hold, with its starts narrowed. The outer `None`: no start is left.
    pub(super) fn held_job(&self, hold: Option<Hold>, jobs: impl Iterator<Item = JobId>) -> Option<Option<Job>> {
        let Some(hold) = hold else { return Some(None) };
        let job = jobs.map(|id| self.problem.job(id)).find(|job| job.task() == hold.task);
        job.map_or(Some(None), |job| job.within(hold.from, hold.to).map(Some))
    }

    /// The trial of these routes, whatever rules they break. It looks only at the pools and lists that they touch.
    pub(super) fn priced(&self, routes: Vec<(usize, TimedRoute)>) -> Trial {
        let (problem, mut shared) = (&self.problem, 0.0);
        if problem.ties_routes() {
            for (shift, route) in &routes {
                shared += problem.class_of(*shift).refund(route.duty - self.routes[*shift].duty);
            }
            for pool in self.pools_of(&routes) {
                let cost = |routes| problem.pools[pool].cost(self.duty_in(pool, routes));
                shared -= cost(&routes) - cost(&[]);
            }
            shared -= routes.first().map_or(0.0, |(shift, route)| self.cost_of_faces(*shift, &route.jobs));
        }
        let own: f64 = routes.iter().map(|(shift, route)| route.value - self.routes[*shift].value).sum();
        Trial { gain: own + shared, shared, routes }
    }

    /// How much more continuity would charge if a shift had these jobs.
    pub(super) fn cost_of_faces(&self, shift: usize, jobs: &[JobId]) -> f64 {
        let (problem, continuity) = (&self.problem, &self.problem.continuity);
        let has = |task| jobs.iter().any(|&id| problem.task_of(id) == task);
        let added = jobs.iter().map(|&id| problem.task_of(id)).filter(|&task| self.shift(task) != Some(shift));
        let removed = self.tasks_of(shift).filter(|&task| !continuity.is_empty() && !has(task));
        let lists: BTreeSet<_> = added.chain(removed).flat_map(|task| continuity.of_task(task)).collect();
        let costs = lists.into_iter().map(|list| &continuity.lists[list]).map(|list| {
            let tasks = || list.tasks.iter().map(|task| task.0);
            let elsewhere = tasks().filter(|&task| self.shift(task) != Some(shift)).filter_map(|task| self.who(task));
            let faces = |is_theirs: bool| {
                let theirs = is_theirs.then_some(problem.shifts[shift].technician);
                list.new_faces(BTreeSet::from_iter(elsewhere.clone().chain(theirs))) as f64
            };
            list.cost * (faces(tasks().any(has)) - faces(tasks().any(|task| self.shift(task) == Some(shift))))
        });
        costs.sum()
    }

    /// What the person's routes leave of a limit of total duty that this shift shares with others.
    pub(crate) fn spare_duty(&self, shift: ShiftIndex) -> Option<Duration> {
        let pool = self.problem.class_of(self.problem.shift_of(shift)?).duty.pooled?.limit?;
        Some(Duration((self.problem.pools[pool].left - self.duty_in(pool, &[])).into()))
    }

    fn keeps_duty_limits(&self, changed: &[(usize, TimedRoute)]) -> bool {
        self.pools_of(changed).into_iter().all(|pool| self.problem.pools[pool].allows(self.duty_in(pool, changed)))
    }

    fn pools_of(&self, routes: &[(usize, TimedRoute)]) -> BTreeSet<usize> {
        routes.iter().flat_map(|(shift, _)| self.problem.class_of(*shift).pools()).collect()
    }

    /// How much of a pool the routes take, with these in place of their shifts' own.
    fn duty_in(&self, pool: usize, changed: &[(usize, TimedRoute)]) -> Secs {
        let duty =
            |&shift: &usize| changed.iter().find(|it| it.0 == shift).map_or(self.routes[shift].duty, |it| it.1.duty);
        self.problem.pools[pool].shifts.iter().map(duty).sum()
    }
}

/// The first trial, unless there is none or the other gains more. The other is made only then, or if it `may_gain`.
fn better(first: Option<Trial>, may_gain: bool, other: impl FnOnce() -> Option<Trial>) -> Option<Trial> {
    let other = (first.is_none() || may_gain).then(other).flatten();
    first.into_iter().chain(other).reduce(|first, other| if other.gain > first.gain + ROUNDING { other } else { first })
}
