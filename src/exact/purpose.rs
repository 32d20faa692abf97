//! What a tree is for, and how hard its nodes therefore work.

use super::generation::LAST_STAGE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Every plan is accounted for, and only certificates close nodes.
    Proof,
    /// The best plan of a small scope, with no claim about it.
    Resolve,
    /// A good plan soon, by taking the heaviest routes and pricing again.
    Dive,
    /// The best plan among the routes at hand, with no pricing.
    Recombine,
}

/// Cuts go on while the last `rounds` of them together closed more than this `share` of the gap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patience {
    pub(super) rounds: usize,
    pub(super) share: f64,
}

impl Purpose {
    /// The dearest stage of pricing.
    pub(super) fn last_stage(self) -> usize {
        match self {
            Self::Proof => LAST_STAGE,
            Self::Resolve => 1,
            Self::Dive | Self::Recombine => 0,
        }
    }

    /// The share of a node's gap that may be left between its bound and its master.
    pub(super) fn laxness(self, depth: usize) -> f64 {
        if self == Self::Proof && depth == 0 { 0.04 } else { 0.07 }
    }

    /// `None` where no subset-row cuts are added.
    pub(super) fn patience(self, depth: usize) -> Option<Patience> {
        match self {
            Self::Proof if depth == 0 => Some(Patience { rounds: 3, share: 0.04 }),
            Self::Proof => Some(Patience { rounds: 1, share: 0.1 }),
            Self::Resolve => Some(Patience { rounds: 1, share: 0.15 }),
            Self::Dive | Self::Recombine => None,
        }
    }

    /// How many splits are tried before one is chosen. Those near the root matter most.
    pub(super) fn probes(self, depth: usize) -> usize {
        match self {
            Self::Proof => 24 - 2 * depth.min(8),
            Self::Resolve => 4,
            Self::Dive | Self::Recombine => 0,
        }
    }

    pub(super) fn is_best_first(self) -> bool {
        matches!(self, Self::Proof | Self::Resolve)
    }
}
