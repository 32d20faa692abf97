//! The open nodes of a tree, and the order in which they are taken up.

use std::sync::Arc;

use super::context::Context;
use super::legacy::Legacy;
use super::node::{Node, NodeWork, Outcome};
use super::purpose::Purpose;
use super::scope::Scope;

/// Once the open nodes may hold this many bytes, new ones keep only the routes of their parent's basis.
const ROOM_FOR_RICH_NODES: usize = 100 << 20;
/// From this many on, the newest node is taken first, so that the tree grows no wider.
const ROOM_FOR_NODES: usize = 200 << 20;

pub(super) struct Tree {
    base: Arc<Scope>,
    purpose: Purpose,
    /// Oldest first, each with its share of the bytes that it and its siblings hold.
    open: Vec<(Node, usize)>,
    pub(super) active: Option<NodeWork>,
    /// The highest bound of a node that got stuck.
    stuck: f64,
    pub(super) nodes_done: u64,
}

impl Tree {
    pub(super) fn new(base: Arc<Scope>, purpose: Purpose, legacy: Arc<Legacy>, bound: f64) -> Self {
        let root = Node { decisions: Vec::new(), bound, legacy };
        Self { base, purpose, open: vec![(root, 0)], active: None, stuck: f64::NEG_INFINITY, nodes_done: 0 }
    }

    pub(super) fn has_work(&self) -> bool {
        self.active.is_some() || !self.open.is_empty()
    }

    /// The highest bound of the nodes here that are not closed.
    pub(super) fn bound(&self) -> f64 {
        self.open
            .iter()
            .map(|(node, _)| node.bound)
            .chain(self.active.as_ref().map(NodeWork::bound))
            .fold(self.stuck, f64::max)
    }

    /// Takes out the node to work on next.
    pub(super) fn next(&mut self, context: &Context) -> Option<Node> {
        let target = context.target();
        self.open.retain(|(node, _)| node.bound > target);
        let is_best_first = self.purpose.is_best_first() && self.bytes() < ROOM_FOR_NODES;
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
            Outcome::Split { mut node, choices } => {
                if self.bytes() > ROOM_FOR_RICH_NODES {
                    node.legacy = Arc::new(node.legacy.basis_only());
                }
                let bytes = node.legacy.bytes() / choices.len().max(1);
                let child =
                    |choice| (Node { decisions: [node.decisions.clone(), choice].concat(), ..node.clone() }, bytes);
                self.open.extend(choices.into_iter().rev().map(child));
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
