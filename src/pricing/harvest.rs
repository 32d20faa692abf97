//! The whole routes that a pass meets, and the choice of a few unlike ones.

use super::Stop;
use super::label::LabelId;

/// A route as the label that it ends with, or as a label from each direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Find {
    pub(super) value: f64,
    pub(super) head: LabelId,
    pub(super) tail: Option<LabelId>,
}

#[derive(Debug)]
pub(super) struct Harvest {
    /// Only routes worth more than this are of interest.
    pub(super) threshold: f64,
    /// Labels that cannot beat this are dropped. It trails the best route, so that the next best are still met.
    pub(super) level: f64,
    /// Entry `i` is the best route whose head ends at node `i`.
    finds: Vec<Option<Find>>,
}

impl Harvest {
    pub(super) fn new(threshold: f64, nodes: usize) -> Self {
        Self { threshold, level: threshold, finds: vec![None; nodes + 1] }
    }

    /// What a route whose head ends at `node` must beat to be kept.
    #[inline]
    pub(super) fn bar(&self, node: usize) -> f64 {
        self.finds[node].map_or(self.level, |find| find.value.max(self.level))
    }

    pub(super) fn offer(&mut self, find: Find) {
        if find.value > self.bar(find.head.node as usize) {
            self.finds[find.head.node as usize] = Some(find);
            self.level = self.level.max(self.threshold + 0.4 * (find.value - self.threshold));
        }
    }

    pub(super) fn best_first(&self) -> Vec<Find> {
        let mut finds: Vec<Find> = self.finds.iter().flatten().copied().collect();
        finds.sort_by(|a, b| b.value.total_cmp(&a.value));
        finds
    }
}

/// Up to `wanted` of routes that come best first, preferring those that share few tasks with better ones.
pub(super) fn unlike(routes: impl Iterator<Item = Vec<Stop>>, wanted: usize) -> Vec<Vec<Stop>> {
    let (mut chosen, mut spare): (Vec<Vec<Stop>>, _) = (Vec::new(), Vec::new());
    for route in routes.take(6 * wanted) {
        let is_like =
            |other: &Vec<Stop>| 4 * route.iter().filter(|task| other.contains(task)).count() > 3 * route.len();
        if chosen.iter().rev().take(12).any(is_like) { &mut spare } else { &mut chosen }.push(route);
    }
    chosen.extend(spare);
    chosen.truncate(wanted);
    chosen
}
