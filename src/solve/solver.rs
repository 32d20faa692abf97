//! One seat's engines, and how they share its time.

use std::sync::Arc;
use std::time::Duration;

use super::message::News;
use super::{Effort, Message, Method, Phase, Seat, Settings};
use crate::model::Schedule;
use crate::problem::Problem;
use crate::search::{Pace, Search};

/// Solves a day step by step. It has no clock and no thread: the caller owns the loop.
pub struct Solver {
    problem: Arc<Problem>,
    method: Method,
    seat: Seat,
    search: Search,
    outbox: Vec<Message>,
}

impl Solver {
    /// A solver that has done no work yet.
    pub fn new(problem: Arc<Problem>, settings: Settings, seat: Seat) -> Self {
        let search = Search::new(Arc::clone(&problem), settings.seed.wrapping_add((seat.index as u64) << 32));
        Self { problem, method: settings.method, seat, search, outbox: Vec::new() }
    }

    /// Goes on from a schedule of the same day. One that breaks a rule of this day is ignored.
    pub fn start_from(&mut self, schedule: &Schedule) {
        if let Some((score, schedule)) = self.problem.time_plan(&self.problem.routes_of(schedule)) {
            self.search.offer(score, &schedule);
            self.outbox.push(Message(News::Plan(score, schedule)));
        }
    }

    /// Works for some tens of milliseconds, `elapsed` into a run that will be stopped at `limit`.
    pub fn step(&mut self, elapsed: Duration, limit: Duration) -> Vec<Message> {
        let seconds = limit.as_secs_f64().max(1e-3);
        let pace = Pace { progress: (elapsed.as_secs_f64() / seconds).min(1.0), seconds };
        if let Some((score, schedule)) = self.search.step(pace) {
            self.outbox.push(Message(News::Plan(score, schedule)));
        }
        let effort = Effort { phase: Phase::Search, iterations: self.search.iterations(), ..Effort::default() };
        self.outbox.push(Message(News::Effort { seat: self.seat.index, effort }));
        std::mem::take(&mut self.outbox)
    }

    /// Takes in a message from another solver of the same day.
    pub fn receive(&mut self, message: &Message) {
        if let News::Plan(score, schedule) = &message.0 {
            self.search.offer(*score, schedule);
        }
    }

    /// Whether further steps would do nothing.
    pub fn is_finished(&self) -> bool {
        self.method == Method::Insertion && self.search.has_first_plan()
    }
}
