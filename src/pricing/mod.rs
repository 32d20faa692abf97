//! Pricing: the best routes of a class under given prices, and a bound on the best of all.
//!
//! Every pass gives a true bound, however hasty: a label that is dropped for want of time or memory leaves behind
//! the most that it could have led to.

mod arcs;
mod completion;
#[cfg(test)]
mod dominance_tests;
mod front;
mod harvest;
mod knapsack;
mod label;
mod labeling;
mod memories;
mod network;
mod pricer;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use arcs::Arcs;
pub(crate) use knapsack::Knapsack;
pub(crate) use memories::{Memories, is_simple};
pub(crate) use network::{Market, Network, TripleToll};
pub(crate) use pricer::{ArcFilter, Habits, Priced, Pricer, Rigour};
pub(crate) use selection::Selection;

/// A task as routes hold it.
pub(crate) type Stop = u32;
