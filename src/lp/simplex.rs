//! A simplex made for column generation: it goes on from its basis after columns or rows are added or barred.
//!
//! Set-partitioning programs are very degenerate, so each phase runs on slightly shifted numbers, and the true ones
//! are put back after it. Both phases choose by devex weights and use Harris's two-pass ratio test.

use super::basis::{Basis, Variable};
use super::program::{Program, Solution, scatter};

const FEASIBLE: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-7;
const SHIFT: f64 = 1e-6;
const PIVOTS_BETWEEN_REBUILDS: usize = 1500;

/// The state of a solve. Arrays by variable hold the slacks first, then the columns, then any excesses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    basis: Basis,
    /// By position.
    levels: Vec<f64>,
    duals: Vec<f64>,
    /// By variable.
    reduced: Vec<f64>,
    /// The variables that may enter: neither basic nor barred.
    outside: Vec<usize>,
    /// Entry `i` is the pivot row's entry for `outside[i]`.
    pivot_row: Vec<f64>,
    direction: Vec<f64>,
    inverse_row: Vec<f64>,
    /// A reduced cost below this is rounding.
    optimal: f64,
    pivots_left: usize,
    /// Arithmetic done so far, in about nanoseconds.
    pub(crate) work: u64,
}

impl Simplex {
    /// Starts from these columns in place of the slacks of the `tight` rows.
    pub(crate) fn from_basis(program: &Program, columns: impl Iterator<Item = usize>, tight: &[bool]) -> Self {
        let basis = Basis::build(program, columns, tight);
        Self { basis, work: program.rows.len().pow(3) as u64 / 50, ..Self::default() }
    }

    pub(super) fn forget_basis(&mut self) {
        self.basis = Basis::default();
    }

    pub(crate) fn basic_columns(&self) -> impl Iterator<Item = usize> {
        self.basis.variables.iter().filter_map(|&variable| match variable {
            Variable::Column(column) => Some(column),
            Variable::Slack(_) | Variable::Excess(_) => None,
        })
    }

    /// By row, whether its slack and its excess are outside the basis.
    pub(crate) fn tight_rows(&self, program: &Program) -> Vec<bool> {
        let mut tight: Vec<bool> = (0..program.rows.len()).map(|row| row < self.basis.variables.len()).collect();
        for &variable in &self.basis.variables {
            if let Variable::Slack(row) | Variable::Excess(row) = variable {
                tight[row] = false;
            }
        }
        tight
    }

    /// Returns whether it reached the optimum within `pivots`.
    pub(crate) fn optimise(&mut self, program: &Program, pivots: usize) -> bool {
        self.pivots_left = pivots;
        self.basis.cover_new_rows(program);
        for attempt in 0..40 {
            self.refresh(program);
            // Later attempts only mend what taking the shifts away broke, and must not break more.
            let shift = SHIFT * 0.1f64.powi(attempt / 2);
            if (0..self.levels.len()).any(|position| self.violation(program, position) > 10.0 * FEASIBLE) {
                self.restore_feasibility(program, shift);
            } else if self.outside.iter().any(|&variable| self.reduced[variable] > 2.0 * self.optimal) {
                self.improve(program, shift);
            } else {
                return true;
            }
            if self.pivots_left == 0 {
                break;
            }
        }
        false
    }

    /// The objective at the present basis. While feasibility is being restored, it falls towards the optimum.
    pub(crate) fn value(&self, program: &Program) -> f64 {
        let basic = self.basis.variables.iter().zip(&self.levels);
        basic.map(|(&variable, level)| value_of(program, variable) * level).sum()
    }

    pub(super) fn solution(&self, program: &Program) -> Solution {
        let mut weights = vec![0.0; program.columns.len()];
        for (&variable, &level) in self.basis.variables.iter().zip(&self.levels) {
            match variable {
                Variable::Column(column) if level > 10.0 * FEASIBLE => weights[column] = level,
                _ => {}
            }
        }
        let value = program.rows.iter().zip(&self.duals).map(|(row, dual)| row.limit * dual).sum();
        Solution { value, weights, duals: self.duals.clone() }
    }

