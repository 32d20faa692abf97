//! Extracts as files, and the copy of their roads that is kept.

use std::sync::Arc;

use fieldday::geo::{Mode, Roads, Stage, Tracer};
use fieldday::{Day, LocationIndex, read_day};
use serde_json::json;

use super::map::{Map, day, day_file, matrix, measure, river_town};
use super::pbf;

fn both_banks() -> Day {
    day(&["car", "foot"], &[(0, 0), (200, 0)])
}

fn refusal(extract: &[u8], day: &Day) -> String {
    measure(extract, day).unwrap_err().to_string()
}

#[test]
fn each_profile_gets_its_own_matrices_and_progress_is_told() {
    let (extract, day, mut told) = (river_town().extract(true), both_banks(), Vec::new());
    let roads = Roads::read(&extract[..], extract.len() as u64, &day, &mut |progress| told.push(progress)).unwrap();
    let (measured, _) = roads.measure(&day, &mut |progress| told.push(progress)).unwrap();
    assert_eq!(["car", "foot"].map(|name| matrix(&measured.day, name, "distances")[0][1]), [Some(4200), Some(200)]);
    let stages: Vec<_> = told.chunk_by(|one, next| one.stage == next.stage).collect();
    let ends: Vec<_> = stages.iter().map(|stage| (stage[0].stage, stage[stage.len() - 1].share)).collect();
    assert_eq!(ends, [(Stage::Reading, 1.0), (Stage::Measuring, 1.0)]);
    assert!(stages.iter().all(|stage| stage.is_sorted_by_key(|progress| progress.share)));
}

#[test]
fn nodes_may_be_in_any_order_and_some_may_be_missing() {
    let mut map = river_town();
    map.nodes.reverse();
    map.ways[0].0.insert(1, 999);
    assert_eq!(matrix(&map.measure("car", &[(0, 0), (200, 0)]).day, "car", "distances")[0][1], Some(4200));
}

#[test]
fn a_node_whose_place_overflows_does_no_harm() {
    let mut map = river_town();
    map.nodes.push((999, [i64::MAX / 7, i64::MIN / 7], String::new()));
    assert_eq!(matrix(&map.measure("car", &[(0, 0), (200, 0)]).day, "car", "distances")[0][1], Some(4200));
}

#[test]
fn what_cannot_be_used_is_refused_with_the_cause() {
    let (map, banks) = (river_town(), both_banks());
    let extract = map.extract(true);
    assert!(refusal(b"", &banks).contains("no OpenStreetMap extract"));
    assert!(refusal(b"<?xml version=\"1.0\"?><osm/>", &banks).contains("no OpenStreetMap extract"));
    assert!(refusal(&extract[..extract.len() - 9], &banks).contains("cannot be read past byte"));
    assert!(refusal(&pbf::header("HistoricalInformation"), &banks).contains("HistoricalInformation"));
    let unsorted = [pbf::header("DenseNodes"), pbf::ways(&map.ways, true), pbf::nodes(&map.nodes, true)].concat();
    assert!(refusal(&unsorted, &banks).contains("osmium sort"));
    assert!(refusal(&extract, &day(&["car"], &[(900_000, 0)])).contains("lon -0.01 to 0.01, and they lie at lat 0.00"));
    let paths = Map::default().way("highway=footway", &[(0, 0), (200, 0)]).extract(true);
    assert!(refusal(&paths, &banks).contains("there and back by car"));
    let too_large = Roads::read(&extract[..], 5 << 30, &banks, &mut |_| {}).unwrap_err();
    assert!(too_large.to_string().contains("5120 MiB, and the most that is read is 1 GiB"));

    let mut file = day_file(&["car"], &[(0, 0)]);
    file["locations"][0] = json!({"id": "s0", "x": 1, "y": 2});
    assert!(
        refusal(&extract, &read_day(file.to_string().as_bytes()).unwrap().day).contains("\"s0\" has no lat and lon")
    );
}

#[test]
fn no_damage_to_an_extract_panics() {
    let (extract, day) = (river_town().extract(false), both_banks());
    let mut refused = 0;
    for place in 0..extract.len() {
        assert!(measure(&extract[..place], &day).is_err(), "cut at {place}");
        for byte in [0x00, 0x7F, 0xFF] {
            let mut damaged = extract.clone();
            damaged[place] = byte;
            refused += usize::from(measure(&damaged, &day).is_err());
        }
    }
    assert!(refused > 0);
}

#[test]
fn packed_roads_come_back_the_same_or_are_refused() {
    let map = river_town().way("highway=track", &[(0, 0), (-90, 40), (-200, 0)]).node("barrier=bollard", (0, 1000));
    let (_, roads) = measure(&map.extract(true), &both_banks()).unwrap();
    let packed = roads.pack();
    assert_eq!(Roads::unpack(&packed), Ok(roads));
    assert!((0..packed.len() - 8).all(|length| Roads::unpack(&packed[..length]).is_err()));
    assert!(Roads::unpack(b"fieldday-roads/3\n").unwrap_err().to_string().contains("later version"));
}

#[test]
fn of_very_many_roads_those_that_the_day_needs_are_kept() {
    const SIDE: i64 = 280;
    let id = |row: i64, column: i64| row * SIDE + column;
    let node = |id: i64| (id, [id / SIDE * 9000, id % SIDE * 9000], String::new());
    let street = |ids: Vec<i64>| (ids, "highway=residential".to_owned());
    let rows = (0..SIDE).map(|row| street((0..SIDE).map(|column| id(row, column)).collect()));
    let columns = (0..SIDE).map(|column| street((0..SIDE).map(|row| id(row, column)).collect()));
    let map =
        Map { nodes: (0..SIDE * SIDE).map(node).collect(), ways: rows.chain(columns).collect(), ..Map::default() };
    let day = day(&["car"], &[(5050, 5000), (9000, 14_050), (14_000, 6000)]);
    let (measured, kept) = measure(&map.extract(true), &day).unwrap();
    assert!(kept.is_thinned() && kept.lines().count() < 20_000);
    assert_eq!(kept.measure(&day, &mut |_| {}).unwrap().0.day, measured.day);
    assert!(Tracer::new(Arc::new(kept), &day).leg(Mode::Car, LocationIndex(0), LocationIndex(1)).unwrap().len() > 100);
}

/// With `REMAKE=1`, this writes it.
#[test]
fn the_browser_tests_have_the_same_town() {
    assert_is_fixture("river-town.osm.pbf", &river_town().extract(false));
}

pub(crate) fn assert_is_fixture(name: &str, bytes: &[u8]) {
    let path = format!("{}/tests/browser/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("REMAKE").is_some() {
        std::fs::write(&path, bytes).unwrap();
    }
    assert_eq!(std::fs::read(path).unwrap(), bytes);
}

#[test]
fn locations_on_ways_give_the_same_roads() {
    let (map, day) = (river_town().node("barrier=bollard", (0, 1000)), day(&["car"], &[(0, 0), (200, 0)]));
    let [plain, located] = [map.extract(true), map.extract_with_locations_on_ways()];
    assert_eq!(measure(&located, &day).unwrap().1, measure(&plain, &day).unwrap().1);
}
