//! Made-up maps and days on them, in metres east and north of a point on the equator.

use fieldday::geo::{GeoError, Measured, Roads};
use fieldday::{Day, read_day, write_day};
use serde_json::{Value, json};

use super::pbf;

pub(crate) type Spot = (i32, i32);

pub(crate) const METRES_PER_DEGREE: f64 = 111_195.08;

/// Ways meet where they have a spot in common.
#[derive(Default)]
pub(crate) struct Map {
    pub(crate) nodes: Vec<pbf::Node>,
    pub(crate) ways: Vec<pbf::Way>,
    pub(crate) relations: Vec<pbf::Relation>,
}

impl Map {
    pub(crate) fn way(mut self, tags: &str, spots: &[Spot]) -> Self {
        let ids = spots.iter().map(|&spot| self.node_at(spot).0).collect();
        self.ways.push((ids, tags.to_owned()));
        self
    }

    pub(crate) fn node(mut self, tags: &str, spot: Spot) -> Self {
        self.node_at(spot).2 = tags.to_owned();
        self
    }

    /// Its members are the nodes at some spots, and the ways that begin at others.
    pub(crate) fn relation(mut self, tags: &str, nodes: &[Spot], ways: &[Spot]) -> Self {
        let mut members: Vec<_> = nodes.iter().map(|&spot| (false, self.node_at(spot).0)).collect();
        for &spot in ways {
            let first = self.node_at(spot).0;
            members.push((true, 1 + self.ways.iter().position(|way| way.0[0] == first).unwrap() as i64));
        }
        self.relations.push((members, tags.to_owned()));
        self
    }

    fn node_at(&mut self, (east, north): Spot) -> &mut pbf::Node {
        let position = [north, east].map(|metres| (f64::from(metres) / METRES_PER_DEGREE * 1e7).round() as i64);
        let index = self.nodes.iter().position(|node| node.1 == position).unwrap_or_else(|| {
            self.nodes.push((self.nodes.len() as i64 + 1, position, String::new()));
            self.nodes.len() - 1
        });
        &mut self.nodes[index]
    }

    pub(crate) fn extract(&self, is_deflated: bool) -> Vec<u8> {
        self.with(pbf::nodes(&self.nodes, is_deflated), pbf::ways(&self.ways, is_deflated))
    }

    /// Such an extract has no node without tags.
    pub(crate) fn extract_with_locations_on_ways(&self) -> Vec<u8> {
        let tagged: Vec<_> = self.nodes.iter().filter(|node| !node.2.is_empty()).cloned().collect();
        self.with(pbf::nodes(&tagged, true), pbf::ways_from(1, &self.ways, &self.nodes, true))
    }

    fn with(&self, nodes: Vec<u8>, ways: Vec<u8>) -> Vec<u8> {
        let relations = if self.relations.is_empty() { Vec::new() } else { pbf::relations(&self.relations, false) };
        [pbf::header("DenseNodes"), nodes, ways, relations].concat()
    }

    pub(crate) fn measure(&self, profile: &str, sites: &[Spot]) -> Measured {
        measure(&self.extract(true), &day(&[profile], sites)).unwrap().0
    }
}

/// Two banks of a river, 200 m apart, with a bridge 2 km to the north and a footbridge at the origin.
pub(crate) fn river_town() -> Map {
    Map::default()
        .way("highway=residential", &[(0, -500), (0, 0), (0, 1000), (0, 2000)])
        .way("highway=residential", &[(200, -500), (200, 0), (200, 1000), (200, 2000)])
        .way("highway=primary bridge=yes", &[(-800, 2000), (0, 2000), (200, 2000), (1000, 2000)])
        .way("highway=footway bridge=yes", &[(0, 0), (200, 0)])
}

/// A technician for each profile, and a task at each site.
pub(crate) fn day_file(profiles: &[&str], sites: &[Spot]) -> Value {
    let degrees = |metres: i32| f64::from(metres) / METRES_PER_DEGREE;
    let location =
        |(site, &(east, north))| json!({"id": format!("s{site}"), "lat": degrees(north), "lon": degrees(east)});
    let technician = |&name: &&str| json!({"id": name, "profile": name, "start": "s0", "hours": [["08:00", "17:00"]]});
    let task = |site| json!({"id": format!("t{site}"), "location": format!("s{site}"), "duration": "10m"});
    json!({
        "format": "fieldday/1",
        "travel": profiles.iter().map(|&name| (name.to_owned(), json!({}))).collect::<serde_json::Map<_, _>>(),
        "locations": sites.iter().enumerate().map(location).collect::<Value>(),
        "technicians": profiles.iter().map(technician).collect::<Value>(),
        "tasks": (0..sites.len()).map(task).collect::<Value>(),
    })
}

pub(crate) fn day(profiles: &[&str], sites: &[Spot]) -> Day {
    read_day(day_file(profiles, sites).to_string().as_bytes()).unwrap().day
}

pub(crate) fn measure(extract: &[u8], day: &Day) -> Result<(Measured, Roads), GeoError> {
    Roads::read(extract, extract.len() as u64, day, &mut |_| {})?.measure(day, &mut |_| {})
}

/// `durations` or `distances`, as the day's file has them.
pub(crate) fn matrix(day: &Day, profile: &str, which: &str) -> Vec<Vec<Option<u32>>> {
    let mut file: Value = serde_json::from_str(&write_day(day)).unwrap();
    serde_json::from_value(file["travel"][profile][which].take()).unwrap()
}
