//! The linear programs of the master problem and the compact model, and the only code that knows `microlp`.
//!
//! No simplex has to be right for a bound to be true: it only chooses duals, and any duals give a bound.

mod basis;
mod boxed;
mod program;
mod reference;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use boxed::{Boxed, Constraint, DualSimplex, Term, Variable, Verdict};
pub(crate) use program::{Column, Program, Row, Solution};
pub(crate) use simplex::Simplex;

/// Solves from where `simplex` stands, or with `microlp` if that stalls. `None` if both fail.
pub(crate) fn solve(program: &Program, simplex: &mut Simplex) -> Option<Solution> {
    if simplex.optimise(program, 2000 + 30 * program.rows.len()) {
        return Some(simplex.solution(program));
    }
    simplex.forget_basis();
    reference::solve(program)
}
