//! Moves that change two drives and keep every visit: a stretch driven backwards, or two routes' tails exchanged.
//!
//! Ruins hardly ever find these on long routes. Each is screened in constant time, so many are tried for one ruin.

use super::draft::Spot;
use super::mover::Mover;
use super::route::Stop;
use crate::problem::Legs;

/// How many of a task's neighbours it is offered as its next visit.
const TRIED_NEIGHBOURS: usize = 16;

impl Mover<'_> {
    /// Has a task drive on to one of its neighbours, if the plan then loses less than `leeway`. Returns whether the
    /// draft changed.
    pub(super) fn relink(&mut self, leeway: f64, route_bonus: f64) -> bool {
        let seed = self.pick_placed();
        let Some(spot) = self.draft.spot(seed) else { return false };
        let neighbours = self.atlas.neighbours(self.problem, seed, &mut self.draft.work);
        self.draft.work += 3 * TRIED_NEIGHBOURS as u64;
        let idle = self.draft.idle_route_like(spot.route()).map(|route| Spot::new(route, 1));
        let others = neighbours.iter().take(TRIED_NEIGHBOURS).filter_map(|&task| self.draft.spot(task as usize));
        let mut others = others.map(|other| (other, leeway)).chain(idle.map(|idle| (idle, leeway + route_bonus)));
        let Some((other, _)) = others.find(|&(other, leeway)| self.may_relink(spot, other, leeway)) else {
            return false;
        };
        let mark = self.draft.mark();
        if other.route() == spot.route() {
            self.reverse(
                spot.route(),
                spot.position().min(other.position()) + 1,
                spot.position().max(other.position()),
            );
        } else {
            self.cross(Spot::new(spot.route(), spot.position() + 1), other);
        }
        let is_kept = self.draft.settle(self.problem)
            && self.draft.score.objective + route_bonus * self.draft.routes_opened() >= mark.score.objective - leeway;
        if !is_kept {
            self.draft.undo(mark);
        }
        is_kept
    }

    /// Whether the new drives are short enough, and leave time for the visits after them. Linked tasks keep their routes.
    fn may_relink(&self, spot: Spot, other: Spot, leeway: f64) -> bool {
        let (own, theirs) = (&self.draft.routes[spot.route()], &self.draft.routes[other.route()]);
        let class = &self.problem.classes[own.class];
        let (legs, most) = (&*class.legs, class.legs.longest_drive_for(leeway));
        if spot.route() == other.route() {
            let (first, last) = (spot.position().min(other.position()), spot.position().max(other.position()));
            let [before, head, tail, after] = [first, first + 1, last, last + 1].map(|position| &own.stops[position]);
            let added = legs.time(before.place, tail.place) + legs.time(head.place, after.place);
            return last > first + 1
                && added - head.drive - after.drive < most
                && self.fits_backwards(legs, &own.stops[first..=last + 1]);
        }
        let [here, next] = [0, 1].map(|offset| &own.stops[spot.position() + offset]);
        let [before, there] = [1, 0].map(|offset| &theirs.stops[other.position() - offset]);
        let (over, back) = (legs.time(here.place, there.place), legs.time_to(next.place, before.place));
        let load =
            |stops: &[Stop]| stops.iter().fold(0_i64, |load, stop| load.saturating_add(self.atlas.loads[stop.task()]));
        let has_capacity = || {
            let passed = load(&own.visits()[spot.position()..]) - load(&theirs.visits()[other.position() - 1..]);
            (-own.summary.spare_load..=theirs.summary.spare_load).contains(&passed)
        };
        (own.class == theirs.class)
            & (over + back - next.drive - there.drive < most)
            & (here.free + over <= there.latest)
            & (before.free + back <= next.latest)
            && (spot.position() < own.len() || !theirs.is_empty())
            && has_capacity()
            && !own.visits()[spot.position()..]
                .iter()
                .chain(&theirs.stops[other.position()..])
                .any(|stop| stop.is_linked)
    }

    /// Whether windows allow all but the first and last of these stops in the opposite order.
    fn fits_backwards(&self, legs: &Legs, stops: &[Stop]) -> bool {
        let [before, stretch @ .., after] = stops else { return false };
        let end = stretch.iter().rev().try_fold((before.place, before.free), |(here, free), stop| {
            let start = self.problem.job(stop.job).starts.earliest_from(free + legs.time(here, stop.place))?;
            Some((stop.place, start + stop.duration))
        });
        end.is_some_and(|(here, free)| free + legs.time(here, after.place) <= after.latest)
    }

    fn reverse(&mut self, route: usize, first: usize, last: usize) {
        self.scratch.jobs.clear();
        self.lift(Spot::new(route, first), last + 1);
        self.scratch.jobs.reverse();
        self.draft.put_all(self.problem, &self.scratch.jobs, Spot::new(route, first));
    }

    /// Exchanges what two routes of one class have from these spots on.
    fn cross(&mut self, one: Spot, other: Spot) {
        self.scratch.jobs.clear();
        self.lift(one, self.draft.routes[one.route()].len() + 1);
        let middle = self.scratch.jobs.len();
        self.lift(other, self.draft.routes[other.route()].len() + 1);
        self.draft.put_all(self.problem, &self.scratch.jobs[..middle], other);
        self.draft.put_all(self.problem, &self.scratch.jobs[middle..], one);
    }

    /// Takes visits out up to the position `until`, and adds their jobs to `scratch.jobs`.
    fn lift(&mut self, from: Spot, until: usize) {
        let stops = &self.draft.routes[from.route()].stops[from.position()..until];
        self.scratch.jobs.extend(stops.iter().map(|stop| stop.job));
        self.scratch.taken.clear();
        self.draft.take(self.problem, from.route(), from.position()..until, &mut self.scratch.taken);
    }
}
