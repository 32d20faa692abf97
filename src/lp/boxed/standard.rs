//! A program in the form that the dual simplex works on, and the bound that any duals give.

use super::Boxed;
use super::sparse::Sparse;

/// Each row sums to 0: after the program's own variables comes one slack for each row, with coefficient -1.
/// Variables and rows are scaled by powers of two, which rounds nothing.
#[derive(Clone, Debug)]
pub(super) struct Standard {
    pub(super) rows: Sparse,
    pub(super) columns: Sparse,
    pub(super) values: Vec<f64>,
    pub(super) least: Vec<f64>,
    pub(super) most: Vec<f64>,
    /// For each of the program's own variables, what 1 stands for.
    pub(super) units: Vec<f64>,
}

impl Standard {
    pub(super) fn new(program: &Boxed) -> Self {
        let units: Vec<f64> = program.variables.iter().map(|it| unit(it.least.abs().max(it.most.abs()))).collect();
        let (mut rows, mut values, mut least, mut most) = (Sparse::default(), Vec::new(), Vec::new(), Vec::new());
        for (variable, unit) in program.variables.iter().zip(&units) {
            values.push(variable.value * unit);
            least.push(variable.least / unit);
            most.push(variable.most / unit);
        }
        for constraint in &program.constraints {
            let terms = constraint.terms.iter().map(|&(variable, entry)| (variable, entry * units[variable]));
            let unit = unit(terms.clone().fold(0.0, |largest, (_, entry)| entry.abs().max(largest)));
            rows.push(terms.map(|(variable, entry)| (variable, entry / unit)).chain([(values.len(), -1.0)]));
            // An open side gets a limit that the sum cannot reach.
            let (lowest, highest) = program.range(&constraint.terms);
            let closed = |limit: f64, reach: f64| if limit.is_finite() { limit / unit } else { reach };
            values.push(0.0);
            least.push(closed(constraint.least, lowest.min(constraint.most) / unit - 1.0));
            most.push(closed(constraint.most, highest.max(constraint.least) / unit + 1.0));
        }
        Self { columns: rows.transposed(values.len()), rows, values, least, most, units }
    }

    pub(super) fn first_slack(&self) -> usize {
        self.units.len()
    }

    /// No solution is worth more than this, whatever the duals of the rows.
    pub(super) fn bound(&self, duals: &[f64]) -> f64 {
        self.most_net_of(duals, |variable| self.values[variable])
    }

    /// Whether this mix of the rows cannot sum to 0, so that there is no solution.
    pub(super) fn is_refuted_by(&self, mix: &[f64]) -> bool {
        self.most_net_of(mix, |_| 0.0) < -1e-11
    }

    /// Each variable goes to whichever limit pays more, with the doubt of rounding in its favour.
    fn most_net_of(&self, duals: &[f64], value: impl Fn(usize) -> f64) -> f64 {
        let (mut sum, mut lost) = (0.0, 0.0);
        for variable in 0..self.values.len() {
            let charges = self.columns.get(variable).iter().map(|&(row, entry)| entry * duals[row]);
            let (net, size) = charges.fold((value(variable), 0.0), |(net, size), it| (net - it, size + it.abs()));
            let worth = |level: f64| net * level + f64::EPSILON * size * level.abs();
            // Compensated, since large terms cancel.
            let term = worth(self.least[variable]).max(worth(self.most[variable]));
            let next: f64 = sum + term;
            lost += if f64::abs(sum) >= term.abs() { sum - next + term } else { term - next + sum };
            sum = next;
        }
        if (sum + lost).is_finite() { sum + lost } else { f64::INFINITY }
    }
}

/// The power of two at or below `size`, or 1 for 0.
fn unit(size: f64) -> f64 {
    if size.is_normal() { f64::from_bits(size.to_bits() >> 52 << 52) } else { 1.0 }
}
