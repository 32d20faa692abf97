//! The part of an extract that a day needs.

use std::fmt;
use std::ops::RangeInclusive;

use crate::geo::point::{Flat, METRES_PER_DEGREE};
use crate::geo::travel::Site;

/// The fastest way may leave the sites' box, to reach a bridge, a pass or a motorway.
const LEAST_MARGIN_METRES: f64 = 25_000.0;
const MARGIN_PER_DIAGONAL: f64 = 0.3;

/// A box of latitudes and longitudes.
#[derive(Clone, Copy)]
pub(super) struct Area {
    south_west: Site,
    north_east: Site,
}

impl Area {
    pub(super) const NOWHERE: Self = Self {
        south_west: Site { lat: f64::INFINITY, lon: f64::INFINITY },
        north_east: Site { lat: f64::NEG_INFINITY, lon: f64::NEG_INFINITY },
    };

    pub(super) fn of(sites: &[Site]) -> Self {
        sites.iter().copied().fold(Self::NOWHERE, Self::with)
    }

    pub(super) fn with(self, site: Site) -> Self {
        Self {
            south_west: Site { lat: self.south_west.lat.min(site.lat), lon: self.south_west.lon.min(site.lon) },
            north_east: Site { lat: self.north_east.lat.max(site.lat), lon: self.north_east.lon.max(site.lon) },
        }
    }

    pub(super) fn with_margin(self) -> Self {
        let Self { south_west, north_east } = self;
        let metres = LEAST_MARGIN_METRES.max(MARGIN_PER_DIAGONAL * south_west.metres_to(north_east));
        let widened = |corner: Site, metres: f64| {
            let [metres_per_degree_east, _] = Flat::near(corner).place(Site { lat: 0.0, lon: 1.0 });
            Site { lat: corner.lat + metres / METRES_PER_DEGREE, lon: corner.lon + metres / metres_per_degree_east }
        };
        Self { south_west: widened(south_west, -metres), north_east: widened(north_east, metres) }
    }

    pub(super) fn is_nowhere(self) -> bool {
        self.lats().is_empty()
    }

    pub(super) fn contains(self, site: Site) -> bool {
        let is_on_earth = site.lat.abs() <= 90.0 && site.lon.abs() <= 180.0;
        is_on_earth
            && self.lats().contains(&site.lat)
            && (self.south_west.lon..=self.north_east.lon).contains(&site.lon)
    }

    fn lats(self) -> RangeInclusive<f64> {
        self.south_west.lat..=self.north_east.lat
    }
}

impl fmt::Display for Area {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { south_west: low, north_east: high } = self;
        write!(out, "lat {:.2} to {:.2}, lon {:.2} to {:.2}", low.lat, high.lat, low.lon, high.lon)
    }
}
