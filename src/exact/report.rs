//! What an exact engine reports, and what those of several seats say to each other. No seat ever waits for an answer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::bound::UpperBound;
use super::colgen::PricingRequest;
use super::master::WarmStart;
use super::tree::{Node, Outcome};
use crate::model::Schedule;
use crate::pricing::Priced;
use crate::problem::Score;

/// What a step has to tell. A plan always comes before anything that relies on it.
pub(crate) enum Report {
    Plan(Score, Schedule),
    Bound(UpperBound),
    /// No plan beats this score.
    Proven(Score),
    Peer(PeerMessage),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum PeerMessage {
    /// From the coordinator: the root's duals and routes, for the primal heuristics.
    RootSolution(Arc<WarmStart>),
    /// From the coordinator: a round of the root. It prices classes from the first on, and the workers from the last.
    Price { round: u64, request: Arc<PricingRequest> },
    /// To the coordinator: one class of a round.
    Answer { round: u64, class: usize, priced: Priced },
    /// From the coordinator: a node for one seat to work on.
    Solve { seat: usize, node: Node },
    /// To the coordinator: what became of the node lent to this seat, and the incumbent that it was judged against.
    Solved { seat: usize, outcome: Outcome, best: (Score, Schedule) },
}

impl PeerMessage {
    pub(crate) fn is_for(&self, index: usize) -> bool {
        match self {
            Self::RootSolution(_) | Self::Price { .. } => index != 0,
            Self::Answer { .. } | Self::Solved { .. } => index == 0,
            Self::Solve { seat, .. } => index == *seat,
        }
    }
}
