//! 2-opt and 2-opt*: a stretch driven backwards, or the tails of two routes exchanged. Both keep every visit.
//!
//! Ruins hardly ever find these on long routes. Each is screened in constant time, so many are tried for one ruin.

use super::mover::Mover;
use crate::problem::Secs;
use crate::search::state::{Position, Route, Stop};
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// Has a task drive on to one of its neighbours, if the plan then loses less than `allowed_loss`. Returns whether
    /// the solution changed.
    pub(crate) fn two_opt(&mut self, allowed_loss: f64, route_bonus: f64) -> bool {
        let seed = self.select_planned();
        let Some(at) = self.solution.position(seed) else { return false };
        let neighbours = self.space.neighbours(self.problem, seed, &mut self.solution.work);
        self.solution.work += 3 * TUNING.two_opt_neighbours as u64;
        let idle = self.solution.idle_route_like(at.route()).map(|route| Position::new(route, 1));
        let others =
            neighbours.iter().take(TUNING.two_opt_neighbours).filter_map(|&task| self.solution.position(task as usize));
        let mut others = others.map(|it| (it, allowed_loss)).chain(idle.map(|it| (it, allowed_loss + route_bonus)));
        let Some((other, _)) = others.find(|&(other, loss)| self.may_connect(at, other, loss)) else { return false };
        let checkpoint = self.solution.checkpoint();
        if other.route() == at.route() {
            self.reverse(at.route(), at.index().min(other.index()) + 1, at.index().max(other.index()));
        } else {
            self.cross(Position::new(at.route(), at.index() + 1), other);
        }
        let is_kept = self.solution.propagate(self.problem)
            && self.solution.score.objective + route_bonus * self.solution.routes_opened()
                >= checkpoint.score.objective - allowed_loss;
        if !is_kept {
            self.solution.undo(self.problem, checkpoint);
        }
        is_kept
    }

    /// Whether the new drives are short enough and leave time for what follows. Linked tasks must keep their routes.
    fn may_connect(&self, at: Position, other: Position, allowed_loss: f64) -> bool {
        let (own, theirs) = (&self.solution.routes[at.route()], &self.solution.routes[other.route()]);
        let class = &self.problem.classes[own.class];
        let (legs, pay_rate) = (&class.legs, class.cost.pay_rate);
        let most = match pay_rate > 0.0 {
            true => (allowed_loss / (pay_rate + legs.cost_per_second) + 1.0) as Secs,
            false => legs.longest_drive_for(allowed_loss),
        };
        if at.route() == other.route() {
            let (first, last) = (at.index().min(other.index()), at.index().max(other.index()));
            let [before, head, tail, after] = [first, first + 1, last, last + 1].map(|position| &own.stops[position]);
            let added = legs.time(before.place, tail.place) + legs.time(head.place, after.place);
            return last > first + 1
                && added - head.drive - after.drive < most
                && self.fits_backwards(own, first + 1, last);
        }
        let [here, next] = [0, 1].map(|offset| &own.stops[at.index() + offset]);
        let [before, there] = [1, 0].map(|offset| &theirs.stops[other.index() - offset]);
        let (over, back) = (legs.time(here.place, there.place), legs.time_to(next.place, before.place));
        let load =
            |stops: &[Stop]| stops.iter().fold(0_i64, |load, stop| load.saturating_add(self.space.loads[stop.task()]));
        let has_capacity = || {
            let passed = load(&own.visits()[at.index()..]) - load(&theirs.visits()[other.index() - 1..]);
            (-own.summary.spare_load..=theirs.summary.spare_load).contains(&passed)
        };
        (own.class == theirs.class)
            & (over + back - next.drive - there.drive < most)
            & (here.free + over <= there.latest)
            & (before.free + back <= next.latest)
            && (at.index() < own.len() || !theirs.is_empty())
            && has_capacity()
            && !own.visits()[at.index()..].iter().chain(&theirs.stops[other.index()..]).any(|stop| stop.is_linked)
    }

    /// Whether windows allow the visits from position `first` to `last` in the opposite order.
    fn fits_backwards(&self, route: &Route, first: usize, last: usize) -> bool {
        let (class, after) = (&self.problem.classes[route.class], &route.stops[last + 1]);
        let mut jobs = route.stops[first..=last].iter().rev().map(|stop| self.problem.job(stop.job));
        let end = jobs.try_fold(route.state_before(first), |state, job| state.add_earliest(class, job));
        end.is_some_and(|state| state.arrival(class, after.place) <= after.latest)
    }

    fn reverse(&mut self, route: usize, first: usize, last: usize) {
        self.scratch.jobs.clear();
        self.cut_out(Position::new(route, first), last + 1);
        self.scratch.jobs.reverse();
        self.solution.put(self.problem, &self.scratch.jobs, Position::new(route, first));
    }

    /// Exchanges what two routes of one class have from these positions on.
    fn cross(&mut self, one: Position, other: Position) {
        self.scratch.jobs.clear();
        self.cut_out(one, self.solution.routes[one.route()].len() + 1);
        let middle = self.scratch.jobs.len();
        self.cut_out(other, self.solution.routes[other.route()].len() + 1);
        self.solution.put(self.problem, &self.scratch.jobs[..middle], other);
        self.solution.put(self.problem, &self.scratch.jobs[middle..], one);
    }

    /// Takes visits out up to the position `until`, and adds their jobs to `scratch.jobs`.
    fn cut_out(&mut self, from: Position, until: usize) {
        let stops = &self.solution.routes[from.route()].stops[from.index()..until];
        self.scratch.jobs.extend(stops.iter().map(|stop| stop.job));
        self.scratch.removed.clear();
        self.solution.take(self.problem, from.route(), from.index()..until, &mut self.scratch.removed);
    }
}
