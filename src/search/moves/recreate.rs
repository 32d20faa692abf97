//! The repair of a ruin: first the tasks that must be done, then those that pay.

use super::insert::ANY_GAIN;
use super::mover::Mover;
use crate::problem::Problem;
use crate::search::random::Random;
use crate::search::state::Solution;
use crate::search::tuning::{Order, TUNING};

impl Mover<'_> {
    /// Fills the ruined solution. If false, a task in it lacks one that it needs, or the move is sure to be rejected.
    pub(super) fn recreate(&mut self) -> bool {
        let (order, may_give_up) =
            (TUNING.orders[self.random.below(TUNING.orders.len())], self.had_all && !self.space.is_tiny());
        if !self.insert_compulsory(order, may_give_up) {
            return false;
        }
        if !may_give_up && self.random.hits(TUNING.cluster_repairs * self.space.fitting_share) {
            self.insert_clusters();
            return true;
        }
        if may_give_up || !self.is_contested() || self.random.hits(TUNING.removed_first) {
            self.scratch.queue.clear();
            // A task that may go on many days would take the place of one that may not.
            let urgency = if self.space.days > 1 { TUNING.most_urgency * self.random.unit() as f32 } else { 0.0 };
            let order =
                if self.space.days == 1 && self.random.hits(TUNING.ordered_repairs) { order } else { Order::AtRandom };
            for &task in self.scratch.removed.iter().filter(|&&task| !self.solution.has(task)) {
                let rank = rank(self.problem, task, order, self.random);
                self.scratch.queue.extend(rank.map(|rank| (rank + urgency / self.space.tasks[task].timely_days, task)));
            }
            if may_give_up {
                return self.insert_queue_or_give_up(0.0);
            }
            self.insert_queue(|_| 0.0);
        }
        if self.solution.visit_count < self.space.doable.len() {
            self.insert_greedily();
        }
        true
    }

    /// Inserts the tasks of `scratch.queue` by rank, each if it gains more than `floor`. It gives up once the removed tasks
    /// that are still out could not gain enough for the move to be accepted.
    fn insert_queue_or_give_up(&mut self, floor: f64) -> bool {
        self.scratch.queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (tasks, still_out) = (&self.space.tasks, self.scratch.removed.iter().filter(|&&it| !self.solution.has(it)));
        let mut to_come: f64 = still_out.map(|&task| tasks[task].best_gain).sum();
        (0..self.scratch.queue.len()).all(|index| {
            let task = self.scratch.queue[index].1;
            to_come -= tasks[task].best_gain;
            let needed = self.least_objective - to_come - self.solution.score.objective;
            self.solution.has(task) || self.insert(task, None, needed.max(floor)) || needed <= floor
        })
    }

    /// Inserts the required tasks, and those that a planned task needs.
    fn insert_compulsory(&mut self, order: Order, may_give_up: bool) -> bool {
        let problem = self.problem;
        let is_needed = |solution: &Solution, task| problem.links.needing(task).iter().any(|&it| solution.has(it));
        self.scratch.queue.clear();
        let missed = self.random.rotated(self.missed).take(TUNING.most_missed_tried);
        for &task in self.scratch.removed.iter().chain(missed) {
            if (problem.required[task] || is_needed(self.solution, task)) && !self.solution.has(task) {
                let Some(rank) = rank(problem, task, order, self.random) else { return false };
                self.scratch.queue.push((rank, task));
            }
        }
        if self.scratch.queue.is_empty() {
            return true;
        } else if !may_give_up {
            self.insert_queue(|_| ANY_GAIN);
        } else if !self.insert_queue_or_give_up(ANY_GAIN) {
            return false;
        }
        self.scratch.queue.iter().all(|&(_, task)| self.solution.has(task) || !is_needed(self.solution, task))
    }
}

/// Higher ranks go in first. A task that nobody can do has none.
fn rank(problem: &Problem, task: usize, order: Order, random: &mut Random) -> Option<f32> {
    let job = problem.jobs_of_task(task).first()?;
    let class = &problem.classes[job.class()];
    Some(match order {
        Order::AtRandom => random.unit() as f32,
        Order::Heaviest if job.load == 0 => job.duration as f32 + random.unit() as f32,
        Order::Heaviest => job.load as f32 + random.unit() as f32,
        Order::Farthest => class.legs.time(class.start, job.place) as f32,
        Order::Nearest => -class.legs.time(class.start, job.place) as f32,
        Order::Tightest => (job.starts.first - job.starts.last.min(job.late_after)) as f32,
        Order::Earliest => -job.starts.first as f32,
        Order::Latest => job.starts.last.min(job.late_after) as f32,
    })
}
