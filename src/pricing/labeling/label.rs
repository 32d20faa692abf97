//! A label: the first part of a route, reduced to what its future depends on.

use crate::pricing::network::{CutSet, Network, all_cuts};
use crate::problem::{BreakSet, Secs, Usage};
use crate::routes::{Departures, Prefix};

/// A lead that only rounding has made negative. A route of a thousand stops would lose under the tolerance of bounds.
const ROUNDING: f64 = 1e-11;

/// A settled label: its node, and its position in that node's front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LabelId {
    pub(super) node: u32,
    pub(super) position: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Label {
    /// The reduced cost so far: gains less duals, legs, lateness and [`duty_charge`].
    pub(super) value: f64,
    /// When the last task ends.
    pub(super) time: Secs,
    /// The ng-memory: the nodes that may not come next, as bits of this node's ng-set.
    pub(super) memory: u32,
    /// The subset-row cuts whose dual is paid at the next visit to one of their tasks.
    pub(super) cut_states: CutSet,
    /// It holds only the totals that the pass tracks. The others are 0.
    pub(super) usage: Usage,
    /// Unused where the class does not count duty.
    pub(super) departures: Departures,
    pub(super) taken: BreakSet,
    pub(super) visits: u16,
    pub(super) node: u32,
    pub(super) parent: LabelId,
}

/// What a label's value is charged for its duty so far, at the best of its departures. With what the completion bounds
/// charge for the rest of the route, it is never more than the route's pay.
#[inline]
pub(super) fn duty_charge(network: &Network, Prefix { free, departures, .. }: Prefix) -> f64 {
    let (rate, earlier) = (network.duty_rate, f64::from(-departures.slack.min(0)));
    let duty = free - departures.duty_from - network.class.cost.contracted;
    rate * f64::from(duty) - (departures.delay_rate - rate).max(0.0) * earlier
}

impl Label {
    #[inline]
    pub(super) fn prefix(&self) -> Prefix {
        Prefix { free: self.time, taken: self.taken, departures: self.departures }
    }

    /// What must come off its lead in value for the other's choice of when to set out.
    #[inline(never)]
    fn handicap(&self, other: &Label, network: &Network) -> f64 {
        let (own, theirs) = (self.prefix(), other.prefix());
        own.handicap(&theirs, &network.class) - duty_charge(network, own) + duty_charge(network, theirs)
    }

    /// The dominance rule: whether every way on from `other` is open to this label, and ends at least as well.
    #[inline(always)]
    pub(super) fn dominates(&self, other: &Label, network: &Network) -> bool {
        let mut lead = self.value - other.value;
        (lead >= 0.0) & (self.time <= other.time) & (self.memory & !other.memory == 0)
            && other.taken & !self.taken == 0
            && (!network.class.counts_duty() || {
                lead -= self.handicap(other, network);
                lead >= -ROUNDING
            })
            && all_cuts(self.cut_states & !other.cut_states, |cut| {
                lead -= network.cut_duals[cut];
                lead >= 0.0
            })
            && self.usage.within(other.usage)
            && (self.visits <= other.visits || usize::from(self.visits) <= network.jobs())
    }

    /// The heuristic rule, for labels of about the same time. It ignores memories, cuts and resources.
    #[inline]
    pub(super) fn dominates_roughly(&self, value: f64, taken: BreakSet) -> bool {
        self.value >= value && taken & !self.taken == 0
    }

    /// Whether it has gone round cycles for so long that it can be dropped, which makes every pass end.
    ///
    /// With `n` jobs, no route of a plan has more than `n` visits. A label with more visits may dominate the start of
    /// such a route only if it has at most `n` itself, so whatever stands in for that route never passes `2n`.
    #[inline]
    pub(super) fn is_spent(&self, network: &Network) -> bool {
        usize::from(self.visits) > 2 * network.jobs()
    }
}
