//! Looks for better plans with the exact engine's tools: dives, recombination, and re-solving a few technicians.

use std::collections::VecDeque;
use std::sync::Arc;

use super::context::Context;
use super::legacy::Legacy;
use super::neighbours;
use super::purpose::Purpose;
use super::route::Route;
use super::row::Row;
use super::tree::Tree;

const MOST_POOLED_ROUTES: usize = 4000;
/// The work that a re-solve should take. The number of technicians in it adapts to that.
const RESOLVE_WORK: u64 = 100_000_000;
/// The most work of a dive or a recombination.
const DIVE_WORK: u64 = 800_000_000;
const PURPOSES: [Purpose; 3] = [Purpose::Dive, Purpose::Recombine, Purpose::Resolve];

/// By purpose, how many times its work counts when the next one is chosen.
const DEARNESS: [f64; 3] = [2.0, 6.0, 1.0];

struct Attempt {
    tree: Tree,
    kind: usize,
    work: u64,
    work_allowed: u64,
}

pub(super) struct Improver {
    /// The prices and routes of the day's root, once there are any.
    pub(super) guide: Option<Arc<Legacy>>,
    /// Routes of good plans, newest last.
    pool: VecDeque<Route>,
    attempt: Option<Attempt>,
    /// By purpose: work spent, less credit for the plans found.
    spent: [f64; 3],
    size: f64,
    has_had_last_call: bool,
}

impl Improver {
    pub(super) fn new() -> Self {
        Self { guide: None, pool: VecDeque::new(), attempt: None, spent: [0.0; 3], size: 4.0, has_had_last_call: false }
    }

    pub(super) fn add_routes(&mut self, routes: impl Iterator<Item = Route>) {
        self.pool.extend(routes);
        self.pool.drain(..self.pool.len().saturating_sub(MOST_POOLED_ROUTES));
    }

    /// Time is nearly up: drops what it is doing for the integer problem over the routes at hand, once.
    pub(super) fn last_call(&mut self, context: &mut Context) {
        if !std::mem::replace(&mut self.has_had_last_call, true) {
            self.attempt = self.begin(context, Purpose::Recombine).or(self.attempt.take());
        }
    }

    pub(super) fn step(&mut self, context: &mut Context, budget: u64) {
        let (work, score) = (context.work, context.score);
        if self.attempt.is_none() {
            let kind = (0..PURPOSES.len()).min_by(|&a, &b| self.spent[a].total_cmp(&self.spent[b])).unwrap_or(0);
            self.attempt = self.begin(context, PURPOSES[kind]);
            if self.attempt.is_none() {
                self.spent[kind] += RESOLVE_WORK as f64;
            }
            context.work += 10_000;
        }
        let Some(attempt) = &mut self.attempt else { return };
        attempt.tree.step(context, budget);
        attempt.work += context.work - work;
        self.spent[attempt.kind] += (context.work - work) as f64 * DEARNESS[attempt.kind];
        if context.score.beats(score) {
            self.spent[attempt.kind] -= attempt.work as f64;
        }
        if !attempt.tree.has_work() || attempt.work > attempt.work_allowed {
            let is_filling = self.guide.as_deref().is_some_and(|guide| neighbours::lacks_routes(context, guide));
            if PURPOSES[attempt.kind] == Purpose::Resolve && !is_filling {
                let most = context.problem.class_of.len().max(2) as f64;
                self.size = (self.size + if attempt.work > RESOLVE_WORK { -0.3 } else { 0.2 }).clamp(2.0, most);
            }
            self.attempt = None;
        }
    }

    fn begin(&mut self, context: &mut Context, purpose: Purpose) -> Option<Attempt> {
        let (guide, kind) = (self.guide.as_deref()?, PURPOSES.iter().position(|&other| other == purpose)?);
        let has_basis = guide.routes.iter().any(|kept| kept.is_basic);
        let (mut legacy, base, work_allowed);
        if purpose == Purpose::Resolve {
            let (scope, routes) = neighbours::pick(context, guide, self.size.round() as usize)?;
            legacy = guide.within(&scope);
            legacy.rows.retain(|kept| !matches!(kept.row, Row::Triple { .. }));
            legacy.add_routes(routes);
            (base, work_allowed) = (Arc::new(scope), 4 * RESOLVE_WORK);
        } else if has_basis {
            legacy = guide.clone();
            legacy.add_routes(self.pool.iter().cloned());
            (base, work_allowed) = (Arc::clone(&context.whole_day), DIVE_WORK);
        } else {
            return None;
        }
        Some(Attempt { tree: Tree::new(base, purpose, Arc::new(legacy), f64::MAX), kind, work: 0, work_allowed })
    }
}
