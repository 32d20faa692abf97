//! One seat's engines, and how they feed each other.

use std::sync::Arc;
use std::time::Duration;

use super::message::{Effort, Message, News, Phase};
use super::searcher::Searcher;
use super::settings::{Method, Seat, Settings};
use super::shares::{auto_shares, team_shares, under_change_cost};
use super::tuning::TUNING;
use super::turns::{Shares, Turn, Turns};
use super::unlisted::Unlisted;
use crate::exact::{Compact, Exact, Report};
use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};
use crate::routes::{Rating, Stability};

/// Solves a day step by step. It has no clock and no thread: the caller owns the loop.
pub struct Solver {
    problem: Arc<Problem>,
    stability: Option<Arc<Stability>>,
    /// The best plan that this seat knows of.
    best: Rating,
    /// Whether that plan does every task.
    does_all: bool,
    method: Method,
    seat: Seat,
    seed: u64,
    search: Searcher,
    /// `None` under a method without branch-and-price.
    exact: Option<Exact>,
    /// On the first seat of a day that is not listed, until it is settled whether there is to be an exact engine.
    unlisted: Option<Unlisted>,
    /// Only the first seat has one, under a method of the compact model.
    compact: Option<Compact>,
    has_stepped: bool,
    turns: Turns,
    /// The best score of all, from this seat's exact engine, and the steps of the search since.
    proof: Option<(Score, usize)>,
    is_proven: bool,
    outbox: Vec<Message>,
}

impl Solver {
    /// A solver that has done no work yet. On a day that the compact model cannot take, its methods do without it.
    pub fn new(problem: Arc<Problem>, settings: Settings, seat: Seat) -> Self {
        Self::with_stability(problem, None, settings, seat)
    }

    /// With `stability`, the search and the ranking of plans count changes too. Scores and bounds never do.
    pub(crate) fn with_stability(
        problem: Arc<Problem>,
        stability: Option<Arc<Stability>>,
        settings: Settings,
        seat: Seat,
    ) -> Self {
        let seed = settings.seed.wrapping_add((seat.index as u64) << 32);
        let proves = !matches!(settings.method, Method::Insertion | Method::Search) && !settings.method.is_compact();
        let has_compact = settings.method.is_compact() && seat.index == 0;
        let is_listed = problem.is_listed();
        let searched = Arc::clone(stability.as_ref().map_or(&problem, |stability| &stability.problem));
        Self {
            search: Searcher::new(searched, settings.method, seat, seed),
            exact: (proves && is_listed).then(|| Exact::new(Arc::clone(&problem), seed, seat.index, seat.count)),
            unlisted: (proves && !is_listed && seat.index == 0).then(Unlisted::default),
            compact: has_compact.then(|| Compact::new(Arc::clone(&problem)).ok()).flatten(),
            seed,
            has_stepped: false,
            best: Rating::plain(problem.idle),
            does_all: false,
            problem,
            stability,
            proof: None,
            method: settings.method,
            seat,
            turns: Turns::default(),
            is_proven: false,
            outbox: Vec::new(),
        }
    }

    /// Goes on from a schedule of the same day. One that breaks a rule of this day is ignored.
    pub(crate) fn start_from(&mut self, schedule: &Schedule) {
        if let Some((rating, schedule)) = rated(&self.problem, self.stability.as_deref(), schedule) {
            self.announce(rating, schedule);
        }
    }

