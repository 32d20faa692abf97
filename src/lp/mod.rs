//! The linear programs of the master problem and the compact model, and the only code that knows `microlp`.
//!
//! No simplex has to be right for a bound to be true: it only chooses prices, and any prices give a bound.

mod basis;
mod boxed;
mod program;
mod reference;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use boxed::{Boxed, Constraint, DualSimplex, Term, Variable, Verdict};
pub(crate) use program::{Column, Program};
pub(crate) use simplex::Simplex;

/// An optimum, or the best point at hand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Solution {
    pub(crate) value: f64,
    /// By column.
    pub(crate) weights: Vec<f64>,
    /// By row: what one more unit of its limit is worth.
    pub(crate) prices: Vec<f64>,
}

/// Solves from where `simplex` stands, or with `microlp` if that stalls. `None` if both fail.
pub(crate) fn solve(program: &Program, simplex: &mut Simplex) -> Option<Solution> {
    if simplex.optimise(program, 2000 + 30 * program.rows.len()) {
        return Some(simplex.solution(program));
    }
    simplex.forget_basis();
    reference::solve(program)
}

/// A number from 1 to 2 that differs from index to index, to break ties.
fn scatter(index: usize) -> f64 {
    1.0 + f64::from((index as u32).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX)
}
