//! VRPLIB with time windows, and with or without prizes: lines of `KEY : value`, then sections with a row a node.

use std::collections::HashMap;

use super::benchmark::{self, Benchmark, NODES, Site};
use super::lines::{Words, has_enough, lacks, lines};
use crate::format::errors::Source;
use crate::format::limits;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "EDGE_WEIGHT_TYPE", "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION",
    "PRIZE_SECTION", "DEPOT_SECTION",
];
const TYPES: &[&str] = &["VRPTW", "CVRPTW", "PCVRPTW", "PC-VRPTW", "CVRP", "VRP"];

/// A key's value, and the rows of numbers under it.
struct Part<'a> {
    value: Words<'a>,
    rows: Vec<Words<'a>>,
}

struct File<'a> {
    source: &'a Source<'a>,
    parts: HashMap<String, Part<'a>>,
}

pub(super) fn read<'a>(source: &'a Source<'a>) -> Option<Benchmark> {
    let file = File::split(source);
    file.expect("TYPE", TYPES);
    file.expect("EDGE_WEIGHT_TYPE", &["EUC_2D"]);
    let size = file.needed("DIMENSION")?.value.whole("DIMENSION", 1..=NODES as u64)? as usize;
    let vehicles = file.value("VEHICLES").and_then(benchmark::vehicles);
    let capacity = file.value("CAPACITY").and_then(|words| words.whole("CAPACITY", limits::COUNT));
    let service = file.value("SERVICE_TIME").and_then(|words| benchmark::duration(words, "SERVICE_TIME"));
    let depot = file.depot(size);

    let points = file.section("NODE_COORD_SECTION", size, ["node", "x", "y"], |[_, x, y]| benchmark::point(x, y));
    let windows = file.section("TIME_WINDOW_SECTION", size, ["node", "ready time", "due time"], |[_, ready, due]| {
        benchmark::window(ready, due)
    });
    let demands = file
        .section("DEMAND_SECTION", size, ["node", "demand"], |[_, demand]| demand.whole("the demand", limits::COUNT));
    let services = file.section("SERVICE_TIME_SECTION", size, ["node", "service time"], |[_, service]| {
        benchmark::duration(service, "the service time")
    });
    let prizes =
        file.section("PRIZE_SECTION", size, ["node", "prize"], |[_, prize]| prize.number("the prize", limits::AMOUNT));
    if let (Some(words), Some(_)) = (file.value("SERVICE_TIME"), &services) {
        words.refuse::<()>("SERVICE_TIME", "but there is a SERVICE_TIME_SECTION too. Keep one.");
    }
    file.needed("NODE_COORD_SECTION").and(file.needed("TIME_WINDOW_SECTION"))?;

    let stops = points?.into_iter().zip(windows?).enumerate().map(|(at, (point, window))| Site {
        id: at.to_string(),
        point,
        demand: demands.as_ref().map_or(0, |demands| demands[at]),
        window,
        service: services.as_ref().map(|services| services[at]).or(service).unwrap_or_default(),
        prize: prizes.as_ref().map(|prizes| prizes[at]),
    });
    Some(Benchmark {
        name: file.value("NAME").map(|name| name.text.to_owned()),
        // A fleet of no stated size has a vehicle for each customer.
        vehicles: vehicles.unwrap_or((size - 1).min(limits::TECHNICIANS)),
        capacity,
        depot: depot?,
        stops: stops.collect(),
    })
}

impl<'a> File<'a> {
    fn split(source: &'a Source<'a>) -> Self {
        let mut parts: HashMap<String, Part<'a>> = HashMap::new();
        let mut key = String::new();
        for line in lines(source).take_while(|line| line.text != "EOF").filter(|line| !line.text.starts_with('#')) {
            if line.is_numeric() {
                match parts.get_mut(&key) {
                    // One row too many is enough to show that there are too many.
                    Some(part) if key.ends_with("_SECTION") => {
                        part.rows.extend((part.rows.len() <= NODES).then_some(line))
                    }
                    None if !key.is_empty() => {}
                    _ => _ = line.refuse::<()>("the row", "but stands in no section. Name its section above it."),
                }
                continue;
            }
            let (written, value) = line.key_and_value();
            key = written.quoted().to_ascii_uppercase();
            if !KEYS.contains(&&*key) {
                written.report::<()>(format_args!("{key:?} cannot be modelled. The keys are: {}.", KEYS.join(", ")));
            } else if parts.insert(key.clone(), Part { value, rows: Vec::new() }).is_some() && key != "COMMENT" {
                written.report::<()>(format_args!("{key} is given twice. Keep one."));
            }
        }
        Self { source, parts }
    }

    fn value(&self, key: &str) -> Option<Words<'a>> {
        self.parts.get(key).map(|part| part.value)
    }

    fn needed(&self, key: &str) -> Option<&Part<'a>> {
        self.parts.get(key).or_else(|| lacks(self.source, format_args!("{key} is missing. Add it.")))
    }

    /// Refuses a value of the key that is none of the `known`.
    fn expect(&self, key: &str, known: &[&str]) {
        if let Some(words) = self.value(key).filter(|words| !known.contains(&&*words.text.to_ascii_uppercase())) {
            words.refuse::<()>(key, format_args!("which cannot be modelled. It may be: {}.", known.join(", ")));
        }
    }

    fn depot(&self, size: usize) -> Option<usize> {
        let rows = self.parts.get("DEPOT_SECTION").into_iter().flat_map(|part| &part.rows);
        match rows.filter(|row| row.text != "-1").collect::<Vec<_>>()[..] {
            [] => Some(0),
            [depot] => node(*depot, size),
            [_, second, ..] => second.refuse("a second depot", "which cannot be modelled. Keep one in DEPOT_SECTION."),
        }
    }

    /// What a section says of each node, if it is there and sound.
    fn section<T, const N: usize>(
        &self,
        key: &str,
        size: usize,
        columns: [&str; N],
        read: impl Fn([Words<'a>; N]) -> Option<T>,
    ) -> Option<Vec<T>> {
        let Part { value, rows } = self.parts.get(key)?;
        if rows.len() != size {
            let many = if rows.len() < size { "fewer" } else { "more" };
            return value.report(format_args!("{key} has {many} rows than DIMENSION, {size}. Give one for each node."));
        }
        let mut values: Vec<Option<T>> = (0..size).map(|_| None).collect();
        for words in rows.iter().take_while(|_| !has_enough(self.source)).filter_map(|row| row.row(columns)) {
            if let Some((at, value)) = node(words[0], size).zip(read(words))
                && values[at].replace(value).is_some()
            {
                words[0].refuse::<()>("the node", format_args!("as in an earlier row of {key}. Give each one row."));
            }
        }
        values.into_iter().collect()
    }
}

/// The file counts its nodes from 1, and the day from 0.
fn node(words: Words<'_>, size: usize) -> Option<usize> {
    words.whole("the node", 1..=size as u64).map(|number| number as usize - 1)
}
