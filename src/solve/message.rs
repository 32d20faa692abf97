//! What solvers tell each other and whoever keeps the score.

use serde::{Deserialize, Serialize};

use super::{Effort, Seat};
use crate::exact::{Ceiling, Dispatch};
use crate::model::Schedule;
use crate::problem::{Rating, Score};

/// News from a solver. Hand it to the [`Standing`](super::Standing), and to each other solver that it is for.
///
/// The messages of one solver must arrive in the order sent. They can be serialised to reach another worker of the
/// same build, and are not meant to be stored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Message(pub(super) News);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum News {
    Plan(Rating, Schedule),
    Ceiling(Ceiling),
    /// No plan beats this score.
    Proven(Score),
    Dispatch(Dispatch),
    Effort {
        seat: usize,
        effort: Effort,
    },
}

impl Message {
    /// Whether the solver on this seat has any use for it.
    pub fn is_for(&self, seat: Seat) -> bool {
        match &self.0 {
            News::Plan(..) | News::Proven(_) => true,
            News::Dispatch(dispatch) => dispatch.is_for(seat.index),
            News::Ceiling(_) | News::Effort { .. } => false,
        }
    }
}
