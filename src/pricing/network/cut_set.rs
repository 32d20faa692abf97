//! Sets of a network's subset-row cuts.

use wide::u64x4;

/// Bit `i` stands for cut `i`.
pub(crate) type CutSet = u64x4;

/// The most cuts that a network charges.
pub(super) const MOST_CUTS: usize = 256;

pub(super) fn only_cut(cut: usize) -> CutSet {
    let mut words = [0; 4];
    words[cut / 64] = 1 << (cut % 64);
    CutSet::from_array(words)
}

/// Whether `holds` is true of each cut. It stops at the first of which it is not.
#[inline]
pub(crate) fn all_cuts(cuts: CutSet, mut holds: impl FnMut(usize) -> bool) -> bool {
    for (index, mut word) in cuts.to_array().into_iter().enumerate() {
        while word != 0 {
            if !holds(64 * index + word.trailing_zeros() as usize) {
                return false;
            }
            word &= word - 1;
        }
    }
    true
}
