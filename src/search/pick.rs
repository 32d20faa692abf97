//! Where a ruin begins: a task, a route or a time, drawn at random.

use super::atlas::{Prospect, any_job};
use super::draft::Spot;
use super::mover::Mover;
use crate::problem::Secs;

/// The share of routes picked for a task that are empty, where one is.
const IDLE_ROUTES: f64 = 0.3;

/// The share of tail exchanges that are made where the two routes meet, if they do.
const MEETINGS: f64 = 0.7;

impl Mover<'_> {
    fn pick_doable(&mut self) -> usize {
        self.atlas.doable[self.chance.below(self.atlas.doable.len())]
    }

    /// A task in the draft, unless they are hard to find.
    pub(super) fn pick_placed(&mut self) -> usize {
        self.pick_task(true)
    }

    /// A left-out task, unless they are hard to find: a required one, or else one of a good rate.
    pub(super) fn pick_left_out(&mut self) -> usize {
        if !self.owed.is_empty() && self.chance.hits(0.5) {
            return self.owed[self.chance.below(self.owed.len())];
        }
        let rivals = self.chance.below(1 + (2 * self.atlas.doable.len() / (self.draft.placed + 1)).min(16));
        let problem = self.problem;
        let rate = |task: usize| Prospect::new(0, any_job(problem, task)).rate();
        let first = self.pick_task(false);
        (0..rivals)
            .map(|_| self.pick_task(false))
            .fold(first, |best, task| if rate(task) > rate(best) { task } else { best })
    }

    fn pick_task(&mut self, is_placed: bool) -> usize {
        let exists = if is_placed { self.draft.placed > 0 } else { self.draft.placed < self.atlas.doable.len() };
        let mut task = self.pick_doable();
        for _ in 0..if exists { 64 } else { 0 } {
            if self.draft.has(task) == is_placed {
                break;
            }
            task = self.pick_doable();
        }
        task
    }

    /// A route whose technician may do the task.
    pub(super) fn pick_route_for(&mut self, task: usize) -> usize {
        let jobs = self.problem.jobs_of_task(task);
        let job = self.problem.job(jobs.start + self.chance.below(jobs.len()) as u32);
        let routes = self.draft.routes_in_use(job.class());
        let route = routes.start + self.chance.below(routes.len());
        self.chance.hits(IDLE_ROUTES).then(|| self.draft.idle_route_like(route)).flatten().unwrap_or(route)
    }

    /// Another route that passes near a task, and whose technician may do it.
    pub(super) fn pick_route_near(&mut self, task: usize, own: usize) -> Option<usize> {
        let near = self.atlas.near(self.problem, any_job(self.problem, task).place, &mut self.draft.work);
        let tasks = near.iter().flat_map(|&place| &self.atlas.tasks_at[place as usize]);
        let mut routes = tasks.filter_map(|&other| self.draft.spot(other)).map(Spot::route);
        routes.find(|&route| {
            route != own && self.problem.job_id(self.draft.routes[route].class, task).is_some() && self.chance.hits(0.3)
        })
    }

    /// A visit of another route that a placed task could drive on to.
    pub(super) fn pick_meeting(&mut self, task: usize, route: usize) -> Option<Spot> {
        let free = self.draft.stop(self.draft.spot(task)?).free;
        let wanted = self.chance.hits(MEETINGS);
        let neighbours = wanted.then(|| self.atlas.neighbours(self.problem, task, &mut self.draft.work))?;
        let mut spots = neighbours.iter().filter_map(|&other| self.draft.spot(other as usize));
        spots.find(|&spot| spot.route() == route && free <= self.draft.stop(spot).latest)
    }

    /// When a task starts, or else a time when it could.
    pub(super) fn pick_time(&mut self, task: usize) -> Secs {
        match self.draft.spot(task) {
            Some(spot) => self.draft.stop(spot).start,
            None => self.pick_start(task),
        }
    }

    /// A time when a task could start, and mostly not be late.
    pub(super) fn pick_start(&mut self, task: usize) -> Secs {
        let job = any_job(self.problem, task);
        let last = if self.chance.hits(0.9) {
            job.late_after.clamp(job.starts.first, job.starts.last)
        } else {
            job.starts.last
        };
        self.chance.between(job.starts.first as usize, last as usize) as Secs
    }
}
