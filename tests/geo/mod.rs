//! Towns, postcodes and roads.

mod command_line;
mod extracts;
mod map;
mod osrm;
mod pbf;
mod places;
mod roads;
