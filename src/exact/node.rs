//! A node of a tree, and the work on it: generate routes, tighten, and then close it or split it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::decision::Decision;
use super::filtering::Filtering;
use super::generation::{Generation, Progress, ROUGH_GAP};
use super::legacy::Legacy;
use super::master::Master;
use super::purpose::{Patience, Purpose};
use super::route::Route;
use super::scope::Scope;
use super::{branching, cuts, diving, mix};

use crate::problem::RouteTimer;

/// A node whose solution is a plan is priced again until its bound meets that plan, but not for ever.
const MOST_SETTLINGS: usize = 100;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Node {
    /// From the tree's own scope down.
    pub(super) decisions: Vec<Decision>,
    /// In a proof, no plan of the node is worth more. In other trees it is an estimate.
    pub(super) bound: f64,
    pub(super) legacy: Arc<Legacy>,
}

/// What became of a node.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Outcome {
    /// It holds no plan that could beat the best one.
    Closed,
    /// Each child is the node with one of `choices` decided too. The likeliest comes first.
    Split { node: Node, choices: Vec<Vec<Decision>> },
    /// It could be neither closed nor split, so its bound stays for good.
    Stuck(f64),
}

pub(super) struct NodeWork {
    pub(super) generation: Generation,
    /// How often the master has settled. Each time, its prices and routes are worth passing on.
    pub(super) settlings: usize,
    decisions: Vec<Decision>,
    inherited_bound: f64,
    purpose: Purpose,
    filtering: Option<Filtering>,
    /// The master's value before each round of cuts.
    before_cuts: Vec<f64>,
}

impl NodeWork {
    /// `None` if the node holds no plan.
    pub(super) fn new(context: &mut Context, base: &Scope, node: Node, purpose: Purpose) -> Option<Self> {
        let scope = base.with(&context.problem, &node.decisions)?;
        let master = Master::new(context, Arc::new(scope), &node.legacy);
        let is_warm = purpose == Purpose::Recombine
            || !node.decisions.is_empty()
            || node.legacy.routes.iter().any(|kept| kept.is_basic);
        Some(Self {
            generation: Generation::new(context, master, is_warm, purpose.laxness(node.decisions.len())),
            settlings: 0,
            decisions: node.decisions,
            inherited_bound: node.bound,
            purpose,
            filtering: None,
            before_cuts: Vec::new(),
        })
    }

    pub(super) fn bound(&self) -> f64 {
        self.inherited_bound.min(self.generation.bound())
    }

    pub(super) fn is_root(&self) -> bool {
        self.decisions.is_empty()
    }

    /// Gives the master more routes, unless a round under way relies on it staying as it is.
    pub(super) fn add_routes(&mut self, context: &Context, routes: &mut Vec<Route>) {
        if self.generation.round.is_none() && self.filtering.is_none() {
            let mut timer = RouteTimer::default();
            routes
                .drain(..)
                .for_each(|route| _ = self.generation.master.add_route(&context.problem, &route, &mut timer));
        }
    }

    pub(super) fn step(&mut self, context: &mut Context, budget: u64) -> Option<Outcome> {
        if self.bound() <= context.target() {
            return Some(Outcome::Closed);
        }
        let generation = &mut self.generation;
        if let Some((filtering, certificate)) = self.filtering.as_mut().zip(generation.certificate.as_ref()) {
            if filtering.step(context, &mut generation.master, certificate, budget) {
                self.filtering = None;
                if generation.solve(context) {
                    return self.cut_or_split(context);
                }
            }
            return None;
        }
        let progress = match self.purpose {
            Purpose::Recombine if generation.solve(context) => Progress::Settled,
            Purpose::Recombine => Progress::Failed,
            _ => generation.step(context, budget),
        };
        if matches!(progress, Progress::Solved | Progress::Settled)
            && generation.value() > context.target()
            && mix::is_whole(&generation.master)
        {
            mix::offer_plan(context, &generation.master);
        }
        match progress {
            Progress::Working | Progress::Solved => None,
            Progress::Failed => Some(Outcome::Stuck(self.bound())),
            Progress::Settled => self.tighten(context),
        }
    }

