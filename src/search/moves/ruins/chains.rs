//! Ruins for chains that pay only as a whole. A string cuts through many chains, and frees the room of none.

use crate::search::moves::insert::ANY_GAIN;
use crate::search::moves::mover::Mover;
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// Takes out the chain of a task and a few that share its routes, and may force a left-out one in.
    pub(crate) fn exchange_chains(&mut self, mut task: usize) -> bool {
        let Some(mut at) = self.solution.position(task) else { return self.remove_strings() };
        for _ in 0..self.random.between(1, TUNING.most_chains) {
            let first = self.scratch.removed.len();
            self.remove_task(task);
            self.remove_partners(first, true);
            let Some(opening) = self.scratch.openings.get(self.random.below(self.scratch.openings.len())) else {
                break;
            };
            let visits = self.solution.routes[opening.route].visits();
            let near = if opening.route == at.route() { at.index() - 1 } else { self.random.below(visits.len()) };
            let Some(next) = visits.get(near).or(visits.last()) else { break };
            task = next.task();
            at = self.solution.position(task).unwrap_or(at);
        }
        if !self.solution.propagate(self.problem) {
            return false;
        }
        if self.is_contested() && self.random.hits(TUNING.forced_chains) {
            let mut last = self.select_left_out();
            for _ in 0..self.problem.links.needs.len().min(TUNING.longest_chain) {
                last = self.random.rotated(self.problem.links.needing(last)).next().copied().unwrap_or(last);
            }
            return !self.solution.has(last) && self.insert(last, None, ANY_GAIN);
        }
        true
    }

    /// Takes out what needs the tasks removed from position `first` on, and what shares their technician. What they need
    /// goes too if the `whole` chain is wanted, or if it is worth nothing by itself.
    pub(crate) fn remove_partners(&mut self, first: usize, whole: bool) {
        let (links, mut next) = (&self.problem.links, first);
        while let Some(&task) = self.scratch.removed.get(next) {
            next += 1;
            if links.is_linked(task) {
                links.needing(task).iter().copied().chain(links.same_route(task)).for_each(|it| self.remove_task(it));
                for &needed in links.needed_for(task) {
                    if whole || self.is_unneeded(needed) {
                        self.remove_task(needed);
                    }
                }
            }
        }
    }

    /// Whether the task is planned, although it gains nothing and no planned task needs it.
    fn is_unneeded(&self, task: usize) -> bool {
        let is_worthless = self.space.tasks[task].best_gain <= 0.0 && !self.problem.required[task];
        is_worthless
            && self.solution.has(task)
            && !self.problem.links.needing(task).iter().any(|&it| self.solution.has(it))
    }

    /// Takes out the steps that led only to tasks which the repair has left out, if the plan gains by that.
    pub(crate) fn drop_unneeded(&mut self) {
        let (problem, checkpoint, count) = (self.problem, self.solution.checkpoint(), self.scratch.removed.len());
        let mut next = 0;
        while let Some(&task) = self.scratch.removed.get(next) {
            next += 1;
            for &needed in if self.solution.has(task) { &[] } else { problem.links.needed_for(task) } {
                if self.is_unneeded(needed) {
                    self.remove_task(needed);
                }
            }
        }
        let has_dropped = self.scratch.removed.len() > count;
        if has_dropped && (!self.solution.propagate(problem) || checkpoint.score.beats(self.solution.score)) {
            self.solution.undo(problem, checkpoint);
        }
    }
}
