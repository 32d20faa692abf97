//! Positions for places that come without coordinates.

mod key;
mod list;
mod postcodes;
mod spread;
mod town;

pub(crate) use key::place_key;
pub use postcodes::{Postcode, Postcodes};
pub use spread::spread;
pub use town::Town;

/// To be shown wherever the list of towns is used.
pub(crate) const TOWNS_CREDIT: &str = "Towns from GeoNames, CC BY 4.0";
