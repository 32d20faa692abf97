//! Small changes to a plan's routes, made one at a time and timed exactly. All here is about the rest of the day.

mod among;
mod evict;
mod expected;
mod insert;
mod plan;
mod repair;
mod route;
mod trial;

pub(crate) use among::Among;
pub(crate) use expected::Expected;
pub(crate) use insert::Companion;
pub(crate) use plan::{Hold, PartialPlan};
pub(crate) use repair::repair;
pub(crate) use route::Totals;
