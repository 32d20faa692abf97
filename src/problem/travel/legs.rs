//! Travel as one class of shifts pays for it.

use std::ops::Deref;
use std::sync::Arc;

use super::places::Place;
use super::table::TravelTable;
use crate::model::{Day, Technician};
use crate::problem::time::Secs;

/// The legs of a travel table, and what they cost one class.
#[derive(Clone, Debug)]
pub(crate) struct Legs {
    pub(crate) table: Arc<TravelTable>,
    /// For each second of driving.
    pub(crate) cost_per_second: f64,
    pub(crate) cost_per_metre: f64,
}

impl Deref for Legs {
    type Target = TravelTable;

    #[inline]
    fn deref(&self) -> &TravelTable {
        &self.table
    }
}

impl Legs {
    pub(crate) fn new(day: &Day, who: &Technician, table: Arc<TravelTable>) -> Self {
        let cost_per_metre = (day.weights.distance + who.cost_per_km) / 1000.0;
        Self { table, cost_per_second: day.weights.travel / 60.0, cost_per_metre }
    }

    /// Legs that cost no more than either of two with the same table.
    pub(crate) fn relaxed(self, other: &Self) -> Self {
        let Self { table, cost_per_second, cost_per_metre } = self;
        Self { table, cost_per_second, cost_per_metre: cost_per_metre.min(other.cost_per_metre) }
    }

    /// What each second of a leg's time is sure to cost.
    #[inline]
    pub(crate) fn least_cost_per_second(&self) -> f64 {
        if self.is_all_driving() { self.cost_per_second } else { 0.0 }
    }

    /// No detour that takes longer costs less than `cost`.
    #[inline]
    pub(crate) fn longest_drive_for(&self, cost: f64) -> Secs {
        let is_by_time = self.least_cost_per_second() > 0.0 && self.cost_per_metre == 0.0;
        if is_by_time { (cost / self.cost_per_second + 1.0) as Secs } else { Secs::MAX }
    }

    #[inline]
    pub(crate) fn cost(&self, from: Place, to: Place) -> f64 {
        self.cost_of(self.driving(from, to), self.metres(from, to))
    }

    #[inline]
    pub(crate) fn cost_of(&self, driving: Secs, metres: i64) -> f64 {
        self.cost_per_second * f64::from(driving) + self.cost_per_metre * metres as f64
    }
}
