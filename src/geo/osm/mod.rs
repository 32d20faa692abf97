//! The file of an OpenStreetMap extract, from which roads and addresses are read.

mod blocks;
mod node;
mod tags;

pub(super) use blocks::{members, read_elements};
pub(super) use node::Node;
pub(super) use tags::Tags;
