//! Timing and valuing routes, inserting into them and evicting from them: once, for every engine.
//!
//! All of it is built from the step in [`RouteState`]. The labels of pricing and the caches of the search restate that
//! step for speed, and their property tests hold them to this module. The checker shares no code with it, on purpose.

mod departures;
mod forced;
mod insertion;
mod linked;
mod schedule;
mod stability;
mod step;
#[cfg(test)]
mod test_days;
#[cfg(test)]
mod tests;
mod timer;
mod waiting;

pub(crate) use departures::{Departures, NextStop, Prefix};
pub(crate) use forced::ForcedRoute;
pub(crate) use insertion::{Insertion, Segments};
pub(crate) use stability::{LEEWAY, Rating, ReferencePlan, Stability};
pub(crate) use step::RouteState;
#[cfg(test)]
pub(crate) use test_days::{add_pay, mixed_day, mixed_week, problem_of};
pub(crate) use timer::{RouteTimer, TimedRoute};
pub(crate) use waiting::Waiting;