    /// The cheap ways to tighten a settled master come first, and the dear stages of pricing only after them.
    fn tighten(&mut self, context: &mut Context) -> Option<Outcome> {
        let (generation, target) = (&mut self.generation, context.target());
        let last_stage = self.purpose.last_stage();
        if generation.value() > target && generation.bundle.is_none() {
            let learnt = cuts::learn_cycles(&context.problem, &mut generation.master, 0.0);
            if cuts::add_same_technician_rows(&context.problem, &mut generation.master) || learnt {
                generation.unsettle();
                return None;
            }
        }
        self.settlings += 1;
        if generation.last_stage < last_stage && generation.bundle.is_none() {
            generation.last_stage = last_stage;
            return None;
        }
        if self.purpose != Purpose::Proof {
            self.inherited_bound = self.inherited_bound.min(generation.value());
        }
        if self.bound() <= target {
            return Some(Outcome::Closed);
        }
        let generation = &mut self.generation;
        if generation.bundle.is_some() {
            return Some(Outcome::Stuck(self.bound()));
        }
        if generation.master.falls_short() {
            generation.unsettle();
            return (!generation.master.force_harder()).then(|| Outcome::Stuck(self.bound()));
        }
        if let Some(certificate) =
            generation.certificate.as_ref().filter(|_| self.purpose == Purpose::Proof && generation.is_tight)
        {
            self.filtering = Filtering::due(context, &mut generation.master, certificate);
        }
        if self.filtering.is_some() { None } else { self.cut_or_split(context) }
    }

    fn cut_or_split(&mut self, context: &mut Context) -> Option<Outcome> {
        let value = self.generation.value();
        if !self.generation.solve(context) {
            return None;
        }
        // Dropped arcs can make a new solution, and a whole one must go round again to be offered and priced.
        let has_moved = (self.generation.value() - value).abs() > 1e-6 * value.abs();
        if has_moved && mix::is_whole(&self.generation.master) {
            return None;
        }
        if self.add_triples(context) {
            return None;
        }
        let master = &mut self.generation.master;
        if self.purpose == Purpose::Dive && !mix::is_whole(master) {
            let choices = diving::choices(context, master);
            return Some(self.children(choices));
        }
        match branching::choose(context, master, self.purpose.probes(self.decisions.len())) {
            Some(halves) => Some(self.children(halves.map(|half| vec![half]))),
            None if self.purpose == Purpose::Proof && self.generation.is_tight && self.settlings < MOST_SETTLINGS => {
                self.generation.unsettle();
                None
            }
            None => Some(Outcome::Stuck(self.bound())),
        }
    }

    /// Adds a round of subset-row cuts, while they pay. Returns whether it did.
    fn add_triples(&mut self, context: &mut Context) -> bool {
        let Some(Patience { rounds, share }) = self.purpose.patience(self.decisions.len()) else { return false };
        let (value, master) = (self.generation.value(), &mut self.generation.master);
        let gap = (value - context.target()).min(ROUGH_GAP * master.solution.value.abs());
        let before = self.before_cuts.iter().rev().nth(rounds - 1);
        let has_tailed_off = before.is_some_and(|before| before - value <= share * gap.abs());
        let is_pricing_overwhelmed = self.purpose == Purpose::Proof && !self.generation.is_tight;
        if has_tailed_off || is_pricing_overwhelmed || !cuts::add_triples(context, master) {
            return false;
        }
        self.before_cuts.push(value);
        self.generation.last_stage = 0;
        self.generation.unsettle();
        true
    }

    fn children(&self, choices: impl IntoIterator<Item = Vec<Decision>>) -> Outcome {
        let master = &self.generation.master;
        let spare = if self.purpose == Purpose::Recombine { usize::MAX } else { 200 + 2 * master.rows.len() };
        let node =
            Node { decisions: self.decisions.clone(), bound: self.bound(), legacy: Arc::new(master.legacy(spare)) };
        Outcome::Split { node, choices: choices.into_iter().collect() }
    }
}
