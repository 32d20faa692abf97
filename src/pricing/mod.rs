//! The pricing problem: the routes of a class with the highest reduced cost, and a bound on the highest of all.
//!
//! A [`network`] holds the jobs of a class under one set of duals, [`labeling`] runs one pass over it, and a [`Pricer`]
//! chooses the passes. Every pass gives a true bound, however hasty: a label that is dropped for want of time or memory
//! leaves behind the most that it could have led to.

mod family;
mod forest;
mod knapsack;
mod labeling;
mod network;
mod pricer;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use family::{Family, relaxed_jobs};
pub(crate) use forest::Forest;
pub(crate) use knapsack::{Knapsack, KnapsackBound};
pub(crate) use network::{Arcs, Network, NgSets, PricingData, Selection, SubsetRowDual, is_elementary};
pub(crate) use pricer::{History, Priced, Pricer, PricingLevel, UsefulArcs};
