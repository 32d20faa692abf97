//! A linear program of the master's shape.

/// Maximise the columns' values less the rows' penalties, with each row's sum at most its limit.
///
/// Weights and limits are never negative, so taking no column is always feasible.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) rows: Vec<Row>,
    pub(crate) columns: Vec<Column>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) limit: f64,
    /// The cost of each unit by which the row stays below its limit. Its dual is never below minus this.
    pub(crate) penalty: f64,
    /// The cost of each unit by which the row passes its limit, if it may. Its dual is never above this.
    pub(crate) excess_cost: Option<f64>,
    /// Whether the row must be filled to its limit. Then the program may have no solution.
    pub(crate) is_full: bool,
}

impl Row {
    /// The nearest to `dual` that the row allows.
    #[inline]
    pub(crate) fn feasible_dual(&self, dual: f64) -> f64 {
        dual.max(-self.penalty).min(self.excess_cost.unwrap_or(f64::INFINITY))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) value: f64,
    /// Pairs of row and coefficient, by row. Each coefficient has few enough digits for `f32` to hold it exactly.
    pub(crate) entries: Vec<(u32, f32)>,
    /// A barred column has weight 0.
    pub(crate) barred: bool,
}

impl Column {
    #[inline]
    pub(crate) fn dot(&self, by_row: &[f64]) -> f64 {
        self.entries.iter().map(|&(row, coefficient)| f64::from(coefficient) * by_row[row as usize]).sum()
    }

    #[inline]
    pub(crate) fn reduced_cost(&self, duals: &[f64]) -> f64 {
        self.value - self.dot(duals)
    }

    #[inline]
    pub(crate) fn add_to(&self, by_row: &mut [f64], weight: f64) {
        self.entries.iter().for_each(|&(row, coefficient)| by_row[row as usize] += weight * f64::from(coefficient));
    }
}

impl Program {
    pub(crate) fn add_row(&mut self, limit: f64, penalty: f64) {
        self.rows.push(Row { limit, penalty, excess_cost: None, is_full: false });
    }

    pub(crate) fn add_column(&mut self, value: f64, entries: Vec<(u32, f32)>) {
        self.columns.push(Column { value, entries, barred: false });
    }

    /// By row, how far below its limit these weights leave it.
    pub(crate) fn room(&self, weights: &[f64]) -> Vec<f64> {
        let mut room: Vec<f64> = self.rows.iter().map(|row| row.limit).collect();
        for (column, &weight) in self.columns.iter().zip(weights).filter(|&(_, &weight)| weight != 0.0) {
            column.add_to(&mut room, -weight);
        }
        room
    }
}

/// An optimum, or the best point at hand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Solution {
    pub(crate) value: f64,
    /// By column.
    pub(crate) weights: Vec<f64>,
    /// By row: what one more unit of its limit is worth.
    pub(crate) duals: Vec<f64>,
}

/// A number from 1 to 2 that differs from index to index, to break ties.
pub(super) fn scatter(index: usize) -> f64 {
    1.0 + f64::from((index as u32).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX)
}
