//! What all the trees of one seat share.

use std::sync::Arc;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::family::Family;
use super::scale::Scale;
use super::scope::Scope;
use crate::model::Schedule;
use crate::pricing::Habits;
use crate::problem::{Problem, Score};

pub(super) struct Context {
    pub(super) problem: Arc<Problem>,
    pub(super) scale: Scale,
    pub(super) whole_day: Arc<Scope>,
    /// By class.
    pub(super) habits: Vec<Habits>,
    pub(super) families: Vec<Family>,
    pub(super) random: Xoshiro256PlusPlus,
    /// The best plan known to this seat, and whether the seat found it and has yet to say so.
    pub(super) score: Score,
    pub(super) schedule: Schedule,
    pub(super) is_news: bool,
    /// Effort so far, in about nanoseconds.
    pub(super) work: u64,
    pub(super) routes_priced: u64,
}

impl Context {
    pub(super) fn new(problem: Arc<Problem>, seed: u64) -> Self {
        let whole_day = Arc::new(Scope::whole_day(&problem));
        Self {
            scale: Scale::new(&problem, whole_day.lost),
            whole_day,
            habits: vec![Habits::default(); problem.classes.len()],
            families: Family::all(&problem),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            score: problem.idle,
            schedule: Schedule::default(),
            is_news: false,
            work: 0,
            routes_priced: 0,
            problem,
        }
    }

    /// A node whose bound is at most this holds no better plan.
    pub(super) fn target(&self) -> f64 {
        self.scale.target(self.score)
    }

    pub(super) fn found(&mut self, (score, schedule): (Score, Schedule)) {
        if score.beats(self.score) {
            (self.score, self.schedule, self.is_news) = (score, schedule, true);
        }
    }
}
