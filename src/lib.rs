//! Plans the day of field technicians, and proves how far the plan can be from the best possible.
//!
//! ```
//! use std::time::Duration;
//!
//! let file = br#"{
//!     "format": "fieldday/1",
//!     "locations": [{"id": "depot", "lat": 45.76, "lon": 4.84}, {"id": "mill", "lat": 45.70, "lon": 4.89}],
//!     "technicians": [{"id": "ann", "start": "depot", "end": "depot", "hours": [["08:00", "17:00"]]}],
//!     "tasks": [{"id": "boiler", "location": "mill", "duration": "1h30m"}]
//! }"#;
//! let plan = fieldday::solve(fieldday::read_day(file)?.day, Default::default(), Duration::from_secs(60))?;
//! assert_eq!(plan.status, fieldday::Status::Optimal);
//! assert_eq!(plan.routes[0].visits[0].start.to_string(), "08:15:03");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`solve()`] blocks one thread. For several, for progress or for a way to stop, step a [`Solver`] on each: it has no
//! clock or thread of its own. A [`Scenario`] edits and replans a day, and [`check()`] judges a plan from any source.
//!
//! The feature `sheets` bundles a list of towns, adapted from [GeoNames](https://www.geonames.org) under
//! [CC BY 4.0](https://creativecommons.org/licenses/by/4.0/).

#[cfg(not(target_arch = "wasm32"))]
mod blocking;
mod check;
mod exact;
mod explain;
#[cfg(feature = "sheets")]
pub mod export;
mod format;
pub mod geo;
mod lp;
mod model;
mod past;
mod pricing;
mod problem;
mod report;
mod routes;
mod scenario;
mod search;
mod solve;
#[cfg(feature = "sheets")]
mod text;
mod tuning;

#[cfg(not(target_arch = "wasm32"))]
pub use blocking::solve;
pub use check::{Excess, Fault, Rule, StatedPlan, Verdict, check};
pub use exact::Unsuited;
pub use explain::Explainer;
#[cfg(feature = "sheets")]
pub use format::sheets;
pub use format::{
    FileKind, InputErrors, InputFile, KeptRow, Origin, OwnVisit, ReadDay, read_day, read_files, read_plan, write_day,
    write_plan,
};
pub use model::{
    Actual, Break, Continuity, Currency, Day, Deadline, DistanceUnit, Duration, DutyTotal, DutyTotals, Fixing, Leg,
    Location, LocationIndex, Metres, Overtime, Period, Periods, Position, Precedence, Precision, Schedule, Shift,
    ShiftIndex, Task, TaskIndex, Technician, TechnicianIndex, Time,
};
pub use problem::Problem;
pub use report::{Cause, Drive, Headline, Missed, Parts, Plan, Route, Status, Stretch, Totals, Unscheduled, Visit};
pub use scenario::{
    Baseline, Booking, Breach, Call, Change, Comparison, Cost, Edit, Figures, Judgement, Lifted, Mark, Offer, Person,
    Placement, Priced, Project, Promise, Proposal, Rates, Refusal, Remedy, Revision, Scenario, Slot, Span, Target,
    WayOut, read_project, write_project,
};
pub use solve::{Effort, Message, Method, Phase, Seat, Settings, Solver, Standing, UnknownMethod};
