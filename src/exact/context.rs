//! What all the trees of one seat share.

use std::sync::Arc;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::bound::{ObjectiveScale, time_step};
use super::subproblem::Subproblem;
use crate::model::Schedule;
use crate::pricing::{Family, History};
use crate::problem::{Problem, Score, Secs};

pub(super) struct Context {
    pub(super) problem: Arc<Problem>,
    pub(super) scale: ObjectiveScale,
    /// The step between the times to branch on, on a day where a route may want a linked visit later.
    pub(super) time_step: Option<Secs>,
    pub(super) whole_day: Arc<Subproblem>,
    /// By class.
    pub(super) history: Vec<History>,
    pub(super) families: Vec<Family>,
    pub(super) random: Xoshiro256PlusPlus,
    /// The incumbent is the best plan known to this seat. It is news if the seat found it and has yet to say so.
    pub(super) incumbent: Schedule,
    pub(super) incumbent_score: Score,
    pub(super) is_news: bool,
    /// Effort so far, in about nanoseconds.
    pub(super) work: u64,
    pub(super) routes_priced: u64,
}

impl Context {
    pub(super) fn new(problem: Arc<Problem>, seed: u64) -> Self {
        let whole_day = Arc::new(Subproblem::whole_day(&problem));
        Self {
            scale: ObjectiveScale::new(&problem, whole_day.missed),
            time_step: problem.links_duties().then(|| time_step(&problem)),
            whole_day,
            history: vec![History::default(); problem.classes.len()],
            families: Family::all(&problem),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            incumbent_score: problem.idle,
            incumbent: Schedule::default(),
            is_news: false,
            work: 0,
            routes_priced: 0,
            problem,
        }
    }

    /// A node whose bound is at most this holds no better plan.
    pub(super) fn cutoff(&self) -> f64 {
        self.scale.cutoff(self.incumbent_score)
    }

    pub(super) fn found(&mut self, (score, schedule): (Score, Schedule)) {
        if score.beats(self.incumbent_score) {
            (self.incumbent_score, self.incumbent, self.is_news) = (score, schedule, true);
        }
    }
}
