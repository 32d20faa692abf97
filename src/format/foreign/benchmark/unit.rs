//! How long a unit of a benchmark is. It is a minute, unless the day would then pass the 14 days that it may span.

use super::{Benchmark, travel};
use crate::format::foreign::plain::{self, MINUTES};
use crate::format::limits;
use crate::model::{Duration, Period, Time};

/// A whole number of seconds.
#[derive(Clone, Copy)]
pub(super) struct Unit(f64);

impl Unit {
    /// The unit, and a time by which every route can be over.
    pub(super) fn and_horizon(benchmark: &Benchmark, warnings: &mut Vec<String>) -> (Self, Time) {
        let latest = Time::TWO_WEEKS.0 as f64;
        let last_time = benchmark.sites.iter().filter_map(|site| Some(site.window?[1].max(site.service)));
        let horizon = last_time.reduce(f64::max).unwrap_or_else(|| longest_route(benchmark));
        let unit = match horizon <= MINUTES {
            true => Self(60.0),
            false if travel::is_whole(benchmark) => Self(1.0),
            false => Self((latest / horizon).floor().max(1.0)),
        };
        if horizon > MINUTES {
            warnings.push(format!(
                "a unit of the file is taken as {}, not as a minute, so that a route fits in the 14 days that a day \
                 may span. The objective is still in the file's units.",
                unit.duration(1.0)
            ));
        }
        if horizon > latest {
            warnings.push(format!("a route may take at most {latest} units, although the file sets no such limit."));
        }
        (unit, plain::whole_days(Time(0) + unit.duration(horizon)))
    }

    pub(super) fn seconds(self) -> f64 {
        self.0
    }

    /// How many make a minute.
    pub(super) fn per_minute(self) -> f64 {
        60.0 / self.0
    }

    pub(super) fn duration(self, units: f64) -> Duration {
        Duration(((units * self.0).round_ties_even() as i64).min(limits::SECONDS))
    }

    pub(super) fn period(self, window: [f64; 2]) -> Period {
        let [from, to] = window.map(|units| Time(0) + self.duration(units));
        Period { from, to }
    }
}

/// No route of a file without windows takes more units than this.
fn longest_route(benchmark: &Benchmark) -> f64 {
    let mut demands: Vec<u64> = benchmark.customers().map(|(_, site)| site.demand).collect();
    demands.sort_unstable();
    let capacity = benchmark.fleet.iter().map(|vehicle| vehicle.capacity.unwrap_or(u64::MAX)).max().unwrap_or(0);
    let stops = demands.iter().scan(capacity, |room, &demand| room.checked_sub(demand).map(|left| *room = left));
    let stops = stops.count() as f64;
    let service = benchmark.customers().map(|(_, site)| site.service.ceil()).fold(0.0, f64::max);
    let unlimited = (stops + 1.0) * travel::longest(benchmark) + stops * service;
    benchmark.fleet.iter().map(|vehicle| unlimited.min(vehicle.max_duration.unwrap_or(unlimited))).fold(0.0, f64::max)
}
