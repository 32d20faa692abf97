//! The branch-and-bound tree: its open nodes, and the order in which they are taken up.

mod arc_fixing;
mod branching;
mod diving;
mod fractional;
mod node;
mod purpose;

use std::sync::Arc;

use super::context::Context;
use super::master::WarmStart;
use super::subproblem::Subproblem;
use super::tuning::TUNING;
pub(crate) use node::{Node, NodeSolver, Outcome};
pub(crate) use purpose::Purpose;

pub(super) struct Tree {
    base: Arc<Subproblem>,
    purpose: Purpose,
    /// Oldest first, each with its share of the bytes that it and its siblings hold.
    open: Vec<(Node, usize)>,
    pub(super) active: Option<NodeSolver>,
    /// The highest bound of a node that got stuck.
    stuck: f64,
    pub(super) nodes_done: u64,
}

impl Tree {
    pub(super) fn new(base: Arc<Subproblem>, purpose: Purpose, warm_start: Arc<WarmStart>) -> Self {
        let root = Node { decisions: Vec::new(), bound: f64::MAX, warm_start };
        Self { base, purpose, open: vec![(root, 0)], active: None, stuck: f64::NEG_INFINITY, nodes_done: 0 }
    }

    pub(super) fn has_work(&self) -> bool {
        self.active.is_some() || !self.open.is_empty()
    }

    /// The highest bound of the nodes here that are not closed.
    pub(crate) fn bound(&self) -> f64 {
        let open = self.open.iter().map(|(node, _)| node.bound);
        open.chain(self.active.as_ref().map(NodeSolver::bound)).fold(self.stuck, f64::max)
    }

    /// Takes out the node to work on next.
    pub(super) fn next(&mut self, context: &Context) -> Option<Node> {
        let cutoff = context.cutoff();
        self.open.retain(|(node, _)| node.bound > cutoff);
        let is_best_first = self.purpose.is_best_first() && self.bytes() < TUNING.bytes_for_best_first;
        let best = (0..self.open.len()).max_by(|&a, &b| self.open[a].0.bound.total_cmp(&self.open[b].0.bound));
        let next = if is_best_first { best.map(|index| self.open.remove(index)) } else { self.open.pop() };
        next.map(|(node, _)| node)
    }

    fn bytes(&self) -> usize {
        self.open.iter().map(|&(_, bytes)| bytes).sum()
    }

    pub(super) fn record(&mut self, outcome: Outcome) {
        self.nodes_done += 1;
        match outcome {
            Outcome::Closed => {}
            Outcome::Stuck(bound) => self.stuck = self.stuck.max(bound),
            Outcome::Branched { mut node, choices } => {
                if self.bytes() > TUNING.bytes_for_columns {
                    node.warm_start = Arc::new(node.warm_start.basis_only());
                }
                let bytes = node.warm_start.bytes() / choices.len().max(1);
                let child =
                    |choice| (Node { decisions: [node.decisions.clone(), choice].concat(), ..node.clone() }, bytes);
                self.open.extend(choices.into_iter().rev().map(child));
            }
        }
    }

    /// Does one piece of work of about `budget` at most. Returns the node that this finished, if any.
    pub(super) fn step(&mut self, context: &mut Context, budget: u64) -> Option<NodeSolver> {
        let Some(work) = &mut self.active else {
            self.active = self.next(context).and_then(|node| NodeSolver::new(context, &self.base, node, self.purpose));
            return None;
        };
        let outcome = work.step(context, budget)?;
        self.record(outcome);
        self.active.take()
    }
}
