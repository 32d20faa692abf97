//! Unpacks the bundled list, when it is first needed. `assets/towns` says where it comes from and how it is laid out.

use std::cmp::Reverse;
use std::io::read_to_string;
use std::sync::LazyLock;

use flate2::read::GzDecoder;

use super::{Town, place_key};

const PACKED: &[u8] = include_bytes!("../../../assets/towns/towns.gz");
const VERSION: &str = "fieldday-towns/1";
const WHOLE: &str = "the bundled list of towns is whole";

static TEXT: LazyLock<String> = LazyLock::new(|| read_to_string(GzDecoder::new(PACKED)).expect(WHOLE));

/// The most important first.
pub(super) static TOWNS: LazyLock<Vec<Town>> = LazyLock::new(|| {
    let mut towns = unpack(&TEXT).expect(WHOLE);
    towns.sort_by_key(|town| Reverse(town.importance()));
    towns
});

/// Each name's key, in order, with its town. Towns of one name are in the order of [`TOWNS`].
pub(super) static KEYS: LazyLock<Vec<(String, &Town)>> = LazyLock::new(|| {
    let keys_of = |town: &'static Town| town.names.split('|').map(move |name| (place_key(name), town));
    let mut keys: Vec<_> = TOWNS.iter().flat_map(keys_of).collect();
    keys.sort_by(|a, b| a.0.cmp(&b.0));
    keys.dedup();
    keys
});

fn unpack(text: &'static str) -> Option<Vec<Town>> {
    let columns: Vec<_> = text.strip_prefix(VERSION)?.lines().skip(1).map(|line| line.split('\t')).collect();
    let [names, mut countries, mut regions, mut kinds, mut populations, mut norths, mut easts] =
        columns.try_into().ok()?;
    let (mut lat, mut lon) = (0, 0);
    let town = |names: &'static str| {
        lat += norths.next()?.parse::<i32>().ok()?;
        lon += easts.next()?.parse::<i32>().ok()?;
        Some(Town {
            name: names.split('|').next()?,
            names,
            country: countries.next()?,
            region: regions.next()?,
            is_district: !kinds.next()?.is_empty(),
            population: populations.next()?.parse().ok()?,
            lat: f64::from(lat) / 1000.0,
            lon: f64::from(lon) / 1000.0,
        })
    };
    names.map(town).collect()
}
