//! A node of a tree, and the work on it: generate columns, cut, and then close it or branch.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::arc_fixing::ArcFixing;
use super::branching::choose_branching;
use super::diving::dive_children;
use super::fractional::{is_integral, offer_plan};
use super::purpose::Purpose;
use crate::exact::colgen::{ColumnGeneration, Progress, add_same_technician_rows, add_subset_rows, grow_ng_sets};
use crate::exact::context::Context;
use crate::exact::master::{Master, WarmStart};
use crate::exact::subproblem::{Decision, Route, Subproblem};
use crate::exact::tuning::TUNING;
use crate::routes::RouteTimer;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Node {
    /// From the tree's own subproblem down.
    pub(super) decisions: Vec<Decision>,
    /// In a proof, no plan of the node is worth more. In other trees it is an estimate.
    pub(crate) bound: f64,
    pub(super) warm_start: Arc<WarmStart>,
}

/// What became of a node.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Outcome {
    /// It holds no plan that could beat the incumbent.
    Closed,
    /// Each child is the node with one of `choices` decided too. The likeliest comes first.
    Branched { node: Node, choices: Vec<Vec<Decision>> },
    /// It could be neither closed nor split, so its bound stays for good.
    Stuck(f64),
}

pub(crate) struct NodeSolver {
    pub(crate) generation: ColumnGeneration,
    /// How often column generation has converged. Each time, its duals and routes are worth passing on.
    pub(crate) convergences: usize,
    decisions: Vec<Decision>,
    inherited_bound: f64,
    purpose: Purpose,
    arc_fixing: Option<ArcFixing>,
    /// The master's value before each round of cuts.
    before_cuts: Vec<f64>,
}

impl NodeSolver {
    /// `None` if the node holds no plan.
    pub(crate) fn new(context: &mut Context, base: &Subproblem, node: Node, purpose: Purpose) -> Option<Self> {
        let subproblem = base.with(&context.problem, &node.decisions)?;
        let master = Master::new(context, Arc::new(subproblem), &node.warm_start);
        let is_warm = purpose == Purpose::Recombine
            || !node.decisions.is_empty()
            || node.warm_start.routes.iter().any(|saved| saved.is_basic);
        let (is_proof, tolerance) = (purpose == Purpose::Proof, purpose.gap_tolerance(node.decisions.len()));
        Some(Self {
            generation: ColumnGeneration::new(context, master, is_warm, is_proof, tolerance),
            convergences: 0,
            decisions: node.decisions,
            inherited_bound: node.bound,
            purpose,
            arc_fixing: None,
            before_cuts: Vec::new(),
        })
    }

    pub(crate) fn bound(&self) -> f64 {
        self.inherited_bound.min(self.generation.bound())
    }

    pub(crate) fn is_root(&self) -> bool {
        self.decisions.is_empty()
    }

    /// Gives the master more routes, unless a round under way relies on it staying as it is.
    pub(crate) fn add_routes(&mut self, context: &Context, routes: &mut Vec<Route>) {
        if self.generation.round.is_none() && self.arc_fixing.is_none() {
            let mut timer = RouteTimer::default();
            routes.drain(..).for_each(|it| _ = self.generation.master.add_route(&context.problem, &it, &mut timer));
        }
    }

    pub(crate) fn step(&mut self, context: &mut Context, budget: u64) -> Option<Outcome> {
        if self.bound() <= context.cutoff() {
            return Some(Outcome::Closed);
        }
        let generation = &mut self.generation;
        if let Some((arc_fixing, best_bound)) = self.arc_fixing.as_mut().zip(generation.best_bound.as_ref()) {
            if arc_fixing.step(context, &mut generation.master, best_bound, budget) {
                self.arc_fixing = None;
                if generation.solve(context) {
                    return self.cut_or_branch(context);
                }
            }
            return None;
        }
        let progress = match self.purpose {
            Purpose::Recombine if generation.solve(context) => Progress::Converged,
            Purpose::Recombine => Progress::Failed,
            _ => generation.step(context, budget),
        };
        let is_solved = matches!(progress, Progress::Solved | Progress::Converged);
        if is_solved && generation.value() > context.cutoff() && is_integral(&generation.master) {
            offer_plan(context, &generation.master);
        }
        match progress {
            Progress::Working | Progress::Solved => None,
            Progress::Failed => Some(Outcome::Stuck(self.bound())),
            Progress::Converged => self.tighten(context),
        }
    }

