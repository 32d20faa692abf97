//! Branching decisions.

use serde::{Deserialize, Serialize};

use super::route::Route;
use crate::model::TechnicianIndex;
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
    /// The technician does some task of this continuity list.
    Face { list: usize, technician: TechnicianIndex },
    /// They do none of them.
    NoFace { list: usize, technician: TechnicianIndex },
    /// If the shift of this class has a route, it takes at most this much of its pools of duty.
    MostDuty { class: usize, duty: Secs },
    /// If it has a route, at least this much of them is set aside for it.
    LeastDuty { class: usize, duty: Secs },
    /// A shift of the class drives this route. It has no opposite, so no proof uses it.
    FixColumn(Route),
}

impl Decision {
    /// The class whose duty it narrows, if it does.
    pub(crate) fn class_of_duty(&self) -> Option<usize> {
        if let Self::MostDuty { class, .. } | Self::LeastDuty { class, .. } = *self { Some(class) } else { None }
    }
}
