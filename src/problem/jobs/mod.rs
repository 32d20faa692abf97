//! Who may do which task, when, and for what gain.

mod job;
mod list;
mod on_demand;
mod rules;
mod skills;
mod twins;

pub(crate) use job::{Job, JobId, TaskId};
pub(crate) use list::{JobList, NO_JOB};
pub(super) use on_demand::JobsOnDemand;
pub(super) use rules::JobRules;
pub(crate) use twins::{Twin, Twins};
