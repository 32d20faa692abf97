//! What a tree is for, and how hard its nodes therefore work.

use crate::exact::colgen::{LAST_STAGE, NARROW_STAGE};
use crate::exact::tuning::TUNING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Every plan is accounted for, and only Lagrangian bounds close nodes.
    Proof,
    /// The best plan in which only a few shifts change their routes, with no claim about it.
    Neighbourhood,
    /// A good plan soon, by fixing the heaviest columns and pricing again.
    Dive,
    /// The best plan among the columns at hand, with no pricing: the restricted master heuristic.
    Recombine,
}

impl Purpose {
    /// The dearest stage of pricing.
    pub(super) fn last_stage(self) -> usize {
        match self {
            Self::Proof => LAST_STAGE,
            Self::Neighbourhood => NARROW_STAGE,
            Self::Dive | Self::Recombine => 0,
        }
    }

    pub(super) fn gap_tolerance(self, depth: usize) -> f64 {
        if self == Self::Proof && depth == 0 { TUNING.root_gap_tolerance } else { TUNING.gap_tolerance }
    }

    /// Cuts have tailed off once so many rounds of them close no more than this share of the gap. `None` for no cuts.
    pub(super) fn tailing_off(self, depth: usize) -> Option<(usize, f64)> {
        match self {
            Self::Proof if depth == 0 => Some((TUNING.root_cut_rounds, TUNING.root_cut_gain)),
            Self::Proof => Some((1, TUNING.node_cut_gain)),
            Self::Neighbourhood => Some((1, TUNING.neighbourhood_cut_gain)),
            Self::Dive | Self::Recombine => None,
        }
    }

    /// How many candidates strong branching tries. Those near the root matter most.
    pub(super) fn candidates(self, depth: usize) -> usize {
        match self {
            Self::Proof => {
                TUNING.root_candidates.saturating_sub(TUNING.fewer_a_level * depth).max(TUNING.least_candidates)
            }
            Self::Neighbourhood => TUNING.neighbourhood_candidates,
            Self::Dive | Self::Recombine => 0,
        }
    }

    pub(super) fn is_best_first(self) -> bool {
        matches!(self, Self::Proof | Self::Neighbourhood)
    }
}
