//! What the roads of an extract make of travel.

use std::sync::Arc;

use fieldday::geo::{Mode, Tracer};
use fieldday::{LocationIndex, Position};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use super::map::{METRES_PER_DEGREE, Map, Spot, day, day_file, matrix, measure, river_town};

const PROFILES: [&str; 3] = ["car", "bike", "foot"];
const ENDS: [Spot; 2] = [(0, 0), (1000, 0)];
const DIRECT: [u32; 2] = [1000, 1000];
const ONE_WAY: [u32; 2] = [1000, 9000];
const OTHER_WAY: [u32; 2] = [9000, 1000];
const AROUND: [u32; 2] = [9000, 9000];

/// A way of 1 km between the two ends, and a lane of 9 km around it.
fn short_cut(tags: &str) -> Map {
    let lane = [ENDS[0], (0, 4000), (1000, 4000), ENDS[1]];
    Map::default().way("highway=living_street", &lane).way(tags, &[ENDS[0], (500, 0), ENDS[1]])
}

fn there_and_back(map: &Map, profile: &str, which: &str) -> [u32; 2] {
    let matrix = matrix(&map.measure(profile, &ENDS).day, profile, which);
    [matrix[0][1].unwrap(), matrix[1][0].unwrap()]
}

#[test]
fn tags_decide_who_may_go_and_which_way() {
    for (tags, expected) in [
        ("highway=residential", [DIRECT, DIRECT, DIRECT]),
        ("highway=residential oneway=yes", [ONE_WAY, ONE_WAY, DIRECT]),
        ("highway=residential oneway=-1", [OTHER_WAY, OTHER_WAY, DIRECT]),
        ("highway=residential oneway=yes oneway:bicycle=no", [ONE_WAY, DIRECT, DIRECT]),
        ("highway=residential oneway=yes cycleway:left=opposite_lane", [ONE_WAY, DIRECT, DIRECT]),
        ("highway=primary junction=roundabout", [ONE_WAY, ONE_WAY, DIRECT]),
        ("highway=primary oneway=reversible", [AROUND, AROUND, DIRECT]),
        ("highway=motorway", [ONE_WAY, AROUND, AROUND]),
        ("highway=motorway oneway=no", [DIRECT, AROUND, AROUND]),
        ("highway=trunk motorroad=yes", [DIRECT, AROUND, AROUND]),
        ("highway=residential access=private", [AROUND, AROUND, AROUND]),
        ("highway=residential access=no foot=yes", [AROUND, AROUND, DIRECT]),
        ("highway=residential motor_vehicle=no", [AROUND, DIRECT, DIRECT]),
        ("highway=residential vehicle=no motorcar=agricultural;yes", [DIRECT, AROUND, DIRECT]),
        ("highway=residential access=destination", [AROUND, DIRECT, DIRECT]),
        ("highway=residential impassable=yes", [AROUND, AROUND, AROUND]),
        ("highway=footway access=yes", [AROUND, DIRECT, DIRECT]),
        ("highway=footway bicycle=no", [AROUND, AROUND, DIRECT]),
        ("highway=track", [AROUND, DIRECT, DIRECT]),
        ("highway=track tracktype=grade1", [DIRECT, DIRECT, DIRECT]),
        ("highway=construction", [AROUND, AROUND, AROUND]),
        ("route=ferry", [DIRECT, DIRECT, DIRECT]),
        ("route=ferry foot=yes", [AROUND, DIRECT, DIRECT]),
        ("route=ferry foot=yes motorcar=yes", [DIRECT, DIRECT, DIRECT]),
    ] {
        assert_eq!(PROFILES.map(|profile| there_and_back(&short_cut(tags), profile, "distances")), expected, "{tags}");
    }
}

