//! Travel between the places of a day.

mod estimate;
mod legs;
mod places;
mod table;
#[cfg(test)]
mod tests;
mod ways;

pub(crate) use legs::Legs;
pub(crate) use places::{Place, Places};
pub(crate) use table::{NO_WAY, TravelTable};
