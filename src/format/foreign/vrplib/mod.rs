//! VRPLIB, as TSPLIB, CVRPLIB and PyVRP write it.

mod file;
mod fleet;
mod matrix;

use super::benchmark::{self, Benchmark, NODES, Site};
use crate::format::errors::Source;
use crate::format::limits;
use file::{File, Numbered};

#[rustfmt::skip]
const TYPES: &[&str] = &[
    "VRP", "CVRP", "ACVRP", "DCVRP", "HFVRP", "MDVRP", "SDVRP", "VRPTW", "CVRPTW", "PCVRPTW", "PC-VRPTW", "MDVRPTW",
    "SDVRPTW",
];

pub(super) fn read<'a>(source: &'a Source<'a>) -> Option<Benchmark> {
    let (file, mut warnings) = (File::split(source), Vec::new());
    let kind = file.one_of("TYPE", TYPES).unwrap_or_default();
    if kind.ends_with("TW") && file.value("TIME_WINDOW_SECTION").is_none() {
        warnings.push(format!("the TYPE is {kind}, but there is no TIME_WINDOW_SECTION. Is the file cut short?"));
    }
    // These letters stand for "site-dependent" in some collections, and for "split delivery" in others.
    if kind.starts_with("SD") && file.value(fleet::ALLOWED).is_none() {
        warnings.push(format!("the TYPE is {kind}, but no delivery is split: each customer gets one visit."));
    }
    let nodes = Numbered::nodes(file.needed("DIMENSION")?.whole("DIMENSION", 1..=NODES as u64)? as usize);
    let sites = sites(&file, nodes);
    let depots = fleet::depots(&file, nodes);
    let fleet = depots.as_ref().and_then(|depots| fleet::read(&file, nodes, depots, &mut warnings));
    let distances = matrix::distances(&file, nodes.count, &mut warnings);
    let name = file.value("NAME").map(|name| name.text.to_owned());
    Some(Benchmark { name, fleet: fleet?, depots: depots?, sites, distances: distances?, warnings })
}

fn sites(file: &File<'_>, nodes: Numbered) -> Vec<Site> {
    let points = |key| file.table(key, nodes, ["node", "x", "y"], |[_, x, y]| benchmark::point(x, y));
    let points = points("NODE_COORD_SECTION").or(points("DISPLAY_DATA_SECTION"));
    let windows = file.table("TIME_WINDOW_SECTION", nodes, ["node", "ready time", "due time"], |[_, ready, due]| {
        benchmark::window(ready, due)
    });
    let demands = file.each("DEMAND", nodes, "demand", |words, what| words.whole(what, limits::COUNT));
    let services = file.each("SERVICE_TIME", nodes, "service time", benchmark::time);
    let prizes = file.each("PRIZE", nodes, "prize", |words, what| words.number(what, limits::AMOUNT));
    let site = |at: usize| Site {
        id: at.to_string(),
        point: points.as_ref().map(|points| points[at]),
        demand: demands.as_ref().map_or(0, |demands| demands[at]),
        window: windows.as_ref().map(|windows| windows[at]),
        service: services.as_ref().map_or(0.0, |services| services[at]),
        prize: prizes.as_ref().map(|prizes| prizes[at]),
    };
    (0..nodes.count).map(site).collect()
}
