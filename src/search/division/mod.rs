//! Dividing a plan into parts that are searched apart, and joining what they find.

mod borders;
mod crews;
mod part_search;
mod plan;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use crews::crews;
pub(crate) use part_search::PartSearch;
pub(crate) use plan::{DividedPlan, PlannedPart};
