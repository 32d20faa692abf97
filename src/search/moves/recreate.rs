//! The repair of a ruin: first the tasks that must be done, then those that pay.

use super::insert::ANY_GAIN;
use super::mover::Mover;
use crate::search::state::Solution;
use crate::search::tuning::{Order, TUNING};

impl Mover<'_> {
    /// Fills the ruined solution. If false, a task in it lacks one that it needs.
    pub(super) fn recreate(&mut self) -> bool {
        if !self.insert_compulsory() {
            return false;
        }
        if self.random.hits(TUNING.cluster_repairs * self.space.fitting_share) {
            self.insert_clusters();
            return true;
        }
        if !self.is_contested() || self.random.hits(TUNING.removed_first) {
            self.scratch.queue.clear();
            let left = self.scratch.removed.iter().filter(|&&task| !self.solution.has(task));
            self.scratch.queue.extend(left.map(|&task| (self.random.unit() as f32, task)));
            self.insert_queue(|_| 0.0);
        }
        if self.solution.visit_count < self.space.doable.len() {
            self.insert_greedily();
        }
        true
    }

    /// Inserts the required tasks, and those that a planned task needs.
    fn insert_compulsory(&mut self) -> bool {
        let (problem, order) = (self.problem, TUNING.orders[self.random.below(TUNING.orders.len())]);
        let is_needed = |solution: &Solution, task| problem.links.needing(task).iter().any(|&it| solution.has(it));
        self.scratch.queue.clear();
        let missed = self.random.rotated(self.missed).take(TUNING.most_missed_tried);
        for &task in self.scratch.removed.iter().chain(missed) {
            if (problem.required[task] || is_needed(self.solution, task)) && !self.solution.has(task) {
                let Some(job) = problem.jobs_of_task(task).first() else { return false };
                let class = &problem.classes[job.class()];
                let rank = match order {
                    Order::AtRandom => self.random.unit() as f32,
                    Order::Heaviest => job.load as f32 + self.random.unit() as f32,
                    Order::Farthest => class.legs.time(class.start, job.place) as f32,
                    Order::Nearest => -class.legs.time(class.start, job.place) as f32,
                    Order::Tightest => (job.starts.first - job.starts.last.min(job.late_after)) as f32,
                    Order::Earliest => -job.starts.first as f32,
                    Order::Latest => job.starts.last.min(job.late_after) as f32,
                };
                self.scratch.queue.push((rank, task));
            }
        }
        self.insert_queue(|_| ANY_GAIN);
        self.scratch.queue.iter().all(|&(_, task)| self.solution.has(task) || !is_needed(self.solution, task))
    }
}
