//! Seeded choices of numbers, names and addresses.

use std::iter::repeat_with;

use fieldday::Position;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::atlas::Atlas;

const FIRST_NAMES: &str = "Aisha Ben Carla Dev Elena Femi Grace Hassan Imogen Jack Kasia Liam Maya Noah Olivia Pavel \
    Rosa Sam Tariq Una Victor Wendy Yusuf Zoe Anita Callum Dina Ewan Farah George Holly";
const SURNAMES: &str = "Abbott Bello Chauhan Doyle Ellis Fraser Gill Hughes Iqbal Jarvis Kowal Lowe Mistry Novak Osei \
    Parry Quinn Reid Shah Turner Underwood Vance Walsh Yates Ashby Barker Clarke Dhillon Eaton Finch Goodwin Hale Irwin \
    Joshi Kemp Lambert Moss";
const STREETS: &str = "Mill Church Station Orchard Meadow Willow Chapel Park Bridge Manor Victoria Albert Hawthorn \
    Spring Windmill Quarry Brook Priory Linden Forge";
const STREET_KINDS: &str = "Road Street Lane Close Avenue Way";
const KM_PER_DEGREE: f64 = 111.2;

/// A town or district: its name, latitude, longitude and radius in km.
pub(super) type Area = (&'static str, f64, f64, f64);

pub(super) struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub(super) fn between(&mut self, least: u32, most: u32) -> u32 {
        self.0.random_range(least..=most)
    }

    pub(super) fn percent(&mut self, chance: u32) -> bool {
        self.0.random_ratio(chance, 100)
    }

    pub(super) fn pick<'a, T>(&mut self, choices: &'a [T], weight: impl Fn(&T) -> f64) -> &'a T {
        choices.choose_weighted(&mut self.0, weight).expect("the tables have positive weights")
    }

    /// A location with a street address, on land.
    pub(super) fn address(&mut self, id: &str, area: &Area) -> Value {
        let street = nth_word(STREETS, self.between(0, 999) as usize);
        let kind = nth_word(STREET_KINDS, self.between(0, 999) as usize);
        let name = format!("{} {street} {kind}, {}", self.between(1, 120), area.0);
        let (lat, lon) = repeat_with(|| self.spot(area)).find(|&spot| is_inland(spot)).expect("the spots never end");
        json!({"id": id, "name": name, "lat": lat, "lon": lon})
    }

    /// More likely near the area's centre than its edge.
    fn spot(&mut self, &(_, lat, lon, radius): &Area) -> (f64, f64) {
        let reach = radius * self.0.random::<f64>().powf(0.8) / KM_PER_DEGREE;
        let (north, east) = self.0.random_range(0.0..std::f64::consts::TAU).sin_cos();
        let rounded = |degrees: f64| (degrees * 1e5).round() / 1e5;
        (rounded(lat + reach * north), rounded(lon + reach * east / lat.to_radians().cos()))
    }
}

/// With land for some 250 m around it, since the map rounds the shore.
fn is_inland((lat, lon): (f64, f64)) -> bool {
    let around = [(0.0, 0.0), (0.0023, 0.0), (-0.0023, 0.0), (0.0, 0.0036), (0.0, -0.0036)];
    around.iter().all(|(north, east)| Atlas::bundled().is_land(Position::Earth { lat: lat + north, lon: lon + east }))
}

/// The lists of names have coprime lengths, so the first thousand people all differ.
pub(super) fn person(number: usize) -> String {
    format!("{} {}", nth_word(FIRST_NAMES, number), nth_word(SURNAMES, number * 7))
}

/// A time in seconds, from hours and minutes.
pub(super) const fn at(hours: u32, minutes: u32) -> u32 {
    (hours * 60 + minutes) * 60
}

/// A time of one of the days, in seconds from the midnight of the first.
pub(super) const fn on(day: u32, time: u32) -> u32 {
    at(24 * day, 0) + time
}

fn nth_word(words: &'static str, number: usize) -> &'static str {
    words.split(' ').cycle().nth(number).unwrap_or_default()
}
