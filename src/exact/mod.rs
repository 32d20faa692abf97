//! Branch-and-price: proves how good a plan is, and finds better ones by recombining routes.
//!
//! Its parts build on each other in this order: [`subproblem`], [`master`], [`colgen`], [`tree`], and then
//! [`heuristics`] and [`parallel`]. `docs/solver.md` explains the method, and why its bound is true.

mod bound;
mod colgen;
mod compact;
mod context;
mod heuristics;
mod master;
mod parallel;
mod report;
mod subproblem;
mod tree;
mod tuning;

use std::sync::Arc;

use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};
pub(crate) use bound::{UpperBound, first_bound};
pub use compact::Unsuited;
pub(crate) use compact::{Compact, admit_to_solve, write_lp};
use context::Context;
use heuristics::PrimalHeuristics;
use parallel::{Coordinator, Worker};
pub(crate) use report::{PeerMessage, Report};
use subproblem::{Route, plan_without_barred_visits, route_without_barred_visits};
use tuning::TUNING;

/// How a seat's work on the proof stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProofStatus {
    /// Between the bound of that work and the incumbent, as a share of the objective.
    pub(crate) gap: f64,
    pub(crate) is_at_root: bool,
    pub(crate) is_coordinator: bool,
    /// Whether it is a worker that is finding a first bound, which takes only a moment.
    pub(crate) is_finding_first_bounds: bool,
}

enum Role {
    Coordinator(Box<Coordinator>),
    Worker(Box<Worker>),
}

/// The exact engine of one seat.
pub(crate) struct Exact {
    context: Context,
    role: Role,
    heuristics: PrimalHeuristics,
    /// The part of its work that has gone into the proof.
    proof_work: u64,
}

impl Exact {
    pub(crate) fn new(problem: Arc<Problem>, seed: u64, seat: usize, seats: usize) -> Self {
        let context = Context::new(problem, seed);
        let role = match seat {
            0 => Role::Coordinator(Box::new(Coordinator::new(&context, seats))),
            _ => Role::Worker(Box::new(Worker::new(&context, seat, seats))),
        };
        Self { heuristics: PrimalHeuristics::new(&context), context, role, proof_work: 0 }
    }

    /// A valid plan from elsewhere.
    pub(crate) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if score.beats(self.context.incumbent_score) {
            (self.context.incumbent_score, self.context.incumbent) = (score, schedule.clone());
            let problem = &self.context.problem;
            self.add_routes(&plan_without_barred_visits(problem, problem.routes_of(schedule)));
        }
    }

    /// Routes of good plans, to recombine.
    pub(crate) fn add_routes(&mut self, routes: &[Vec<JobId>]) {
        let problem = &self.context.problem;
        let routes = routes.iter().filter_map(|jobs| Route::of_jobs(problem, jobs));
        let routes = routes.map(|route| route_without_barred_visits(problem, route));
        if let Role::Coordinator(coordinator) = &mut self.role {
            coordinator.offered.extend(routes.clone());
            coordinator.offered.drain(..coordinator.offered.len().saturating_sub(TUNING.most_waiting_routes));
        }
        self.heuristics.add_routes(routes);
    }

    pub(crate) fn receive(&mut self, message: &PeerMessage) {
        match (message, &mut self.role) {
            (PeerMessage::RootSolution(warm_start), _) => {
                self.heuristics.set_root(&mut self.context, Arc::clone(warm_start))
            }
            (_, Role::Coordinator(coordinator)) => coordinator.receive(&mut self.context, message),
            (_, Role::Worker(worker)) => worker.receive(&mut self.context, message),
        }
    }

    /// `None` while this seat has no work on the proof.
    pub(crate) fn proof_status(&self) -> Option<ProofStatus> {
        let (bound, is_at_root, is_coordinator) = match &self.role {
            Role::Coordinator(coordinator) => (coordinator.bound(), coordinator.nodes_done() == 0, true),
            Role::Worker(worker) => (worker.bound(), worker.bound().is_none(), false),
        };
        let gap = (bound.unwrap_or(f64::INFINITY) - self.context.cutoff())
            / self.context.incumbent_score.objective.abs().max(1e-9);
        let is_finding_first_bounds = matches!(&self.role, Role::Worker(worker) if worker.is_finding_first_bounds());
        self.can_prove().then_some(ProofStatus { gap, is_at_root, is_coordinator, is_finding_first_bounds })
    }

    pub(crate) fn can_prove(&self) -> bool {
        match &self.role {
            Role::Coordinator(coordinator) => coordinator.has_work(),
            Role::Worker(worker) => worker.has_work(),
        }
    }

    pub(crate) fn can_improve(&self) -> bool {
        self.heuristics.root.is_some()
    }

    /// Works on the bound for about 10 ms, when this share of the run is over.
    pub(crate) fn prove(&mut self, progress: f64) -> Vec<Report> {
        let (mut reports, began) = (Vec::new(), self.context.work);
        let until = began + TUNING.step_work;
        self.context.work_left = ((self.proof_work + 1) as f64 * (1.0 - progress) / progress) as u64;
        while self.can_prove() && self.context.work < until {
            let budget = until - self.context.work;
            self.context.work += 1000;
            match &mut self.role {
                Role::Coordinator(coordinator) => coordinator.step(&mut self.context, budget, &mut reports),
                Role::Worker(worker) => worker.step(&mut self.context, budget, &mut reports),
            }
        }
        self.proof_work += self.context.work - began;
        for report in &reports {
            if let Report::Peer(root @ PeerMessage::RootSolution(_)) = report {
                self.receive(root);
            }
        }
        self.with_news(reports)
    }

    /// Looks for a better plan for about 10 ms.
    pub(crate) fn improve(&mut self, is_nearly_over: bool) -> Vec<Report> {
        let until = self.context.work + TUNING.step_work;
        if is_nearly_over {
            self.heuristics.recombine_at_last(&mut self.context);
        }
        while self.context.work < until {
            let budget = until - self.context.work;
            self.context.work += 1000;
            self.heuristics.step(&mut self.context, budget);
        }
        self.with_news(Vec::new())
    }

    /// Adds what has changed without a step, such as the end of a proof by another seat's plan or node.
    pub(crate) fn with_news(&mut self, mut reports: Vec<Report>) -> Vec<Report> {
        if std::mem::take(&mut self.context.is_news) {
            reports.insert(0, Report::Plan(self.context.incumbent_score, self.context.incumbent.clone()));
        }
        if let Role::Coordinator(coordinator) = &mut self.role {
            coordinator.report_tree(&self.context, &mut reports);
        }
        reports
    }

    pub(crate) fn routes_priced(&self) -> u64 {
        self.context.routes_priced
    }

    pub(crate) fn nodes_done(&self) -> u64 {
        if let Role::Coordinator(coordinator) = &self.role { coordinator.nodes_done() } else { 0 }
    }
}
