//! A plan as someone states it. Nothing in it is trusted, not even its ids.

use crate::model::Time;

/// The decisions and the claims of a plan file, whoever wrote it.
#[derive(Clone, Debug, PartialEq)]
pub struct StatedPlan {
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) gap: Option<f64>,
    pub(crate) status: Option<String>,
    pub(crate) routes: Vec<StatedRoute>,
    pub(crate) unscheduled: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatedRoute {
    pub(crate) technician: String,
    pub(crate) visits: Vec<StatedVisit>,
    pub(crate) breaks: Vec<Time>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatedVisit {
    pub(crate) task: String,
    pub(crate) start: Time,
}
