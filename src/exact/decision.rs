//! What a branch of the tree settles.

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
    Give { task: usize, class: usize },
    /// The task is not done by this class.
    Bar { task: usize, class: usize },
    /// Both are done, one right after the other.
    Join { from: usize, to: usize },
    /// The second does not come right after the first.
    Split { from: usize, to: usize },
    /// If the task is done, it starts (or ends) by this time.
    By { task: usize, at_end: bool, time: Secs },
    /// The task is done, and starts (or ends) at this time or later.
    From { task: usize, at_end: bool, time: Secs },
    /// A member of the class drives this route. It has no opposite, so no proof uses it.
    Take(Route),
}
