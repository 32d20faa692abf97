//! A schedule worked out for its readers: the plan file, as plain data.

mod drive;
mod parts;
mod plan;
mod route;

pub use drive::{Drive, Stretch};
pub use parts::Parts;
pub(crate) use plan::PLAN_FORMAT;
pub use plan::{Cause, Plan, Status, Unscheduled};
pub use route::{Route, Totals, Visit};
