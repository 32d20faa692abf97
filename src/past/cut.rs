//! The time now, and how strictly the plan until then is taken as fact.

use crate::model::{TaskIndex, Time};

/// Where a day is cut.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cut {
    pub(crate) now: Option<Time>,
    /// The crew has been following the earlier schedule. So a visit is past if they had to leave for it before a break,
    /// and one that is over stays though a report made since runs into it.
    pub(crate) is_followed: bool,
    /// Visits that are planned afresh, even if they have set off.
    pub(crate) ruled_out: Vec<TaskIndex>,
}

impl Cut {
    /// The cut of a plan that is being followed.
    pub(crate) fn at(now: Option<Time>) -> Self {
        Self { now, is_followed: true, ruled_out: Vec::new() }
    }

    /// Whether what was planned to end at this time is taken to have happened.
    pub(super) fn has_seen(&self, end: Time) -> bool {
        self.is_followed && Some(end) <= self.now
    }
}
