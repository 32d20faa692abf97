//! Small changes to a plan's routes, made one at a time and timed exactly. All here is about the rest of the day.

mod evict;
mod expected;
mod insert;
mod plan;
mod repair;

pub(crate) use expected::Expected;
pub(crate) use insert::Companion;
pub(crate) use plan::{Hold, PartialPlan, Totals};
pub(crate) use repair::repair;
