//! The whole routes that a pass meets, and the choice of a few diverse ones.

use super::label::LabelId;
use crate::pricing::tuning::TUNING;
use crate::problem::TaskId;

/// A route as the label that it ends with, or as a label from each direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FoundRoute {
    pub(crate) value: f64,
    pub(crate) head: LabelId,
    pub(crate) tail: Option<LabelId>,
}

#[derive(Debug)]
pub(crate) struct BestRoutes {
    /// Only routes worth more than this are of interest.
    pub(super) threshold: f64,
    /// Labels that cannot beat this are dropped. It trails the best route, so that the next best are still met.
    pub(crate) cutoff: f64,
    /// It trails by at least this.
    margin: f64,
    /// Entry `i` is the best route whose head ends at node `i`.
    finds: Vec<Option<FoundRoute>>,
    /// Those of dives, which are kept whatever the cutoff.
    dived: Vec<FoundRoute>,
}

impl BestRoutes {
    pub(super) fn new(threshold: f64, margin: f64, nodes: usize) -> Self {
        Self { threshold, margin, cutoff: threshold, finds: vec![None; nodes + 1], dived: Vec::new() }
    }

    /// What a route whose head ends at `node` must beat to be kept.
    #[inline]
    pub(super) fn to_beat(&self, node: usize) -> f64 {
        self.finds[node].map_or(self.cutoff, |find| find.value.max(self.cutoff))
    }

    pub(super) fn offer(&mut self, find: FoundRoute) {
        if find.value > self.to_beat(find.head.node as usize) {
            self.finds[find.head.node as usize] = Some(find);
            self.raise_cutoff(find.value);
        }
    }

    pub(super) fn add(&mut self, find: FoundRoute) {
        self.dived.push(find);
        self.raise_cutoff(find.value);
    }

    fn raise_cutoff(&mut self, best: f64) {
        self.cutoff = self.cutoff.max(best - self.margin.max((1.0 - TUNING.cutoff_share) * (best - self.threshold)));
    }

    pub(crate) fn best_first(&self) -> Vec<FoundRoute> {
        let mut finds: Vec<FoundRoute> = self.finds.iter().flatten().chain(&self.dived).copied().collect();
        finds.sort_by(|a, b| b.value.total_cmp(&a.value));
        finds.dedup_by_key(|find| find.value);
        finds
    }
}

/// Up to `wanted` of routes that come best first, preferring those that share few tasks with better ones.
pub(crate) fn choose_diverse(routes: impl Iterator<Item = Vec<TaskId>>, wanted: usize) -> Vec<Vec<TaskId>> {
    let (mut chosen, mut spare): (Vec<Vec<TaskId>>, _) = (Vec::new(), Vec::new());
    for route in routes.take(TUNING.routes_looked_at * wanted) {
        let shared = |other: &Vec<TaskId>| route.iter().filter(|task| other.contains(task)).count() as f64;
        let mut recent = chosen.iter().rev().take(TUNING.routes_compared);
        let is_alike = recent.any(|other| shared(other) > TUNING.alike_above * route.len() as f64);
        if is_alike { &mut spare } else { &mut chosen }.push(route);
    }
    chosen.extend(spare);
    chosen.truncate(wanted);
    chosen
}
