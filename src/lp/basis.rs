//! A basis with its inverse held in full.
//!
//! Masters have a few hundred rows and their inverses are dense, so plain arrays beat a sparse factorisation.

use super::program::Program;

/// The smallest entry that is safe to pivot on when the inverse is rebuilt.
const SAFE_PIVOT: f64 = 1e-6;
/// Entries below this are rounding noise, and would only fill in the inverse.
const NOISE: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variable {
    /// The room left in a row.
    Slack(usize),
    Column(usize),
    /// The amount by which a row passes its limit.
    Excess(usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    /// Entry `p` is the variable at position `p`.
    pub(super) variables: Vec<Variable>,
    /// Entry `[r][p]` is how much the variable at position `p` moves with the limit of row `r`.
    inverse: Vec<Vec<f64>>,
    pub(super) pivots_since_built: usize,
}

impl Basis {
    /// As many of `columns` as are independent, each in place of the slack of a row that is `tight`.
    pub(super) fn build(program: &Program, columns: impl Iterator<Item = usize>, tight: &[bool]) -> Self {
        let mut basis = Self::default();
        basis.cover_new_rows(program);
        let (mut direction, mut row) = (Vec::new(), Vec::new());
        for column in columns {
            basis.direction(program, Variable::Column(column), &mut direction);
            let free = (0..direction.len()).filter(|&p| matches!(basis.variables[p], Variable::Slack(r) if tight[r]));
            let position = free.max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()));
            if let Some(position) = position.filter(|&p| direction[p].abs() > SAFE_PIVOT) {
                basis.row(position, &mut row);
                basis.pivot(position, Variable::Column(column), &direction, &row);
            }
        }
        basis.pivots_since_built = 0;
        basis
    }

    /// Takes in the slacks of the rows added since the last call.
    pub(super) fn cover_new_rows(&mut self, program: &Program) {
        let (known, count) = (self.variables.len(), program.rows.len());
        if known == count {
            return;
        }
        self.inverse.iter_mut().for_each(|moves| moves.resize(count, 0.0));
        for position in 0..known {
            let Variable::Column(column) = self.variables[position] else { continue };
            for &(row, coefficient) in program.columns[column].entries.iter().filter(|entry| entry.0 as usize >= known)
            {
                for moves in &mut self.inverse {
                    moves[row as usize] -= f64::from(coefficient) * moves[position];
                }
            }
        }
        for row in known..count {
            self.variables.push(Variable::Slack(row));
            self.inverse.push((0..count).map(|position| f64::from(position == row)).collect());
        }
    }

    /// By position, how much each basic variable falls as `entering` rises.
    pub(super) fn direction(&self, program: &Program, entering: Variable, out: &mut Vec<f64>) {
        match entering {
            Variable::Slack(row) => out.clone_from(&self.inverse[row]),
            Variable::Excess(row) => self.combine([(row, -1.0)].into_iter(), out),
            Variable::Column(column) => {
                let entries = program.columns[column].entries.iter();
                self.combine(entries.map(|&(row, coefficient)| (row as usize, coefficient.into())), out);
            }
        }
    }

    /// By position, the basic variables that make up these amounts of rows.
    pub(super) fn combine(&self, amounts: impl Iterator<Item = (usize, f64)>, out: &mut Vec<f64>) {
        out.clear();
        out.resize(self.variables.len(), 0.0);
        for (row, amount) in amounts.filter(|&(_, amount)| amount != 0.0) {
            out.iter_mut().zip(&self.inverse[row]).for_each(|(sum, moves)| *sum += amount * moves);
        }
    }

    /// By row, the duals at which the basic variables are worth these values.
    pub(super) fn duals(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        self.inverse.iter().map(move |moves| moves.iter().zip(values).map(|(a, b)| a * b).sum())
    }

    /// By row, how much the variable at `position` moves with that row's limit.
    pub(super) fn row(&self, position: usize, out: &mut Vec<f64>) {
        out.clear();
        out.extend(self.inverse.iter().map(|moves| if moves[position].abs() < NOISE { 0.0 } else { moves[position] }));
    }

    /// Puts `entering` at `position`, given its direction and that position's row. Returns the entries touched.
    pub(super) fn pivot(&mut self, position: usize, entering: Variable, direction: &[f64], row: &[f64]) -> usize {
        let mut touched = 0;
        for (moves, &entry) in self.inverse.iter_mut().zip(row) {
            let factor = entry / direction[position];
            if entry != 0.0 {
                moves.iter_mut().zip(direction).for_each(|(moved, step)| *moved -= factor * step);
                touched += direction.len();
            }
            moves[position] = factor;
        }
        self.variables[position] = entering;
        self.pivots_since_built += 1;
        touched
    }
}
