//! A plan as someone states it. Nothing in it is trusted, not even its ids.

use crate::model::Time;

/// The decisions and the claims of a plan file, whoever wrote it.
#[derive(Clone, Debug, PartialEq)]
pub struct StatedPlan {
    pub(crate) now: Option<Time>,
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) gap: Option<f64>,
    pub(crate) cost: Option<f64>,
    pub(crate) cost_gap: Option<f64>,
    pub(crate) status: Option<String>,
    pub(crate) routes: Vec<StatedRoute>,
    pub(crate) unscheduled: Option<Vec<String>>,
}

impl StatedPlan {
    pub(crate) fn without_claims(now: Option<Time>, routes: Vec<StatedRoute>) -> Self {
        let [objective, bound, gap, cost, cost_gap] = [None; 5];
        Self { now, objective, bound, gap, cost, cost_gap, status: None, routes, unscheduled: None }
    }

    /// The time that it records, if it was made during the day.
    pub fn now(&self) -> Option<Time> {
        self.now
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatedRoute {
    pub(crate) technician: String,
    /// A position in their `shifts`.
    pub(crate) shift: usize,
    pub(crate) visits: Vec<StatedVisit>,
    /// In the order of the technician's list. `None` for one that is not taken.
    pub(crate) breaks: Vec<Option<Time>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatedVisit {
    pub(crate) task: String,
    pub(crate) start: Time,
    /// The plan says that the technician has set off for it.
    pub(crate) is_past: bool,
}