    /// Works out levels, duals and reduced costs afresh, with no shift.
    fn refresh(&mut self, program: &Program) {
        if self.basis.pivots_since_built > PIVOTS_BETWEEN_REBUILDS {
            self.basis = Basis::build(program, self.basic_columns(), &self.tight_rows(program));
        }
        self.basis.combine(program.rows.iter().map(|row| row.limit).enumerate(), &mut self.levels);
        self.duals = vec![0.0; program.rows.len()];
        // The second pass corrects the first for the error that has crept into the inverse.
        for _ in 0..2 {
            let errors: Vec<f64> =
                self.basis.variables.iter().map(|&basic| reduced_cost(program, basic, &self.duals)).collect();
            self.duals.iter_mut().zip(self.basis.duals(&errors)).for_each(|(dual, correction)| *dual += correction);
        }
        let excesses = program.rows.iter().rposition(|row| row.excess_cost.is_some()).map_or(0, |last| last + 1);
        let count = program.rows.len() + program.columns.len() + excesses;
        self.reduced.clear();
        self.reduced.extend((0..count).map(|index| reduced_cost(program, variable(program, index), &self.duals)));
        let mut is_basic = vec![false; count];
        self.basis.variables.iter().for_each(|&basic| is_basic[index_of(program, basic)] = true);
        self.outside.clear();
        self.outside
            .extend((0..count).filter(|&index| !is_basic[index] && !is_barred(program, variable(program, index))));
        self.optimal = 1e-8 + 4e-15 * self.duals.iter().fold(0.0, |most: f64, dual| most.max(dual.abs()));
        self.work += (2 * program.rows.len().pow(2) + 15 * count) as u64;
    }

    fn violation(&self, program: &Program, position: usize) -> f64 {
        let level = self.levels[position];
        if is_barred(program, self.basis.variables[position]) { level.abs() } else { -level }
    }

    /// The primal phase: from a feasible basis, brings in variables that add value.
    fn improve(&mut self, program: &Program, shift: f64) {
        for (position, level) in self.levels.iter_mut().enumerate() {
            *level = if is_barred(program, self.basis.variables[position]) {
                0.0
            } else {
                level.max(0.0) + shift * scatter(position)
            };
        }
        let mut weights = vec![1.0; self.reduced.len()];
        while self.pivots_left > 0 {
            let gains = self.outside.iter().enumerate().filter(|&(_, &index)| self.reduced[index] > self.optimal);
            let Some(slot) = largest(gains.map(|(slot, &index)| (slot, self.reduced[index].powi(2) / weights[index])))
            else {
                return;
            };
            let entering = self.outside[slot];
            self.basis.direction(program, variable(program, entering), &mut self.direction);
            let blocking = self.direction.iter().enumerate().filter_map(|(position, &falls)| {
                let blocks = falls > SMALLEST_PIVOT
                    || (falls < -SMALLEST_PIVOT && is_barred(program, self.basis.variables[position]));
                blocks.then(|| (position, (self.levels[position] * falls.signum()).max(0.0), falls.abs()))
            });
            let Some(position) = first_to_block(blocking, FEASIBLE) else { return self.pivots_left = 0 };
            self.load_pivot_row(program, position);
            let scale = weights[entering] / self.direction[position].powi(2);
            for (&index, entry) in self.outside.iter().zip(&self.pivot_row) {
                weights[index] = f64::max(weights[index], entry * entry * scale);
            }
            weights[index_of(program, self.basis.variables[position])] = scale.max(1.0);
            if scale > 1e8 {
                weights.fill(1.0);
            }
            let step = (self.levels[position] / self.direction[position]).max(0.0);
            self.exchange(program, position, slot, step);
        }
    }

    /// The dual phase: drives out the variables that are negative or barred, losing as little value as it can.
    fn restore_feasibility(&mut self, program: &Program, shift: f64) {
        for &index in &self.outside {
            self.reduced[index] = self.reduced[index].min(0.0) - (10.0 * shift + self.optimal) * scatter(index);
        }
        let mut weights = vec![1.0; self.levels.len()];
        while self.pivots_left > 0 {
            let violations = (0..weights.len()).map(|position| (position, self.violation(program, position)));
            let violations = violations.filter(|&(_, violation)| violation > FEASIBLE);
            let Some(position) =
                largest(violations.map(|(position, violation)| (position, violation * violation / weights[position])))
            else {
                return;
            };
            self.load_pivot_row(program, position);
            let sign = self.levels[position].signum();
            let helping = self.pivot_row.iter().enumerate().filter(|&(_, entry)| sign * entry > SMALLEST_PIVOT);
            let helping =
                helping.map(|(slot, entry)| (slot, (-self.reduced[self.outside[slot]]).max(0.0), entry.abs()));
            let Some(slot) = first_to_block(helping, self.optimal) else { return self.pivots_left = 0 };
            let entering = self.outside[slot];
            self.reduced[entering] = self.reduced[entering].min(0.0);
            self.basis.direction(program, variable(program, entering), &mut self.direction);
            let scale = weights[position] / self.direction[position].powi(2);
            for (weight, falls) in weights.iter_mut().zip(&self.direction) {
                *weight = f64::max(*weight, falls * falls * scale);
            }
            weights[position] = scale.max(1.0);
            if scale > 1e8 {
                weights.fill(1.0);
            }
            self.exchange(program, position, slot, self.levels[position] / self.direction[position]);
        }
    }

