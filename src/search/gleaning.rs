//! A repair for days on which there is room for every task, but not every task is worth its drive.
//!
//! Tasks near each other may pay only together. So they go in on credit, and those that still lose come out again.

use super::atlas::any_job;
use super::draft::Spot;
use super::insert::Scope;
use super::mover::Mover;
use super::recreate::Candidate;

/// The most left-out tasks that are tried around one task.
const MOST_NEIGHBOURS: usize = 10;

/// The most that a task may lose as it goes in, in multiples of its gain.
const MOST_CREDIT: f64 = 3.0;

impl Mover<'_> {
    /// Tries the tasks taken out, and the left-out neighbours of one or two of them, in a random order.
    pub(super) fn glean(&mut self) {
        self.scratch.candidates.clear();
        for index in 0..self.scratch.taken.len() {
            self.enlist(self.scratch.taken[index]);
        }
        let drawn = self.scratch.taken.get(self.chance.below(self.scratch.taken.len())).copied();
        for anchor in [self.scratch.forced, drawn].into_iter().flatten() {
            let neighbours = self.atlas.neighbours(self.problem, anchor, &mut self.draft.work);
            let most = self.scratch.candidates.len() + self.chance.between(0, MOST_NEIGHBOURS);
            for &task in neighbours {
                if self.scratch.candidates.len() < most && !self.scratch.taken.contains(&(task as usize)) {
                    self.enlist(task as usize);
                }
            }
        }
        self.scratch.candidates.sort_unstable_by(|a, b| b.rank.total_cmp(&a.rank));
        let credit = MOST_CREDIT * self.chance.unit().powi(2);
        for index in 0..self.scratch.candidates.len() {
            let task = self.scratch.candidates[index].task;
            if !self.draft.has(task) {
                self.place(task, Scope::All, -credit * any_job(self.problem, task).gain.abs());
            }
        }
        while (0..self.scratch.candidates.len()).fold(false, |any, index| any | self.drop_if_losing(index)) {}
    }

    fn enlist(&mut self, task: usize) {
        if !self.draft.has(task) && !self.problem.jobs_of_task(task).is_empty() {
            self.scratch.candidates.push(Candidate { task, rank: self.chance.unit() as f32 });
        }
    }

    fn drop_if_losing(&mut self, candidate: usize) -> bool {
        let (problem, task) = (self.problem, self.scratch.candidates[candidate].task);
        let is_free = !problem.required[task] && problem.links.needing(task).is_empty();
        let Some(spot) = self.draft.spot(task).filter(|&spot| is_free && self.costs_more_than_it_gains(spot)) else {
            return false;
        };
        let mark = self.draft.mark();
        self.draft.take(problem, spot.route(), spot.position()..spot.position() + 1, &mut self.scratch.taken);
        let pays = self.draft.settle(problem) && self.draft.score.objective > mark.score.objective;
        if !pays {
            self.draft.undo(mark);
        }
        pays
    }

    /// Judged by its detour alone.
    fn costs_more_than_it_gains(&self, spot: Spot) -> bool {
        let route = &self.draft.routes[spot.route()];
        let [before, stop, next] = [0, 1, 2].map(|offset| &route.stops[spot.position() + offset - 1]);
        let legs = &self.problem.classes[route.class].legs;
        let detour = legs.cost(before.place, stop.place) + legs.cost(stop.place, next.place);
        detour - legs.cost(before.place, next.place) > self.problem.job(stop.job).gain
    }
}
