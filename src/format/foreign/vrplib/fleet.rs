//! The depots and vehicles of VRPLIB, with the keys that PyVRP adds for vehicles that differ.

use super::file::{File, Numbered};
use crate::format::foreign::benchmark::{self, Vehicle};
use crate::format::foreign::lines::Words;
use crate::format::limits;

pub(super) const ALLOWED: &str = "VEHICLES_ALLOWED_CLIENTS_SECTION";
const DEPOTS: &str = "VEHICLES_DEPOT_SECTION";
/// The sections with a row for each vehicle.
#[rustfmt::skip]
const SECTIONS: &[&str] = &[
    DEPOTS, ALLOWED, "CAPACITY_SECTION", "VEHICLES_MAX_DURATION_SECTION", "VEHICLES_MAX_DISTANCE_SECTION",
    "VEHICLES_FIXED_COST_SECTION",
];

/// The first node, unless the file lists others.
pub(super) fn depots(file: &File<'_>, nodes: Numbered) -> Option<Vec<usize>> {
    let mut depots = Vec::new();
    for number in file.rows("DEPOT_SECTION").flat_map(Words::words).filter(|number| number.text != "-1") {
        let depot = nodes.position(number)?;
        if depots.contains(&depot) {
            return number.refuse("the depot", "which DEPOT_SECTION lists twice. Keep one.");
        }
        depots.push(depot);
    }
    Some(if depots.is_empty() { vec![0] } else { depots })
}

pub(super) fn read(
    file: &File<'_>,
    nodes: Numbered,
    depots: &[usize],
    warnings: &mut Vec<String>,
) -> Option<Vec<Vehicle>> {
    let stated = match file.value("VEHICLES") {
        Some(words) => Some(benchmark::vehicles(words)?),
        None => SECTIONS.iter().map(|key| file.rows(key).take(limits::TECHNICIANS).count()).find(|&rows| rows > 0),
    };
    // A fleet of no stated size has a vehicle for each customer at each depot.
    let unlimited = ((nodes.count - depots.len()) * depots.len()).min(limits::TECHNICIANS);
    let vehicles = Numbered::vehicles(stated.unwrap_or(unlimited));

    let amounts = |key, column| file.each(key, vehicles, column, |words, what| words.number(what, limits::AMOUNT));
    let capacities = file.each("CAPACITY", vehicles, "capacity", |words, what| words.whole(what, limits::COUNT));
    let durations = amounts("VEHICLES_MAX_DURATION", "longest duration");
    let distances = amounts("VEHICLES_MAX_DISTANCE", "longest distance");
    let fixed_costs = amounts("VEHICLES_FIXED_COST", "fixed cost");
    let duration_of_all = file.value("DISTANCE").and_then(|words| match durations {
        Some(_) => words.refuse("DISTANCE", "but VEHICLES_MAX_DURATION limits the same. Keep one."),
        None => words.number("DISTANCE", limits::AMOUNT),
    });
    let homes = file.table(DEPOTS, vehicles, ["vehicle", "depot"], |[_, depot]| match nodes.position(depot)? {
        home if depots.contains(&home) => Some(home),
        _ => depot.refuse("the depot", "which is not in DEPOT_SECTION. Add it there."),
    });
    let mut allowed = allowed_clients(file, nodes, vehicles).map(Vec::into_iter);

    if duration_of_all.is_some() {
        let warning = "DISTANCE is taken as a route's longest duration, in which service and any waiting count. \
                       To limit only the driving, name it VEHICLES_MAX_DISTANCE.";
        warnings.push(warning.to_owned());
    }
    if depots.len() > 1 && homes.is_none() && stated.is_some() {
        warnings.push(format!("there is no {DEPOTS}, so the vehicles are dealt out to the depots in turn."));
    }
    let vehicle = |at: usize| Vehicle {
        depot: homes.as_ref().map_or(depots[at % depots.len()], |homes| homes[at]),
        capacity: capacities.as_ref().map(|capacities| capacities[at]),
        max_duration: durations.as_ref().map(|durations| durations[at]).or(duration_of_all),
        max_distance: distances.as_ref().map(|distances| distances[at]),
        fixed_cost: fixed_costs.as_ref().map_or(0.0, |costs| costs[at]),
        allowed: allowed.as_mut().and_then(Iterator::next),
    };
    Some((0..vehicles.count).map(vehicle).collect())
}

fn allowed_clients(file: &File<'_>, nodes: Numbered, vehicles: Numbered) -> Option<Vec<Vec<bool>>> {
    if nodes.count * vehicles.count > limits::LISTED_PAIRS {
        let most = limits::LISTED_PAIRS;
        let message = format_args!("with {ALLOWED}, nodes times vehicles may come to {most}. Keep fewer of either.");
        return file.value(ALLOWED)?.report(message);
    }
    file.section(ALLOWED, vehicles, |row| {
        let mut allowed = vec![false; nodes.count];
        for client in row.words().skip(1) {
            allowed[nodes.position(client)?] = true;
        }
        Some(allowed)
    })
}
