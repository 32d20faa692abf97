//! A node of a tree, and the work on it: generate routes, tighten, and then close it or split it.

use std::sync::Arc;

use rand::Rng;
use serde::{Deserialize, Serialize};

use super::context::Context;
use super::decision::Decision;
use super::filtering::Filtering;
use super::generation::{Generation, LAST_STAGE, Progress, ROUGH_GAP};
use super::legacy::Legacy;
use super::master::Master;
use super::route::Route;
use super::row::Row;
use super::scope::Scope;
use super::{branching, cuts, mix};
use crate::pricing::is_simple;
use crate::problem::RouteTimer;

/// Cuts stop once a class needs this many labels, since each makes pricing harder.
const MOST_LABELS_FOR_CUTS: usize = 150_000;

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

/// What a tree is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Every plan is accounted for, and only certificates close nodes.
    Proof,
    /// The best plan of a small scope, with no claim about it.
    Resolve,
    /// A good plan soon, by taking the heaviest routes and pricing again.
    Dive,
    /// The best plan among the routes at hand, with no pricing.
    Recombine,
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
    /// Whether the master has been settled once, so that its prices and routes are worth passing on.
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
        let mut generation = Generation::new(context, master, is_warm);
        generation.laxness = if purpose == Purpose::Proof && node.decisions.is_empty() { 0.04 } else { 0.07 };
        Some(Self {
            generation,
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
        let last_stage = match self.purpose {
            Purpose::Proof => LAST_STAGE,
            Purpose::Resolve => 1,
            Purpose::Dive | Purpose::Recombine => 0,
        };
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
        // Pricing has not seen this solution if routes or arcs have changed since; then it goes round once more.
        let value = self.generation.value();
        if !self.generation.solve(context)
            || (self.generation.value() - value).abs() > 1e-6 * value.abs() && mix::is_whole(&self.generation.master)
        {
            return None;
        }
        if self.add_triples(context) {
            return None;
        }
        let master = &mut self.generation.master;
        let probes = match self.purpose {
            Purpose::Proof => (24usize).saturating_sub(2 * self.decisions.len()).max(8),
            Purpose::Resolve => 4,
            Purpose::Dive if !mix::is_whole(master) => return Some(self.take_heaviest(context)),
            Purpose::Dive | Purpose::Recombine => 0,
        };
        match branching::choose(context, master, probes) {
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
        let (value, is_root) = (self.generation.value(), self.is_root());
        // A weak plan must not make cuts look useless.
        let gap = (value - context.target()).min(ROUGH_GAP * self.generation.master.solution.value.abs());
        let (patience, least_gain) = match self.purpose {
            Purpose::Proof if is_root => (3, 0.04),
            Purpose::Proof => (1, 0.1),
            Purpose::Resolve => (1, 0.15),
            Purpose::Dive | Purpose::Recombine => return false,
        };
        let has_tailed_off = self
            .before_cuts
            .iter()
            .rev()
            .nth(patience - 1)
            .is_some_and(|before| before - value <= least_gain * gap.abs());
        let master = &mut self.generation.master;
        let labels = context
            .habits
            .iter()
            .zip(&master.scope.counts)
            .filter(|(_, count)| **count > 0)
            .map(|(habits, _)| habits.last_labels)
            .max();
        if has_tailed_off
            || labels > Some(MOST_LABELS_FOR_CUTS)
            || (self.purpose == Purpose::Proof && !self.generation.is_tight)
        {
            return false;
        }
        let triples = master
            .rows
            .iter()
            .zip(&master.centre)
            .filter(|&(row, &price)| matches!(row, Row::Triple { .. }) && price > 0.0)
            .count();
        let classes = master.scope.counts.iter().filter(|&&count| count > 0).count();
        let room = (120 + 60 * classes.saturating_sub(1)).min(600).saturating_sub(triples);
        let rows = cuts::violated_triples(&context.problem, master, (20 + (master.rows.len() - triples) / 5).min(room));
        if rows.is_empty() {
            return false;
        }
        master.tidy(context, 200 + 3 * master.rows.len());
        context.work += (30 * rows.len() * master.routes.len()) as u64;
        rows.into_iter().for_each(|row| master.add_row(&context.problem, row));
        self.before_cuts.push(value);
        self.generation.last_stage = 0;
        self.generation.unsettle();
        true
    }

    /// Takes the routes that are whole, and in each child another of the heaviest of the rest.
    fn take_heaviest(&self, context: &mut Context) -> Outcome {
        let (master, links) = (&self.generation.master, &context.problem.links);
        let simple = master.used().filter(|(route, _)| is_simple(links, &route.stops));
        let mut ranked: Vec<_> =
            simple.map(|(route, weight)| (route, weight, weight + 0.1 * context.random.random::<f64>())).collect();
        ranked.sort_by(|a, b| b.2.total_cmp(&a.2));
        let fractional = ranked.iter().filter(|entry| entry.1 < 1.0 - mix::WHOLE).take(2);
        let take = |route: &Route| Decision::Take(route.clone());
        let whole = || ranked.iter().filter(|entry| entry.1 >= 1.0 - mix::WHOLE).map(|entry| take(entry.0));
        self.children(fractional.map(|entry| whole().chain([take(entry.0)]).collect()))
    }

    fn children(&self, choices: impl IntoIterator<Item = Vec<Decision>>) -> Outcome {
        let master = &self.generation.master;
        let spare = if self.purpose == Purpose::Recombine { usize::MAX } else { 200 + 2 * master.rows.len() };
        let node =
            Node { decisions: self.decisions.clone(), bound: self.bound(), legacy: Arc::new(master.legacy(spare)) };
        Outcome::Split { node, choices: choices.into_iter().collect() }
    }
}
