//! The nodes of the compact model's tree that are still to be solved.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::branching::Branch;
use crate::exact::tuning::TUNING;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(crate) bound: f64,
    /// Binary variables, and whether each is 1.
    pub(super) fixed: Vec<(u32, bool)>,
    /// `None` for the root.
    pub(super) origin: Option<Branch>,
}

impl Node {
    pub(super) fn with(&self, branch: Branch) -> Self {
        let fixed = [&self.fixed[..], &[(branch.variable as u32, branch.is_one)]].concat();
        Self { bound: self.bound, fixed, origin: Some(branch) }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.fixed[..])
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.fixed.len().cmp(&other.fixed.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

#[derive(Default)]
pub(super) struct Frontier {
    best_first: BinaryHeap<Node>,
    bytes: usize,
    depth_first: Vec<Node>,
}

impl Frontier {
    pub(super) fn push(&mut self, node: Node) {
        if self.bytes > TUNING.compact_bytes {
            return self.depth_first.push(node);
        }
        self.bytes += node.bytes();
        self.best_first.push(node);
    }

    /// The next node whose bound is above `cutoff`.
    pub(super) fn pop_above(&mut self, cutoff: f64) -> Option<Node> {
        let pop =
            || self.depth_first.pop().or_else(|| self.best_first.pop().inspect(|node| self.bytes -= node.bytes()));
        std::iter::from_fn(pop).find(|node| node.bound > cutoff)
    }

    pub(super) fn bound(&self) -> f64 {
        self.depth_first.iter().chain(self.best_first.peek()).fold(f64::NEG_INFINITY, |most, node| most.max(node.bound))
    }
}
