//! Estimated legs, worked out several times as quickly as the day does it, and to the same second and metre.

use super::places::Place;
use crate::model::{EARTH_RADIUS_METRES, Leg, Position, Travel};
use crate::problem::time::{FOREVER, Secs, secs};

/// Up to this chord, in metres, a few terms of a series give its arc to well within `PRECISION`.
const LONGEST_CHORD: f64 = 500_000.0;
/// The quick length of a straight line is within so many metres of the one that the day works out.
const PRECISION: f64 = 1e-4;

#[derive(Clone, Debug)]
pub(super) struct Estimate {
    /// By place: a point in space, in metres. One that has no position is not a number.
    points: Vec<[f64; 3]>,
    positions: Vec<Option<Position>>,
    /// The square of the angle that half a chord of one metre spans: 0 on a plane.
    curvature: f64,
    speed_kmh: f64,
    detour: f64,
    /// The seconds of driving for each metre of a straight line.
    pace: f64,
}

pub(super) fn driving_and_metres(leg: Leg) -> (Secs, u32) {
    (secs(leg.duration), u32::try_from(leg.distance.0).unwrap_or(u32::MAX))
}

impl Estimate {
    /// The positions are by place, and all of one kind.
    pub(super) fn new(positions: impl Iterator<Item = Option<Position>>, speed_kmh: f64, detour: f64) -> Self {
        let positions: Vec<_> = positions.collect();
        let point = |position: &Option<Position>| match *position {
            Some(Position::Earth { lat, lon }) => {
                let ((up, out), (east, ahead)) = (lat.to_radians().sin_cos(), lon.to_radians().sin_cos());
                [out * ahead, out * east, up].map(|part| EARTH_RADIUS_METRES * part)
            }
            Some(Position::Plane { x, y }) => [1000.0 * x, 1000.0 * y, 0.0],
            None => [f64::NAN; 3],
        };
        let is_curved = positions.iter().any(|position| matches!(position, Some(Position::Earth { .. })));
        let curvature = if is_curved { (2.0 * EARTH_RADIUS_METRES).powi(-2) } else { 0.0 };
        let (points, pace) = (positions.iter().map(point).collect(), detour * 3.6 / speed_kmh);
        Self { points, positions, curvature, speed_kmh, detour, pace }
    }

    pub(super) fn among(&self, places: &[Place]) -> Self {
        let (points, positions) =
            places.iter().map(|&place| (self.points[place as usize], self.positions[place as usize])).unzip();
        Self { points, positions, ..*self }
    }

    /// By place: the nearest other. It sweeps along the axis of the widest spread, only as far as a nearer could lie.
    pub(super) fn nearest_places(&self) -> Vec<Place> {
        let mut order = Vec::from_iter((0..).zip(self.points.iter().copied()).filter(|(_, point)| !point[0].is_nan()));
        let spread = |axis: usize| order.windows(2).map(|two| (two[0].1[axis] - two[1].1[axis]).abs()).sum::<f64>();
        let axis = (0..3).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
        order.sort_unstable_by(|a, b| a.1[axis].total_cmp(&b.1[axis]));
        let mut nearest = vec![0; self.points.len()];
        for (rank, &(place, point)) in order.iter().enumerate() {
            let mut least = f64::INFINITY;
            let mut is_in_reach = |&&(other, at): &&(Place, [f64; 3])| {
                let squared = squared_distance(point, at);
                if squared < least {
                    (least, nearest[place as usize]) = (squared, other);
                }
                (at[axis] - point[axis]).powi(2) < least
            };
            order[..rank].iter().rev().take_while(&mut is_in_reach).for_each(drop);
            order[rank + 1..].iter().take_while(&mut is_in_reach).for_each(drop);
        }
        nearest
    }

    /// The driving and the distance from one place to another.
    #[inline]
    pub(super) fn leg(&self, from: usize, to: usize) -> (Secs, u32) {
        let squared = squared_distance(self.points[from], self.points[to]);
        let sine = self.curvature * squared;
        let straight = squared.sqrt() * (1.0 + sine * (1.0 / 6.0 + sine * (3.0 / 40.0 + sine * (15.0 / 336.0))));
        let ((driving, is_sure), (metres, is_as_sure)) = (rounded(straight, self.pace), rounded(straight, self.detour));
        if is_sure & is_as_sure & (squared < LONGEST_CHORD * LONGEST_CHORD) {
            (driving.min(FOREVER), metres as u32)
        } else {
            self.exact_leg(from, to)
        }
    }

    #[cold]
    fn exact_leg(&self, from: usize, to: usize) -> (Secs, u32) {
        // Place 0 is nowhere, and legs to and from it have no drive.
        if from == to || from == 0 || to == 0 {
            return (0, 0);
        }
        let straight = self.positions[from].zip(self.positions[to]).and_then(|(from, to)| from.metres_to(to));
        let leg = straight.map(|metres| Travel::estimated_leg(metres, self.speed_kmh, self.detour));
        leg.map_or((FOREVER, 0), driving_and_metres)
    }
}

#[inline]
fn squared_distance([x, y, z]: [f64; 3], [other_x, other_y, other_z]: [f64; 3]) -> f64 {
    (x - other_x).powi(2) + (y - other_y).powi(2) + (z - other_z).powi(2)
}

/// The nearest whole number to `straight × factor`, and whether it is the same for any line within the precision.
#[inline]
fn rounded(straight: f64, factor: f64) -> (i32, bool) {
    // A sum this large has no bits left for a fraction, so its low bits are the whole number.
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let amount = straight * factor;
    let shifted = amount + SHIFT;
    let is_sure = ((amount - (shifted - SHIFT)).abs() < 0.5 - PRECISION * factor) & (amount < f64::from(i32::MAX));
    (shifted.to_bits() as i32, is_sure)
}
