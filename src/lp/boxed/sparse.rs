//! Sparse vectors, stored end to end.

use super::Term;

#[derive(Clone, Debug, Default)]
pub(super) struct Sparse {
    ends: Vec<usize>,
    entries: Vec<Term>,
}

impl Sparse {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn push(&mut self, entries: impl IntoIterator<Item = Term>) {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[Term] {
        &self.entries[if index == 0 { 0 } else { self.ends[index - 1] }..self.ends[index]]
    }

    #[inline]
    pub(super) fn dot(&self, index: usize, dense: &[f64]) -> f64 {
        self.get(index).iter().map(|&(at, entry)| entry * dense[at]).sum()
    }

    #[inline]
    pub(super) fn add_to(&self, index: usize, factor: f64, dense: &mut [f64]) {
        if factor != 0.0 {
            self.get(index).iter().for_each(|&(at, entry)| dense[at] += factor * entry);
        }
    }

    /// The columns of these rows, which have `width` places.
    pub(super) fn transposed(&self, width: usize) -> Self {
        let mut ends = vec![0; width + 1];
        self.entries.iter().for_each(|&(at, _)| ends[at + 1] += 1);
        (1..=width).for_each(|at| ends[at] += ends[at - 1]);
        ends.pop();
        // Each is where its column begins, and moves to its end as the column is filled.
        let mut entries = vec![(0, 0.0); self.entries.len()];
        for index in 0..self.len() {
            for &(at, entry) in self.get(index) {
                entries[ends[at]] = (index, entry);
                ends[at] += 1;
            }
        }
        Self { ends, entries }
    }
}

/// The entries that are more than rounding noise.
pub(super) fn nonzeros(dense: &[f64]) -> impl Iterator<Item = Term> {
    dense.iter().copied().enumerate().filter(|(_, entry)| entry.abs() > 1e-14)
}
