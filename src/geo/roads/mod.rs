//! Travel on the roads of an OpenStreetMap extract.

mod keep;
mod measure;
mod network;
mod osm;
mod pack;
mod routing;
mod trace;

pub use network::{RoadClass, Roads};
pub use trace::Tracer;
