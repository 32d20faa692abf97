//! Branch-and-bound on the compact model: it dives until a node is closed, then takes the best one left.

use super::frontier::{Frontier, Node};
use super::model::Model;
use super::plans;
use crate::lp::{DualSimplex, Verdict};
use crate::model::Schedule;
use crate::problem::{Problem, Score};

const WHOLE: f64 = 1e-6;
/// Rounding gets one part in this many of the work.
const ROUNDING_SHARE: u64 = 10;
/// A node's relaxation is given up after this many advances of the simplex, and one more for each row.
const LEAST_PATIENCE: usize = 50;

pub(super) struct Tree {
    pub(super) model: Model,
    simplex: DualSimplex,
    active: Option<Node>,
    /// Of the active node.
    advances: usize,
    is_sharp: bool,
    frontier: Frontier,
    /// The highest bound of a node that could be neither closed nor split.
    unsettled: f64,
    rounding_work: u64,
    pub(super) nodes_done: u64,
}

impl Tree {
    pub(super) fn new(problem: &Problem) -> Self {
        let model = Model::new(problem);
        Self {
            simplex: DualSimplex::new(&model.mip.program),
            model,
            active: Some(Node { bound: f64::INFINITY, fixed: Vec::new() }),
            advances: 0,
            is_sharp: false,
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
        let (node, scale) = (self.active.as_mut()?, self.model.scale);
        let verdict = self.simplex.advance(self.is_sharp);
        node.bound = node.bound.min(self.simplex.bound());
        self.advances += 1;
        let bound = node.bound;
        if verdict == Verdict::Infeasible || bound <= scale.target(best) {
            self.move_on(None, best);
            return None;
        }
        if verdict == Verdict::Working && self.advances < LEAST_PATIENCE + self.model.mip.constraint_names.len() {
            return None;
        }
        let fractional = self.most_fractional();
        let plan = match fractional {
            None => plans::read(problem, &self.model, &self.simplex),
            Some(_) if ROUNDING_SHARE * self.rounding_work <= self.simplex.work => {
                plans::round(problem, &self.model, &self.simplex, &mut self.rounding_work)
            }
            Some(_) => None,
        };
        let plan = plan.filter(|plan| plan.0.beats(best));
        let best = plan.as_ref().map_or(best, |plan| plan.0);
        // No node is closed for being whole: only a plan that was timed under every rule can meet its bound.
        if bound <= scale.target(best) {
            self.move_on(None, best);
        } else if fractional.is_none() && !self.is_sharp {
            (self.is_sharp, self.advances) = (true, 0);
        } else {
            let split = fractional.or_else(|| self.any_free_one());
            self.unsettled = if split.is_none() { self.unsettled.max(bound) } else { self.unsettled };
            self.move_on(split, best);
        }
        plan
    }

    /// Of the first kind of choice that has any.
    fn most_fractional(&self) -> Option<usize> {
        let free = self.model.mip.binaries.iter().filter(|binary| !self.simplex.is_fixed(binary.0));
        let doubts = free.map(|&(variable, choice)| (variable, choice, (self.simplex.level(variable) - 0.5).abs()));
        let fractional = doubts.filter(|it| it.2 < 0.5 - WHOLE);
        fractional.min_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2))).map(|it| it.0)
    }

    fn any_free_one(&self) -> Option<usize> {
        let mut binaries = self.model.mip.binaries.iter().map(|binary| binary.0);
        binaries.find(|&variable| !self.simplex.is_fixed(variable) && self.simplex.level(variable) > 0.5)
    }

    /// Leaves the active node, for its half that is nearer to its solution if it is split.
    fn move_on(&mut self, split: Option<usize>, best: Score) {
        let Some(node) = self.active.take() else { return };
        self.active = match split {
            Some(variable) => {
                let is_one = self.simplex.level(variable) >= 0.5;
                self.frontier.push(node.with(variable, !is_one));
                Some(node.with(variable, is_one))
            }
            None => self.frontier.pop_above(self.model.scale.target(best)),
        };
        node.fixed.iter().for_each(|&(variable, _)| self.simplex.set_limits(variable as usize, 0.0, 1.0));
        for &(variable, is_one) in self.active.iter().flat_map(|node| &node.fixed) {
            self.simplex.set_limits(variable as usize, is_one.into(), is_one.into());
        }
        (self.advances, self.is_sharp, self.nodes_done) = (0, false, self.nodes_done + 1);
    }
}
