//! Inserting a task at its best slot, with the tasks that it needs. `only` names the one route to try, if there is one.

use super::mover::Mover;
use crate::problem::Score;
use crate::search::state::{BestSlots, MOST_SLOTS, Slot};
use crate::search::tuning::TUNING;

/// Asks for a task to go in at any cost.
pub(crate) const ANY_GAIN: f64 = f64::NEG_INFINITY;

impl Mover<'_> {
    /// The best slots that gain more than `floor`.
    pub(crate) fn slots(&mut self, task: usize, only: Option<usize>, wanted: usize, floor: f64) -> BestSlots {
        let mut slots = BestSlots::new(wanted, floor);
        if let Some(route) = only {
            let Self { problem, solution, blinker, .. } = self;
            let job = problem.job_id(solution.routes[route].class, task);
            for job in [job, job.and_then(|job| problem.plain_twin(job))].into_iter().flatten() {
                solution.scan(problem, job, route, blinker, &mut slots);
            }
        } else {
            let is_exhaustive = self.list_likely_routes(task);
            self.scan_routes(&mut slots);
            // The other routes are a last resort, before a task stays out or sends someone out for itself alone.
            let joins_others = |slot: &Slot| !self.solution.routes[slot.at.route()].is_empty();
            if !is_exhaustive && floor == ANY_GAIN && !slots.as_slice().first().is_some_and(joins_others) {
                slots = BestSlots::new(wanted, floor);
                self.list_all_routes(task);
                self.scan_routes(&mut slots);
            }
        }
        self.solution.work += 10;
        slots
    }

    fn scan_routes(&mut self, slots: &mut BestSlots) {
        for &(route, job) in &self.scratch.routes {
            self.solution.scan(self.problem, job, route as usize, &mut self.blinker, slots);
        }
    }

    /// Inserts the tasks of `scratch.queue` by rank, each if it gains more than its `floor`.
    pub(super) fn insert_queue(&mut self, floor: impl Fn(usize) -> f64) {
        self.scratch.queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for index in 0..self.scratch.queue.len() {
            let (_, task) = self.scratch.queue[index];
            if !self.solution.has(task) {
                self.insert(task, None, floor(task));
            }
        }
    }

    /// Puts a task in with all that it needs, if together they gain more than `floor`; else changes nothing.
    pub(crate) fn insert(&mut self, task: usize, only: Option<usize>, floor: f64) -> bool {
        if self.problem.links.needed_for(task).iter().all(|&needed| self.solution.has(needed)) {
            return self.insert_alone(task, only, floor);
        }
        self.insert_chain(task, only, floor)
    }

    /// Puts a task at its best slot, whatever it needs.
    pub(super) fn insert_alone(&mut self, task: usize, only: Option<usize>, floor: f64) -> bool {
        let kind = usize::from(self.problem.links.is_linked(task));
        // One slot is found far more quickly than the best few, and is enough wherever its estimate holds.
        if self.space.is_inexact && self.scratch.wrong_estimates[kind] < TUNING.most_wrong_estimates {
            let (slots, checkpoint) = (self.slots(task, only, 1, floor), self.solution.checkpoint());
            let Some(slot) = slots.as_slice().first() else { return false };
            let holds = self.try_slot(slot, floor.max(slot.gain - slack(slot, checkpoint.score)));
            self.note_estimate(kind, holds);
            if holds {
                return true;
            }
        }
        let slots = self.slots(task, only, if self.space.is_inexact { MOST_SLOTS } else { 1 }, floor);
        self.take_best_slot(slots.as_slice(), floor, kind)
    }

    fn note_estimate(&mut self, kind: usize, holds: bool) {
        let share = &mut self.scratch.wrong_estimates[kind];
        *share += TUNING.estimate_memory * (f32::from(!holds) - *share);
    }

    /// Times the slots with the best estimates, until none that is left could do better.
    fn take_best_slot(&mut self, slots: &[Slot], mut floor: f64, kind: usize) -> bool {
        let (mut best, is_noted) = (None, self.scratch.wrong_estimates[kind] >= TUNING.most_wrong_estimates);
        for (rank, slot) in slots.iter().enumerate() {
            if slot.gain <= floor {
                break;
            }
            let checkpoint = self.solution.checkpoint();
            let gain =
                self.take_slot(slot, floor).then_some(self.solution.score.objective - checkpoint.score.objective);
            let slack = slack(slot, checkpoint.score);
            if rank == 0 && is_noted {
                self.note_estimate(kind, gain.is_some_and(|gain| gain >= slot.gain - slack));
            }
            if let Some(gain) = gain {
                debug_assert!(self.space.is_inexact || gain >= slot.gain - slack, "{gain} from {slot:?}");
                if slots.get(rank + 1).is_none_or(|next| gain >= next.gain - slack) {
                    return true;
                }
                (best, floor) = (Some(slot), gain);
            }
            self.solution.undo(self.problem, checkpoint);
        }
        best.is_some_and(|slot| self.take_slot(slot, ANY_GAIN))
    }

    /// Takes a slot if it gains more than `floor`; else changes nothing.
    pub(super) fn try_slot(&mut self, slot: &Slot, floor: f64) -> bool {
        let checkpoint = self.solution.checkpoint();
        let is_taken = self.take_slot(slot, floor);
        if !is_taken {
            self.solution.undo(self.problem, checkpoint);
        }
        is_taken
    }

    fn take_slot(&mut self, slot: &Slot, floor: f64) -> bool {
        let least = self.solution.score.objective + floor;
        self.solution.insert(self.problem, slot, least, self.space.delay_returns)
    }
}

/// What rounding may take off the gain of a slot.
fn slack(slot: &Slot, before: Score) -> f64 {
    1e-6 + 1e-12 * (slot.gain.abs() + before.objective.abs())
}
