//! Solomon's text: a name, the fleet under VEHICLE, and a row for each node under CUSTOMER, the depot first.

use std::collections::HashSet;

use super::benchmark::{self, Benchmark, Distances, NODES, Site, Vehicle};
use super::lines::{Words, lacks, lines};
use crate::format::errors::Source;
use crate::format::limits;

pub(super) fn read<'a>(source: &'a Source<'a>) -> Option<Benchmark> {
    let mut lines = lines(source);
    let mut until = |heading: &str| -> Vec<Words<'_>> {
        lines.by_ref().take_while(|line| !line.text.eq_ignore_ascii_case(heading)).take(NODES).collect()
    };
    let name = until("VEHICLE").first().map(|line| line.text.to_owned());
    let fleet = match until("CUSTOMER").into_iter().filter(|line| line.is_numeric()).collect::<Vec<_>>()[..] {
        [] => lacks(source, "the number and capacity of the vehicles are missing. Add them under VEHICLE."),
        [line] => fleet(line),
        [_, second, ..] => second.refuse("a second fleet", "but all vehicles must be alike. Keep one row."),
    };

    let (mut stops, mut ids) = (Vec::new(), HashSet::new());
    for line in lines.skip_while(|line| !line.is_numeric()) {
        if stops.len() == NODES {
            return line.report(format_args!("there are more nodes than the limit of {NODES}. Remove some."));
        }
        stops.extend(stop(line, &mut ids));
    }
    if stops.is_empty() && source.error_count() == 0 {
        return lacks(source, "the depot is missing. Add its row under CUSTOMER.");
    }
    Some(Benchmark {
        name,
        fleet: fleet?,
        depots: vec![0],
        sites: stops,
        distances: Distances::Euclidean,
        warnings: Vec::new(),
    })
}

fn fleet(line: Words<'_>) -> Option<Vec<Vehicle>> {
    let [number, capacity] = line.row(["number", "capacity"])?;
    let (count, capacity) = benchmark::vehicles(number).zip(capacity.whole("the capacity", limits::COUNT))?;
    Some(vec![Vehicle { capacity: Some(capacity), ..Vehicle::default() }; count])
}

fn stop(line: Words<'_>, ids: &mut HashSet<u64>) -> Option<Site> {
    let [number, x, y, demand, ready, due, service] =
        line.row(["customer", "x", "y", "demand", "ready time", "due time", "service time"])?;
    let id = number.whole("the customer", limits::COUNT).and_then(|id| match ids.insert(id) {
        true => Some(id.to_string()),
        false => number.refuse("the customer", "as in an earlier row. Give each its own number."),
    });
    let (point, demand) = (benchmark::point(x, y), demand.whole("the demand", limits::COUNT));
    let (window, service) = (benchmark::window(ready, due), benchmark::time(service, "the service time"));
    Some(Site { id: id?, point: Some(point?), demand: demand?, window: Some(window?), service: service?, prize: None })
}
