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

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    static VARS: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    if cfg!(target_arch = "wasm32") {
        return default;
    }
    let vars = VARS.get_or_init(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("X_")?.to_owned(), v.parse().ok()?))).collect()
    });
    vars.iter().find(|v| v.0 == name).map_or(default, |v| v.1)
}
#[doc(hidden)]
pub fn now() -> f64 {
    std::thread::yield_now();
    std::fs::read_to_string("/proc/thread-self/schedstat")
        .map_or(0.0, |s| s.split(' ').next().unwrap().parse::<f64>().unwrap() * 1e-9)
}
