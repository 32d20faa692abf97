//! Finds street addresses among the house numbers of an OpenStreetMap extract.

mod area;
mod extract;
mod find;
mod index;
mod names;
mod number;
mod street;
mod suggest;
mod words;

pub use find::Match;
pub use index::Addresses;
pub(super) use number::Number;
pub(super) use words::Words;
pub(crate) use words::{address_key, names_street};
