//! One seat's engines, and how they feed each other.

use std::sync::Arc;
use std::time::Duration;

use super::message::News;
use super::spells::Spells;
use super::turns::{Shares, Turn, Turns};
use super::{Effort, Message, Method, Phase, Seat, Settings, shares};
use crate::exact::{Exact, Report};
use crate::model::Schedule;
use crate::problem::{Problem, Score};

/// From this share of the time on, the routes at hand get their last chance to make a plan.
const LAST_CALL: f64 = 0.92;

/// Solves a day step by step. It has no clock and no thread: the caller owns the loop.
pub struct Solver {
    problem: Arc<Problem>,
    method: Method,
    seat: Seat,
    search: Spells,
    /// `None` under a method that proves nothing.
    exact: Option<Exact>,
    turns: Turns,
    is_proven: bool,
    outbox: Vec<Message>,
}

impl Solver {
    /// A solver that has done no work yet.
    pub fn new(problem: Arc<Problem>, settings: Settings, seat: Seat) -> Self {
        let seed = settings.seed.wrapping_add((seat.index as u64) << 32);
        let proves = !matches!(settings.method, Method::Insertion | Method::Search);
        let short_spells = match settings.method {
            Method::Auto if problem.task_count() <= shares::MOST_TASKS_TO_PROVE => u32::MAX,
            Method::Auto => 1,
            _ => 0,
        };
        Self {
            search: Spells::new(Arc::clone(&problem), seed, short_spells),
            exact: proves.then(|| Exact::new(Arc::clone(&problem), seed, seat.index, seat.count)),
            problem,
            method: settings.method,
            seat,
            turns: Turns::default(),
            is_proven: false,
            outbox: Vec::new(),
        }
    }

    /// Goes on from a schedule of the same day. One that breaks a rule of this day is ignored.
    pub fn start_from(&mut self, schedule: &Schedule) {
        if let Some((score, schedule)) = self.problem.retime(schedule) {
            self.announce(score, schedule);
        }
    }

    /// Works for some tens of milliseconds, `elapsed` into a run that will be stopped at `limit`.
    pub fn step(&mut self, elapsed: Duration, limit: Duration) -> Vec<Message> {
        let (now, seconds) = (elapsed.as_secs_f64(), limit.as_secs_f64().max(1e-3));
        let progress = (now / seconds).min(1.0);
        let shares = self.shares(progress);
        let turn = self.turns.next(now, shares);
        if turn == Some(Turn::Search) {
            let share = shares.search / (shares.search + shares.prove + shares.improve);
            if let Some((score, schedule)) = self.search.step(now, seconds, share) {
                self.announce(score, schedule);
            }
        }
        let reports = self.exact.as_mut().filter(|_| !self.is_proven).map(|exact| {
            exact.add_routes(&self.search.search.take_routes());
            match turn {
                Some(Turn::Prove) => exact.prove(),
                Some(Turn::Improve) => exact.improve(progress > LAST_CALL),
                Some(Turn::Search) | None => exact.with_news(Vec::new()),
            }
        });
        for report in reports.into_iter().flatten() {
            match report {
                Report::Plan(score, schedule) => self.announce(score, schedule),
                Report::Ceiling(ceiling) => self.outbox.push(Message(News::Ceiling(ceiling))),
                Report::Dispatch(dispatch) if self.seat.count > 1 => {
                    self.outbox.push(Message(News::Dispatch(dispatch)))
                }
                Report::Dispatch(_) => {}
                Report::Proven(score) => {
                    self.is_proven = true;
                    self.outbox.push(Message(News::Proven(score)));
                }
            }
        }
        self.outbox.push(Message(News::Effort { seat: self.seat.index, effort: self.effort() }));
        std::mem::take(&mut self.outbox)
    }

    /// Takes in a message from another solver of the same day.
    pub fn receive(&mut self, message: &Message) {
        match &message.0 {
            News::Plan(score, schedule) => self.offer(*score, schedule),
            News::Proven(_) => self.is_proven = true,
            News::Dispatch(dispatch) => self.exact.iter_mut().for_each(|exact| exact.receive(dispatch)),
            News::Ceiling(_) | News::Effort { .. } => {}
        }
    }

    /// Whether further steps would do nothing.
    pub fn is_finished(&self) -> bool {
        self.is_proven || (self.method == Method::Insertion && self.search.has_first_plan())
    }

    fn shares(&self, progress: f64) -> Shares {
        let outlook = self.exact.as_ref().and_then(Exact::outlook);
        let wanted = match self.method {
            _ if self.is_finished() => Shares::default(),
            Method::BranchAndPrice => Shares { search: 0.0, prove: 1.0, improve: 0.3 },
            _ if !self.search.has_first_plan() => Shares { search: 1.0, prove: 0.5, improve: 0.0 },
            Method::InsertionThenBranchAndPrice => Shares { search: 0.0, prove: 1.0, improve: 0.3 },
            _ => shares::of_auto(self.problem.task_count(), outlook, progress, self.seat.count > 1),
        };
        Shares {
            prove: if outlook.is_some() { wanted.prove } else { 0.0 },
            improve: if self.exact.as_ref().is_some_and(Exact::can_improve) { wanted.improve } else { 0.0 },
            ..wanted
        }
    }

    fn offer(&mut self, score: Score, schedule: &Schedule) {
        self.search.offer(score, schedule);
        self.exact.iter_mut().for_each(|exact| exact.offer(score, schedule));
    }

    fn announce(&mut self, score: Score, schedule: Schedule) {
        self.offer(score, &schedule);
        self.outbox.push(Message(News::Plan(score, schedule)));
    }

    fn effort(&self) -> Effort {
        let (routes, nodes) = self.exact.as_ref().map_or((0, 0), |exact| (exact.routes_priced(), exact.nodes_done()));
        let is_proving = self.exact.as_ref().is_some_and(Exact::can_prove);
        let phase = match self.method {
            _ if self.is_finished() => Phase::Finished,
            method if method != Method::BranchAndPrice && !self.search.has_first_plan() => Phase::FirstPlan,
            _ if is_proving && nodes == 0 => Phase::Pricing,
            _ if is_proving => Phase::Branching,
            _ => Phase::Search,
        };
        Effort { phase, routes, nodes, iterations: self.search.iterations() }
    }
}
