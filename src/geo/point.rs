//! Points of the map, and the geometry of short lines.

use serde::{Deserialize, Serialize};

use crate::geo::travel::Site;

pub(super) const METRES_PER_DEGREE: f64 = 111_195.0;
const UNITS_PER_DEGREE: f64 = 1e5;

/// A position to about a metre, in hundred-thousandths of a degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Point {
    pub(super) lat: i32,
    pub(super) lon: i32,
}

impl Point {
    pub(super) fn at(site: Site) -> Self {
        let units = |degrees: f64| (degrees * UNITS_PER_DEGREE).round() as i32;
        Self { lat: units(site.lat), lon: units(site.lon) }
    }

    pub(super) fn site(self) -> Site {
        Site { lat: f64::from(self.lat) / UNITS_PER_DEGREE, lon: f64::from(self.lon) / UNITS_PER_DEGREE }
    }
}

#[cfg(feature = "sheets")]
impl Point {
    pub(super) fn position(self) -> crate::model::Position {
        self.site().position()
    }

    /// Right for points that are near each other.
    pub(super) fn metres_to(self, other: Self) -> f64 {
        Flat::near(self.site()).metres(self.site(), other.site())
    }

    /// The mean of some points, if there are any.
    pub(super) fn middle(points: impl Iterator<Item = Self>) -> Option<Self> {
        let add = |[lat, lon, count]: [i64; 3], it: Self| [lat + i64::from(it.lat), lon + i64::from(it.lon), count + 1];
        let [lat, lon, count] = points.fold([0; 3], add);
        Some(Self { lat: lat.checked_div(count)? as i32, lon: (lon / count) as i32 })
    }
}

/// The Earth as a plane in metres, true near one latitude.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    metres_per_degree_east: f64,
}

impl Flat {
    pub(super) fn near(site: Site) -> Self {
        Self { metres_per_degree_east: METRES_PER_DEGREE * site.lat.to_radians().cos().max(0.01) }
    }

    pub(super) fn place(self, site: Site) -> [f64; 2] {
        [site.lon * self.metres_per_degree_east, site.lat * METRES_PER_DEGREE]
    }

    pub(super) fn metres(self, from: Site, to: Site) -> f64 {
        let ([x, y], [other_x, other_y]) = (self.place(from), self.place(to));
        ((x - other_x).powi(2) + (y - other_y).powi(2)).sqrt()
    }

    /// How far along a straight line, from 0 to 1, its nearest point to `site` is; and the metres to that point.
    pub(super) fn nearest(self, from: Site, to: Site, site: Site) -> (f64, f64) {
        let [[from_x, from_y], [to_x, to_y], [x, y]] = [from, to, site].map(|site| self.place(site));
        let (east, north) = (to_x - from_x, to_y - from_y);
        let along = ((x - from_x) * east + (y - from_y) * north) / (east * east + north * north).max(f64::MIN_POSITIVE);
        let share = along.clamp(0.0, 1.0);
        (share, self.metres(between(from, to, share), site))
    }
}

pub(super) fn between(from: Site, to: Site, share: f64) -> Site {
    Site { lat: from.lat + share * (to.lat - from.lat), lon: from.lon + share * (to.lon - from.lon) }
}
