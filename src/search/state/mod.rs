//! The current solution with its caches and journal, and the tables that the search looks things up in.

mod breaks;
mod duty;
mod gaps;
mod insertion;
mod propagation;
mod route;
mod shared;
mod snapshot;
mod solution;
mod space;
mod stop;

pub(crate) use insertion::{BestSlots, MOST_SLOTS, Slot};
pub(crate) use route::Route;
pub(crate) use snapshot::Snapshot;
pub(crate) use solution::{Position, Solution};
pub(crate) use space::{JobSummary, SearchSpace, some_job};
pub(crate) use stop::Stop;
