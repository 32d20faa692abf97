//! Towns and roads, for a day's places and matrices.

#[cfg(any(feature = "sheets", feature = "roads"))]
mod error;
#[cfg(feature = "sheets")]
mod places;

#[cfg(any(feature = "sheets", feature = "roads"))]
pub use error::GeoError;
#[cfg(feature = "sheets")]
pub use places::{Postcode, Postcodes, TOWNS_CREDIT, Town, place_key, spread};
