//! Branch-and-bound on the compact model: it dives until a node is closed, then takes the best one left.

use super::branching::{Branch, Pseudocosts, any_free_one};
use super::frontier::{Frontier, Node};
use super::model::Model;
use super::plans::{read_plan, round_solution};
use crate::exact::tuning::TUNING;
use crate::lp::{DualSimplex, Verdict};
use crate::model::Schedule;
use crate::problem::{Problem, Score};

pub(super) struct Tree {
    pub(super) model: Model,
    simplex: DualSimplex,
    active: Option<Node>,
    /// Of the active node.
    inherited_bound: f64,
    advances: usize,
    is_unperturbed: bool,
    frontier: Frontier,
    pseudocosts: Pseudocosts,
    /// The highest bound of a node that could be neither closed nor branched on.
    unsettled: f64,
    rounding_work: u64,
    pub(super) nodes_done: u64,
}

impl Tree {
    pub(super) fn new(problem: &Problem) -> Self {
        let model = Model::new(problem);
        Self {
            simplex: DualSimplex::new(&model.mip.program),
            pseudocosts: Pseudocosts::new(&model.mip),
            model,
            inherited_bound: f64::INFINITY,
            active: Some(Node { bound: f64::INFINITY, fixed: Vec::new(), origin: None }),
            advances: 0,
            is_unperturbed: false,
            frontier: Frontier::default(),
            unsettled: f64::NEG_INFINITY,
            rounding_work: 0,
            nodes_done: 0,
        }
    }

    pub(super) fn has_work(&self) -> bool {
        self.active.is_some()
    }

    pub(super) fn work(&self) -> u64 {
        self.simplex.work + self.rounding_work
    }

    /// The highest bound of a node that is not closed.
    pub(super) fn bound(&self) -> f64 {
        self.active.iter().fold(self.frontier.bound().max(self.unsettled), |most, node| most.max(node.bound))
    }

    /// Works on the active node. Returns a plan that beats `best`, if it finds one.
    pub(super) fn step(&mut self, problem: &Problem, best: Score) -> Option<(Score, Schedule)> {
        let (node, scale, mip) = (self.active.as_mut()?, self.model.scale, &self.model.mip);
        let verdict = self.simplex.advance(self.is_unperturbed);
        node.bound =
            if verdict == Verdict::Infeasible { f64::NEG_INFINITY } else { node.bound.min(self.simplex.bound()) };
        self.advances += 1;
        let bound = node.bound;
        if bound <= scale.cutoff(best) {
            self.move_on(None, best);
            return None;
        }
        let is_solved =
            verdict != Verdict::Working || self.advances >= TUNING.least_advances + mip.constraint_names.len();
        let fractional = is_solved.then(|| self.pseudocosts.choose(mip, &self.simplex)).flatten();
        let plan = if is_solved && fractional.is_none() {
            read_plan(problem, &self.model, &self.simplex)
        } else if TUNING.rounding_one_in * self.rounding_work <= self.simplex.work {
            round_solution(problem, &self.model, &self.simplex, &mut self.rounding_work)
        } else {
            None
        };
        let plan = plan.filter(|plan| plan.0.beats(best));
        let best = plan.as_ref().map_or(best, |plan| plan.0);
        // No node is closed for being integral: only a plan that was timed under every rule can meet its bound.
        if bound <= scale.cutoff(best) {
            self.move_on(None, best);
        } else if is_solved && fractional.is_none() && !self.is_unperturbed {
            (self.is_unperturbed, self.advances) = (true, 0);
        } else if is_solved {
            let variable = fractional.or_else(|| any_free_one(mip, &self.simplex));
            self.unsettled = if variable.is_none() { self.unsettled.max(bound) } else { self.unsettled };
            self.move_on(variable, best);
        }
        plan
    }

    /// Leaves the active node. If it branches on a variable, the child that is nearer to its solution comes next.
    fn move_on(&mut self, branch_on: Option<usize>, best: Score) {
        let Some(node) = self.active.take() else { return };
        let cutoff = self.model.scale.cutoff(best);
        if let Some(branch) = node.origin {
            self.pseudocosts.learn(branch, self.inherited_bound - node.bound.max(cutoff));
        }
        self.active = match branch_on {
            Some(variable) => {
                let level = self.simplex.level(variable);
                let half =
                    |is_one: bool| node.with(Branch { variable, is_one, distance: (level - f64::from(is_one)).abs() });
                let is_one = level >= 0.5;
                self.frontier.push(half(!is_one));
                Some(half(is_one))
            }
            None => self.frontier.pop_above(cutoff),
        };
        node.fixed.iter().for_each(|&(variable, _)| self.simplex.set_limits(variable as usize, 0.0, 1.0));
        if let Some(next) = &self.active {
            self.inherited_bound = next.bound;
            for &(variable, is_one) in &next.fixed {
                self.simplex.set_limits(variable as usize, is_one.into(), is_one.into());
            }
        }
        (self.advances, self.is_unperturbed, self.nodes_done) = (0, false, self.nodes_done + 1);
    }
}
