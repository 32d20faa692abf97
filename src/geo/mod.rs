//! Towns and roads, for a day's places and matrices.

#[cfg(any(feature = "sheets", feature = "roads"))]
mod error;
#[cfg(feature = "roads")]
mod osrm;
#[cfg(feature = "sheets")]
mod places;
#[cfg(feature = "roads")]
mod roads;
#[cfg(feature = "roads")]
mod travel;

#[cfg(any(feature = "sheets", feature = "roads"))]
pub use error::GeoError;
#[cfg(feature = "sheets")]
pub use places::{Postcode, Postcodes, Town, spread};
#[cfg(feature = "sheets")]
pub(crate) use places::{TOWNS_CREDIT, place_key};
#[cfg(feature = "roads")]
pub use {
    osrm::Osrm,
    roads::{Progress, RoadClass, Roads, Stage, Tracer},
    travel::{Measured, Mode},
};
