//! Postcodes, extracts, packed roads and a server's answers.

use std::io::Read;
use std::sync::{Arc, LazyLock};

use fieldday::geo::{Addresses, Measured, Mode, Osrm, Postcodes, Roads, Tracer};
use fieldday::{Day, LocationIndex, read_day, write_day};
use flate2::Compression;
use flate2::read::ZlibEncoder;

/// It lies in the town of the seeds.
static DAY: LazyLock<Day> = LazyLock::new(|| {
    let file = br#"{
        "format": "fieldday/1", "travel": {"bicycle": {}, "foot": {}}, "tasks": [],
        "locations": [{"id": "a", "lat": 0, "lon": 0}, {"id": "b", "lat": 0.01, "lon": 0.0018}],
        "technicians": [
            {"id": "ann", "hours": []}, {"id": "bo", "hours": [], "profile": "bicycle"},
            {"id": "cy", "hours": [], "profile": "foot"}
        ]
    }"#;
    read_day(file).unwrap().day
});

pub(crate) fn postcodes(input: &[u8]) {
    Postcodes::recognise(input);
    let Ok(table) = Postcodes::read(input) else { return };
    let text = String::from_utf8_lossy(input);
    for (code, town) in text.split(['\t', ';']).zip(text.split(['\t', ';']).skip(1)).take(40) {
        assert!(table.find(code, Some(town)).iter().all(|place| place.lat.abs() < 90.001 && place.lon.abs() < 180.001));
    }
}

pub(crate) fn extract(input: &[u8]) {
    if let Ok(addresses) = Addresses::read(input, input.len() as u64, &mut |_| {}) {
        assert_eq!(Addresses::unpack(&addresses.pack()).expect("packed addresses are read"), addresses);
        addresses.suggest("2 High St, Northwick", None, 4);
    }
    let Ok(roads) = Roads::read(input, input.len() as u64, &DAY, &mut |_| {}) else { return };
    use_roads(roads);
}

/// The input is deflated here, since a mutated stream would only fail its checksum.
pub(crate) fn packed(input: &[u8]) {
    let mut packed = b"fieldday-roads/1\n".to_vec();
    ZlibEncoder::new(input, Compression::none()).read_to_end(&mut packed).unwrap();
    Roads::unpack(&packed).into_iter().for_each(use_roads);
}

fn use_roads(roads: Roads) {
    assert_eq!(Roads::unpack(&roads.pack()).expect("packed roads are read"), roads);
    roads.lines().for_each(|(_, line)| line.for_each(drop));
    roads.measure(&DAY, &mut |_| {}).into_iter().for_each(|(measured, _)| use_measured(&measured));
    Tracer::new(Arc::new(roads), &DAY).leg(Mode::Car, LocationIndex(0), LocationIndex(1));
}

fn use_measured(measured: &Measured) {
    read_day(write_day(&measured.day).as_bytes()).expect("a measured day is read");
}

/// A line for each answer: its status, a space and its body.
pub(crate) fn osrm(input: &[u8]) {
    let mut osrm = Osrm::new("http://osrm.test", 100, &DAY).unwrap();
    for (status, body) in input.split(|&byte| byte == b'\n').filter_map(|line| line.split_at_checked(4)) {
        _ = osrm.receive(String::from_utf8_lossy(status).trim().parse().unwrap_or(200), body);
        osrm.request();
        osrm.share_done();
    }
    use_measured(&osrm.finish());
}
