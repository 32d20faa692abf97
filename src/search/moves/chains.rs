//! Inserting a task with the left-out tasks that it needs, valued as a whole: a chain of steps, or a visit for two.

use super::insert::ANY_GAIN;
use super::mover::Mover;
use crate::problem::{Lag, Secs, add_reachable};
use crate::search::tuning::TUNING;

impl Mover<'_> {
    /// Puts the chain in if it gains more than `floor`; else changes nothing. `only` is for the task itself.
    pub(super) fn insert_chain(&mut self, task: usize, only: Option<usize>, floor: f64) -> bool {
        self.gather_chain(task);
        let members = self.scratch.chain.iter().map(|&member| self.space.tasks[member].best_gain);
        let is_required = self.scratch.chain.iter().any(|&member| self.problem.required[member]);
        if (members.sum::<f64>() <= floor && !is_required && !self.space.is_tiny()) || !self.narrow_windows() {
            return false;
        }
        let is_team = self.problem.links.other_route(task).next().is_some();
        let is_forward = !is_team && self.random.hits(TUNING.forward_chains);
        if is_forward {
            self.scratch.chain.reverse();
            self.scratch.chain_windows.reverse();
        }
        let checkpoint = self.solution.checkpoint();
        // The members of a team start at once, so none has to leave time for another.
        let haste = if is_team { 0.0 } else { self.random.unit() };
        let is_in = (0..self.scratch.chain.len()).all(|index| {
            let only = only.filter(|_| self.scratch.chain[index] == task);
            self.insert_step(index, only, haste, is_forward)
        });
        let score = self.solution.score;
        let pays =
            is_in && (score.missed < checkpoint.score.missed || score.objective - checkpoint.score.objective > floor);
        if !pays {
            self.solution.undo(self.problem, checkpoint);
        }
        pays
    }

    /// Lists in `scratch.chain` a task and the left-out tasks that it needs, the nearest first.
    pub(super) fn gather_chain(&mut self, task: usize) {
        let chain = &mut self.scratch.chain;
        chain.clear();
        chain.push(task);
        add_reachable(chain, |task| self.problem.links.needed_for(task), |task| !self.solution.has(task));
        self.solution.work += (chain.len() * chain.len()) as u64;
    }

    /// Finds the starts that each task of the chain is left by the others. Returns whether each has any.
    fn narrow_windows(&mut self) -> bool {
        let (links, tasks, chain) = (&self.problem.links, &self.space.tasks, &self.scratch.chain);
        let windows = &mut self.scratch.chain_windows;
        windows.clear();
        windows.extend(chain.iter().map(|&member| tasks[member].starts));
        // Each end of a lag takes the duration that makes it least.
        let least = |lag: &Lag| lag.between_starts(tasks[lag.from].durations[0], tasks[lag.to].durations[1]);
        for index in (0..chain.len()).rev().chain(0..chain.len()) {
            for lag in links.lags_from(chain[index]) {
                let Some(later) = chain.iter().position(|&member| member == lag.to) else { continue };
                windows[later][0] = windows[later][0].max(windows[index][0] + least(lag));
                windows[index][1] = windows[index][1].min(windows[later][1] - least(lag));
                if windows[index][0] > windows[index][1] {
                    return false;
                }
            }
        }
        self.solution.work += 2 * (chain.len() * chain.len()) as u64;
        windows.iter().all(|[first, last]| first <= last)
    }

    /// The cheapest slot of one step often leaves no time for the others. So it is first given only its own share of the
    /// time to spare, the more strictly the more `haste` there is.
    fn insert_step(&mut self, index: usize, only: Option<usize>, haste: f64, is_forward: bool) -> bool {
        let (task, [first, last]) = (self.scratch.chain[index], self.scratch.chain_windows[index]);
        let duration = self.space.tasks[task].durations[1];
        let release = first.max(self.problem.links.release(task, duration, |task| self.solution.visit(task)));
        let to_come = (self.scratch.chain.len() - 1 - index) as f64;
        let kept = (haste * f64::from((last - release).max(0)) * to_come / (to_come + 1.0)) as Secs;
        let narrow = if is_forward { [first, last - kept] } else { [release + kept, last] };
        let is_in = [narrow, [first, last]].into_iter().skip(usize::from(kept == 0)).any(|window| {
            self.solution.chain_window = Some(window);
            self.insert_alone(task, only, ANY_GAIN)
        });
        self.solution.chain_window = None;
        is_in
    }
}
