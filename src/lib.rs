//! Plans the day of field technicians, and proves how far the plan can be from the best possible.

mod check;
mod exact;
mod explain;
mod format;
mod lp;
mod model;
mod pricing;
mod problem;
mod report;
mod search;
mod solve;

pub use check::{Excess, Fault, Rule, StatedPlan, Verdict, check};
pub use explain::Explainer;
pub use format::{InputErrors, ReadDay, read_day, read_plan, write_day, write_plan};
pub use model::{
    Break, Day, Duration, Fixing, Leg, Location, LocationIndex, Metres, Overtime, Period, Periods, Position,
    Precedence, Schedule, Task, TaskIndex, Technician, TechnicianIndex, Time,
};
pub use problem::Problem;
pub use report::{Cause, Drive, Parts, Plan, Route, Status, Stretch, Totals, Unscheduled, Visit};
pub use solve::{Effort, Message, Method, Phase, Seat, Settings, Solver, Standing, UnknownMethod};
