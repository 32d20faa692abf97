//! The repair of a ruin: first the tasks that must be done, then those that pay.

use super::insert::ANY_GAIN;
use super::mover::Mover;
use crate::search::state::Solution;
use crate::search::tuning::{Order, TUNING};

impl Mover<'_> {
    /// Fills the ruined solution. If false, a task in it lacks one that it needs, or the move is sure to be rejected.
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
            // A task that may go on many days would take the place of one that may not.
            let urgency = if self.space.days > 1 { TUNING.most_urgency * self.random.unit() as f32 } else { 0.0 };
            let rank = |task: usize| urgency / self.space.tasks[task].timely_days;
            self.scratch.queue.extend(left.map(|&task| (rank(task) + self.random.unit() as f32, task)));
            if self.had_all && self.space.can_give_up {
                return self.insert_queue_or_give_up();
            }
            self.insert_queue(|_| 0.0);
        }
        if self.solution.visit_count < self.space.doable.len() {
            self.insert_greedily();
        }
        true
    }

    /// Inserts the tasks of `scratch.queue` by rank, until the rest could not gain enough for the move to be accepted.
    fn insert_queue_or_give_up(&mut self) -> bool {
        let (space, queue) = (self.space, &mut self.scratch.queue);
        queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut to_come: f64 = queue.iter().map(|&(_, task)| space.tasks[task].best_gain).sum();
        (0..queue.len()).all(|index| {
            let task = self.scratch.queue[index].1;
            to_come -= space.tasks[task].best_gain;
            let needed = self.least_objective - to_come - self.solution.score.objective;
            self.solution.has(task) || self.insert(task, None, needed.max(0.0)) || needed <= 0.0
        })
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