    /// Works for some tens of milliseconds, `elapsed` into a run that will be stopped at `limit`.
    ///
    /// The solvers of a large day search it in parts, and must be given times on one clock. One that waits for the others
    /// returns at once and with no message, so that its caller may as well wait for a moment too.
    pub fn step(&mut self, elapsed: Duration, limit: Duration) -> Vec<Message> {
        let (now, seconds) = (elapsed.as_secs_f64(), limit.as_secs_f64().max(1e-3));
        let progress = (now / seconds).min(1.0);
        if self.unlisted.is_some() && !self.is_inserting() {
            self.list(seconds);
            return std::mem::take(&mut self.outbox);
        }
        let shares = self.shares(seconds, progress);
        let turn = self.next_turn(now, shares);
        let is_waiting = turn == Some(Turn::Search) && self.search.is_busy(now) == Some(false);
        if turn == Some(Turn::Search) {
            let share = shares.search / (shares.search + shares.prove + shares.improve);
            let (plan, messages) = self.search.step(now, seconds, share);
            self.outbox.extend(messages.into_iter().map(|message| Message(News::Team(message))));
            plan.into_iter().for_each(|(score, schedule)| self.found(score, schedule));
            self.proof.iter_mut().for_each(|(_, steps)| *steps += 1);
        }
        let reports = self.exact.as_mut().filter(|_| !self.is_proven && self.proof.is_none()).map(|exact| {
            exact.add_routes(&plain_routes(self.stability.as_deref(), self.search.take_routes()));
            match turn {
                Some(Turn::Prove) => exact.prove(progress),
                Some(Turn::Improve) => exact.improve(progress > TUNING.last_recombination),
                Some(Turn::Search) | None => exact.with_news(Vec::new()),
            }
        });
        let compact = self.compact.as_mut().filter(|_| turn == Some(Turn::Prove));
        let reports = reports.or_else(|| compact.map(Compact::step));
        self.has_stepped = true;
        for report in reports.into_iter().flatten() {
            match report {
                Report::Plan(score, schedule) => self.found(score, schedule),
                Report::Bound(bound) => self.outbox.push(Message(News::Bound(bound))),
                Report::Peer(message) => {
                    let has_peers = self.seat.count > 1 && self.problem.is_listed();
                    self.outbox.extend(has_peers.then_some(Message(News::Peer(message))));
                }
                Report::Proven(score) => self.proof = Some((score, 0)),
            }
        }
        if let Some((score, _)) = self.proof.filter(|it| !self.is_proven && self.is_stable_enough(it.0, it.1)) {
            self.is_proven = true;
            self.outbox.push(Message(News::Proven(score)));
        }
        // It goes first, since a caller may read no further than a proof.
        if !is_waiting || !self.outbox.is_empty() {
            self.outbox.insert(0, Message(News::Effort(self.seat.index, self.effort())));
        }
        std::mem::take(&mut self.outbox)
    }

    /// In a team the search comes first, since other seats wait for it. The exact engine has the rest of each round.
    fn next_turn(&mut self, now: f64, shares: Shares) -> Option<Turn> {
        match self.search.is_busy(now).filter(|_| shares.search > 0.0) {
            None => self.turns.next(now, shares),
            Some(true) => self.turns.next(now, Shares::default()).or(Some(Turn::Search)),
            Some(false) => self.turns.next(now, Shares { search: 0.0, ..shares }).or(Some(Turn::Search)),
        }
    }

    /// Bounds a day that is not listed. At the next step it gives this seat an exact engine, if there can be one.
    fn list(&mut self, limit: f64) {
        if let Some(bound) = self.unlisted.as_mut().and_then(|unlisted| unlisted.take_bound(&self.problem)) {
            return self.outbox.push(Message(News::Bound(bound)));
        }
        // The other methods have nothing else to spend their time on.
        let seconds = if self.method == Method::Auto { limit } else { f64::INFINITY };
        self.exact = self.unlisted.take().and_then(|it| it.into_exact(&self.problem, self.seed, seconds));
    }

    /// Takes in a message from another solver of the same day.
    pub fn receive(&mut self, message: &Message) {
        match &message.0 {
            News::Plan(rating, schedule) => self.offer(*rating, schedule),
            News::Proven(_) => self.is_proven = true,
            News::Peer(message) => self.exact.iter_mut().for_each(|exact| exact.receive(message)),
            News::Team(message) => self.search.receive(message),
            News::Bound(_) | News::Effort(..) => {}
        }
    }

    /// Whether further steps would do nothing.
    pub fn is_finished(&self) -> bool {
        let is_spent = self.has_stepped && !self.compact.as_ref().is_some_and(Compact::has_work);
        let ends_by_itself = self.method == Method::Insertion || self.method.is_compact();
        self.is_proven || (ends_by_itself && is_spent && !self.is_inserting())
    }

    fn is_inserting(&self) -> bool {
        self.method.inserts() && !self.search.has_first_plan()
    }

    /// Whether the run can end, so many steps of the search after `proven` was proven best. Under a change cost, a
    /// proof does not say which plan is stable enough, so the search goes on, for about a cooling if it is behind.
    fn is_stable_enough(&self, proven: Score, steps: usize) -> bool {
        let cooling = if proven.beats(self.best.score) { self.problem.task_count().pow(2) } else { 0 };
        self.stability.is_none()
            || self.method != Method::Auto
            || steps >= TUNING.steps_after_proof + cooling / TUNING.cooling_divisor
    }

