//! Ruins that take strings of visits out of neighbouring routes.

use std::ops::Range;

use super::atlas::{Prospect, any_job};
use super::draft::Spot;
use super::insert::{ANY_GAIN, Scope};
use super::mover::{Mover, Opening};
use crate::problem::Secs;

impl Mover<'_> {
    /// String removal (Christiaens and Vanden Berghe, 2020) around a task.
    pub(super) fn remove_strings(&mut self) -> bool {
        let seed = self.pick_placed();
        let time = self.pick_time(seed);
        let routes = self.chance.between(1, 3);
        self.remove_strings_near(seed, time, routes);
        self.finish_ruin()
    }

    /// Makes room for a task in a route that is not its own, and puts it there whatever that costs.
    pub(super) fn force_in(&mut self) -> bool {
        let seed = if self.chance.hits(0.5) { self.pick_left_out() } else { self.pick_placed() };
        if let Some(spot) = self.draft.spot(seed) {
            self.remove_string(spot);
        }
        self.remove_task(seed);
        let time = self.pick_start(seed);
        let (opened, was_taken) = (self.scratch.openings.len(), self.scratch.taken.len());
        if self.chance.hits(0.7) {
            self.remove_strings_near(seed, time, opened + 1);
        }
        let route = self.scratch.openings.get(opened).map(|opening| opening.route).unwrap_or_else(|| {
            let route = self.pick_route_for(seed);
            let len = self.draft.routes[route].len();
            if self.chance.hits(0.5) || len == 0 {
                self.open(route, 1..len + 1);
            } else {
                self.remove_string(Spot::new(route, self.draft.routes[route].position_at(time).min(len)));
            }
            route
        });
        if self.draft.routes[route].is_empty() && self.scratch.taken.len() == was_taken || self.chance.hits(0.3) {
            let more = self.chance.between(1, 2);
            self.remove_strings_near(seed, time, self.scratch.openings.len() + more);
        }
        if !self.finish_ruin() || !self.place(seed, Scope::Route(route), ANY_GAIN) {
            return false;
        }
        let place = any_job(self.problem, seed).place;
        let openings = self.scratch.openings.iter_mut();
        openings
            .filter(|opening| opening.route == route)
            .for_each(|opening| opening.sides[self.chance.below(2)] = place);
        true
    }

    /// Opens the routes that pass nearest to a task, until `routes` are open.
    pub(super) fn remove_strings_near(&mut self, seed: usize, time: Secs, routes: usize) {
        let (problem, atlas) = (self.problem, self.atlas);
        let (by_time, by_skill) = (self.chance.hits(0.7), self.chance.hits(0.9));
        if let Some(spot) = self.draft.spot(seed).filter(|spot| !self.is_open(spot.route())) {
            self.remove_string(spot);
        }
        for &place in atlas.near(problem, any_job(problem, seed).place, &mut self.draft.work) {
            let tasks = &atlas.tasks_at[place as usize];
            let (head, tail) = tasks.split_at(self.chance.below(tasks.len()));
            self.draft.work += 2 + tasks.len() as u64;
            for &task in tail.iter().chain(head) {
                if self.scratch.openings.len() >= routes {
                    return;
                }
                let Some(spot) = self.draft.spot(task).filter(|spot| !self.is_open(spot.route())) else { continue };
                let route = &self.draft.routes[spot.route()];
                if (by_skill && problem.job_id(route.class, seed).is_none()) || self.chance.hits(0.3) {
                    continue;
                }
                let position = if by_time { route.position_at(time).min(route.len()) } else { spot.position() };
                self.remove_string(Spot::new(spot.route(), position));
            }
        }
    }

    /// Takes out a string of visits around a spot. Now and then some in its middle stay.
    fn remove_string(&mut self, spot: Spot) {
        let len = self.draft.routes[spot.route()].len();
        let longest = if self.chance.hits(0.3) { 15.0 } else { 6.0 } as usize;
        let removed = self.chance.between(1, len.min(longest));
        let kept = if removed > 1 && removed < len && self.chance.hits(0.2) {
            self.chance.between(1, len - removed)
        } else {
            0
        };
        let span = removed + kept;
        let from =
            self.chance.between((spot.position() + 1).saturating_sub(span).max(1), spot.position().min(len + 1 - span));
        let head = if kept > 0 { self.chance.between(1, removed - 1) } else { removed };
        if kept > 0 {
            self.open(spot.route(), from + head + kept..from + span);
        }
        self.open(spot.route(), from..from + head);
    }

    fn remove_task(&mut self, task: usize) {
        if let Some(spot) = self.draft.spot(task) {
            self.open(spot.route(), spot.position()..spot.position() + 1);
        }
    }

    /// Takes visits out, and notes the opening.
    pub(super) fn open(&mut self, route: usize, positions: Range<usize>) {
        if !self.is_open(route) {
            let stops = &self.draft.routes[route].stops;
            self.scratch
                .openings
                .push(Opening { route, sides: [stops[positions.start - 1].place, stops[positions.end].place] });
        }
        self.draft.take(self.problem, route, positions, &mut self.scratch.taken);
    }

    fn is_open(&self, route: usize) -> bool {
        self.scratch.openings.iter().any(|opening| opening.route == route)
    }

    /// Settles the ruined draft. A task's partners mostly go with it; where they stay, it must come back to suit them.
    pub(super) fn finish_ruin(&mut self) -> bool {
        let links = &self.problem.links;
        if self.chance.hits(0.4) {
            let mut next = 0;
            while let Some(&task) = self.scratch.taken.get(next) {
                next += 1;
                if !links.is_linked(task) {
                    continue;
                }
                for partner in links.needing(task).iter().copied().chain(links.same_route(task)) {
                    self.remove_task(partner);
                }
            }
        }
        self.draft.settle(self.problem)
    }

    fn pick_doable(&mut self) -> usize {
        self.atlas.doable[self.chance.below(self.atlas.doable.len())]
    }

    /// A task in the draft, unless they are hard to find.
    pub(super) fn pick_placed(&mut self) -> usize {
        self.pick_task(true)
    }

    /// A left-out task, unless they are hard to find: a required one, or else one of a good rate.
    fn pick_left_out(&mut self) -> usize {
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
        let routes = self.draft.routes_of(job.class());
        routes.start + self.chance.below(routes.len())
    }

    /// When a task starts, or else a time when it could.
    fn pick_time(&mut self, task: usize) -> Secs {
        match self.draft.spot(task) {
            Some(spot) => self.draft.stop(spot).start,
            None => self.pick_start(task),
        }
    }

    /// A time when a task could start, and mostly not be late.
    fn pick_start(&mut self, task: usize) -> Secs {
        let job = any_job(self.problem, task);
        let last = if self.chance.hits(0.9) {
            job.late_after.clamp(job.starts.first, job.starts.last)
        } else {
            job.starts.last
        };
        self.chance.between(job.starts.first as usize, last as usize) as Secs
    }
}
