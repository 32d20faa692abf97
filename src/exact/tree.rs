//! The open nodes of a tree, and the order in which they are taken up.

use std::sync::Arc;

use super::context::Context;
use super::legacy::Legacy;
use super::node::{Node, NodeWork, Outcome, Purpose};
use super::scope::Scope;

/// From this many open nodes on, new ones keep only the routes of their parent's basis.
const MOST_RICH_NODES: usize = 1500;
/// From this many on, the newest is taken first, so that the tree grows no wider.
const MOST_NODES: usize = 6000;

pub(super) struct Tree {
    base: Arc<Scope>,
    purpose: Purpose,
    /// Oldest first.
    open: Vec<Node>,
    pub(super) active: Option<NodeWork>,
    /// The highest bound of a node that got stuck.
    stuck: f64,
    pub(super) nodes_done: u64,
}

impl Tree {
    pub(super) fn new(base: Arc<Scope>, purpose: Purpose, legacy: Arc<Legacy>, bound: f64) -> Self {
        let root = Node { decisions: Vec::new(), bound, legacy };
        Self { base, purpose, open: vec![root], active: None, stuck: f64::NEG_INFINITY, nodes_done: 0 }
    }

    pub(super) fn has_work(&self) -> bool {
        self.active.is_some() || !self.open.is_empty()
    }

    /// The highest bound of the nodes here that are not closed.
    pub(super) fn bound(&self) -> f64 {
        self.open
            .iter()
            .map(|node| node.bound)
            .chain(self.active.as_ref().map(NodeWork::bound))
            .fold(self.stuck, f64::max)
    }

    /// Takes out the node to work on next.
    pub(super) fn next(&mut self, context: &Context) -> Option<Node> {
        let target = context.target();
        self.open.retain(|node| node.bound > target);
        let is_best_first = matches!(self.purpose, Purpose::Proof | Purpose::Resolve) && self.open.len() < MOST_NODES;
        let best = (0..self.open.len()).max_by(|&a, &b| self.open[a].bound.total_cmp(&self.open[b].bound));
        if is_best_first { best.map(|index| self.open.remove(index)) } else { self.open.pop() }
    }

    pub(super) fn record(&mut self, outcome: Outcome) {
        self.nodes_done += 1;
        match outcome {
            Outcome::Stuck(bound) => self.stuck = self.stuck.max(bound),
            Outcome::Children(mut children) => {
                if let Some(first) = children.first().filter(|_| self.open.len() >= MOST_RICH_NODES) {
                    let lean = Arc::new(first.legacy.basis_only());
                    children.iter_mut().for_each(|child| child.legacy = Arc::clone(&lean));
                }
                self.open.extend(children.into_iter().rev());
            }
        }
    }

    /// Does one piece of work of about `budget` at most. Returns the node that this finished, if any.
    pub(super) fn step(&mut self, context: &mut Context, budget: u64) -> Option<NodeWork> {
        let Some(work) = &mut self.active else {
            self.active = self.next(context).and_then(|node| NodeWork::new(context, &self.base, node, self.purpose));
            return None;
        };
        let outcome = work.step(context, budget)?;
        self.record(outcome);
        self.active.take()
    }
}
