//! The ng-sets of a network's nodes, as the bits of a label's memory.

use smallvec::SmallVec;

const NOT_REMEMBERED: u8 = u8::MAX;

/// A node's ng-set, nearest first.
pub(crate) type Remembered = SmallVec<[u32; 8]>;

#[derive(Debug)]
pub(crate) struct Memories {
    /// Entry `i` lists the nodes that the bits of a memory at node `i` stand for.
    lists: Vec<Remembered>,
    /// By node, its row and column in `bits`. Those that no ng-set concerns share the first.
    slots: Vec<u32>,
    width: usize,
    /// Entry `at × width + node`, both by slot, is the bit of `node` in a memory at `at`.
    bits: Vec<u8>,
}

impl Memories {
    pub(super) fn new(lists: Vec<Remembered>) -> Self {
        let (mut slots, mut width) = (vec![0; lists.len()], 1);
        for (at, list) in lists.iter().enumerate().filter(|(_, list)| !list.is_empty()) {
            for node in list.iter().map(|&node| node as usize).chain([at]) {
                if slots[node] == 0 {
                    (slots[node], width) = (width as u32, width + 1);
                }
            }
        }
        let mut bits = vec![NOT_REMEMBERED; width * width];
        for (list, &slot) in lists.iter().zip(&slots) {
            (0..).zip(list).for_each(|(bit, &node)| bits[slot as usize * width + slots[node as usize] as usize] = bit);
        }
        Self { lists, slots, width, bits }
    }

    #[inline]
    pub(crate) fn at(&self, node: usize) -> &[u32] {
        &self.lists[node]
    }

    /// The size of the largest ng-set.
    pub(crate) fn largest(&self) -> usize {
        self.lists.iter().map(Remembered::len).max().unwrap_or(0)
    }

    /// The bit that stands for `node` in a memory at `at`, or 0 if it is forgotten there.
    #[inline]
    pub(crate) fn bit(&self, at: usize, node: usize) -> u32 {
        let bit = self.bits[self.slots[at] as usize * self.width + self.slots[node] as usize];
        1u32.checked_shl(bit.into()).unwrap_or(0)
    }
}
