//! Branch-and-price: proves how good a plan is, and finds better ones by recombining routes.
//!
//! `docs/solver.md` explains the method, and why its bound is true.

mod aide;
mod branching;
mod bundle;
mod ceiling;
mod compact;
mod context;
mod cuts;
mod decision;
mod dispatch;
mod diving;
mod family;
mod filtering;
mod generation;
mod improver;
mod lead;
mod legacy;
mod master;
mod mix;
mod neighbours;
mod node;
mod purpose;
mod round;
mod route;
mod row;
mod scale;
mod scope;
mod tariff;
mod tree;
mod window;

use std::sync::Arc;

use aide::Aide;
pub(crate) use ceiling::Ceiling;
pub use compact::Unsuited;
pub(crate) use compact::{Compact, admit_to_solve, write_lp};
use context::Context;
pub(crate) use dispatch::Dispatch;
use improver::Improver;
use lead::Lead;
use route::Route;

use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};

/// About 10 ms.
const STEP_WORK: u64 = 10_000_000;
/// The most routes of the search that wait for the root.
const MOST_OFFERED_ROUTES: usize = 2000;

/// What a step has to tell. A plan always comes before anything that relies on it.
pub(crate) enum Report {
    Plan(Score, Schedule),
    Ceiling(Ceiling),
    /// No plan beats this score.
    Proven(Score),
    Dispatch(Dispatch),
}

/// How a seat's work on the proof stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outlook {
    /// Between the bound of that work and the best plan, as a share of the objective.
    pub(crate) gap: f64,
    pub(crate) is_at_root: bool,
    pub(crate) is_lead: bool,
}

enum Role {
    Lead(Box<Lead>),
    Aide(Box<Aide>),
}

/// The exact engine of one seat.
pub(crate) struct Exact {
    context: Context,
    role: Role,
    improver: Improver,
}

impl Exact {
    pub(crate) fn new(problem: Arc<Problem>, seed: u64, seat: usize, seats: usize) -> Self {
        let context = Context::new(problem, seed);
        let role = if seat == 0 {
            Role::Lead(Box::new(Lead::new(&context, seats)))
        } else {
            Role::Aide(Box::new(Aide::new(seat, seats)))
        };
        Self { context, role, improver: Improver::new() }
    }

    /// A valid plan from elsewhere.
    pub(crate) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if score.beats(self.context.score) {
            (self.context.score, self.context.schedule) = (score, schedule.clone());
            self.add_routes(&self.context.problem.routes_of(schedule));
        }
    }

    /// Routes of good plans, to recombine.
    pub(crate) fn add_routes(&mut self, routes: &[Vec<JobId>]) {
        let routes = routes.iter().filter_map(|jobs| Route::of_jobs(&self.context.problem, jobs));
        if let Role::Lead(lead) = &mut self.role {
            lead.offered.extend(routes.clone());
            lead.offered.drain(..lead.offered.len().saturating_sub(MOST_OFFERED_ROUTES));
        }
        self.improver.add_routes(routes);
    }

    pub(crate) fn receive(&mut self, dispatch: &Dispatch) {
        match (dispatch, &mut self.role) {
            (Dispatch::Guide(legacy), _) => self.improver.guide = Some(Arc::clone(legacy)),
            (_, Role::Lead(lead)) => lead.receive(&mut self.context, dispatch),
            (_, Role::Aide(aide)) => aide.receive(&mut self.context, dispatch),
        }
    }

    /// `None` while this seat has no work on the proof.
    pub(crate) fn outlook(&self) -> Option<Outlook> {
        let (bound, is_at_root, is_lead) = match &self.role {
            Role::Lead(lead) => (lead.bound(), lead.nodes_done() == 0, true),
            Role::Aide(aide) => (aide.bound(), aide.bound().is_none(), false),
        };
        let gap =
            (bound.unwrap_or(f64::INFINITY) - self.context.target()) / self.context.score.objective.abs().max(1e-9);
        self.can_prove().then_some(Outlook { gap, is_at_root, is_lead })
    }

    pub(crate) fn can_prove(&self) -> bool {
        match &self.role {
            Role::Lead(lead) => lead.has_work(),
            Role::Aide(aide) => aide.has_work(),
        }
    }

    pub(crate) fn can_improve(&self) -> bool {
        self.improver.guide.is_some()
    }

    /// Works on the bound for about 10 ms.
    pub(crate) fn prove(&mut self) -> Vec<Report> {
        let (mut reports, until) = (Vec::new(), self.context.work + STEP_WORK);
        while self.can_prove() && self.context.work < until {
            let budget = until - self.context.work;
            self.context.work += 1000;
            match &mut self.role {
                Role::Lead(lead) => lead.step(&mut self.context, budget, &mut reports),
                Role::Aide(aide) => aide.step(&mut self.context, budget, &mut reports),
            }
        }
        for report in &reports {
            if let Report::Dispatch(guide @ Dispatch::Guide(_)) = report {
                self.receive(guide);
            }
        }
        self.with_news(reports)
    }

    /// Looks for a better plan for about 10 ms.
    pub(crate) fn improve(&mut self, is_last_call: bool) -> Vec<Report> {
        let until = self.context.work + STEP_WORK;
        if is_last_call {
            self.improver.last_call(&mut self.context);
        }
        while self.context.work < until {
            let budget = until - self.context.work;
            self.context.work += 1000;
            self.improver.step(&mut self.context, budget);
        }
        self.with_news(Vec::new())
    }

    /// Adds what has changed without a step, such as the end of a proof by another seat's plan or node.
    pub(crate) fn with_news(&mut self, mut reports: Vec<Report>) -> Vec<Report> {
        if std::mem::take(&mut self.context.is_news) {
            reports.insert(0, Report::Plan(self.context.score, self.context.schedule.clone()));
        }
        if let Role::Lead(lead) = &mut self.role {
            lead.report_tree(&self.context, &mut reports);
        }
        reports
    }

    pub(crate) fn routes_priced(&self) -> u64 {
        self.context.routes_priced
    }

    pub(crate) fn nodes_done(&self) -> u64 {
        if let Role::Lead(lead) = &self.role { lead.nodes_done() } else { 0 }
    }
}
