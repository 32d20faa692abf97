//! Times all routes together, under links and pools of duty. Entry `i` of a list of routes is that of shift `i`.

mod pooling;
mod potentials;
mod shifting;

use super::timer::{RouteTimer, TimedRoute};
use crate::model::Schedule;
use crate::problem::{Job, JobId, Lag, Problem, Score, Secs};

/// Timings that differ by less than this are worth the same.
const ROUNDING: f64 = 1e-7;

/// Where a task is: its shift, and its position in that route.
type Position = Option<(usize, usize)>;

/// Which visits start as early as they can, even where setting out later would save pay.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    All,
    /// Those that another visit may have to wait for. This finds a timing wherever holding all does.
    Awaited,
    None,
}

impl Problem {
    /// Times a plan for its least cost. With `releases`, each visit instead starts as soon after its entry as it can.
    ///
    /// Without breaks `None` means that there are no times, and with one window a task these are then the best. With
    /// breaks, each route places them for its own good, so a timing that needs one to give way to another can be missed.
    pub(crate) fn time_plan(&self, routes: &[Vec<JobId>], releases: &[Secs]) -> Option<(Score, Schedule)> {
        let mut timed: Vec<_> = routes.iter().cloned().map(TimedRoute::untimed).collect();
        let positions = self.positions(&timed).filter(|positions| self.meets_needs(positions))?;
        self.time_all(&mut timed, &positions, releases, None)?;
        Some(self.schedule_of(&timed))
    }

    /// The better of two timings: from nothing, and from `starts`, which may hold a choice that it misses.
    pub(crate) fn time_plan_at_best(&self, routes: &[Vec<JobId>], starts: &[Secs]) -> Option<(Score, Schedule)> {
        let mut timed: Vec<_> = routes.iter().cloned().map(TimedRoute::untimed).collect();
        let positions = self.positions(&timed).filter(|positions| self.meets_needs(positions))?;
        let as_given = self.time_all(&mut timed, &positions, starts, None).map(|()| self.schedule_of(&timed));
        let improved = as_given.as_ref().filter(|_| self.links_duties() || !self.pools.is_empty()).and_then(|_| {
            self.improve_timing(&mut timed, &positions, None)?;
            Some(self.schedule_of(&timed))
        });
        let timings = [self.time_plan(routes, &[]), improved, as_given];
        timings.into_iter().flatten().reduce(|best, other| if other.0.beats(best.0) { other } else { best })
    }

    /// The schedule's routes at their best times, if they keep every rule of this day.
    pub(crate) fn retime(&self, schedule: &Schedule) -> Option<(Score, Schedule)> {
        self.time_plan_at_best(&self.routes_of(schedule), &self.starts_of(schedule))
    }

    /// Times a partial plan, whose tasks may lack those that they need. `held` stands in for the job of its task.
    pub(crate) fn time_partial(&self, routes: &mut [TimedRoute], releases: &[Secs], held: Option<&Job>) -> Option<()> {
        self.time_all(routes, &self.positions(routes)?, releases, held)
    }

    /// The job, or `held` if that is of the same task.
    pub(crate) fn job_unless<'a>(&'a self, id: JobId, held: Option<&'a Job>) -> &'a Job {
        held.filter(|held| held.task() == self.task_of(id)).unwrap_or(self.job(id))
    }

