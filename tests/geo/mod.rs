//! Addresses, towns, postcodes and roads.

mod addresses;
mod command_line;
mod extracts;
mod geocoders;
mod map;
mod mock;
mod osrm;
mod pbf;
mod places;
mod roads;
