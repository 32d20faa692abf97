//! The benchmarks' travel, whose distance is also its time and its cost.

use super::{Benchmark, Unit};

pub(in crate::format::foreign) enum Distances {
    /// The straight line between the sites' points.
    Euclidean,
    /// From each site to each, row by row.
    Explicit(Vec<f64>),
}

/// How a straight line is rounded. Files do not say, so this follows the published results of each kind.
#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    NearestUnit,
    DownToTenth,
    DownToSecond,
}

impl Rounding {
    fn of(benchmark: &Benchmark) -> Self {
        if benchmark.fleet.iter().any(|vehicle| vehicle.max_duration.is_some()) {
            Self::DownToSecond
        } else if benchmark.has_windows() {
            Self::DownToTenth
        } else if points(benchmark).flatten().all(|coordinate| coordinate.fract() == 0.0) {
            Self::NearestUnit
        } else {
            Self::DownToSecond
        }
    }
}

fn points(benchmark: &Benchmark) -> impl Iterator<Item = [f64; 2]> {
    benchmark.sites.iter().filter_map(|site| site.point)
}

fn straight([x, y]: [f64; 2], [other_x, other_y]: [f64; 2]) -> f64 {
    // Unlike `hypot`, a square root is exact wherever the distance is whole.
    ((x - other_x).powi(2) + (y - other_y).powi(2)).sqrt()
}

/// Whether every distance is a whole number of units.
pub(super) fn is_whole(benchmark: &Benchmark) -> bool {
    match &benchmark.distances {
        Distances::Euclidean => Rounding::of(benchmark) == Rounding::NearestUnit,
        Distances::Explicit(entries) => entries.iter().all(|entry| entry.fract() == 0.0),
    }
}

/// No distance is longer than this.
pub(super) fn longest(benchmark: &Benchmark) -> f64 {
    match &benchmark.distances {
        Distances::Euclidean => {
            let corner = |pick: fn(f64, f64) -> f64| {
                points(benchmark).reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])]).unwrap_or_default()
            };
            straight(corner(f64::min), corner(f64::max)).ceil()
        }
        Distances::Explicit(entries) => entries.iter().copied().fold(0.0, f64::max).ceil(),
    }
}

/// The seconds from each site to each, row by row.
pub(super) fn durations(benchmark: &Benchmark, unit: Unit, warnings: &mut Vec<String>) -> Vec<Option<u32>> {
    let (seconds, rounding) = (unit.seconds(), Rounding::of(benchmark));
    let mut warn = |what: &str| {
        let precision = if seconds == 1.0 { "a whole unit".to_owned() } else { format!("1/{seconds} of a unit") };
        warnings.push(format!(
            "{what} to the second, which is {precision}. A route may cost a little more in the file's own terms, \
             and pass a limit or a window by as much."
        ));
    };
    if let Distances::Explicit(entries) = &benchmark.distances {
        if entries.iter().map(|entry| entry * seconds).any(|exact| (exact - exact.round()).abs() > 1e-6) {
            warn("the matrix is rounded");
        }
        return entries.iter().map(|entry| Some((entry * seconds).round() as u32)).collect();
    }
    if rounding == Rounding::DownToSecond || rounding == Rounding::DownToTenth && seconds % 10.0 != 0.0 {
        warn("straight lines are rounded down");
    }
    let rounded = |distance: f64| match rounding {
        Rounding::NearestUnit => distance.round() * seconds,
        Rounding::DownToTenth => (10.0 * distance).floor() * seconds / 10.0,
        Rounding::DownToSecond => distance * seconds,
    };
    let mut durations = Vec::with_capacity(benchmark.sites.len().pow(2));
    for from in points(benchmark) {
        durations.extend(points(benchmark).map(|to| Some(rounded(straight(from, to)) as u32)));
    }
    durations
}
