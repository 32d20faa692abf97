//! The inverse of a sparse basis: its LU factors, then one more step for each pivot since.

use super::Term;
use super::sparse::{Sparse, nonzeros};
use super::standard::Standard;

/// A pivot is at least this share of the largest that its column offers.
const STABLE: f64 = 0.1;
const SINGULAR: f64 = 1e-9;

/// Each step divides one row of a vector by its pivot, and takes multiples of it from other rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Factors {
    pivots: Vec<Term>,
    multiples: Sparse,
}

impl Factors {
    /// Reorders `basis` so that entry `r` pivots on row `r`. A slack replaces any column that depends on the others.
    pub(super) fn new(program: &Standard, basis: &mut [usize]) -> Self {
        let first_slack = program.first_slack();
        let mut owners = vec![None; basis.len()];
        basis.iter().filter(|&&it| it >= first_slack).for_each(|&slack| owners[slack - first_slack] = Some(slack));
        let columns: Vec<usize> = basis.iter().copied().filter(|&it| it < first_slack).collect();
        let mut open = Sparse::default();
        for &column in &columns {
            open.push(program.columns.get(column).iter().copied().filter(|&(row, _)| owners[row].is_none()));
        }
        let by_row = open.transposed(basis.len());
        let mut crowds: Vec<usize> = (0..basis.len()).map(|row| by_row.get(row).len()).collect();

        let (mut lower, mut upper) = (Self::default(), Self::default());
        let (mut dense, mut entries) = (vec![0.0; basis.len()], Vec::new());
        for position in sparse_order(&open, &by_row) {
            open.get(position).iter().for_each(|&(row, _)| crowds[row] -= 1);
            lower.transform(program.columns.get(columns[position]), &mut dense, &mut entries);
            let offers = || entries.iter().copied().filter(|&(row, _)| owners[row].is_none());
            let least = offers().fold(SINGULAR, |least, (_, entry)| least.max(STABLE * entry.abs()));
            let stable = offers().filter(|(_, entry)| entry.abs() >= least);
            let Some((row, pivot)) = stable.min_by_key(|&(row, _)| crowds[row]) else { continue };
            if offers().nth(1).is_some() {
                lower.push((row, 1.0), offers().map(|(row, entry)| (row, entry / pivot)));
            }
            upper.push((row, pivot), entries.iter().copied().filter(|&(row, _)| owners[row].is_some()));
            owners[row] = Some(columns[position]);
        }
        for (step, &pivot) in upper.pivots.iter().enumerate().rev() {
            lower.push(pivot, upper.multiples.get(step).iter().copied());
        }
        for (row, owner) in owners.into_iter().enumerate() {
            basis[row] = owner.unwrap_or(first_slack + row);
            if basis[row] >= first_slack {
                lower.push((row, -1.0), []);
            }
        }
        lower
    }

    fn push(&mut self, pivot: Term, entries: impl IntoIterator<Item = Term>) {
        self.pivots.push(pivot);
        self.multiples.push(entries.into_iter().filter(|entry| entry.0 != pivot.0));
    }

    /// Takes a sparse column through the steps so far. `dense` is all zeros before and after.
    fn transform(&self, column: &[Term], dense: &mut [f64], out: &mut Vec<Term>) {
        out.clear();
        out.extend(column);
        column.iter().for_each(|&(row, entry)| dense[row] = entry);
        for (step, &(row, _)) in self.pivots.iter().enumerate() {
            if dense[row] != 0.0 {
                out.extend(self.multiples.get(step).iter().filter(|entry| dense[entry.0] == 0.0));
                self.multiples.add_to(step, -dense[row], dense);
            }
        }
        out.retain_mut(|(row, entry)| {
            *entry = std::mem::take(&mut dense[*row]);
            entry.abs() > 1e-14
        });
    }

    /// Puts a column, already through [`Factors::solve`], in the place of the one on `row`.
    pub(super) fn replace(&mut self, row: usize, direction: &[f64]) {
        self.push((row, direction[row]), nonzeros(direction));
    }

    /// From amounts of rows to the levels of the basic variables that make them up.
    pub(super) fn solve(&self, vector: &mut [f64]) {
        for (step, &(row, pivot)) in self.pivots.iter().enumerate() {
            if vector[row] != 0.0 {
                vector[row] /= pivot;
                self.multiples.add_to(step, -vector[row], vector);
            }
        }
    }

    /// From values of the basic variables to the duals of rows at which they are worth just that.
    pub(super) fn solve_transposed(&self, vector: &mut [f64]) {
        for (step, &(row, pivot)) in self.pivots.iter().enumerate().rev() {
            vector[row] = (vector[row] - self.multiples.dot(step, vector)) / pivot;
        }
    }

    pub(super) fn size(&self) -> usize {
        self.pivots.len() + self.multiples.entry_count()
    }
}

/// An order of the columns that fills in little: first each that comes to have one row left, then each that comes to
/// be alone in a row, then the rest from the shortest.
fn sparse_order(columns: &Sparse, rows: &Sparse) -> Vec<usize> {
    let (mut has_column, mut has_row) = (vec![true; columns.len()], vec![true; rows.len()]);
    let mut order: Vec<usize> = peel(columns, rows, &mut has_column, &mut has_row).iter().map(|pair| pair.0).collect();
    order.extend(peel(rows, columns, &mut has_row, &mut has_column).iter().map(|pair| pair.1));
    let peeled = order.len();
    order.extend((0..columns.len()).filter(|&column| has_column[column]));
    order[peeled..].sort_by_cached_key(|&column| columns.get(column).iter().filter(|entry| has_row[entry.0]).count());
    order
}

/// Takes away each line that has one entry left, with the line that crosses it there. Returns those pairs.
fn peel(lines: &Sparse, crossing: &Sparse, has_line: &mut [bool], has_crossing: &mut [bool]) -> Vec<(usize, usize)> {
    let mut counts: Vec<usize> =
        (0..lines.len()).map(|line| lines.get(line).iter().filter(|entry| has_crossing[entry.0]).count()).collect();
    let mut ready: Vec<usize> = (0..lines.len()).filter(|&line| counts[line] == 1).collect();
    let mut pairs = Vec::new();
    while let Some(line) = ready.pop() {
        let Some(&(across, _)) = lines.get(line).iter().find(|entry| has_line[line] && has_crossing[entry.0]) else {
            continue;
        };
        (has_line[line], has_crossing[across]) = (false, false);
        pairs.push((line, across));
        for &(other, _) in crossing.get(across) {
            counts[other] -= 1;
            ready.extend((counts[other] == 1).then_some(other));
        }
    }
    pairs
}
