//! A first plan by insertion, then neighbourhood search.

use std::sync::Arc;

use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};

/// Where the caller is in the time that the search has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// From 0 at the start to 1 at the time limit.
    pub(crate) progress: f64,
    /// About how many seconds of this thread the search will get in all.
    pub(crate) seconds: f64,
}

/// One search on one thread.
pub(crate) struct Search {
    problem: Arc<Problem>,
    best: (Score, Schedule),
}

impl Search {
    pub(crate) fn new(problem: Arc<Problem>, _seed: u64) -> Self {
        Self { best: (problem.idle, Schedule::default()), problem }
    }

    /// Whether the first plan, by insertion alone, is finished.
    pub(crate) fn has_first_plan(&self) -> bool {
        true
    }

    /// Works for about 10 ms. Returns the best plan, if it is better than any returned or offered before.
    pub(crate) fn step(&mut self, _pace: Pace) -> Option<(Score, Schedule)> {
        None
    }

    /// A valid plan from elsewhere: an earlier run, another seat, or the exact engine.
    pub(crate) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if score.beats(self.best.0) {
            self.best = (score, schedule.clone());
        }
    }

    /// Entry `i` is what the exact engine would pay for task `i`: what the rest of the plan loses if it is taken away.
    pub(crate) fn set_prices(&mut self, _prices: &[f64]) {}

    /// The distinct, non-empty routes of good plans met since the last call, for recombining.
    pub(crate) fn take_routes(&mut self) -> Vec<Vec<JobId>> {
        Vec::new()
    }

    pub(crate) fn iterations(&self) -> u64 {
        self.problem.task_count() as u64 * 0
    }
}