    fn load_pivot_row(&mut self, program: &Program, position: usize) {
        self.basis.row(position, &mut self.inverse_row);
        self.pivot_row.clear();
        self.pivot_row.extend(self.outside.iter().map(|&index| match variable(program, index) {
            Variable::Slack(row) => self.inverse_row[row],
            Variable::Excess(row) => -self.inverse_row[row],
            Variable::Column(column) => program.columns[column].dot(&self.inverse_row),
        }));
    }

    /// Raises `outside[slot]` by `step`, and puts it in the place of the variable at `position`.
    fn exchange(&mut self, program: &Program, position: usize, slot: usize, step: f64) {
        let (entering, leaving) = (self.outside[slot], self.basis.variables[position]);
        let dual_step = self.reduced[entering] / self.direction[position];
        for (&index, entry) in self.outside.iter().zip(&self.pivot_row) {
            self.reduced[index] -= dual_step * entry;
        }
        self.reduced[index_of(program, leaving)] = -dual_step;
        self.outside.swap_remove(slot);
        if !is_barred(program, leaving) {
            self.outside.push(index_of(program, leaving));
        }
        self.levels.iter_mut().zip(&self.direction).for_each(|(level, falls)| *level -= step * falls);
        self.levels[position] = step;
        let touched = self.basis.pivot(position, variable(program, entering), &self.direction, &self.inverse_row);
        self.work += (touched / 5 + 14 * self.outside.len() + 10 * self.levels.len()) as u64;
        self.pivots_left -= 1;
    }
}

fn variable(program: &Program, index: usize) -> Variable {
    let Some(column) = index.checked_sub(program.rows.len()) else { return Variable::Slack(index) };
    column.checked_sub(program.columns.len()).map_or(Variable::Column(column), Variable::Excess)
}

fn index_of(program: &Program, variable: Variable) -> usize {
    match variable {
        Variable::Slack(row) => row,
        Variable::Column(column) => program.rows.len() + column,
        Variable::Excess(row) => program.rows.len() + program.columns.len() + row,
    }
}

fn is_barred(program: &Program, variable: Variable) -> bool {
    match variable {
        Variable::Slack(row) => program.rows[row].is_full,
        Variable::Column(column) => program.columns[column].barred,
        Variable::Excess(row) => program.rows[row].excess_cost.is_none(),
    }
}

fn value_of(program: &Program, variable: Variable) -> f64 {
    match variable {
        Variable::Slack(row) => -program.rows[row].penalty,
        Variable::Column(column) => program.columns[column].value,
        Variable::Excess(row) => -program.rows[row].excess_cost.unwrap_or(0.0),
    }
}

fn reduced_cost(program: &Program, variable: Variable, duals: &[f64]) -> f64 {
    match variable {
        Variable::Slack(row) => -program.rows[row].penalty - duals[row],
        Variable::Column(column) => program.columns[column].reduced_cost(duals),
        Variable::Excess(row) => value_of(program, variable) + duals[row],
    }
}

fn largest(scores: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
    scores.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(index, _)| index)
}

/// Of `(index, room, rate)`, the one with the largest rate among those whose room runs out about first.
fn first_to_block(candidates: impl Iterator<Item = (usize, f64, f64)> + Clone, tolerance: f64) -> Option<usize> {
    let reach = candidates.clone().map(|(_, room, rate)| (room + tolerance) / rate).fold(f64::INFINITY, f64::min);
    largest(candidates.filter(|&(_, room, rate)| room / rate <= reach).map(|(index, _, rate)| (index, rate)))
}
