//! Greedy dives along the completion bounds. They find good routes at once, which raises the cutoff for all labels.

use super::best_routes::FoundRoute;
use super::label::{Label, LabelId};
use super::{Dive, Labeling};

impl Labeling {
    /// Dives from home up to `count` times, each time by a first task that no dive has visited.
    pub(in crate::pricing) fn dive_from_home(&mut self, count: usize) {
        let mut is_visited = vec![false; self.network.jobs()];
        for _ in 0..count {
            let (last, visited) = self.dive(self.first_label(), std::mem::take(&mut is_visited));
            is_visited = visited;
            if last.node as usize == self.network.home() {
                return;
            }
            self.nodes_to(last).for_each(|node| is_visited[node] = true);
        }
    }

    /// Extends a label by its most promising child, again and again. Returns the last label, and `is_barred` back.
    pub(super) fn dive(&mut self, mut label: Label, is_barred: Vec<bool>) -> (LabelId, Vec<bool>) {
        let (cutoff, mut best) = (self.routes.cutoff, None::<FoundRoute>);
        self.dive = Some(Dive { child: None, is_barred });
        let last = loop {
            // These labels are not extended in every way, so they must not dominate any other.
            let id = LabelId { node: label.node, position: self.fronts[label.node as usize].push_aside(label) };
            self.routes.cutoff = best.map_or(self.routes.threshold, |route| route.value);
            if let Some(value) = self.value_at_home(&label) {
                (best, self.routes.cutoff) = (Some(FoundRoute { value, head: id, tail: None }), value);
            }
            self.extend_all(&label, id, f64::NEG_INFINITY);
            match self.dive.as_mut().and_then(|dive| dive.child.take()) {
                Some(child) if !child.is_spent(&self.network) => label = child,
                _ => break id,
            }
        };
        self.routes.cutoff = cutoff;
        best.into_iter().for_each(|route| self.routes.add(route));
        (last, self.dive.take().map_or(Vec::new(), |dive| dive.is_barred))
    }
}
