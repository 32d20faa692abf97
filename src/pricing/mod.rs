//! The pricing problem: the routes of a class with the highest reduced cost, and a bound on the highest of all.
//!
//! A [`network`] holds the jobs of a class under one set of duals, [`completion`] bounds what the rest of a route can
//! be worth, [`labeling`] runs one pass with those bounds, and a [`Pricer`] chooses the passes. Every pass gives a true
//! bound, however hasty: a label that is dropped for want of time or memory leaves behind the most that it could have
//! led to. The [`knapsack`] and the [`forest`] bound a day before any of that.

mod completion;
mod forest;
mod history;
mod knapsack;
mod labeling;
mod local_search;
mod network;
mod pricer;
mod sharing;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use forest::Forest;
pub(crate) use history::History;
pub(crate) use knapsack::{Knapsack, KnapsackBound, surrogate_bound};
pub(crate) use local_search::LocalSearch;
pub(crate) use network::{
    Arcs, Network, NgSets, PricingData, SubsetRowDual, can_help, is_elementary, keep_densest, keep_likeliest,
    keep_promising,
};
pub(crate) use pricer::{Priced, Pricer, PricingLevel, Question, UsefulArcs};
pub(crate) use sharing::{Backoff, Family, Group, SharedBounds, relaxed_jobs};
