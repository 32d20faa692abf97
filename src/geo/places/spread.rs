//! Gives the tasks of one town a place each.

use std::f64::consts::PI;

use crate::model::{Metres, Position};

const LEAST_SPOTS: usize = 1024;
/// Spots stay about twice this far apart, however many there are.
const ROOM_METRES: f64 = 10.0;
const METRES_PER_DEGREE: f64 = 111_195.0;
/// The turn from one seed of a sunflower to the next.
const GOLDEN_ANGLE: f64 = PI * 0.763_932_022_500_210_2;

/// A position for each of `ids`, within about `radius` of `centre`, no two alike.
///
/// An id's position comes from its own text. It does not depend on the order of the ids, and seldom on the others.
pub fn spread(centre: Position, radius: Metres, ids: &[impl AsRef<str>]) -> Vec<Position> {
    let spots = (2 * ids.len()).next_power_of_two().max(LEAST_SPOTS);
    let radius = (radius.0 as f64).max(ROOM_METRES * (spots as f64).sqrt());
    let mut order: Vec<usize> = (0..ids.len()).collect();
    order.sort_by_key(|&index| ids[index].as_ref());

    let (mut taken, mut positions) = (vec![false; spots], vec![centre; ids.len()]);
    for index in order {
        let mut spot = (hash(ids[index].as_ref()) % spots as u64) as usize;
        while std::mem::replace(&mut taken[spot], true) {
            spot = (spot + 1) % spots;
        }
        let reach = radius * ((spot + 1) as f64 / spots as f64).sqrt();
        let (north, east) = (spot as f64 * GOLDEN_ANGLE).sin_cos();
        positions[index] = moved(centre, reach * north, reach * east);
    }
    positions
}

/// FNV-1a, folded. Unlike the standard library's hash, it is the same in every version.
fn hash(text: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, step);
    hash ^ (hash >> 32)
}

fn moved(centre: Position, north: f64, east: f64) -> Position {
    let rounded = |amount: f64| (amount * 1e5).round() / 1e5;
    match centre {
        Position::Earth { lat, lon } => Position::Earth {
            lat: rounded(lat + north / METRES_PER_DEGREE).clamp(-90.0, 90.0),
            lon: rounded(lon + east / METRES_PER_DEGREE / lat.to_radians().cos().max(0.01)),
        },
        Position::Plane { x, y } => Position::Plane { x: rounded(x + east / 1000.0), y: rounded(y + north / 1000.0) },
    }
}
