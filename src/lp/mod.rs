//! The linear programs of the master problem, and the only code that knows `microlp`.
//!
//! Nothing here has to be right for a bound to be true: prices are only ever advice to the pricer.

mod basis;
mod program;
mod reference;
mod simplex;
#[cfg(test)]
mod tests;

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
