//! The search as a series of spells, each a whole fall of temperature from the best plan so far.
//!
//! Annealing is only good near its end. A proof needs a good plan early, and so does whoever is watching, so short
//! spells come before the long one.

use std::ops::Range;
use std::sync::Arc;

use crate::model::Schedule;
use crate::problem::{Problem, Score};
use crate::search::{Pace, Search};

/// The first spell's seconds for each task.
const FIRST_SECONDS_A_TASK: f64 = 3e-3;
const GROWTH: f64 = 5.0;

/// The short spells that come before the long one.
#[derive(Clone, Copy)]
pub(super) struct Prelude {
    /// The most that there may be.
    count: u32,
    /// The most of the time limit that the first may take, and that any may reach into.
    first_share: f64,
    reach: f64,
    /// The least that make the first worth having.
    least_seconds_a_task: f64,
}

impl Prelude {
    pub(super) const NONE: Self = Self { count: 0, ..Self::ONE };
    /// Its plan is the best for most of the run, so it is given longer.
    pub(super) const ONE: Self = Self { count: 1, first_share: 0.2, reach: 0.5, least_seconds_a_task: 1e-3 };
    pub(super) const GROWING: Self =
        Self { count: u32::MAX, first_share: 0.05, reach: 0.3, least_seconds_a_task: 2e-4 };
}

pub(super) struct Spells {
    problem: Arc<Problem>,
    pub(super) search: Search,
    seed: u64,
    /// What is still to come of it.
    prelude: Prelude,
    /// When the present one runs, in seconds.
    spell: Option<Range<f64>>,
    best: Option<(Score, Schedule)>,
    earlier_iterations: u64,
}

impl Spells {
    pub(super) fn new(problem: Arc<Problem>, seed: u64, prelude: Prelude) -> Self {
        let search = Search::new(Arc::clone(&problem), seed);
        Self { problem, search, seed, prelude, spell: None, best: None, earlier_iterations: 0 }
    }

    pub(super) fn has_first_plan(&self) -> bool {
        self.earlier_iterations > 0 || self.search.has_first_plan()
    }

    /// A step `now` seconds into a run of `limit`, of which the search gets about `share`.
    pub(super) fn step(&mut self, now: f64, limit: f64, share: f64) -> Option<(Score, Schedule)> {
        let spell = match self.spell.take() {
            None => self.plan_spell(now, limit, None),
            Some(spell) if now < spell.end || spell.end >= limit || self.search.iterations() == 0 => spell,
            Some(over) => {
                self.earlier_iterations += self.search.iterations();
                self.search = Search::new(Arc::clone(&self.problem), self.seed ^ self.earlier_iterations);
                self.best.iter().for_each(|(score, schedule)| self.search.offer(*score, schedule));
                self.plan_spell(now, limit, Some(over))
            }
        };
        let length = (spell.end - spell.start).max(1e-3);
        let pace = Pace { progress: ((now - spell.start) / length).clamp(0.0, 1.0), seconds: length * share };
        self.spell = Some(spell);
        self.search.step(pace)
    }

    fn plan_spell(&mut self, now: f64, limit: f64, last: Option<Range<f64>>) -> Range<f64> {
        let tasks = self.problem.task_count() as f64;
        let Prelude { count, first_share, reach, least_seconds_a_task } = self.prelude;
        let first = (FIRST_SECONDS_A_TASK * tasks).min(first_share * limit);
        let end = now + last.map_or(first, |last| GROWTH * (now - last.start));
        let is_short = count > 0 && end < reach * limit && first >= least_seconds_a_task * tasks;
        self.prelude.count = count.saturating_sub(1);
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
