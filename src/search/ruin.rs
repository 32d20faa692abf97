//! Ruins that take strings of visits out of neighbouring routes.

use std::ops::Range;

use super::atlas::any_job;
use super::draft::Spot;
use super::insert::{ANY_GAIN, Scope};
use super::mover::{Mover, Opening};
use crate::problem::Secs;

// The most visits in a string, and the share of strings that may be long.
const SHORT_STRING: usize = 6;
const LONG_STRING: usize = 15;
const LONG_STRINGS: f64 = 0.3;

/// The share of strings that leave some visits in their middle.
const SPLIT_STRINGS: f64 = 0.2;

/// The most routes that string removal opens.
const MOST_STRINGS: usize = 3;

/// The share of ruins that cut each route at the seed's time, not at its visit nearest to the seed.
/// Time counts for more where tasks compete for it.
const BY_TIME: f64 = 0.2;
const CONTESTED_BY_TIME: f64 = 0.7;

/// The share of ruins that open only routes whose technician may do the seed.
const BY_SKILL: f64 = 0.9;

/// The share of near visits that a ruin passes over, so that the same seed opens different routes.
const PASSED_OVER: f64 = 0.3;

/// The share of ruins in which linked tasks go out together.
const WITH_PARTNERS: f64 = 0.4;

/// The share of forced tasks that go to a route nearby, not to any.
const FORCED_NEARBY: f64 = 0.7;

/// The share of forced tasks around which more routes are opened, as is always done for an idle technician.
const FORCED_WIDELY: f64 = 0.3;

impl Mover<'_> {
    /// String removal (Christiaens and Vanden Berghe, 2020) around a task.
    pub(super) fn remove_strings(&mut self) -> bool {
        let seed = self.pick_placed();
        let time = self.pick_time(seed);
        let routes = self.chance.between(1, MOST_STRINGS);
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
        if self.chance.hits(FORCED_NEARBY) {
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
        let was_idle = self.draft.routes[route].is_empty() && self.scratch.taken.len() == was_taken;
        if was_idle || self.chance.hits(FORCED_WIDELY) {
            let more = self.chance.between(1, 2);
            self.remove_strings_near(seed, time, self.scratch.openings.len() + more);
        }
        if !self.finish_ruin() || !self.place(seed, Scope::Route(route), ANY_GAIN) {
            return false;
        }
        self.scratch.forced = Some(seed);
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
        let by_time = self.chance.hits(if self.is_contested() { CONTESTED_BY_TIME } else { BY_TIME });
        let by_skill = self.chance.hits(BY_SKILL);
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
                if (by_skill && problem.job_id(route.class, seed).is_none()) || self.chance.hits(PASSED_OVER) {
                    continue;
                }
                // At the seed's time, a long route may be anywhere.
                let by_time = by_time && route.len() <= LONG_STRING;
                let position = if by_time { route.position_at(time).min(route.len()) } else { spot.position() };
                self.remove_string(Spot::new(spot.route(), position));
            }
        }
    }

    /// Takes out a string of visits around a spot. Now and then some in its middle stay.
    fn remove_string(&mut self, spot: Spot) {
        let len = self.draft.routes[spot.route()].len();
        let longest = if self.chance.hits(LONG_STRINGS) { LONG_STRING } else { SHORT_STRING };
        let removed = self.chance.between(1, len.min(longest));
        let kept = if removed > 1 && removed < len && self.chance.hits(SPLIT_STRINGS) {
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

    /// Settles the ruined draft. A task's partners may go with it; where they stay, it must come back to suit them.
    pub(super) fn finish_ruin(&mut self) -> bool {
        let links = &self.problem.links;
        if self.chance.hits(WITH_PARTNERS) {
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
}
