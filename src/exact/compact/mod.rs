//! The paper's compact model M1: one integer program for the whole day, to compare branch-and-price with.

mod admission;
mod branching;
mod frontier;
mod lp_file;
mod model;
mod plans;
mod tree;

use std::sync::Arc;

use super::report::Report;
use super::tuning::TUNING;
use crate::problem::{Problem, Score};
pub use admission::Unsuited;
pub(crate) use admission::admit_to_solve;
pub(crate) use lp_file::write_lp;
use tree::Tree;

/// The engine that solves it, on one seat.
pub(crate) struct Compact {
    problem: Arc<Problem>,
    /// Built in the first step.
    tree: Option<Box<Tree>>,
    /// The best score of a plan at hand, which nodes are closed against.
    best: Score,
}

impl Compact {
    pub(crate) fn new(problem: Arc<Problem>) -> Result<Self, Unsuited> {
        admit_to_solve(&problem).map(|problem| Self { best: problem.idle, problem, tree: None })
    }

    /// The score of a valid plan from elsewhere.
    pub(crate) fn offer(&mut self, score: Score) {
        if score.beats(self.best) {
            self.best = score;
        }
    }

    pub(crate) fn has_work(&self) -> bool {
        self.tree.as_ref().is_none_or(|tree| tree.has_work())
    }

    pub(crate) fn nodes_done(&self) -> u64 {
        self.tree.as_ref().map_or(0, |tree| tree.nodes_done)
    }

    /// Works for about 10 ms.
    pub(crate) fn step(&mut self) -> Vec<Report> {
        let tree = self.tree.get_or_insert_with(|| Box::new(Tree::new(&self.problem)));
        let (mut reports, until) = (Vec::new(), tree.work() + TUNING.step_work);
        while tree.has_work() && tree.work() < until {
            if let Some((score, schedule)) = tree.step(&self.problem, self.best) {
                self.best = score;
                reports.push(Report::Plan(score, schedule));
            }
        }
        let (bound, is_proven) = tree.model.scale.upper_bound(tree.bound(), self.best);
        reports.extend(bound.objective.is_finite().then_some(Report::Bound(bound)));
        reports.extend(is_proven.then_some(Report::Proven(self.best)));
        reports
    }
}
