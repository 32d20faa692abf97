//! A label: the first part of a route, reduced to what its future depends on.

use super::network::{Network, TollSet};
use crate::problem::{BreakSet, Secs, Usage};

/// A settled label: its node, and its position in that node's front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct LabelId {
    pub(super) node: u32,
    pub(super) position: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Label {
    /// Gains less prices, legs, lateness and tolls so far.
    pub(super) value: f64,
    /// When the last task ends.
    pub(super) time: Secs,
    /// The nodes that may not come next, as bits of this node's memory.
    pub(super) memory: u32,
    /// The tolls that the next visit to their triple pays.
    pub(super) armed: TollSet,
    /// Only the totals that the pass tracks; the others are 0.
    pub(super) usage: Usage,
    pub(super) taken: BreakSet,
    pub(super) visits: u16,
    pub(super) node: u32,
    pub(super) parent: LabelId,
}

impl Label {
    /// Whether every way on from `other` is open to this label, and ends at least as well.
    #[inline]
    pub(super) fn dominates(&self, other: &Label, network: &Network) -> bool {
        let mut lead = self.value - other.value;
        (lead >= 0.0) & (self.time <= other.time) & (self.memory & !other.memory == 0)
            && other.taken & !self.taken == 0
            && each_bit(self.armed & !other.armed).all(|toll| {
                lead -= network.tolls[toll];
                lead >= 0.0
            })
            && self.usage.within(other.usage)
            && (self.visits <= other.visits || usize::from(self.visits) <= network.jobs())
    }

    /// Whether it has gone round cycles for so long that it stands for no route of a plan, and can be dropped.
    ///
    /// Such a route has at most `jobs` visits left, and dominance hands it to a label with more visits only if that one
    /// has made at most `jobs`.
    #[inline]
    pub(super) fn is_spent(&self, network: &Network) -> bool {
        usize::from(self.visits) > 2 * network.jobs()
    }
}

#[inline]
pub(super) fn each_bit(mut bits: TollSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        bit
    })
}
