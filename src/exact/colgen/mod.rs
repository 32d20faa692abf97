//! Column generation: solve the master, price every class under stabilised duals, add the routes found, and again.
//!
//! [`generation`] is that loop. Duals are stabilised by [`smoothing`] under the simplex, and by the [`bundle`] before
//! the simplex starts or where it would be too slow.

mod bundle;
mod cuts;
mod duals;
mod generation;
mod neighbours;
mod round;
mod sharing;
mod smoothing;
#[cfg(test)]
mod tests;

pub(crate) use cuts::{add_same_technician_rows, add_subset_rows, grow_ng_sets};
pub(crate) use duals::{PricingRequest, TaskDuals};
pub(crate) use generation::{ColumnGeneration, LAST_STAGE, LagrangianBound, NARROW_STAGE, Progress};
pub(crate) use round::Round;
