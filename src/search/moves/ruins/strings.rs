//! Ruins that take strings of visits out of neighbouring routes.

use std::ops::Range;

use crate::problem::Secs;
use crate::search::moves::insert::ANY_GAIN;
use crate::search::moves::mover::{Mover, Opening};
use crate::search::state::{Position, some_job};
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// String removal (Christiaens and Vanden Berghe, 2020) around a task, which is called the seed.
    pub(crate) fn remove_strings(&mut self) -> bool {
        let seed = self.select_planned();
        let time = self.solution.position(seed).map(|at| self.solution.time_of_day(at));
        let time = time.unwrap_or_else(|| self.select_start(seed));
        let routes = self.random.between(1, TUNING.most_strings);
        self.remove_strings_near(seed, time, routes);
        self.finish_ruin()
    }

    /// Makes room for a task in a route that is not its own, and puts it there whatever that costs.
    pub(crate) fn force_in(&mut self) -> bool {
        let seed = if self.random.flip() { self.select_left_out() } else { self.select_planned() };
        if let Some(at) = self.solution.position(seed) {
            self.remove_string(at);
        }
        self.remove_task(seed);
        let time = self.select_start(seed);
        let (opened, was_taken) = (self.scratch.openings.len(), self.scratch.removed.len());
        if self.random.hits(TUNING.forced_nearby) {
            self.remove_strings_near(seed, time, opened + 1);
        }
        let route = self.scratch.openings.get(opened).map(|opening| opening.route).unwrap_or_else(|| {
            let route = self.select_route_for(seed);
            let len = self.solution.routes[route].len();
            if self.random.flip() || len == 0 {
                self.open(route, 1..len + 1);
            } else {
                self.remove_string(Position::new(route, self.solution.routes[route].position_at(time).min(len)));
            }
            route
        });
        let was_idle = self.solution.routes[route].is_empty() && self.scratch.removed.len() == was_taken;
        if was_idle || self.random.hits(TUNING.forced_widely) {
            let more = self.random.between(1, TUNING.most_more_routes);
            self.remove_strings_near(seed, time, self.scratch.openings.len() + more);
        }
        if !self.finish_ruin() || !self.insert(seed, Some(route), ANY_GAIN) {
            return false;
        }
        self.scratch.forced = Some(seed);
        let place = some_job(self.problem, seed).place;
        let openings = self.scratch.openings.iter_mut().filter(|opening| opening.route == route);
        openings.for_each(|opening| opening.sides[self.random.below(2)] = place);
        true
    }

    /// Opens the routes that pass nearest to a task, until `routes` are open. `time` is a time of day.
    pub(crate) fn remove_strings_near(&mut self, seed: usize, time: Secs, routes: usize) {
        let (problem, space) = (self.problem, self.space);
        let by_time =
            self.random.hits(if self.is_contested() { TUNING.contested_by_time } else { TUNING.ruins_by_time });
        let by_skill = self.random.hits(TUNING.ruins_by_skill);
        if let Some(at) = self.solution.position(seed).filter(|at| !self.is_open(at.route())) {
            self.remove_string(at);
        }
        for &place in space.near(problem, some_job(problem, seed).place, &mut self.solution.work) {
            let tasks = &space.tasks_at[place as usize];
            self.solution.work += 2 + tasks.len() as u64;
            for &task in self.random.rotated(tasks) {
                if self.scratch.openings.len() >= routes {
                    return;
                }
                let Some(at) = self.solution.position(task).filter(|at| !self.is_open(at.route())) else { continue };
                let route = &self.solution.routes[at.route()];
                if (by_skill && problem.job_id(route.class, seed).is_none()) || self.random.hits(TUNING.passed_over) {
                    continue;
                }
                // A long route may be far away at the seed's time, so it is always cut where it passes.
                let by_time = by_time && route.len() <= TUNING.long_string;
                let position = if by_time { route.position_at(time).min(route.len()) } else { at.index() };
                self.remove_string(Position::new(at.route(), position));
            }
        }
    }

    /// Takes out a string of visits around a position. Now and then some in its middle stay.
    fn remove_string(&mut self, at: Position) {
        let len = self.solution.routes[at.route()].len();
        let longest = if self.random.hits(TUNING.long_strings) { TUNING.long_string } else { TUNING.short_string };
        let removed = self.random.between(1, len.min(longest));
        let is_split = removed > 1 && removed < len && self.random.hits(TUNING.split_strings);
        let kept = if is_split { self.random.between(1, len - removed) } else { 0 };
        let span = removed + kept;
        let from = self.random.between((at.index() + 1).saturating_sub(span).max(1), at.index().min(len + 1 - span));
        let head = if kept > 0 { self.random.between(1, removed - 1) } else { removed };
        if kept > 0 {
            self.open(at.route(), from + head + kept..from + span);
        }
        self.open(at.route(), from..from + head);
    }

    pub(crate) fn remove_task(&mut self, task: usize) {
        if let Some(at) = self.solution.position(task) {
            self.open(at.route(), at.index()..at.index() + 1);
        }
    }

    /// Takes visits out, and notes the opening.
    pub(crate) fn open(&mut self, route: usize, positions: Range<usize>) {
        if !self.is_open(route) {
            let stops = &self.solution.routes[route].stops;
            let sides = [stops[positions.start - 1].place, stops[positions.end].place];
            self.scratch.openings.push(Opening { route, sides });
        }
        self.solution.take(self.problem, route, positions, &mut self.scratch.removed);
    }

    fn is_open(&self, route: usize) -> bool {
        self.scratch.openings.iter().any(|opening| opening.route == route)
    }

    /// Times the ruined solution. A task's partners may go with it; where they stay, it must come back to suit them.
    pub(crate) fn finish_ruin(&mut self) -> bool {
        if self.random.hits(TUNING.with_partners) {
            self.remove_partners(0, false);
        }
        self.solution.propagate(self.problem)
    }
}
