//! The decisions of a plan, with nothing that can be worked out from them.

use serde::{Deserialize, Serialize};

use super::{ShiftIndex, TaskIndex, TechnicianIndex, Time};

/// Who does what and when, on one day. The default one leaves out every task.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Schedule {
    /// One for each shift that has a task or has begun a break, in the day's order.
    pub(crate) routes: Vec<ScheduledRoute>,
}

impl Schedule {
    /// How many tasks it does.
    pub fn visit_count(&self) -> usize {
        self.routes.iter().map(|route| route.visits.len()).sum()
    }

    pub(crate) fn visits(&self) -> impl Iterator<Item = &ScheduledVisit> {
        self.routes.iter().flat_map(|route| &route.visits)
    }

    /// When each visit and each break starts.
    pub(crate) fn starts(&self) -> impl Iterator<Item = Time> {
        self.routes.iter().flat_map(|route| {
            route.visits.iter().map(|visit| visit.start).chain(route.breaks.iter().flatten().copied())
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ScheduledRoute {
    pub(crate) technician: TechnicianIndex,
    /// The position of its shift among theirs. It is always written, since workers send it in a form without keys.
    #[serde(default)]
    pub(crate) position: usize,
    /// In the order driven.
    pub(crate) visits: Vec<ScheduledVisit>,
    /// When each break starts, in the order of the shift's list. `None` for one that the past has ruled out.
    pub(crate) breaks: Vec<Option<Time>>,
}

impl ScheduledRoute {
    pub(crate) fn new(shift: ShiftIndex, visits: Vec<ScheduledVisit>, breaks: Vec<Option<Time>>) -> Self {
        Self { technician: shift.technician, position: shift.position, visits, breaks }
    }

    pub(crate) fn shift(&self) -> ShiftIndex {
        ShiftIndex { technician: self.technician, position: self.position }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ScheduledVisit {
    pub(crate) task: TaskIndex,
    pub(crate) start: Time,
}
