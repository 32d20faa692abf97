//! Cluster insertion: a repair for days on which there is room for every task, but not every task is worth its drive.
//!
//! Tasks near each other may pay only together. So they go in even at a loss, and those that still lose come out again.

use super::mover::Mover;
use crate::problem::Class;
use crate::search::state::{Position, some_job};
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// Tries the tasks taken out, and the left-out neighbours of one or two of them, in a random order.
    pub(super) fn insert_clusters(&mut self) {
        self.scratch.queue.clear();
        for index in 0..self.scratch.removed.len() {
            self.enqueue(self.scratch.removed[index]);
        }
        let drawn = self.scratch.removed.get(self.random.below(self.scratch.removed.len())).copied();
        for anchor in [self.scratch.forced, drawn].into_iter().flatten() {
            let neighbours = self.space.neighbours(self.problem, anchor, &mut self.solution.work);
            let most = self.scratch.queue.len() + self.random.between(0, TUNING.cluster_size);
            for &task in neighbours {
                if self.scratch.queue.len() < most && !self.scratch.removed.contains(&(task as usize)) {
                    self.enqueue(task as usize);
                }
            }
        }
        let (problem, loss) = (self.problem, TUNING.most_loss * self.random.unit().powi(2));
        let bonus = self.visit_bonus;
        self.insert_queue(|task| -loss * some_job(problem, task).gain.abs() - bonus);
        while (0..self.scratch.queue.len()).fold(false, |any, index| any | self.drop_if_losing(index)) {}
    }

    fn enqueue(&mut self, task: usize) {
        if !self.solution.has(task) && !self.problem.jobs_of_task(task).is_empty() {
            self.scratch.queue.push((self.random.unit() as f32, task));
        }
    }

    fn drop_if_losing(&mut self, index: usize) -> bool {
        let (problem, task) = (self.problem, self.scratch.queue[index].1);
        let is_free = !problem.required[task] && problem.links.needing(task).is_empty();
        let Some(at) = self.solution.position(task).filter(|&at| is_free && self.costs_more_than_it_gains(at)) else {
            return false;
        };
        let checkpoint = self.solution.checkpoint();
        self.solution.take(problem, at.route(), at.index()..at.index() + 1, &mut self.scratch.removed);
        let pays = self.solution.propagate(problem)
            && self.solution.score.objective > checkpoint.score.objective + self.visit_bonus;
        if !pays {
            self.solution.undo(self.problem, checkpoint);
        }
        pays
    }

    /// Judged by its detour and its pay alone.
    fn costs_more_than_it_gains(&self, at: Position) -> bool {
        let route = &self.solution.routes[at.route()];
        let [before, stop, next] = [0, 1, 2].map(|offset| &route.stops[at.index() + offset - 1]);
        let (Class { legs, cost, .. }, job) = (&self.problem.classes[route.class], self.problem.job(stop.job));
        let time = stop.drive + job.duration + next.drive - legs.time(before.place, next.place);
        let detour = legs.cost(before.place, stop.place) + legs.cost(stop.place, next.place);
        detour - legs.cost(before.place, next.place) + cost.pay_rate * f64::from(time) > job.gain + self.visit_bonus
    }
}
