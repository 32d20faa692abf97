//! Large neighbourhood search: a first plan by insertion, then ruin and recreate under simulated annealing.
//!
//! [`state`] holds the current solution, [`moves`] change it, and [`anneal`] decides which changes are kept.
//! A large day is searched in parts, which [`division`] makes. `docs/search.md` explains the method.

mod anneal;
mod division;
mod moves;
mod random;
mod state;
#[cfg(test)]
mod tests;
mod tuning;

use std::sync::Arc;

use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};
pub(crate) use anneal::TimeBudget;
use anneal::{Annealing, Cooling};
pub(crate) use division::{DividedPlan, PartSearch, PlannedPart, crews};
use state::Snapshot;
use tuning::TUNING;

/// A short run at a low temperature on a plan from elsewhere.
struct Polish {
    /// The count of moves at which it ends.
    until: u64,
    /// Where the annealing was, if it is to go on from there.
    parked: Option<Snapshot>,
}

/// One search on one thread.
pub(crate) struct Search {
    problem: Arc<Problem>,
    annealing: Annealing,
    /// The best score returned or offered.
    known: Score,
    /// Where routes are paid and linked: the last plan to be timed as a whole, and the steps until another may be.
    retimed: Score,
    steps_to_retiming: usize,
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
        let (annealing, known) = (Annealing::new(&problem, seed), problem.idle);
        let (retimed, steps_to_retiming) = (known, 0);
        Self {
            problem,
            annealing,
            known,
            retimed,
            steps_to_retiming,
            cooling: None,
            has_offer: false,
            polish: None,
            next_polish: 0,
        }
    }

    /// Whether the first plan, by insertion alone, is finished.
    pub(crate) fn has_first_plan(&self) -> bool {
        self.cooling.is_some()
    }

    /// Works for about 10 ms. Returns the best plan, if it is better than any returned or offered before.
    pub(crate) fn step(&mut self, budget: TimeBudget) -> Option<(Score, Schedule)> {
        self.annealing.solution.work = 0;
        match self.cooling {
            None => self.build(budget),
            Some(_) if self.annealing.space.doable.is_empty() => {}
            Some(cooling) => self.improve(cooling, budget),
        }
        self.steps_to_retiming = self.steps_to_retiming.saturating_sub(1);
        let retimes = self.steps_to_retiming == 0
            && self.annealing.best.score.beats(self.retimed)
            && self.annealing.space.gains_by_retiming;
        if !retimes && !self.annealing.best.score.beats(self.known) {
            return None;
        }
        let mut plan = self.annealing.best.to_schedule(&self.problem);
        debug_assert!(plan.as_ref().is_some_and(|(score, _)| {
            let claimed = self.annealing.best.score;
            score.missed == claimed.missed && (score.objective - claimed.objective).abs() < 1e3 * score.tolerance()
        }));
        // The search times each route for its own good, which may cost more than timing them together.
        if let Some((score, schedule)) = plan.as_ref().filter(|_| retimes) {
            (self.retimed, self.steps_to_retiming) = (*score, schedule.visit_count() / TUNING.retimed_visits_a_step);
            plan = self.problem.retime(schedule).filter(|retimed| retimed.0.beats(*score)).or(plan);
        }
        let plan = plan.filter(|(score, _)| score.beats(self.known))?;
        self.known = plan.0;
        Some(plan)
    }

    fn build(&mut self, budget: TimeBudget) {
        if self.has_offer && self.annealing.best.score.beats(self.annealing.solution.score) {
            self.annealing.go_to_best(&self.problem);
        }
        if self.annealing.construct(&self.problem, TUNING.step_work, true) {
            self.cooling = Some(self.annealing.new_cooling(&self.problem, budget));
        }
    }

    fn improve(&mut self, mut cooling: Cooling, budget: TimeBudget) {
        self.tend_polish(cooling.progress(budget, self.annealing.moves));
        while self.annealing.solution.work < TUNING.step_work {
            let Annealing { space, solution, moves, .. } = &self.annealing;
            if cooling.is_over(*moves) || cooling.is_outdated(space, solution, cooling.progress(budget, *moves)) {
                cooling = self.annealing.new_cooling(&self.problem, budget);
            }
            let progress =
                if self.polish.is_some() { TUNING.polishing } else { cooling.progress(budget, self.annealing.moves) };
            self.annealing.run(&self.problem, cooling.temperature(progress), progress);
        }
        self.cooling = Some(cooling);
    }

    /// Ends a polish that is over, and begins one that is due.
    fn tend_polish(&mut self, progress: f64) {
        let moves = self.annealing.moves;
        if let Some(parked) = self.polish.take_if(|polish| moves >= polish.until).and_then(|polish| polish.parked) {
            self.annealing.go_to(&self.problem, &parked);
        }
        let is_worth_it = moves == 0 || self.annealing.solution.visit_count <= TUNING.most_visits_to_polish;
        if self.has_offer && is_worth_it && moves >= self.next_polish {
            let length = TUNING.polish_moves + TUNING.polish_moves_a_visit * self.annealing.solution.visit_count as u64;
            let parked = (progress < TUNING.adopting).then(|| Snapshot::of_solution(&self.annealing.solution));
            self.annealing.go_to_best(&self.problem);
            self.polish = Some(Polish { until: moves + length, parked });
            (self.next_polish, self.has_offer) = (moves + TUNING.polish_spacing * length, false);
        }
    }

    /// A valid plan from elsewhere: an earlier run, another seat, or the exact engine.
    pub(crate) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if score.beats(self.known) {
            (self.known, self.retimed, self.has_offer) = (score, score, true);
            self.annealing.best = Snapshot::of_schedule(&self.problem, score, schedule);
        }
    }

    /// The distinct, non-empty routes of good plans met since the last call, for recombining.
    pub(crate) fn take_routes(&mut self) -> Vec<Vec<JobId>> {
        self.annealing.pool.take()
    }

    pub(crate) fn iterations(&self) -> u64 {
        self.annealing.moves
    }
}
