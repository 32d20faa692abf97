//! Places, and the way from one to another.

use std::sync::Arc;

use serde_json::Value;

use super::{Duration, LocationIndex, Metres};

pub(crate) const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

/// A place where a task is done, or where a technician starts or ends.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Location {
    /// Unique among the day's locations.
    pub id: String,
    /// What people call it.
    pub name: Option<String>,
    /// Where it is. It may be unknown when every profile in use has a matrix.
    pub position: Option<Position>,
    /// The position is only that of its street, postcode or town.
    pub approximate: bool,
    /// How well the position is known, if it was looked up.
    pub precision: Option<Precision>,
    /// It was added after the matrices were made, so its entries in them are estimates.
    pub estimated_travel: bool,
    /// Parking or signing in: spent before a task here, unless the stop before was here too.
    pub setup: Duration,
    /// The user's own data, carried along unread.
    pub extra: Option<Value>,
}

/// What a position that was looked up is the position of. The better come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Precision {
    /// The building. Only this is not approximate.
    House,
    /// Its street, between its neighbours if they are mapped.
    Street,
    /// Its postcode.
    Postcode,
    /// Its town.
    Town,
}

impl Precision {
    /// The one that is displayed as this word.
    pub(crate) fn named(word: &str) -> Option<Self> {
        [Self::House, Self::Street, Self::Postcode, Self::Town].into_iter().find(|it| it.to_string() == word)
    }
}

/// As in a day file: `street`.
impl std::fmt::Display for Precision {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Location {
    /// Takes the position of a house, a street, a postcode or a town.
    #[cfg(feature = "sheets")]
    pub(crate) fn put(&mut self, position: Position, precision: Precision) {
        (self.position, self.precision) = (Some(position), Some(precision));
        self.approximate = precision != Precision::House;
    }
}

/// A point on the Earth or on a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
    /// In degrees.
    Earth {
        /// North of the equator.
        lat: f64,
        /// East of Greenwich.
        lon: f64,
    },
    /// In kilometres.
    Plane {
        /// To the right.
        x: f64,
        /// Upwards.
        y: f64,
    },
}

impl Position {
    /// The straight line in metres, between two positions of one kind.
    pub(crate) fn metres_to(self, other: Position) -> Option<f64> {
        match (self, other) {
            (Self::Earth { lat, lon }, Self::Earth { lat: other_lat, lon: other_lon }) => {
                let (from, to, east) = (lat.to_radians(), other_lat.to_radians(), (other_lon - lon).to_radians());
                let haversine = ((to - from) / 2.0).sin().powi(2) + from.cos() * to.cos() * (east / 2.0).sin().powi(2);
                Some(2.0 * EARTH_RADIUS_METRES * haversine.sqrt().min(1.0).asin())
            }
            (Self::Plane { x, y }, Self::Plane { x: other_x, y: other_y }) => {
                Some(1000.0 * (x - other_x).hypot(y - other_y))
            }
            _ => None,
        }
    }
}

/// The drive from one location to another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Leg {
    /// How long it takes.
    pub duration: Duration,
    /// How far it is.
    pub distance: Metres,
}

/// A position in a day's list of profiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ProfileIndex(pub(crate) usize);

/// A named way of getting about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Profile {
    pub(crate) name: String,
    pub(crate) travel: Travel,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Travel {
    Estimate { speed_kmh: f64, detour: f64 },
    Matrices(Arc<Matrices>),
}

/// Entry `from × locations + to` is about that leg.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrices {
    /// Seconds, or `None` where there is no way.
    pub(crate) durations: Vec<Option<u32>>,
    /// Metres, and 0 where there is no way.
    pub(crate) distances: Option<Vec<u32>>,
}

impl Travel {
    /// The estimate for a straight line of so many metres.
    pub(crate) fn estimated_leg(straight: f64, speed_kmh: f64, detour: f64) -> Leg {
        let (metres, half_up) = (straight * detour, |amount: f64| (amount + 0.5) as i64);
        Leg { duration: Duration(half_up(metres * 3.6 / speed_kmh)), distance: Metres(half_up(metres)) }
    }

    /// The leg between two of `locations`, or `None` where there is no way.
    pub(crate) fn leg(&self, locations: &[Location], from: LocationIndex, to: LocationIndex) -> Option<Leg> {
        if from == to {
            return Some(Leg::default());
        }
        match self {
            Self::Estimate { speed_kmh, detour } => {
                let straight = locations[from.0].position?.metres_to(locations[to.0].position?)?;
                Some(Self::estimated_leg(straight, *speed_kmh, *detour))
            }
            Self::Matrices(matrices) => {
                let Matrices { durations, distances } = &**matrices;
                let entry = from.0 * locations.len() + to.0;
                let metres = distances.as_ref().map_or(0, |distances| distances[entry]);
                Some(Leg { duration: Duration(durations[entry]?.into()), distance: Metres(metres.into()) })
            }
        }
    }
}