    /// The cheap ways to tighten a converged master come first, and the dear stages of pricing only after them.
    fn tighten(&mut self, context: &mut Context) -> Option<Outcome> {
        let (generation, cutoff) = (&mut self.generation, context.cutoff());
        let last_stage = self.purpose.last_stage();
        if generation.value() > cutoff && generation.bundle.is_none() {
            let has_grown = grow_ng_sets(&context.problem, &mut generation.master, 0.0, usize::MAX);
            if add_same_technician_rows(&context.problem, &mut generation.master) || has_grown {
                generation.restart();
                return None;
            }
        }
        self.convergences += 1;
        if generation.last_stage < last_stage && generation.bundle.is_none() {
            generation.last_stage = last_stage;
            return None;
        }
        if self.purpose != Purpose::Proof {
            self.inherited_bound = self.inherited_bound.min(generation.value());
        }
        if self.bound() <= cutoff {
            return Some(Outcome::Closed);
        }
        let generation = &mut self.generation;
        if generation.bundle.is_some() {
            return Some(Outcome::Stuck(self.bound()));
        }
        if generation.master.leaves_out_forced() {
            generation.restart();
            return (!generation.master.raise_big_m()).then(|| Outcome::Stuck(self.bound()));
        }
        let is_proven = self.purpose == Purpose::Proof && generation.is_tight;
        if let Some(best_bound) = generation.best_bound.as_ref().filter(|_| is_proven) {
            self.arc_fixing = ArcFixing::due(context, &mut generation.master, best_bound);
        }
        if self.arc_fixing.is_some() { None } else { self.cut_or_branch(context) }
    }

    fn cut_or_branch(&mut self, context: &mut Context) -> Option<Outcome> {
        let value = self.generation.value();
        if !self.generation.solve(context) {
            return None;
        }
        // Dropped arcs can make a new solution, and an integral one must go round again to be offered and priced.
        let has_moved = (self.generation.value() - value).abs() > 1e-6 * value.abs();
        if has_moved && is_integral(&self.generation.master) {
            return None;
        }
        if self.add_subset_rows(context) {
            return None;
        }
        let master = &mut self.generation.master;
        if self.purpose == Purpose::Dive && !is_integral(master) {
            let choices = dive_children(context, master);
            return Some(self.children(choices));
        }
        let has_tries = self.convergences < TUNING.most_convergences;
        match choose_branching(context, master, self.purpose.candidates(self.decisions.len())) {
            Some(children) => Some(self.children(children.map(|child| vec![child]))),
            None if self.purpose == Purpose::Proof && self.generation.is_tight && has_tries => {
                self.generation.restart();
                None
            }
            None => Some(Outcome::Stuck(self.bound())),
        }
    }

    /// Adds a round of subset-row cuts, while they pay. Returns whether it did.
    fn add_subset_rows(&mut self, context: &mut Context) -> bool {
        let Some((rounds, share)) = self.purpose.tailing_off(self.decisions.len()) else { return false };
        let (value, gap, master) = (self.generation.value(), self.generation.gap(context), &mut self.generation.master);
        let before = self.before_cuts.iter().rev().nth(rounds - 1);
        let has_tailed_off = before.is_some_and(|before| before - value <= share * gap.abs());
        let is_pricing_overwhelmed = self.purpose == Purpose::Proof && !self.generation.is_tight;
        if has_tailed_off || is_pricing_overwhelmed || !add_subset_rows(context, master) {
            return false;
        }
        self.before_cuts.push(value);
        self.generation.last_stage = 0;
        self.generation.restart();
        true
    }

    fn children(&self, choices: impl IntoIterator<Item = Vec<Decision>>) -> Outcome {
        let master = &self.generation.master;
        let spare = TUNING.child_columns + TUNING.handed_on_a_row * master.rows.len();
        let warm_start =
            Arc::new(master.warm_start(if self.purpose == Purpose::Recombine { usize::MAX } else { spare }));
        let node = Node { decisions: self.decisions.clone(), bound: self.bound(), warm_start };
        Outcome::Branched { node, choices: choices.into_iter().collect() }
    }
}