#[test]
fn a_barrier_stops_those_it_is_built_for() {
    for (tags, expected) in [
        ("barrier=bollard", [AROUND, DIRECT, DIRECT]),
        ("barrier=bollard motorcar=yes", [DIRECT, DIRECT, DIRECT]),
        ("barrier=bollard bollard=rising", [DIRECT, DIRECT, DIRECT]),
        ("barrier=bollard bollard=rising motor_vehicle=no", [AROUND, DIRECT, DIRECT]),
        ("barrier=stile", [AROUND, AROUND, DIRECT]),
        ("barrier=toll_booth", [DIRECT, DIRECT, DIRECT]),
        ("barrier=gate access=private bicycle=yes", [AROUND, DIRECT, AROUND]),
    ] {
        let map = short_cut("highway=residential").node(tags, (500, 0));
        assert_eq!(PROFILES.map(|profile| there_and_back(&map, profile, "distances")), expected, "{tags}");
    }
}

#[test]
fn a_private_road_leads_to_the_places_on_it_and_is_no_short_cut() {
    let gated = short_cut("highway=residential").node("barrier=gate access=private", (500, 0));
    let distances = |map: &Map, sites: &[Spot]| {
        let roads = measure(&map.extract(true), &day(&["car"], sites)).unwrap().1;
        let kept = fieldday::geo::Roads::unpack(&roads.pack()).unwrap();
        matrix(&kept.measure(&day(&["car"], sites), &mut drop).unwrap().0.day, "car", "distances").remove(0)
    };
    let sites = [ENDS[0], ENDS[1], (900, 0)];
    assert_eq!(distances(&short_cut("highway=service access=private"), &sites), [0, 9000, 900].map(Some));
    assert_eq!(distances(&gated, &sites), [0, 9000, 9100].map(Some));
    let drive = river_town()
        .way("highway=service", &[(0, 0), (-50, 0), (-400, 0)])
        .node("barrier=gate access=private", (-50, 0));
    assert_eq!(distances(&drive, &[(0, 1000), (-400, 0)])[1], Some(1400));
}

#[test]
fn speeds_come_from_the_limit_or_the_class() {
    for (profile, tags, seconds) in [
        ("car", "highway=secondary", [72, 72]),
        ("car", "highway=secondary maxspeed=signals", [72, 72]),
        ("car", "highway=secondary maxspeed=FR:urban", [90, 90]),
        ("car", "highway=secondary maxspeed=31_mph", [90, 90]),
        ("car", "highway=secondary maxspeed=75 maxspeed:backward=25", [60, 180]),
        ("car", "highway=residential maxspeed=90", [120, 120]),
        ("car", "route=ferry duration=00:25", [1500, 1500]),
        ("car", "route=ferry duration=7", [420, 420]),
        ("foot", "route=ferry duration=PT1H2M", [3720, 3720]),
        ("bike", "route=ferry duration=soon", [300, 300]),
        ("bike", "highway=secondary maxspeed=90", [240, 240]),
        ("bike", "highway=footway", [720, 720]),
        ("foot", "highway=secondary", [720, 720]),
    ] {
        assert_eq!(there_and_back(&short_cut(tags), profile, "durations"), seconds, "{profile} on {tags}");
    }
}

#[test]
fn a_profile_is_known_by_a_word_of_its_name() {
    let modes = ["Cargo-Bike", "à pied", "motorbike", "van"].map(Mode::of_profile);
    assert_eq!(modes, [Mode::Bicycle, Mode::Foot, Mode::Car, Mode::Car]);
    assert!(river_town().measure("van", &[(0, 0), (200, 0)]).warnings.is_empty());
    assert!(river_town().measure("tram", &[(0, 0), (200, 0)]).warnings[0].contains("\"tram\" is measured by car"));
}

#[test]
fn sites_along_a_one_way_street_are_reached_in_its_order() {
    let measured = short_cut("highway=residential oneway=yes").measure("car", &[(300, 20), (700, -20), (300, 20)]);
    let rows = [[0, 400, 0], [9600, 0, 9600], [0, 400, 0]].map(|row| row.map(Some));
    assert_eq!(matrix(&measured.day, "car", "distances"), rows);
}

