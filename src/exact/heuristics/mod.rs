//! Primal heuristics: diving, recombining the column pool, and solving a neighbourhood of a few shifts exactly.

mod neighbourhood;
mod rounding;

use std::collections::VecDeque;
use std::sync::Arc;

use super::context::Context;
use super::master::{Row, WarmStart};
use super::subproblem::Route;
use super::tree::{Purpose, Tree};
use super::tuning::TUNING;
use crate::pricing::History;
use neighbourhood::{choose_neighbourhood, lacks_routes};
use rounding::round_to_plan;

const PURPOSES: [Purpose; 3] = [Purpose::Dive, Purpose::Recombine, Purpose::Neighbourhood];

/// By purpose, how many times its work counts when the next one is chosen.
const WORK_WEIGHTS: [f64; 3] = [TUNING.dive_cost, TUNING.recombining_cost, 1.0];

struct Attempt {
    tree: Tree,
    kind: usize,
    work: u64,
    work_allowed: u64,
}

pub(super) struct PrimalHeuristics {
    /// The duals and routes of the day's root, once there are any.
    pub(super) root: Option<Arc<WarmStart>>,
    /// The column pool: routes of good plans, newest last.
    pool: VecDeque<Route>,
    attempt: Option<Attempt>,
    history: Vec<History>,
    /// By purpose: work spent, less credit for the plans found.
    spent: [f64; 3],
    /// The shifts of the next neighbourhood.
    size: f64,
    is_ending: bool,
}

impl PrimalHeuristics {
    pub(super) fn new(context: &Context) -> Self {
        Self {
            root: None,
            pool: VecDeque::new(),
            attempt: None,
            history: context.history.clone(),
            // Neighbourhoods come first, since they alone are sure to end with a plan.
            spent: [TUNING.head_start, TUNING.head_start, 0.0],
            size: TUNING.first_size,
            is_ending: false,
        }
    }

    pub(super) fn add_routes(&mut self, routes: impl Iterator<Item = Route>) {
        self.pool.extend(routes);
        self.pool.drain(..self.pool.len().saturating_sub(TUNING.most_pooled_routes));
    }

    /// When time is nearly up, it drops its attempt and recombines the routes at hand. It does so only once.
    pub(super) fn recombine_at_last(&mut self, context: &mut Context) {
        if !std::mem::replace(&mut self.is_ending, true) {
            self.attempt = self.begin(context, Purpose::Recombine).or(self.attempt.take());
        }
    }

    /// Takes in the root's latest solution, and rounds it.
    pub(super) fn set_root(&mut self, context: &mut Context, root: Arc<WarmStart>) {
        round_to_plan(context, &root);
        self.root = Some(root);
    }

    pub(super) fn step(&mut self, context: &mut Context, budget: u64) {
        let (work, score) = (context.work, context.incumbent_score);
        if self.attempt.is_none() {
            let kind = (0..PURPOSES.len()).min_by(|&a, &b| self.spent[a].total_cmp(&self.spent[b])).unwrap_or(0);
            self.attempt = self.begin(context, PURPOSES[kind]);
            if self.attempt.is_none() {
                self.spent[kind] += TUNING.neighbourhood_work as f64;
            }
            context.work += 10_000;
        }
        let Some(attempt) = &mut self.attempt else { return };
        std::mem::swap(&mut context.history, &mut self.history);
        attempt.tree.step(context, budget);
        std::mem::swap(&mut context.history, &mut self.history);
        attempt.work += context.work - work;
        self.spent[attempt.kind] += (context.work - work) as f64 * WORK_WEIGHTS[attempt.kind];
        if context.incumbent_score.beats(score) {
            self.spent[attempt.kind] -= attempt.work as f64;
        }
        if !attempt.tree.has_work() || attempt.work > attempt.work_allowed {
            let is_growing = self.root.as_deref().is_some_and(|root| lacks_routes(context, root));
            if PURPOSES[attempt.kind] == Purpose::Neighbourhood && !is_growing {
                let most = TUNING.least_size.max(context.problem.rest.shifts().count() as f64);
                let is_slow = attempt.work > TUNING.neighbourhood_work;
                self.size += if is_slow { -TUNING.size_decay } else { TUNING.size_growth };
                self.size = self.size.clamp(TUNING.least_size, most);
            }
            self.attempt = None;
        }
    }

    fn begin(&mut self, context: &mut Context, purpose: Purpose) -> Option<Attempt> {
        let (root, kind) = (self.root.as_deref()?, PURPOSES.iter().position(|&other| other == purpose)?);
        let has_basis = root.routes.iter().any(|saved| saved.is_basic);
        let (mut warm_start, base, work_allowed);
        if purpose == Purpose::Neighbourhood {
            let (subproblem, routes) = choose_neighbourhood(context, root, self.size.round() as usize)?;
            warm_start = root.within(&subproblem);
            warm_start.rows.retain(|saved| !matches!(saved.row, Row::Subset { .. }));
            warm_start.add_routes(routes);
            (base, work_allowed) = (Arc::new(subproblem), TUNING.most_neighbourhood_work);
        } else if has_basis {
            warm_start = root.clone();
            warm_start.add_routes(self.pool.iter().cloned());
            (base, work_allowed) = (Arc::clone(&context.whole_day), TUNING.dive_work);
        } else {
            return None;
        }
        Some(Attempt { tree: Tree::new(base, purpose, Arc::new(warm_start)), kind, work: 0, work_allowed })
    }
}
