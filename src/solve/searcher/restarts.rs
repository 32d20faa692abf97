//! The search of a whole day, which restarts from the best plan for each run.

use std::sync::Arc;

use super::runs::Run;
use crate::model::Schedule;
use crate::problem::{Problem, Score};
use crate::search::{Search, TimeBudget};
use crate::solve::tuning::ShortRuns;

pub(crate) struct Restarts {
    problem: Arc<Problem>,
    pub(super) search: Search,
    seed: u64,
    /// Those that are still to come.
    short_runs: ShortRuns,
    run: Option<Run>,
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
        let tasks = self.problem.task_count();
        let run = match self.run {
            None => Run::next(&mut self.short_runs, tasks, now, limit, None),
            Some(run) if run.end.is_none_or(|end| now < end) || self.search.iterations() == 0 => run,
            Some(over) => {
                self.earlier_iterations += self.search.iterations();
                self.search = Search::new(Arc::clone(&self.problem), self.seed ^ self.earlier_iterations);
                self.best.iter().for_each(|(score, schedule)| self.search.offer(*score, schedule));
                Run::next(&mut self.short_runs, tasks, now, limit, Some(over))
            }
        };
        self.run = Some(run);
        let (progress, seconds) = (run.progress(now, limit), run.length(limit) * share);
        self.search.step(TimeBudget { progress, seconds, share_of_day: 1.0 })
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
