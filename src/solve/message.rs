//! What solvers tell each other and whoever keeps the score.

use serde::{Deserialize, Serialize};

use super::{Effort, Seat};
use crate::model::Schedule;
use crate::problem::Score;

/// News from a solver. Hand it to the [`Standing`](super::Standing), and to each other solver that it is for.
///
/// It can be serialised to reach another worker of the same build, and is not meant to be stored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Message(pub(super) News);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum News {
    Plan(Score, Schedule),
    Effort { seat: usize, effort: Effort },
}

impl Message {
    /// Whether the solver on this seat has any use for it.
    pub fn is_for(&self, seat: Seat) -> bool {
        matches!(self.0, News::Plan(..)) && seat.count > 1
    }
}
