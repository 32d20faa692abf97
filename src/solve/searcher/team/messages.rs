//! What the seats of a team say to each other. Times are seconds on the clock of the run, which all seats share.

use serde::{Deserialize, Serialize};

use crate::model::Schedule;
use crate::search::PlannedPart;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum TeamMessage {
    Assign(Assignment),
    HandIn(HandIn),
}

impl TeamMessage {
    pub(crate) fn is_for(&self, seat: usize) -> bool {
        match self {
            Self::Assign(assignment) => assignment.seat == seat,
            Self::HandIn(hand_in) => hand_in.lead == seat,
        }
    }
}

/// One seat's parts in a round. It takes the place of any earlier assignment.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Assignment {
    pub(super) lead: usize,
    pub(super) seat: usize,
    pub(super) round: u64,
    /// Each with its number in the round.
    pub(super) parts: Vec<(usize, PlannedPart)>,
    /// `None` while the first plan is made, by insertion alone.
    pub(super) stretch: Option<Stretch>,
}

/// The stretch of a cooling that each part of a round goes through.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Stretch {
    /// When the parts are due.
    pub(super) until: f64,
    /// How far the cooling has come at its beginning and at its end.
    pub(super) progress: [f64; 2],
    /// The seconds that all seats together give to the whole cooling.
    pub(super) seconds: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct HandIn {
    pub(super) lead: usize,
    pub(super) seat: usize,
    pub(super) round: u64,
    pub(super) part: usize,
    /// `None` if the part stays as it was.
    pub(super) routes: Option<Schedule>,
    /// The share of its time that the seat gives to the search.
    pub(super) share: f64,
}
