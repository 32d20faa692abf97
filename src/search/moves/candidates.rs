//! Which routes are worth a look for a task: those with room for it, and on a large day only those that pass nearby.

use super::mover::{Mover, Scratch};
use crate::problem::NO_JOB;
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// Lists the likely routes in `scratch.routes`. Returns whether they are all that have room.
    pub(super) fn list_likely_routes(&mut self, task: usize) -> bool {
        let lists_all =
            self.looks_everywhere || self.solution.visit_count < TUNING.few_visits || !self.list_near_routes(task);
        if lists_all {
            self.list_all_routes(task);
        }
        lists_all
    }

    /// Lists in `scratch.routes` the routes with room for the task. Of a class's empty routes, one stands for all.
    pub(super) fn list_all_routes(&mut self, task: usize) {
        let (solution, listed, jobs) =
            (&mut *self.solution, &mut self.scratch.routes, self.problem.job_ids_of_task(task));
        let (load, mut count, mut looked) = (self.space.loads[task], 0, 0);
        for (job, &(class, duration)) in jobs.clone().zip(&self.space.sizes[jobs.start as usize..]) {
            let (routes, mut seen_empty) = (solution.routes_in_use(class as usize), false);
            if listed.len() < count + routes.len() {
                listed.resize(count + routes.len(), (0, 0));
            }
            looked += routes.len();
            // Without a branch, since whether a route has room is as good as random.
            for (route, room) in routes.clone().zip(&solution.rooms[routes]) {
                let is_empty = room.visits == 0;
                listed[count] = (route as u32, job);
                count += usize::from((duration <= room.time) & (load <= room.load) & !(is_empty & seen_empty));
                seen_empty |= is_empty;
            }
        }
        listed.truncate(count);
        solution.work += 4 + looked as u64 / 2;
        if self.problem.links.is_linked(task) {
            self.list_idle_routes_of_partner(task);
        }
    }

    /// Where a same-technician list ties the task to a person, nobody else's empty route can stand for theirs.
    fn list_idle_routes_of_partner(&mut self, task: usize) {
        let (problem, solution, listed) = (self.problem, &*self.solution, &mut self.scratch.routes);
        let Some(at) = problem.links.same_route(task).find_map(|other| solution.position(other)) else { return };
        for &route in solution.routes_of_technician(solution.routes[at.route()].technician) {
            let class = solution.routes[route].class;
            let is_passed_over = solution.routes[route].is_empty()
                && solution.routes_of(class).len() > 1
                && listed.iter().all(|entry| entry.0 as usize != route);
            listed.extend(problem.job_id(class, task).filter(|_| is_passed_over).map(|job| (route as u32, job)));
        }
    }

    /// Lists the routes of the task's neighbours, those that the ruin opened, and an empty one like the nearest.
    fn list_near_routes(&mut self, task: usize) -> bool {
        let neighbours = self.space.neighbours(self.problem, task, &mut self.solution.work);
        self.solution.work += 2 * TUNING.near_visits as u64;
        let (solution, jobs) = (&*self.solution, self.problem.list.ids_by_class(task));
        let (load, duration) = (self.space.loads[task], self.space.tasks[task].durations[0]);
        let Scratch { stamp, stamps, routes: listed, openings, .. } = &mut *self.scratch;
        *stamp += 1;
        stamps.resize(solution.routes.len(), 0);
        listed.resize(TUNING.near_visits + openings.len() + 2, (0, 0));
        let (mut count, mut found, mut nearest) = (0, 0, None);
        // Without a branch, as above. It returns whether the route's class may do the task.
        let mut list = |route: usize| {
            let (room, is_new) = (solution.rooms[route], std::mem::replace(&mut stamps[route], *stamp) != *stamp);
            let job = jobs[usize::from(room.class)];
            listed[count] = (route as u32, job);
            count += usize::from(is_new & (job != NO_JOB) & (duration <= room.time) & (load <= room.load));
            job != NO_JOB
        };
        for at in neighbours.iter().filter_map(|&other| solution.position(other as usize)) {
            // A neighbour that could be on the task's day may well be on another.
            if list(at.route()) || self.space.days == 1 {
                (found, nearest) = (found + 1, nearest.or(Some(at.route())));
            }
            if found == TUNING.near_visits {
                break;
            }
        }
        openings.iter().for_each(|opening| _ = list(opening.route));
        nearest.and_then(|route| solution.idle_route_like(route)).map(list);
        listed.truncate(count);
        found >= TUNING.least_near_visits
    }
}
