//! What Solomon's text and VRPLIB both describe: depots, vehicles and customers, in units of the file's own.

mod travel;
mod unit;

use super::lines::Words;
use super::plain::{self, minutes};
use crate::format::encoding::decode;
use crate::format::errors::Source;
use crate::format::{InputErrors, ReadDay, limits};
use crate::model::{Day, Location, LocationIndex, Period, Periods, Position, Task, Technician, TechnicianIndex, Time};
pub(super) use travel::Distances;
use unit::Unit;

/// The most nodes in a file. Their matrix is far larger than the file: 290 MB at this limit.
pub(super) const NODES: usize = 6_001;
const MEGABYTES: usize = 32;

pub(super) struct Benchmark {
    pub(super) name: Option<String>,
    pub(super) fleet: Vec<Vehicle>,
    /// Positions in `sites`.
    pub(super) depots: Vec<usize>,
    pub(super) sites: Vec<Site>,
    pub(super) distances: Distances,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct Vehicle {
    /// A position in `sites`.
    pub(super) depot: usize,
    pub(super) capacity: Option<u64>,
    /// From leaving the depot, which may be after it opens, to getting back.
    pub(super) max_duration: Option<f64>,
    pub(super) max_distance: Option<f64>,
    pub(super) fixed_cost: f64,
    /// Entry `i` says whether it may serve site `i`. Without the list it may serve all.
    pub(super) allowed: Option<Vec<bool>>,
}

/// A depot or a customer.
pub(super) struct Site {
    pub(super) id: String,
    pub(super) point: Option<[f64; 2]>,
    pub(super) demand: u64,
    /// When service may start; for a depot, its vehicles' hours. Either all sites have one or none has.
    pub(super) window: Option<[f64; 2]>,
    pub(super) service: f64,
    /// Without one, the customer must be served.
    pub(super) prize: Option<f64>,
}

pub(super) fn read(
    bytes: &[u8],
    parse: for<'a> fn(&'a Source<'a>) -> Option<Benchmark>,
) -> Result<ReadDay, InputErrors> {
    if bytes.len() > MEGABYTES << 20 {
        return Err(InputErrors::one(format!("it is past the limit of {MEGABYTES} MB. Keep fewer nodes.")));
    }
    // Only a name or a comment can hold more than ASCII, and neither is worth refusing the file for.
    let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes));
    let source = Source::new(&text);
    source.finish(parse(&source)).map(Benchmark::into_day)
}

pub(super) fn point(x: Words<'_>, y: Words<'_>) -> Option<[f64; 2]> {
    x.number("x", limits::PLANE_KM).zip(y.number("y", limits::PLANE_KM)).map(Into::into)
}

/// A time or a duration, which must fit in a day if a unit is a second.
pub(super) fn time(words: Words<'_>, what: &str) -> Option<f64> {
    words.number(what, 0.0..=Time::TWO_WEEKS.0 as f64)
}

pub(super) fn window(ready: Words<'_>, due: Words<'_>) -> Option<[f64; 2]> {
    match time(ready, "the ready time").zip(time(due, "the due time"))? {
        (from, to) if minutes(from) <= minutes(to) => Some([from.min(to), to]),
        _ => due.refuse("the due time", format_args!("before the ready time, {}. Swap the two.", ready.quoted())),
    }
}

pub(super) fn vehicles(words: Words<'_>) -> Option<usize> {
    words.whole("the number of vehicles", 0..=limits::TECHNICIANS as u64).map(|count| count as usize)
}

impl Benchmark {
    fn has_windows(&self) -> bool {
        self.sites.iter().any(|site| site.window.is_some())
    }

    /// Each with its position in `sites`.
    fn customers(&self) -> impl Iterator<Item = (usize, &Site)> {
        self.sites.iter().enumerate().filter(|(at, _)| !self.depots.contains(at))
    }

    fn into_day(mut self) -> ReadDay {
        let mut warnings = std::mem::take(&mut self.warnings);
        let (unit, horizon) = Unit::and_horizon(&self, &mut warnings);
        let locations = self.sites.iter().map(|site| Location {
            id: site.id.clone(),
            position: site.point.map(|[x, y]| Position::Plane { x, y }),
            ..Location::default()
        });
        let crew = self.fleet.iter().enumerate().map(|(number, vehicle)| self.technician(number, vehicle, unit));
        let tasks = self.customers().map(|(at, site)| self.task(at, site, unit));
        let travel = plain::by_car(travel::durations(&self, unit, &mut warnings));
        let mut day = plain::day(locations.collect(), travel, crew.collect(), tasks.collect());
        day.weights.travel = unit.per_minute();

        let has_windows = self.has_windows();
        let mut read = plain::finished(Day { name: self.name, ..day });
        read.warnings.splice(..0, warnings);
        // These hours come last, since they only stand for "any time" and deserve no warning of a long shift.
        if !has_windows {
            let hours = Periods::merged(vec![Period { from: Time(0), to: horizon }]);
            read.day.technicians.iter_mut().for_each(|who| who.hours = hours.clone());
        }
        read
    }

    fn technician(&self, number: usize, vehicle: &Vehicle, unit: Unit) -> Technician {
        let hours = unit.period(self.sites[vehicle.depot].window.unwrap_or_default());
        Technician {
            capacity: vehicle.capacity,
            max_duty: vehicle.max_duration.map(|most| unit.duration(most)),
            max_driving: vehicle.max_distance.map(|most| unit.duration(most)),
            fixed_cost: vehicle.fixed_cost,
            ..plain::technician(format!("v{number}"), Some(LocationIndex(vehicle.depot)), hours)
        }
    }

    fn task(&self, at: usize, site: &Site, unit: Unit) -> Task {
        let is_banned = |&who: &usize| self.fleet[who].allowed.as_ref().is_some_and(|allowed| !allowed[at]);
        Task {
            start_windows: site.window.map(|window| Periods::merged(vec![unit.period(window)])),
            load: site.demand,
            value: site.prize.unwrap_or(0.0),
            required: site.prize.is_none(),
            banned: (0..self.fleet.len()).filter(is_banned).map(TechnicianIndex).collect(),
            ..plain::task(site.id.clone(), LocationIndex(at), unit.duration(site.service))
        }
    }
}
