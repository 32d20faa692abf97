//! Ruins that put whole stretches into a route: another technician's, or a walk through left-out tasks.

use super::draft::Spot;
use super::mover::Mover;
use crate::problem::{JobId, Secs, Usage};

/// The most tasks that a walk strings together.
const LONGEST_WALK: usize = 8;

impl Mover<'_> {
    /// Two technicians exchange the rest of their days, or all of them.
    /// Linked tasks, and those that do not fit, are left to the repair.
    pub(super) fn exchange_tails(&mut self) -> bool {
        let seed = self.pick_placed();
        let Some(spot) = self.draft.spot(seed) else { return false };
        let (one, near) = (spot.route(), self.chance.hits(0.5).then(|| self.pick_route_near(seed, spot.route())));
        let other = near.flatten().unwrap_or_else(|| self.pick_route_for(seed));
        if one == other {
            return false;
        }
        let cuts = if self.draft.routes[one].class != self.draft.routes[other].class && self.chance.hits(0.5) {
            [1, 1]
        } else if let Some(meeting) = self.pick_meeting(seed, other) {
            [spot.position() + 1, meeting.position()]
        } else {
            let routes = &self.draft.routes;
            let position = routes[other].position_at(self.draft.stop(spot).start);
            [spot.position(), (position + self.chance.below(2)).min(routes[other].len() + 1)]
        };
        self.open(one, cuts[0]..self.draft.routes[one].len() + 1);
        let middle = self.scratch.taken.len();
        self.open(other, cuts[1]..self.draft.routes[other].len() + 1);
        let end = self.scratch.taken.len();
        if !self.finish_ruin() {
            return false;
        }
        for (route, tail) in [(other, 0..middle), (one, middle..end)] {
            let mut walker = self.walker_at(Spot::new(route, self.draft.routes[route].len() + 1));
            let mark = self.draft.mark();
            for index in tail {
                let task = self.scratch.taken[index];
                let job = self.problem.job_id(self.draft.routes[route].class, task);
                if let Some(job) = job.filter(|_| !self.problem.links.is_linked(task)) {
                    self.walk_to(&mut walker, job, true);
                }
            }
            if !self.draft.settle(self.problem) {
                self.draft.undo(mark);
            }
        }
        true
    }

    /// Strings left-out tasks together at random. Where a matrix has holes, some fit only with others before and after.
    pub(super) fn wander(&mut self) -> bool {
        let routes = self.draft.routes_in_use(self.draft.routes[self.chance.below(self.draft.routes.len())].class);
        let (problem, route) = (self.problem, routes.start + self.chance.below(routes.len()));
        let (len, jobs) = (self.draft.routes[route].len(), problem.jobs_of_class(self.draft.routes[route].class));
        let from = self.chance.between(1, len + 1);
        let until = self.chance.between(from, len + 1);
        let mut walker = self.walker_at(Spot::new(route, from));
        self.open(route, from..until);
        let wanted = from + self.chance.between(2, LONGEST_WALK);
        let (head, tail) = jobs.split_at(self.chance.below(jobs.len()));
        self.scratch.jobs.clear();
        self.scratch.jobs.extend(tail.iter().chain(head).take(64));
        while walker.spot.position() < wanted {
            self.chance.shuffle(&mut self.scratch.jobs);
            self.draft.work += 4 * self.scratch.jobs.len() as u64;
            let steps_on = (0..self.scratch.jobs.len()).any(|index| {
                let job = self.scratch.jobs[index];
                let task = problem.job(job).task();
                !self.draft.has(task)
                    && self.draft.may_join(problem, task, route)
                    && self.walk_to(&mut walker, job, false)
            });
            if !steps_on {
                break;
            }
        }
        // The repair puts in what the tasks listed here are needed for, so list what the new ones need.
        for stop in &self.draft.routes[route].stops[from..walker.spot.position()] {
            self.scratch.taken.extend(problem.links.needed_for(stop.task()));
        }
        self.draft.settle(problem)
    }

    fn walker_at(&self, spot: Spot) -> Walker {
        let stops = &self.draft.routes[spot.route()].stops[..spot.position()];
        let used = stops[1..].iter().fold(Usage::default(), |used, stop| used + self.problem.job(stop.job).usage());
        Walker { spot, free: stops[stops.len() - 1].free, used }
    }

    /// Puts a job in next, if it can be reached in time, and if need be home can be from there.
    fn walk_to(&mut self, walker: &mut Walker, id: JobId, must_get_home: bool) -> bool {
        let job = self.problem.job(id);
        let (class, Walker { spot, free, used }) = (&self.problem.classes[job.class()], *walker);
        let here = self.draft.routes[spot.route()].stops[spot.position() - 1].place;
        let Some(start) = job.starts.earliest_from(free + class.legs.time(here, job.place)) else { return false };
        let (mut free, used) = (start + job.duration, used + job.usage());
        if !used.within(class.limits) || (must_get_home && free + class.legs.time(job.place, class.end) > class.back_by)
        {
            return false;
        }
        if let Some(rest) = class.breaks.longest().filter(|_| must_get_home) {
            free += if (walker.free..free).contains(&rest.first_start) { rest.duration } else { 0 };
        }
        self.draft.put(self.problem, id, spot);
        *walker = Walker { spot: Spot::new(spot.route(), spot.position() + 1), free, used };
        true
    }
}

/// The growing end of a stretch, with rough totals: settling has the last word.
#[derive(Clone, Copy, Debug)]
struct Walker {
    spot: Spot,
    free: Secs,
    used: Usage,
}
