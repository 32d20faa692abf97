//! A plan that is put aside, such as the best so far. It converts to and from the solution and a schedule.

use super::solution::{Position, Solution};
use super::stop::Stop;
use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score, Secs};
use crate::routes::{RouteTimer, TimedRoute};

/// The visits of a plan, each with a time before which it may not start. Routes are in the solution's order.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub(crate) score: Score,
    routes: Vec<Vec<(JobId, Secs)>>,
    /// The routes in which the solution may differ, each once.
    behind: Vec<usize>,
    is_behind: Vec<bool>,
}

/// The shift of each of the solution's routes.
fn shifts(problem: &Problem) -> impl Iterator<Item = usize> {
    problem.classes.iter().flat_map(|class| class.shifts.iter().copied())
}

impl Snapshot {
    fn new(score: Score, routes: Vec<Vec<(JobId, Secs)>>) -> Self {
        Self { score, behind: (0..routes.len()).collect(), is_behind: vec![true; routes.len()], routes }
    }

    pub(crate) fn of_solution(solution: &Solution) -> Self {
        let mut snapshot = Self::new(solution.score, vec![Vec::new(); solution.routes.len()]);
        snapshot.catch_up(solution);
        snapshot
    }

    pub(crate) fn of_schedule(problem: &Problem, score: Score, schedule: &Schedule) -> Self {
        let (starts, jobs) = (problem.starts_of(schedule), problem.routes_of(schedule));
        let visit = |&id: &JobId| (id, starts[problem.task_of(id)]);
        Self::new(score, shifts(problem).map(|shift| jobs[shift].iter().map(visit).collect()).collect())
    }

    /// Notes that the solution has changed these routes.
    pub(crate) fn fall_behind(&mut self, routes: impl Iterator<Item = usize>) {
        self.behind.extend(routes.filter(|&index| !std::mem::replace(&mut self.is_behind[index], true)));
    }

    /// Becomes the solution's plan.
    pub(crate) fn catch_up(&mut self, solution: &Solution) {
        for index in self.behind.drain(..) {
            self.is_behind[index] = false;
            self.routes[index].clear();
            let time = |stop: &Stop| if stop.is_linked { stop.start } else { stop.release };
            self.routes[index].extend(solution.routes[index].visits().iter().map(|stop| (stop.job, time(stop))));
        }
        self.score = solution.score;
    }

    /// A solution of this plan, timed afresh unless that does worse than its own times.
    pub(crate) fn to_solution(&self, problem: &Problem) -> Option<Solution> {
        let build = |keeps_times: bool| {
            let mut solution = Solution::new(problem);
            for (index, visits) in self.routes.iter().enumerate() {
                for (position, &(job, release)) in (1..).zip(visits) {
                    solution.put(problem, &[job], Position::new(index, position));
                    let stop = &mut solution.routes[index].stops[position];
                    stop.release = if keeps_times && stop.is_linked { release } else { 0 };
                }
            }
            solution.propagate(problem).then(|| {
                solution.commit();
                solution.recount(problem);
                solution
            })
        };
        match build(false) {
            Some(solution) if !self.score.beats(solution.score) => Some(solution),
            afresh => build(true).or(afresh),
        }
    }

    /// Times the plan with the shared timer, which knows nothing of the search's caches.
    pub(crate) fn to_schedule(&self, problem: &Problem) -> Option<(Score, Schedule)> {
        let (mut timer, mut timed) = (RouteTimer::default(), vec![TimedRoute::default(); problem.shifts.len()]);
        for (shift, visits) in shifts(problem).zip(&self.routes) {
            let class = problem.class_of(shift);
            // A linked visit must get the very start that the search gave it.
            let job = |&(id, at): &(JobId, Secs)| match problem.job(id) {
                job if problem.links.is_linked(job.task()) => job.within(at, at),
                job => Some(job.clone()),
            };
            let jobs: Vec<_> = visits.iter().map(job).collect::<Option<_>>()?;
            let value = timer.time(class, jobs.iter().zip(visits.iter().map(|&(_, at)| at)))?;
            timed[shift] = timer.route(class, visits.iter().map(|&(id, _)| id).collect(), value);
        }
        problem.join_timed(&timed)
    }
}
