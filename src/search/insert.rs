//! Putting a task in its best slot, with the tasks that it needs.

use super::mover::Mover;
use super::slots::{MOST_SLOTS, Slot, Slots};

/// Asks for a task to go in at any cost.
pub(super) const ANY_GAIN: f64 = f64::NEG_INFINITY;

/// Which routes to look through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    All,
    Route(usize),
}

impl Mover<'_> {
    /// The best slots that gain more than `floor`.
    pub(super) fn slots(&mut self, task: usize, scope: Scope, wanted: usize, floor: f64) -> Slots {
        let mut slots = Slots::new(wanted, floor);
        match scope {
            Scope::All => {
                let is_exhaustive = self.list_likely_berths(task);
                self.scan_berths(&mut slots);
                // The other routes are a last resort, before a task stays out or sends someone out for itself alone.
                let is_served = |slot: &Slot| !self.draft.routes[slot.spot.route()].is_empty();
                if !is_exhaustive && floor == ANY_GAIN && !slots.as_slice().first().is_some_and(is_served) {
                    slots = Slots::new(wanted, floor);
                    self.list_all_berths(task);
                    self.scan_berths(&mut slots);
                }
            }
            Scope::Route(route) => {
                let Self { problem, draft, blinker, .. } = self;
                if let Some(job) = problem.job_id(draft.routes[route].class, task) {
                    draft.scan(problem, job, route, blinker, &mut slots);
                    if let Some(twin) = problem.plain_twin(job) {
                        draft.scan(problem, twin, route, blinker, &mut slots);
                    }
                }
            }
        }
        self.draft.work += 10;
        slots
    }

    fn scan_berths(&mut self, slots: &mut Slots) {
        for berth in &self.scratch.berths {
            self.draft.scan(self.problem, berth.job, berth.route as usize, &mut self.blinker, slots);
        }
    }

    /// Puts a task in with all that it needs, if together they gain more than `floor`; else changes nothing.
    pub(super) fn place(&mut self, task: usize, scope: Scope, floor: f64) -> bool {
        if self.problem.links.needed_for(task).iter().all(|&needed| self.draft.has(needed)) {
            return self.place_alone(task, scope, floor);
        }
        if self.slots(task, scope, 1, ANY_GAIN).as_slice().is_empty() {
            return false;
        }
        self.gather_bundle(task);
        let mark = self.draft.mark();
        let is_placed = (0..self.scratch.bundle.len()).all(|index| {
            let member = self.scratch.bundle[index];
            self.place_alone(member, if member == task { scope } else { Scope::All }, ANY_GAIN)
        });
        let score = self.draft.score;
        let pays = is_placed && (score.missed < mark.score.missed || score.objective - mark.score.objective > floor);
        if !pays {
            self.draft.undo(mark);
        }
        pays
    }

    /// Lists a task and the left-out tasks that it needs, however remotely, in an order to put them in.
    fn gather_bundle(&mut self, task: usize) {
        let bundle = &mut self.scratch.bundle;
        bundle.clear();
        bundle.push(task);
        let mut next = 0;
        while let Some(&member) = bundle.get(next) {
            for &needed in self.problem.links.needed_for(member) {
                if !self.draft.has(needed) && !bundle.contains(&needed) {
                    bundle.push(needed);
                }
            }
            next += 1;
        }
        self.draft.work += (bundle.len() * bundle.len()) as u64;
        if self.chance.hits(0.5) {
            bundle.reverse();
        }
    }

    /// Tries the most hopeful slots in earnest, until none that is left could do better.
    fn place_alone(&mut self, task: usize, scope: Scope, mut floor: f64) -> bool {
        let slots = self.slots(task, scope, if self.atlas.is_hopeful { MOST_SLOTS } else { 1 }, floor);
        let (slots, mut best) = (slots.as_slice(), None);
        for (rank, slot) in slots.iter().enumerate() {
            if slot.gain <= floor {
                break;
            }
            let mark = self.draft.mark();
            if self.take_slot(slot, floor) {
                let gain = self.draft.score.objective - mark.score.objective;
                let slack = 1e-6 + 1e-12 * (slot.gain.abs() + mark.score.objective.abs());
                debug_assert!(self.atlas.is_hopeful || gain >= slot.gain - slack, "{gain} from {slot:?}");
                if slots.get(rank + 1).is_none_or(|next| gain >= next.gain - slack) {
                    return true;
                }
                (best, floor) = (Some(slot), gain);
            }
            self.draft.undo(mark);
        }
        best.is_some_and(|slot| self.take_slot(slot, ANY_GAIN))
    }

    /// Takes a slot if it gains more than `floor`; else changes nothing.
    pub(super) fn try_slot(&mut self, slot: &Slot, floor: f64) -> bool {
        let mark = self.draft.mark();
        let is_taken = self.take_slot(slot, floor);
        if !is_taken {
            self.draft.undo(mark);
        }
        is_taken
    }

    fn take_slot(&mut self, slot: &Slot, floor: f64) -> bool {
        self.draft.insert(self.problem, slot.job, slot.spot, self.draft.score.objective + floor, self.atlas.echoes)
    }
}