#[test]
fn a_site_takes_no_road_that_leads_nowhere_nor_a_motorway() {
    let map = river_town()
        .way("highway=service", &[(-300, 0), (-300, 50)])
        .way("highway=motorway oneway=no", &[(-800, 2000), (-250, 500), (-250, -500)]);
    assert_eq!(matrix(&map.measure("car", &[(-290, 0), (0, 1000)]).day, "car", "distances")[0][1], Some(1000));
}

#[test]
fn a_site_far_from_any_road_gets_a_warning_and_the_way_to_it() {
    let measured = river_town().measure("car", &[(0, 0), (0, -3500)]);
    assert_eq!(matrix(&measured.day, "car", "distances")[0][1], Some(500 + 3900));
    let [warning] = &measured.warnings[..] else { panic!("{:?}", measured.warnings) };
    assert!(warning.starts_with("location \"s1\" is 3.0 km from the nearest road by car"), "{warning}");
}

#[test]
fn the_base_of_one_shift_is_measured_like_any_place() {
    let mut file = day_file(&["car"], &ENDS);
    file["tasks"].as_array_mut().unwrap().pop();
    file["technicians"][0]["shifts"] = json!([{"day": 0}, {"day": 1, "start": "s1"}]);
    let week = crate::support::day(&file);
    let (measured, _) = measure(&short_cut("highway=residential oneway=yes").extract(false), &week).unwrap();
    assert_eq!(matrix(&measured.day, "car", "distances")[1][0], Some(9000));
    assert_eq!(measured.day.technicians(), week.technicians());
}

#[test]
fn there_is_no_way_to_an_island() {
    let map = river_town().way("highway=primary", &[(5000, 0), (5000, 4000)]);
    let measured = map.measure("car", &[(0, 0), (5000, 0)]);
    assert_eq!(matrix(&measured.day, "car", "durations"), [[Some(0), None], [None, Some(0)]]);
    assert!(measured.warnings[0].starts_with("there is no way by car from location \"s0\" to \"s1\""));
}

/// The matrix is found on a shrunken graph and a leg's line on the whole one, so each checks the other.
#[test]
fn the_line_of_each_leg_is_as_long_as_the_matrix_says() {
    const TAGS: [&str; 5] =
        ["highway=primary", "highway=residential", "highway=tertiary oneway=yes", "highway=path", "highway=service"];
    for seed in 0..10 {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut map = Map::default();
        for (east, north) in (0..81).map(|corner| (corner % 9 * 300, corner / 9 * 300)) {
            let mut tags = || TAGS[dice.random_range(0..TAGS.len())];
            map = map.way(tags(), &[(east, north), (east + 150, north + 40), (east + 300, north)]);
            map = map.way(tags(), &[(east, north + 300), (east, north)]);
        }
        let sites: Vec<Spot> = (0..8).map(|_| (dice.random_range(0..2400), dice.random_range(0..2400))).collect();
        let day = day(&PROFILES, &sites);
        let (measured, roads) = measure(&map.extract(true), &day).unwrap();
        let mut tracer = Tracer::new(Arc::new(roads), &measured.day);
        for profile in PROFILES {
            let distances = matrix(&measured.day, profile, "distances");
            for (from, to) in (0..64).map(|leg| (leg / 8, leg % 8)).filter(|(from, to)| from != to) {
                let line = tracer.leg(Mode::of_profile(profile), LocationIndex(from), LocationIndex(to)).unwrap();
                let on_roads: f64 = line[1..line.len() - 1].windows(2).map(|pair| metres(pair[0], pair[1])).sum();
                let stated = f64::from(distances[from][to].unwrap());
                assert!(line.len() == 2 || (on_roads - stated).abs() < 10.0, "seed {seed}: {on_roads} and {stated}");
            }
        }
    }
}

fn metres(from: Position, to: Position) -> f64 {
    let (Position::Earth { lat, lon }, Position::Earth { lat: to_lat, lon: to_lon }) = (from, to) else {
        panic!("roads are on the Earth")
    };
    (lat - to_lat).hypot(lon - to_lon) * METRES_PER_DEGREE
}
