//! Towns, postcodes and roads.

#![cfg(feature = "cli")]

mod command_line;
mod extracts;
mod map;
mod osrm;
mod pbf;
mod places;
mod roads;
