//! The repair of a ruin: first the tasks that must be done, then those that pay.

use super::atlas::any_job;
use super::insert::{ANY_GAIN, Scope};
use super::mover::Mover;

/// The share of repairs in which the tasks taken out go back in at random, ahead of the auction.
const TAKEN_FIRST: f64 = 0.25;

/// The share of repairs that glean, on a day with room for every task left out.
const GLEANINGS: f64 = 0.8;

/// The most required tasks left out before the move that one repair tries.
const MOST_OWED: usize = 4;

/// A task that waits for its turn. Higher ranks go first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) task: usize,
    pub(super) rank: f32,
}

impl Mover<'_> {
    /// Fills the ruined draft. If false, a task in it lacks one that it needs.
    pub(super) fn recreate(&mut self) -> bool {
        self.scratch.candidates.clear();
        if !self.place_musts() {
            return false;
        }
        if self.chance.hits(GLEANINGS * self.roominess) {
            self.glean();
            return true;
        }
        if !self.is_contested() || self.chance.hits(TAKEN_FIRST) {
            self.scratch.candidates.clear();
            let left = self.scratch.taken.iter().filter(|&&task| !self.draft.has(task));
            self.scratch.candidates.extend(left.map(|&task| Candidate { task, rank: self.chance.unit() as f32 }));
            self.place_by_rank(0.0);
        }
        if self.draft.placed < self.atlas.doable.len() {
            self.auction();
        }
        true
    }

    /// Puts in the required tasks, and those that a task in the draft needs.
    fn place_musts(&mut self) -> bool {
        let problem = self.problem;
        let (order, (head, tail)) = (self.chance.below(12), self.owed.split_at(self.chance.below(self.owed.len())));
        for &task in self.scratch.taken.iter().chain(tail.iter().chain(head).take(MOST_OWED)) {
            let is_needed = problem.links.needing(task).iter().any(|&other| self.draft.has(other));
            if (problem.required[task] || is_needed) && !self.draft.has(task) {
                if problem.jobs_of_task(task).is_empty() {
                    return false;
                }
                let job = any_job(problem, task);
                let class = &problem.classes[job.class()];
                // At random, the heaviest, the farthest, the nearest, the tightest, the earliest or the latest first.
                let rank = match order {
                    0..4 => self.chance.unit() as f32,
                    4..6 => job.load as f32 + self.chance.unit() as f32,
                    6..8 => class.legs.time(class.start, job.place) as f32,
                    8 => -class.legs.time(class.start, job.place) as f32,
                    9 => (job.starts.first - job.starts.last.min(job.late_after)) as f32,
                    10 => -job.starts.first as f32,
                    _ => job.starts.last.min(job.late_after) as f32,
                };
                self.scratch.candidates.push(Candidate { task, rank });
            }
        }
        self.place_by_rank(ANY_GAIN);
        let is_missed = |task: usize| {
            !self.draft.has(task) && problem.links.needing(task).iter().any(|&other| self.draft.has(other))
        };
        !self.scratch.candidates.iter().any(|candidate| is_missed(candidate.task))
    }

    fn place_by_rank(&mut self, floor: f64) {
        self.scratch.candidates.sort_unstable_by(|a, b| b.rank.total_cmp(&a.rank));
        for index in 0..self.scratch.candidates.len() {
            let Candidate { task, .. } = self.scratch.candidates[index];
            if !self.draft.has(task) {
                self.place(task, Scope::All, floor);
            }
        }
    }
}
