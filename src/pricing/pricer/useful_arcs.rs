//! The passes of arc fixing: every backward label, and then every forward one that can be joined to any.

use super::passes::{Passes, own_bounds};
use crate::pricing::history::History;
use crate::pricing::labeling::{Goal, Labeling, PassSettings};
use crate::pricing::network::{Arcs, BitTable, Network};
use crate::problem::{Secs, Usage};

/// Finds the arcs that routes worth more than a threshold can use.
pub(crate) struct UsefulArcs(Passes);

impl UsefulArcs {
    /// The network must hold every job of such a route, the useless ones too.
    pub(crate) fn new(mut network: Network, threshold: f64, beam: usize, history: &History) -> Self {
        let limits = if history.limits_bind { network.class.limits } else { Usage::UNLIMITED };
        let settings = PassSettings { threshold, margin: 0.0, is_heuristic: false, beam, limits };
        let bounds = own_bounds(&mut network, history.relaxation);
        Self(Passes::new(Labeling::new(network, bounds, settings, Goal::Routes), Some(Secs::MAX)))
    }

    /// Spends about `budget` and adds it to `work`. Once done, returns the arcs, or `None` for too many labels.
    pub(crate) fn advance(&mut self, budget: u64, work: &mut u64) -> Option<Option<Arcs>> {
        let threshold = self.0.pass.settings.threshold;
        if self.0.pass.dropped_bound > threshold {
            return Some(None);
        }
        let width = self.0.pass.network.home() + 1;
        if !self.0.advance(budget, work, |backward| Goal::Arcs { backward, used: BitTable::new(width) }) {
            return None;
        }
        let Labeling { goal, network, dropped_bound, .. } = &self.0.pass;
        let Goal::Arcs { backward, used } = goal else { return Some(None) };
        let is_complete = backward.dropped_bound.max(*dropped_bound) <= threshold;
        Some(is_complete.then(|| Arcs::new(network.nodes.iter().map(|node| node.job.task()), used.clone())))
    }
}
