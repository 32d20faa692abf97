//! Addresses, towns and roads, for a day's places and matrices.

#[cfg_attr(not(feature = "roads"), allow(dead_code))]
mod mode;

#[cfg(feature = "sheets")]
mod addresses;
#[cfg(feature = "sheets")]
mod geocoder;
#[cfg(feature = "sheets")]
mod places;

#[cfg(feature = "roads")]
mod error;
#[cfg(feature = "roads")]
mod osm;
#[cfg(feature = "roads")]
mod osrm;
#[cfg(feature = "roads")]
mod point;
#[cfg(feature = "roads")]
mod progress;
#[cfg(feature = "roads")]
mod roads;
#[cfg(feature = "roads")]
mod server;
#[cfg(feature = "roads")]
mod travel;

pub use mode::Mode;
#[cfg(feature = "sheets")]
pub use {
    addresses::{Addresses, Match},
    geocoder::{Geocoded, Geocoder, Service},
    places::{Postcode, Postcodes, Town, spread},
};
#[cfg(feature = "sheets")]
pub(crate) use {
    addresses::{address_key, names_street},
    places::{TOWNS_CREDIT, place_key},
};
#[cfg(feature = "roads")]
pub use {
    error::GeoError,
    osrm::Osrm,
    progress::{Progress, Stage},
    roads::{RoadClass, Roads, Tracer},
    server::{Client, Response, Session},
    travel::Measured,
};
