//! Plans the day of field technicians, and proves how far the plan can be from the best possible.

mod model;
mod problem;
mod search;
mod solve;

pub use model::{
    Break, Day, Duration, Fixing, Leg, Location, LocationIndex, Metres, Overtime, Period, Periods, Position,
    Precedence, Schedule, Task, TaskIndex, Technician, TechnicianIndex, Time,
};
pub use problem::Problem;
pub use solve::{Effort, Message, Method, Phase, Seat, Settings, Solver, Standing, UnknownMethod};
