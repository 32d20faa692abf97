//! A day and its schedules: validated, immutable and free of any solver's concerns.

mod calendar;
mod contact;
mod currency;
mod day;
mod distance;
mod duty;
mod index;
mod joint;
mod past;
mod periods;
mod schedule;
mod shift;
mod task;
mod technician;
mod travel;
mod units;

pub(crate) use contact::{has_word, is_address, phone};
pub use currency::Currency;
pub(crate) use currency::grouped;
#[cfg(feature = "sheets")]
pub(crate) use day::ABSENCE;
pub(crate) use day::Weights;
pub use day::{Continuity, Day, Precedence};
pub use distance::DistanceUnit;
pub use duty::{DutyTotal, DutyTotals};
pub use index::{LocationIndex, ShiftIndex, TaskIndex, TechnicianIndex};
pub(crate) use past::{Demand, Past, Progress, Term, Tie};
pub use periods::{Period, Periods};
pub use schedule::Schedule;
pub(crate) use schedule::{ScheduledRoute, ScheduledVisit};
pub use shift::Shift;
pub use task::{Actual, Deadline, Fixing, Task};
pub use technician::{Break, Overtime, Technician};
pub(crate) use travel::{EARTH_RADIUS_METRES, Matrices, Profile, ProfileIndex, Travel};
pub use travel::{Leg, Location, Position, Precision};
pub use units::{Duration, Metres, Time};
