//! What the exact engines of several seats say to each other. No seat ever waits for an answer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::legacy::Legacy;
use super::node::{Node, Outcome};
use super::tariff::Tariff;
use crate::model::Schedule;
use crate::pricing::Priced;
use crate::problem::Score;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Dispatch {
    /// From the lead: the root's prices and routes, to improve plans with.
    Guide(Arc<Legacy>),
    /// From the lead: a round of the root. It prices classes from the first on, and the others from the last.
    Order { round: u64, tariff: Arc<Tariff> },
    /// To the lead: one class of a round.
    Quote { round: u64, class: usize, priced: Priced },
    /// From the lead: a node for one seat to work on.
    Lend { seat: usize, node: Node },
    /// To the lead: what became of the node lent to this seat, and the plan that it was judged against.
    Return { seat: usize, outcome: Outcome, best: (Score, Schedule) },
}

impl Dispatch {
    pub(crate) fn is_for(&self, index: usize) -> bool {
        match self {
            Self::Guide(_) | Self::Order { .. } => index != 0,
            Self::Quote { .. } | Self::Return { .. } => index == 0,
            Self::Lend { seat, .. } => index == *seat,
        }
    }
}
