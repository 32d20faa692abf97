//! A schedule worked out for its readers: the plan file, as plain data.

mod cost_unit;
mod drive;
mod headline;
mod parts;
mod plan;
mod route;

pub use drive::{Drive, Stretch};
pub use headline::{Headline, Missed};
pub use parts::Parts;
pub(crate) use plan::PLAN_FORMAT;
pub use plan::{Cause, Plan, Status, Unscheduled};
pub use route::{Route, Totals, Visit};
