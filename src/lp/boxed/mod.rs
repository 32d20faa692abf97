//! Large sparse programs in which every variable has two limits, as the compact model's have.
//!
//! In such a program any duals give a bound, and any basis is a start for the dual simplex.

mod dual;
mod factors;
mod ratio;
mod sparse;
mod standard;

pub(crate) use dual::{DualSimplex, Verdict};

/// Maximise the variables' values, with each variable and each constraint's sum within its limits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boxed {
    pub(crate) variables: Vec<Variable>,
    pub(crate) constraints: Vec<Constraint>,
}

/// Both limits are finite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub(crate) value: f64,
    pub(crate) least: f64,
    pub(crate) most: f64,
}

/// A variable's position, and its coefficient.
pub(crate) type Term = (usize, f64);

/// Either limit may be infinite. No variable is among the terms twice.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) terms: Vec<Term>,
    pub(crate) least: f64,
    pub(crate) most: f64,
}

impl Boxed {
    /// The least and the most that the variables' limits let this sum be.
    pub(crate) fn range(&self, terms: &[Term]) -> (f64, f64) {
        terms.iter().fold((0.0, 0.0), |(least, most), &(variable, coefficient)| {
            let variable = self.variables[variable];
            let (a, b) = (coefficient * variable.least, coefficient * variable.most);
            (least + a.min(b), most + a.max(b))
        })
    }
}
