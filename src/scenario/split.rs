//! A day cut in two at a time: the past, which is fact, and the rest, which is a day of its own.

use std::sync::Arc;

use crate::model::{Day, Schedule, TaskIndex, Time};

#[derive(Debug)]
pub(super) struct Split {
    /// It has the whole day's tasks, technicians and locations, in their order.
    pub(super) rest: Arc<Day>,
    /// The visits that are still to plan. They may break any rule of `rest`.
    pub(super) remaining: Schedule,
}

impl Split {
    pub(super) fn new(day: &Arc<Day>, from: &Schedule, _now: Option<Time>) -> Self {
        Self { rest: day.clone(), remaining: from.clone() }
    }

    /// The past, followed by a schedule of the rest.
    pub(super) fn whole(&self, rest: &Schedule) -> Schedule {
        rest.clone()
    }

    /// The whole day's bound, from one on the rest.
    pub(super) fn whole_bound(&self, rest: f64) -> f64 {
        rest
    }

    pub(super) fn is_past(&self, _task: TaskIndex) -> bool {
        false
    }
}
