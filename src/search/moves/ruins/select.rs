//! Where a ruin begins: a task, a route or a time, drawn at random.

use crate::problem::Secs;
use crate::search::moves::mover::Mover;
use crate::search::state::{JobSummary, Position, some_job};
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// A planned task. If many draws find none, it is any doable task.
    pub(crate) fn select_planned(&mut self) -> usize {
        self.select_task(true)
    }

    /// A left-out task, in the same way. It favours required tasks, and those with a good rate of gain.
    pub(crate) fn select_left_out(&mut self) -> usize {
        if !self.missed.is_empty() && self.random.flip() {
            return self.missed[self.random.below(self.missed.len())];
        }
        let most_rivals = TUNING.rivals * self.space.doable.len() / (self.solution.visit_count + 1);
        let rivals = self.random.between(0, most_rivals.min(TUNING.most_rivals));
        let problem = self.problem;
        let rate = |task: usize| JobSummary::new(0, some_job(problem, task)).rate();
        let first = self.select_task(false);
        let better = |best, task| if rate(task) > rate(best) { task } else { best };
        (0..rivals).map(|_| self.select_task(false)).fold(first, better)
    }

    fn select_task(&mut self, is_in: bool) -> usize {
        let exists =
            if is_in { self.solution.visit_count > 0 } else { self.solution.visit_count < self.space.doable.len() };
        let mut draw = || self.space.doable[self.random.below(self.space.doable.len())];
        let mut tries = (0..if exists { TUNING.most_draws } else { 0 }).map(|_| draw());
        tries.find(|&task| self.solution.has(task) == is_in).unwrap_or_else(draw)
    }

    /// A route whose technician may do the task.
    pub(crate) fn select_route_for(&mut self, task: usize) -> usize {
        let jobs = self.problem.jobs_of_task(task);
        let routes = self.solution.routes_in_use(jobs[self.random.below(jobs.len())].class());
        let route = routes.start + self.random.below(routes.len());
        self.random.hits(TUNING.empty_routes).then(|| self.solution.idle_route_like(route)).flatten().unwrap_or(route)
    }

    /// Another route that passes near a task, and whose technician may do it.
    pub(crate) fn select_route_near(&mut self, task: usize, own: usize) -> Option<usize> {
        let near = self.space.near(self.problem, some_job(self.problem, task).place, &mut self.solution.work);
        let tasks = near.iter().flat_map(|&place| &self.space.tasks_at[place as usize]);
        let mut routes = tasks.filter_map(|&other| self.solution.position(other)).map(Position::route);
        let may_do = |route: usize| self.problem.job_id(self.solution.routes[route].class, task).is_some();
        routes.find(|&route| route != own && may_do(route) && self.random.hits(TUNING.near_routes))
    }

    /// A route of the same technician, which may be this one.
    pub(crate) fn select_other_day(&mut self, route: usize) -> usize {
        let routes = self.solution.routes_of_technician(self.solution.routes[route].technician);
        routes[self.random.below(routes.len())]
    }

    /// A visit of another route that a planned task could drive on to.
    pub(crate) fn select_meeting(&mut self, task: usize, route: usize) -> Option<Position> {
        let (at, routes) = (self.solution.position(task)?, &self.solution.routes);
        let free = self.solution.stop(at).free - routes[at.route()].midnight + routes[route].midnight;
        let wanted = self.random.hits(TUNING.meetings);
        let neighbours = wanted.then(|| self.space.neighbours(self.problem, task, &mut self.solution.work))?;
        let mut positions = neighbours.iter().filter_map(|&other| self.solution.position(other as usize));
        positions.find(|&at| at.route() == route && free <= self.solution.stop(at).latest)
    }

    /// A time of day when a task could start, and mostly not be late.
    pub(crate) fn select_start(&mut self, task: usize) -> Secs {
        let jobs = self.problem.jobs_of_task(task);
        let job = &jobs[if self.space.days > 1 { self.random.below(jobs.len()) } else { 0 }];
        let punctual = job.late_after.clamp(job.starts.first, job.starts.last);
        let last = if self.random.hits(TUNING.punctual_starts) { punctual } else { job.starts.last };
        self.random.between(job.starts.first as usize, last as usize) as Secs
            - self.problem.classes[job.class()].midnight
    }
}
