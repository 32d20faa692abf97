//! Restarts of the search. Each run is a whole fall of temperature, from the best plan so far.
//!
//! Annealing is only good near its end. A proof needs a good plan early, and so does whoever is watching, so short
//! runs come before the long one.

use std::ops::Range;
use std::sync::Arc;

use super::tuning::{ShortRuns, TUNING};
use crate::model::Schedule;
use crate::problem::{Problem, Score};
use crate::search::{Search, TimeBudget};

pub(super) struct Restarts {
    problem: Arc<Problem>,
    pub(super) search: Search,
    seed: u64,
    /// Those that are still to come.
    short_runs: ShortRuns,
    /// When the present run begins and ends, in seconds.
    run: Option<Range<f64>>,
    best: Option<(Score, Schedule)>,
    earlier_iterations: u64,
}

impl Restarts {
    pub(super) fn new(problem: Arc<Problem>, seed: u64, short_runs: ShortRuns) -> Self {
        let search = Search::new(Arc::clone(&problem), seed);
        Self { problem, search, seed, short_runs, run: None, best: None, earlier_iterations: 0 }
    }

    pub(super) fn has_first_plan(&self) -> bool {
        self.earlier_iterations > 0 || self.search.has_first_plan()
    }

    /// A step `now` seconds into a run of `limit`, of which the search gets about `share`.
    pub(super) fn step(&mut self, now: f64, limit: f64, share: f64) -> Option<(Score, Schedule)> {
        let run = match self.run.take() {
            None => self.plan_run(now, limit, None),
            Some(run) if now < run.end || run.end >= limit || self.search.iterations() == 0 => run,
            Some(over) => {
                self.earlier_iterations += self.search.iterations();
                self.search = Search::new(Arc::clone(&self.problem), self.seed ^ self.earlier_iterations);
                self.best.iter().for_each(|(score, schedule)| self.search.offer(*score, schedule));
                self.plan_run(now, limit, Some(over))
            }
        };
        let length = (run.end - run.start).max(1e-3);
        let budget = TimeBudget { progress: ((now - run.start) / length).clamp(0.0, 1.0), seconds: length * share };
        self.run = Some(run);
        self.search.step(budget)
    }

    fn plan_run(&mut self, now: f64, limit: f64, last: Option<Range<f64>>) -> Range<f64> {
        let tasks = self.problem.task_count() as f64;
        let ShortRuns { count, first_share, reach, least_seconds_a_task } = self.short_runs;
        let first = (TUNING.first_run_seconds_a_task * tasks).min(first_share * limit);
        let end = now + last.map_or(first, |last| TUNING.run_growth * (now - last.start));
        let is_short = count > 0 && end < reach * limit && first >= least_seconds_a_task * tasks;
        self.short_runs.count = count.saturating_sub(1);
        now..if is_short { end } else { limit }
    }

    pub(super) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if self.best.as_ref().is_none_or(|best| score.beats(best.0)) {
            self.best = Some((score, schedule.clone()));
        }
        self.search.offer(score, schedule);
    }

    pub(super) fn iterations(&self) -> u64 {
        self.earlier_iterations + self.search.iterations()
    }
}