    /// Whether the first of the jobs that are left of a route could hold up another visit by starting later.
    pub(crate) fn is_awaited<'a>(&self, mut jobs: impl Iterator<Item = &'a Job> + Clone) -> bool {
        let Some(job) = jobs.next() else { return false };
        let is_kept_by_order = |lag: &Lag| {
            jobs.clone()
                .any(|later| later.task() == lag.to && lag.between_starts(job.duration, later.duration) <= job.duration)
        };
        !self.links.lags_from(job.task()).iter().all(is_kept_by_order)
    }

    /// Where routes are paid and linked, neither the earliest times nor each route's cheapest need be best. Each is a
    /// choice of breaks and windows, from which all routes are then shifted together.
    fn time_all(&self, routes: &mut [TimedRoute], at: &[Position], first: &[Secs], job: Option<&Job>) -> Option<()> {
        if !first.is_empty() {
            return self.propagate(routes, at, first, job, Held::All).filter(|()| self.keeps_duty_limits(routes));
        }
        if !self.links_duties() {
            self.propagate(routes, at, &[], job, Held::None)?;
            return self.share_pools(routes, at, job);
        }
        let timings = [Held::Awaited, Held::None].into_iter().filter_map(|held| {
            let mut timed = routes.to_vec();
            self.propagate(&mut timed, at, &[], job, held)?;
            self.improve_timing(&mut timed, at, job)?;
            Some((timed.iter().map(|route| route.value).sum::<f64>() + self.shared_value(&timed), timed))
        });
        let (_, best) = timings.reduce(|best, other| if other.0 > best.0 + ROUNDING { other } else { best })?;
        routes.iter_mut().zip(best).for_each(|(route, best)| *route = best);
        Some(())
    }

    /// Lowers the cost of routes that keep their lags. `None` if they are then past a limit on duty.
    fn improve_timing(&self, routes: &mut [TimedRoute], at: &[Position], job: Option<&Job>) -> Option<()> {
        if self.links_duties() {
            self.time_together(routes, at, job);
        }
        self.share_pools(routes, at, job)
    }

    /// Raises the release time of each task that starts too early for a lag, until none does.
    fn propagate(
        &self,
        routes: &mut [TimedRoute],
        at: &[Position],
        first: &[Secs],
        job: Option<&Job>,
        held: Held,
    ) -> Option<()> {
        let (mut timer, mut stale, mut releases) = (RouteTimer::default(), vec![true; routes.len()], first.to_vec());
        releases.resize(self.task_count(), 0);
        // A loop of lags delays for ever. Without one, a delay passes each lag once between two jumps over a hole.
        let lags = self.links.lags.iter().filter(|lag| at[lag.from].is_some() && at[lag.to].is_some()).count();
        for _ in 0..4 * lags + 4 {
            for (shift, route) in routes.iter_mut().enumerate() {
                if route.jobs.is_empty() {
                    (stale[shift], route.duty) = (false, 0);
                } else if std::mem::take(&mut stale[shift]) {
                    let visits = route.jobs.iter().map(|&id| (self.job_unless(id, job), releases[self.task_of(id)]));
                    let is_held = |at| held == Held::All || self.is_awaited(visits.clone().skip(at).map(|it| it.0));
                    let value = match held != Held::None && (0..route.jobs.len()).any(is_held) {
                        true => timer.time_holding(self.class_of(shift), visits.clone(), is_held)?,
                        false => timer.time(self.class_of(shift), visits)?,
                    };
                    *route = timer.route(self.class_of(shift), std::mem::take(&mut route.jobs), value);
                }
            }
            for (task, shift, earliest) in self.broken_lags(routes, at) {
                (releases[task], stale[shift]) = (releases[task].max(earliest), true);
            }
            if !stale.contains(&true) {
                return Some(());
            }
        }
        None
    }

    /// The schedule of routes that are already timed, if they keep every link and limit on duty.
    pub(crate) fn join_timed(&self, routes: &[TimedRoute]) -> Option<(Score, Schedule)> {
        let positions = self.positions(routes).filter(|positions| self.meets_needs(positions))?;
        let is_valid = self.broken_lags(routes, &positions).next().is_none() && self.keeps_duty_limits(routes);
        is_valid.then(|| self.schedule_of(routes))
    }

    /// Where each task is, unless one is there twice or with a technician whom a link rules out.
    fn positions(&self, routes: &[TimedRoute]) -> Option<Vec<Position>> {
        let mut positions = vec![None; self.task_count()];
        for (shift, route) in routes.iter().enumerate() {
            for (position, &id) in route.jobs.iter().enumerate() {
                debug_assert_eq!(self.job(id).class(), self.shifts[shift].class);
                positions[self.task_of(id)].replace((shift, position)).is_none().then_some(())?;
            }
        }
        let who = |task: usize| positions[task].map(|(shift, _)| self.shifts[shift].technician);
        let mut linked = (0..positions.len()).filter(|&task| self.links.is_linked(task) && who(task).is_some());
        linked.all(|task| self.links.may_do(task, |other| Some(who(other)? == who(task)?))).then_some(positions)
    }

    fn meets_needs(&self, positions: &[Position]) -> bool {
        self.links.needs.iter().all(|&(task, needed)| positions[task].is_none() || positions[needed].is_some())
    }

    /// For each lag that is broken: the task that starts too early, its shift, and when it may start.
    fn broken_lags(&self, routes: &[TimedRoute], at: &[Position]) -> impl Iterator<Item = (usize, usize, Secs)> {
        let visit = |(shift, position): (usize, usize)| {
            (routes[shift].starts[position], self.job(routes[shift].jobs[position]).duration)
        };
        self.links.lags.iter().filter_map(move |lag| {
            let (from, to) = (at[lag.from]?, at[lag.to]?);
            let ((from_start, from_duration), (start, duration)) = (visit(from), visit(to));
            let earliest = from_start + lag.between_starts(from_duration, duration);
            (start < earliest).then_some((lag.to, to.0, earliest))
        })
    }
}
