//! Plans the day of field technicians, and proves how far the plan can be from the best possible.

mod model;

pub use model::{
    Break, Day, Duration, Fixing, Leg, Location, LocationIndex, Metres, Overtime, Period, Periods, Position,
    Precedence, Schedule, Task, TaskIndex, Technician, TechnicianIndex, Time,
};
