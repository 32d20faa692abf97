//! One seat's engines, and how they feed each other.

use std::sync::Arc;
use std::time::Duration;

use super::message::News;
use super::turns::{Turn, Turns};
use super::{Effort, Message, Method, Phase, Seat, Settings};
use crate::exact::{Exact, Report};
use crate::model::Schedule;
use crate::problem::{Problem, Score};
use crate::search::{Pace, Search};

/// From this share of the time on, the routes at hand get their last chance to make a plan.
const LAST_CALL: f64 = 0.92;

/// Solves a day step by step. It has no clock and no thread: the caller owns the loop.
pub struct Solver {
    problem: Arc<Problem>,
    method: Method,
    seat: Seat,
    search: Search,
    /// `None` under a method that proves nothing.
    exact: Option<Exact>,
    turns: Turns,
    spell: std::ops::Range<f64>,
    seed: u64,
    iterations: u64,
    best: Option<(Score, Schedule)>,
    is_proven: bool,
    outbox: Vec<Message>,
}

impl Solver {
    /// A solver that has done no work yet.
    pub fn new(problem: Arc<Problem>, settings: Settings, seat: Seat) -> Self {
        let seed = settings.seed.wrapping_add((seat.index as u64) << 32);
        let proves = !matches!(settings.method, Method::Insertion | Method::Search);
        Self {
            search: Search::new(Arc::clone(&problem), seed),
            exact: proves.then(|| Exact::new(Arc::clone(&problem), seed, seat.index, seat.count)),
            problem,
            method: settings.method,
            seat,
            turns: Turns::default(),
            spell: 0.0..0.0,
            seed,
            iterations: 0,
            best: None,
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
        let turn = self.turns.next(now, |turn| shares[turn as usize]);
        if turn == Some(Turn::Search) {
            let share = shares[Turn::Search as usize] / shares.iter().sum::<f64>();
            let pace = self.pace(now, seconds, share);
            if let Some((score, schedule)) = self.search.step(pace) {
                self.announce(score, schedule);
            }
        }
        let reports = self.exact.as_mut().filter(|_| !self.is_proven).map(|exact| {
            exact.add_routes(&self.search.take_routes());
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

    /// Begins the search's next spell if this one is over, and says how far into its spell it is.
    fn pace(&mut self, now: f64, seconds: f64, share: f64) -> Pace {
        let tasks = self.problem.task_count() as f64;
        if now >= self.spell.end && self.spell.end < seconds && (self.spell.end == 0.0 || self.search.has_first_plan())
        {
            let end = (crate::tune("GROW", 4.0) * now).max(crate::tune("SPELL", 3e-3) * tasks + 0.02);
            if let Some((score, schedule)) = self.best.as_ref().filter(|_| self.spell.end > 0.0) {
                self.iterations += self.search.iterations();
                self.search = Search::new(Arc::clone(&self.problem), self.seed.wrapping_add(self.iterations));
                self.search.offer(*score, schedule);
            }
            self.spell = now..if self.exact.is_none() || end > 0.5 * seconds { seconds } else { end };
        }
        let length = (self.spell.end - self.spell.start).max(1e-3);
        Pace { progress: ((now - self.spell.start) / length).min(1.0), seconds: length * share }
    }

    /// By turn, its share of the seat's time.
    fn shares(&self, _progress: f64) -> [f64; 3] {
        let can = |able: fn(&Exact) -> bool| f64::from(self.exact.as_ref().is_some_and(able));
        let (prove, improve) = (can(Exact::can_prove), can(Exact::can_improve));
        match self.method {
            _ if self.is_finished() => [0.0; 3],
            Method::BranchAndPrice => [0.0, prove, 0.3 * improve],
            _ if !self.search.has_first_plan() => [1.0, 0.5 * prove, 0.0],
            Method::InsertionThenBranchAndPrice => [0.0, prove, 0.3 * improve],
            _ => [crate::tune("SEARCH", 0.4), crate::tune("PROVE", 1.0) * prove, crate::tune("IMPROVE", 0.4) * improve],
        }
    }

    fn offer(&mut self, score: Score, schedule: &Schedule) {
        if self.best.as_ref().is_none_or(|best| score.beats(best.0)) {
            self.best = Some((score, schedule.clone()));
        }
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
        Effort { phase, routes, nodes, iterations: self.iterations + self.search.iterations() }
    }
}
