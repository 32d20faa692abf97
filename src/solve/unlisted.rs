//! The bound of a day whose jobs are not listed. Only the first seat works on it, so that one list is enough.

use std::sync::Arc;

use super::tuning::TUNING;
use crate::exact::{Exact, UpperBound, first_bound};
use crate::model::Schedule;
use crate::problem::{Problem, Score};

/// What the seat keeps until it is settled whether it is to have an exact engine.
#[derive(Default)]
pub(super) struct Unlisted {
    has_bound: bool,
    best: Option<(Score, Schedule)>,
}

impl Unlisted {
    /// The best plan so far.
    pub(super) fn offer(&mut self, score: Score, schedule: &Schedule) {
        self.best = Some((score, schedule.clone()));
    }

    /// The bound that needs no list, the first time that it is asked for.
    pub(super) fn take_bound(&mut self, problem: &Problem) -> Option<UpperBound> {
        (!std::mem::replace(&mut self.has_bound, true)).then(|| first_bound(problem))
    }

    /// Lists the day for an exact engine, if that is possible and takes a small part of `seconds`.
    pub(super) fn into_exact(self, problem: &Arc<Problem>, seed: u64, seconds: f64) -> Option<Exact> {
        let (jobs, legs) = (problem.estimated_jobs() as f64, (problem.places.count() as f64).powi(2));
        (TUNING.seconds_a_job_to_list * jobs + TUNING.seconds_a_leg_to_list * legs < seconds).then_some(())?;
        let mut exact = Exact::new(problem.listed()?, seed, 0, 1);
        self.best.iter().for_each(|(score, schedule)| exact.offer(*score, schedule));
        Some(exact)
    }
}
