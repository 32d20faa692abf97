//! What Solomon's text and VRPLIB both describe: a depot, equal vehicles, and customers on a plane.

use super::lines::Words;
use super::plain::{self, MINUTES, minutes};
use crate::format::encoding::decode;
use crate::format::errors::Source;
use crate::format::{InputErrors, ReadDay, limits};
use crate::model::{Day, Duration, Location, LocationIndex, Period, Periods, Position, Task, Technician, Time};

/// The most nodes in a file. Their matrix is far larger than the file: 290 MB at this limit.
pub(super) const NODES: usize = 6_001;
const MEGABYTES: usize = 4;

pub(super) struct Benchmark {
    pub(super) name: Option<String>,
    pub(super) vehicles: usize,
    pub(super) capacity: Option<u64>,
    /// A position in `stops`.
    pub(super) depot: usize,
    pub(super) stops: Vec<Site>,
}

/// The depot or a customer.
pub(super) struct Site {
    pub(super) id: String,
    pub(super) point: [f64; 2],
    pub(super) demand: u64,
    /// When service may start; for the depot, the vehicles' hours.
    pub(super) window: Period,
    pub(super) service: Duration,
    /// Without one, the customer must be served.
    pub(super) prize: Option<f64>,
}

pub(super) fn read(
    bytes: &[u8],
    parse: for<'a> fn(&'a Source<'a>) -> Option<Benchmark>,
) -> Result<ReadDay, InputErrors> {
    if bytes.len() > MEGABYTES << 20 {
        return Err(InputErrors::one(format!("it is past the limit of {MEGABYTES} MB. Keep at most {NODES} nodes.")));
    }
    // Only a name or a comment can hold more than ASCII, and neither is worth refusing the file for.
    let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes));
    let source = Source::new(&text);
    source.finish(parse(&source)).map(|benchmark| plain::finished(benchmark.into_day()))
}

pub(super) fn point(x: Words<'_>, y: Words<'_>) -> Option<[f64; 2]> {
    x.number("x", limits::PLANE_KM).zip(y.number("y", limits::PLANE_KM)).map(Into::into)
}

pub(super) fn duration(words: Words<'_>, what: &str) -> Option<Duration> {
    words.number(what, 0.0..=MINUTES).map(minutes)
}

pub(super) fn window(ready: Words<'_>, due: Words<'_>) -> Option<Period> {
    match duration(ready, "the ready time").zip(duration(due, "the due time"))? {
        (from, to) if from <= to => Some(Period { from: Time(from.0), to: Time(to.0) }),
        _ => due.refuse("the due time", format_args!("before the ready time, {}. Swap the two.", ready.quoted())),
    }
}

pub(super) fn vehicles(words: Words<'_>) -> Option<usize> {
    words.whole("the number of vehicles", 0..=limits::TECHNICIANS as u64).map(|count| count as usize)
}

impl Benchmark {
    fn into_day(self) -> Day {
        let Self { name, vehicles, capacity, depot, stops } = self;
        let locations = stops.iter().map(|Site { id, point: [x, y], .. }| Location {
            id: id.clone(),
            position: Some(Position::Plane { x: *x, y: *y }),
            ..Location::default()
        });
        let crew = (0..vehicles).map(|number| Technician {
            capacity,
            ..plain::technician(format!("v{number}"), Some(LocationIndex(depot)), stops[depot].window)
        });
        let tasks = stops.iter().enumerate().filter(|&(at, _)| at != depot).map(|(at, stop)| Task {
            start_windows: Some(Periods::merged(vec![stop.window])),
            load: stop.demand,
            value: stop.prize.unwrap_or(0.0),
            required: stop.prize.is_none(),
            ..plain::task(stop.id.clone(), LocationIndex(at), stop.service)
        });
        let mut durations = Vec::with_capacity(stops.len() * stops.len());
        for from in &stops {
            durations.extend(stops.iter().map(|to| Some(seconds(from.point, to.point))));
        }
        Day { name, ..plain::day(locations.collect(), plain::by_car(durations), crew.collect(), tasks.collect()) }
    }
}

/// The benchmarks' travel: the straight line in minutes, rounded down to one decimal.
fn seconds([x, y]: [f64; 2], [other_x, other_y]: [f64; 2]) -> u32 {
    // Unlike `hypot`, a square root is exact wherever the distance is whole.
    6 * (10.0 * ((x - other_x).powi(2) + (y - other_y).powi(2)).sqrt()) as u32
}
