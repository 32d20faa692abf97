//! Which routes are worth a look for a task: those with room for it, and on a large day only those that pass nearby.

use super::mover::Mover;
use crate::problem::JobId;

/// With fewer visits than this in the plan, looking through all routes is quicker than choosing.
const FEW_VISITS: usize = 120;

/// The routes of at most so many of a task's neighbours are near it. With too few in the plan, nothing is known to be.
const NEAR_VISITS: usize = 12;
const LEAST_NEAR_VISITS: usize = 4;

/// A route, and the task's job for its technician.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Berth {
    pub(super) job: JobId,
    pub(super) route: u32,
}

impl Mover<'_> {
    /// Lists the likely routes in `scratch.berths`. Returns whether they are all that have room.
    pub(super) fn list_likely_berths(&mut self, task: usize) -> bool {
        let lists_all = self.looks_everywhere || self.draft.placed < FEW_VISITS || !self.list_near_berths(task);
        if lists_all {
            self.list_all_berths(task);
        }
        lists_all
    }

    /// Lists in `scratch.berths` the routes with room for the task. Of a class's empty routes, one stands for all.
    pub(super) fn list_all_berths(&mut self, task: usize) {
        let (draft, berths, jobs) = (&mut *self.draft, &mut self.scratch.berths, self.problem.jobs_of_task(task));
        let (load, mut count, mut looked) = (self.atlas.loads[task], 0, 0);
        for (job, &(class, duration)) in jobs.clone().zip(&self.atlas.sizes[jobs.start as usize..]) {
            let (routes, mut seen_empty) = (draft.routes_in_use(class as usize), false);
            if berths.len() < count + routes.len() {
                berths.resize(count + routes.len(), Berth::default());
            }
            looked += routes.len();
            // Without a branch, since whether a route has room is as good as random.
            for (route, room) in routes.clone().zip(&draft.rooms[routes]) {
                let is_empty = room.visits == 0;
                berths[count] = Berth { job, route: route as u32 };
                count += usize::from((duration <= room.time) & (load <= room.load) & !(is_empty & seen_empty));
                seen_empty |= is_empty;
            }
        }
        berths.truncate(count);
        draft.work += 4 + looked as u64 / 2;
    }

    /// Lists the routes of the task's neighbours, those that the ruin opened, and an empty one like the nearest.
    fn list_near_berths(&mut self, task: usize) -> bool {
        let neighbours = self.atlas.neighbours(self.problem, task, &mut self.draft.work);
        self.draft.work += 2 * NEAR_VISITS as u64;
        let (problem, draft, load) = (self.problem, &*self.draft, self.atlas.loads[task]);
        let scratch = &mut *self.scratch;
        scratch.stamp += 1;
        scratch.stamps.resize(draft.routes.len(), 0);
        scratch.berths.clear();
        let mut list = |route: usize| {
            let is_new = std::mem::replace(&mut scratch.stamps[route], scratch.stamp) != scratch.stamp;
            if is_new & (load <= draft.rooms[route].load) {
                let job = problem.job_id(draft.routes[route].class, task);
                scratch.berths.extend(job.map(|job| Berth { job, route: route as u32 }));
            }
        };
        let near = neighbours.iter().filter_map(|&other| draft.spot(other as usize)).map(|spot| spot.route());
        let nearest = near.clone().next();
        let found = near.take(NEAR_VISITS).map(&mut list).count();
        let opened = scratch.openings.iter().map(|opening| opening.route);
        opened.chain(nearest.and_then(|route| draft.idle_route_like(route))).for_each(list);
        found >= LEAST_NEAR_VISITS
    }
}
