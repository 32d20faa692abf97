//! Plans the day of field technicians, and proves how far the plan can be from the best possible.

mod format;
mod model;
mod problem;
mod report;
mod search;
mod solve;

pub use format::{InputErrors, ReadDay, read_day, write_day, write_plan};
pub use model::{
    Break, Day, Duration, Fixing, Leg, Location, LocationIndex, Metres, Overtime, Period, Periods, Position,
    Precedence, Schedule, Task, TaskIndex, Technician, TechnicianIndex, Time,
};
pub use problem::Problem;
pub use report::{Drive, Parts, Plan, Route, Status, Stretch, Totals, Unscheduled, Visit};
pub use solve::{Effort, Message, Method, Phase, Seat, Settings, Solver, Standing, UnknownMethod};
