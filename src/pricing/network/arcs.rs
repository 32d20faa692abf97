//! The arcs from task to task that arc fixing has left to a class.

use serde::{Deserialize, Serialize};

use crate::problem::TaskId;

/// A square table of bits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BitTable {
    width: usize,
    words: Vec<u32>,
}

impl BitTable {
    pub(crate) fn new(width: usize) -> Self {
        Self { width, words: vec![0; (width * width).div_ceil(32)] }
    }

    pub(super) fn from_fn(width: usize, holds: impl Fn(usize, usize) -> bool) -> Self {
        let mut table = Self::new(width);
        let pairs = (0..width).flat_map(|from| (0..width).map(move |to| (from, to)));
        pairs.filter(|&(from, to)| holds(from, to)).for_each(|(from, to)| table.set(from, to));
        table
    }

    #[inline]
    pub(super) fn get(&self, from: usize, to: usize) -> bool {
        let bit = from * self.width + to;
        self.words[bit / 32] >> (bit % 32) & 1 == 1
    }

    #[inline]
    pub(crate) fn set(&mut self, from: usize, to: usize) {
        let bit = from * self.width + to;
        self.words[bit / 32] |= 1 << (bit % 32);
    }
}

/// The only arcs that a route of one class can use and still be part of a better plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Arcs {
    /// Entry `i` is the row of task `i` in `table`, if any arc leads to it. The last row is home.
    rows: Vec<Option<u16>>,
    table: BitTable,
}

impl Arcs {
    /// From a table with a row for each of `tasks`, and then one for home.
    pub(crate) fn new(tasks: impl Iterator<Item = usize>, table: BitTable) -> Self {
        let mut rows = Vec::new();
        for (row, task) in tasks.enumerate().filter(|&(row, _)| (0..table.width).any(|from| table.get(from, row))) {
            rows.resize(rows.len().max(task + 1), None);
            rows[task] = Some(row as u16);
        }
        Self { rows, table }
    }

    #[inline]
    fn row(&self, stop: Option<TaskId>) -> Option<usize> {
        stop.map_or(Some(self.table.width - 1), |task| self.rows.get(task as usize).copied().flatten().map(usize::from))
    }

    pub(crate) fn count(&self) -> usize {
        self.table.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.rows.as_slice()) + size_of_val(self.table.words.as_slice())
    }

    pub(crate) fn reach(&self, task: usize) -> bool {
        self.row(Some(task as TaskId)).is_some()
    }

    /// `None` is the start or the end of the route.
    #[inline]
    pub(crate) fn allow(&self, from: Option<TaskId>, to: Option<TaskId>) -> bool {
        self.row(from).zip(self.row(to)).is_some_and(|(from, to)| self.table.get(from, to))
    }
}
