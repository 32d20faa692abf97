//! Branching decisions.

use serde::{Deserialize, Serialize};

use super::route::Route;
use crate::problem::Secs;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Decision {
    /// The task is done.
    Serve(usize),
    /// The task is left out.
    Drop(usize),
    /// The task is done, by this class.
    Assign { task: usize, class: usize },
    /// The task is not done by this class.
    Forbid { task: usize, class: usize },
    /// Both are done, one right after the other.
    ForceArc { from: usize, to: usize },
    /// The second does not come right after the first.
    ForbidArc { from: usize, to: usize },
    /// If the task is done, it starts (or ends) by this time.
    Latest { task: usize, at_end: bool, time: Secs },
    /// The task is done, and starts (or ends) at this time or later.
    Earliest { task: usize, at_end: bool, time: Secs },
    /// A shift of the class drives this route. It has no opposite, so no proof uses it.
    FixColumn(Route),
}
