//! A first plan by insertion, then ruin and recreate under simulated annealing.

mod atlas;
mod auction;
mod berths;
mod chance;
mod cooling;
mod draft;
mod first_plan;
mod gaps;
mod gleaning;
mod harvest;
mod insert;
mod mover;
mod pick;
mod recreate;
mod relink;
mod route;
mod ruin;
mod settle;
mod slots;
mod snapshot;
mod splice;
mod taste;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;

use cooling::Cooling;
use snapshot::Snapshot;
use walk::Walk;

use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};

/// About 10 ms, in the draft's units of work.
const STEP_WORK: u64 = 1_500_000;

/// A polish is as cold as a cooling that has come this far.
const POLISHING: f64 = 0.95;

/// A cooling that has come this far goes on from a polished plan. Earlier, its heat would only undo it.
const SETTLING: f64 = 0.6;

/// With more visits than this, annealing is so slow that going over to another plan loses more than it gains.
const MOST_VISITS_TO_POLISH: usize = 500;

/// Where the caller is in the time that the search has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// From 0 at the start to 1 at the time limit.
    pub(crate) progress: f64,
    /// About how many seconds of this thread the search will get in all.
    pub(crate) seconds: f64,
}

/// A cold spell on a plan from elsewhere.
struct Polish {
    /// The count of moves at which it ends.
    until: u64,
    /// Where the annealing was, if it is to go on from there.
    parked: Option<Snapshot>,
}

/// One search on one thread.
pub(crate) struct Search {
    problem: Arc<Problem>,
    walk: Walk,
    /// The best score returned or offered.
    known: Score,
    /// `None` until the first plan is finished.
    cooling: Option<Cooling>,
    /// Whether the best plan came from elsewhere, and has not been worked on.
    has_offer: bool,
    polish: Option<Polish>,
    /// The count of moves before which no polish begins, so that a stream of offers cannot stop the annealing.
    next_polish: u64,
}

impl Search {
    pub(crate) fn new(problem: Arc<Problem>, seed: u64) -> Self {
        let (walk, known) = (Walk::new(&problem, seed), problem.idle);
        Self { problem, walk, known, cooling: None, has_offer: false, polish: None, next_polish: 0 }
    }

    /// Whether the first plan, by insertion alone, is finished.
    pub(crate) fn has_first_plan(&self) -> bool {
        self.cooling.is_some()
    }

    /// Works for about 10 ms. Returns the best plan, if it is better than any returned or offered before.
    pub(crate) fn step(&mut self, pace: Pace) -> Option<(Score, Schedule)> {
        self.walk.draft.work = 0;
        match self.cooling {
            None => self.build(pace),
            Some(_) if self.walk.atlas.doable.is_empty() => {}
            Some(cooling) => self.improve(cooling, pace),
        }
        if !self.walk.best.score.beats(self.known) {
            return None;
        }
        let plan = self.walk.best.to_schedule(&self.problem);
        debug_assert!(plan.as_ref().is_some_and(|(score, _)| {
            let claimed = self.walk.best.score;
            score.missed == claimed.missed && (score.objective - claimed.objective).abs() < 1e3 * score.tolerance()
        }));
        let plan = plan.filter(|(score, _)| score.beats(self.known))?;
        self.known = plan.0;
        Some(plan)
    }

    fn build(&mut self, pace: Pace) {
        if self.has_offer && self.walk.best.score.beats(self.walk.draft.score) {
            self.walk.go_to_best(&self.problem);
        }
        if self.walk.insert_first(&self.problem, STEP_WORK) {
            self.cooling = Some(self.new_cooling(pace));
        }
    }

    fn new_cooling(&mut self, pace: Pace) -> Cooling {
        self.walk.measure_roominess(&self.problem);
        Cooling::new(&self.problem, &mut self.walk, pace)
    }

    fn improve(&mut self, mut cooling: Cooling, pace: Pace) {
        self.tend_polish(cooling.progress(pace, self.walk.moves));
        while self.walk.draft.work < STEP_WORK {
            if cooling.has_run_its_course(self.walk.moves) {
                cooling = self.new_cooling(pace);
            }
            let progress = if self.polish.is_some() { POLISHING } else { cooling.progress(pace, self.walk.moves) };
            self.walk.run(&self.problem, cooling.heat(progress), progress);
        }
        self.cooling = Some(cooling);
    }

    /// Ends a polish that is over, and begins one that is due.
    fn tend_polish(&mut self, progress: f64) {
        let moves = self.walk.moves;
        if let Some(parked) = self.polish.take_if(|polish| moves >= polish.until).and_then(|polish| polish.parked) {
            self.walk.go_to(&self.problem, &parked);
        }
        let is_worth_it = moves == 0 || self.walk.draft.placed <= MOST_VISITS_TO_POLISH;
        if self.has_offer && is_worth_it && moves >= self.next_polish {
            let length = 500 + 10 * self.walk.draft.placed as u64;
            let parked = (progress < SETTLING).then(|| Snapshot::of_draft(&self.walk.draft));
            self.walk.go_to_best(&self.problem);
            (self.polish, self.next_polish) = (Some(Polish { until: moves + length, parked }), moves + 8 * length);
            self.has_offer = false;
        }
    }

    /// A valid plan from elsewhere: an earlier run, another seat, or the exact engine.
    pub(crate) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if score.beats(self.known) {
            (self.known, self.has_offer) = (score, true);
            self.walk.best = Snapshot::of_schedule(&self.problem, score, schedule);
        }
    }

    /// The distinct, non-empty routes of good plans met since the last call, for recombining.
    pub(crate) fn take_routes(&mut self) -> Vec<Vec<JobId>> {
        self.walk.harvest.take()
    }

    pub(crate) fn iterations(&self) -> u64 {
        self.walk.moves
    }
}
