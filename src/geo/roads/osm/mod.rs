//! From an OpenStreetMap extract to roads.

mod access;
mod area;
mod assemble;
mod extract;
mod limits;
mod speed;
mod way;
