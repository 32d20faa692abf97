//! Plans the day of field technicians, and proves how far the plan can be from the best possible.
//!
//! A [`Solver`] has no clock or thread: the caller steps it, and keeps the best plan and bound in a [`Standing`].
//!
//! ```
//! use std::sync::Arc;
//! use std::time::{Duration, Instant};
//!
//! use fieldday::{Plan, Problem, Seat, Settings, Solver, Standing, Status, read_day};
//!
//! let file = br#"{
//!     "format": "fieldday/1",
//!     "locations": [{"id": "depot", "lat": 45.76, "lon": 4.84}, {"id": "mill", "lat": 45.70, "lon": 4.89}],
//!     "technicians": [{"id": "ann", "start": "depot", "end": "depot", "hours": [["08:00", "17:00"]]}],
//!     "tasks": [{"id": "boiler", "location": "mill", "duration": "1h30m"}]
//! }"#;
//! let day = Arc::new(read_day(file)?.day);
//! let mut solver = Solver::new(Arc::new(Problem::new(Arc::clone(&day))), Settings::default(), Seat::new(0, 1));
//! let (mut standing, began, limit) = (Standing::new(&day), Instant::now(), Duration::from_secs(60));
//! while !standing.is_proven() && began.elapsed() < limit {
//!     solver.step(began.elapsed(), limit).iter().for_each(|message| _ = standing.receive(message));
//! }
//! assert_eq!(Plan::new(&day, standing.schedule(), standing.bound()).status, Status::Optimal);
//! # Ok::<(), fieldday::InputErrors>(())
//! ```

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
mod scenario;
mod search;
mod solve;

pub use check::{Excess, Fault, Rule, StatedPlan, Verdict, check};
pub use explain::Explainer;
#[cfg(feature = "sheets")]
pub use format::sheets;
pub use format::{
    FileKind, InputErrors, InputFile, KeptRow, Origin, OwnVisit, ReadDay, read_day, read_files, read_plan, write_day,
    write_plan,
};
pub use model::{
    Actual, Break, Day, Duration, Fixing, Leg, Location, LocationIndex, Metres, Overtime, Period, Periods, Position,
    Precedence, Schedule, Task, TaskIndex, Technician, TechnicianIndex, Time,
};
pub use problem::Problem;
pub use report::{Cause, Drive, Parts, Plan, Route, Status, Stretch, Totals, Unscheduled, Visit};
pub use scenario::{
    Baseline, Booking, Breach, Change, Comparison, Cost, Edit, Figures, Judgement, Lifted, Mark, Offer, Placement,
    Project, Promise, Proposal, Refusal, Remedy, Revision, Scenario, Slot, Span, Target, WayOut, read_project,
    write_project,
};
pub use solve::{Effort, Message, Method, Phase, Seat, Settings, Solver, Standing, UnknownMethod};