    fn shares(&self, seconds: f64, progress: f64) -> Shares {
        if self.method.is_compact() && !self.is_finished() {
            let search = f64::from(self.is_inserting());
            return Shares { search, prove: 1.0 - search, improve: 0.0 };
        }
        let proof_status = self.exact.as_ref().and_then(Exact::proof_status);
        let is_far = proof_status.is_none_or(|status| status.gap > TUNING.promising_gap);
        let improve = if is_far { TUNING.improve_far_plan } else { TUNING.improve_without_search };
        let wanted = match self.method {
            _ if self.is_finished() => Shares::default(),
            _ if self.proof.is_some() => Shares { search: 1.0, ..Shares::default() },
            Method::BranchAndPrice => Shares { search: 0.0, prove: 1.0, improve },
            _ if !self.search.has_first_plan() && self.search.is_in_team() => {
                Shares { search: 1.0, ..Shares::default() }
            }
            _ if !self.search.has_first_plan() => Shares { search: 1.0, prove: TUNING.prove_at_first, improve: 0.0 },
            Method::InsertionThenBranchAndPrice => Shares { search: 0.0, prove: 1.0, improve },
            _ => {
                let (tasks, others) = (self.problem.task_count(), self.seat.count > 1);
                let shares = match others && self.search.is_in_team() {
                    true => team_shares(tasks, seconds, proof_status, self.does_all),
                    false => auto_shares(tasks, seconds, proof_status, progress, others),
                };
                if self.stability.is_some() { under_change_cost(shares) } else { shares }
            }
        };
        Shares {
            prove: if proof_status.is_some() { wanted.prove } else { 0.0 },
            improve: if self.exact.as_ref().is_some_and(Exact::can_improve) { wanted.improve } else { 0.0 },
            ..wanted
        }
    }

    fn offer(&mut self, rating: Rating, schedule: &Schedule) {
        if rating.beats(self.best) {
            (self.best, self.does_all) = (rating, schedule.visit_count() == self.problem.task_count());
            self.unlisted.iter_mut().for_each(|unlisted| unlisted.offer(rating.score, schedule));
        }
        self.search.offer(rating.merit(), schedule);
        self.exact.iter_mut().for_each(|exact| exact.offer(rating.score, schedule));
        self.compact.iter_mut().for_each(|compact| compact.offer(rating.score));
    }

    /// `score` is by the problem of the engine that found it.
    fn found(&mut self, score: Score, schedule: Schedule) {
        let (rating, schedule) = match &self.stability {
            Some(stability) => stability.rate(schedule),
            None => (Rating::plain(score), schedule),
        };
        self.announce(rating, schedule);
    }

    fn announce(&mut self, rating: Rating, schedule: Schedule) {
        self.offer(rating, &schedule);
        self.outbox.push(Message(News::Plan(rating, schedule)));
    }

    fn effort(&self) -> Effort {
        let (routes, nodes) = self.exact.as_ref().map_or((0, 0), |exact| (exact.routes_priced(), exact.nodes_done()));
        let nodes = nodes + self.compact.as_ref().map_or(0, Compact::nodes_done);
        let is_proving = self.exact.as_ref().is_some_and(Exact::can_prove);
        let phase = match self.method {
            _ if self.is_finished() => Phase::Finished,
            _ if self.is_inserting() => Phase::FirstPlan,
            method if method.is_compact() => Phase::Branching,
            _ if is_proving && nodes == 0 => Phase::Pricing,
            _ if is_proving => Phase::Branching,
            _ => Phase::Search,
        };
        Effort { phase, routes, nodes, iterations: self.search.iterations() }
    }
}

/// A schedule at its best times, and how it ranks, unless it breaks a rule.
pub(crate) fn rated(
    problem: &Problem,
    stability: Option<&Stability>,
    schedule: &Schedule,
) -> Option<(Rating, Schedule)> {
    match stability {
        Some(stability) => Some(stability.rate(stability.problem.retime(schedule)?.1)),
        None => problem.retime(schedule).map(|(score, schedule)| (Rating::plain(score), schedule)),
    }
}

/// The search's routes, in the jobs that the exact engine knows.
fn plain_routes(stability: Option<&Stability>, routes: Vec<Vec<JobId>>) -> Vec<Vec<JobId>> {
    let Some(stability) = stability else { return routes };
    routes.iter().filter_map(|jobs| jobs.iter().map(|&id| stability.plain_job(id)).collect()).collect()
}
