//! Fastest ways between sites, for one mode.

mod graph;
mod links;
mod parts;
mod search;
mod shortcuts;
mod snap;

pub(super) use graph::Graph;
pub(super) use links::Cost;
pub(super) use search::Search;
pub(super) use shortcuts::Shortcuts;
