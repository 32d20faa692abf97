//! The Pareto front of one node: its settled labels, laid out so that eight are compared at once.

use wide::{f32x8, i32x8};

use super::label::Label;
use crate::problem::Secs;

const LANES: usize = 8;

/// What a label must be like to deserve a closer look.
#[derive(Clone, Copy, Debug)]
pub(super) struct LabelFilter {
    pub(super) least_value: f64,
    pub(super) latest: Secs,
    /// Bits that its memory must not have.
    pub(super) clashes: u32,
    pub(super) most_load: i64,
}

impl LabelFilter {
    #[inline]
    pub(super) fn for_dominators_of(label: &Label) -> Self {
        Self { least_value: label.value, latest: label.time, clashes: !label.memory, most_load: label.usage.load }
    }
}

/// Rounding to `f32` never reverses an order, so these copies can only let too many labels through.
#[derive(Clone, Debug)]
struct Block {
    values: [f32; LANES],
    times: [i32; LANES],
    memories: [i32; LANES],
    loads: [f32; LANES],
    /// The best value in this block and all before it.
    best_so_far: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Front {
    pub(super) labels: Vec<Label>,
    blocks: Vec<Block>,
}

impl Front {
    pub(super) fn push(&mut self, label: Label) -> u32 {
        self.push_as(label, label.value as f32)
    }

    /// Keeps a label for its path alone. No filter lets it through.
    pub(super) fn push_aside(&mut self, label: Label) -> u32 {
        self.push_as(label, f32::NAN)
    }

    fn push_as(&mut self, label: Label, value: f32) -> u32 {
        let lane = self.labels.len() % LANES;
        if lane == 0 {
            let best_so_far = self.blocks.last().map_or(f32::NEG_INFINITY, |block| block.best_so_far);
            let (values, loads) = ([f32::NAN; LANES], [0.0; LANES]);
            self.blocks.push(Block { values, times: [0; LANES], memories: [0; LANES], loads, best_so_far });
        }
        let block = &mut self.blocks[self.labels.len() / LANES];
        block.values[lane] = value;
        block.times[lane] = label.time;
        block.memories[lane] = label.memory.cast_signed();
        block.loads[lane] = label.usage.load as f32;
        block.best_so_far = block.best_so_far.max(value);
        self.labels.push(label);
        self.labels.len() as u32 - 1
    }

    /// Whether `accept` holds for any label that fits the filter. It may also be shown some that only nearly fit.
    ///
    /// Labels settle in about the order of time, and values grow with time, so the newest are looked at first.
    #[inline]
    pub(super) fn any(&self, filter: LabelFilter, work: &mut u64, mut accept: impl FnMut(u32, &Label) -> bool) -> bool {
        let least_value = filter.least_value as f32;
        for (index, block) in self.blocks.iter().enumerate().rev().take_while(|it| it.1.best_so_far >= least_value) {
            let mut fitting = block.fitting(filter);
            *work += 2 + 4 * u64::from(fitting.count_ones());
            while fitting != 0 {
                let position = index * LANES + fitting.trailing_zeros() as usize;
                if accept(position as u32, &self.labels[position]) {
                    return true;
                }
                fitting &= fitting - 1;
            }
        }
        false
    }
}

impl Block {
    /// Bit `i` says whether label `i` fits the filter.
    #[inline]
    fn fitting(&self, filter: LabelFilter) -> u32 {
        let worthy = f32x8::from(self.values).simd_ge(f32x8::splat(filter.least_value as f32));
        let light = f32x8::from(self.loads).simd_le(f32x8::splat(filter.most_load as f32));
        let late = i32x8::from(self.times).simd_gt(i32x8::splat(filter.latest));
        let free = (i32x8::from(self.memories) & i32x8::splat(filter.clashes.cast_signed())).simd_eq(i32x8::ZERO);
        (worthy & light).to_bitmask() & (free & !late).to_bitmask()
    }
}

#[cfg(test)]
impl Front {
    /// [`Front::any`] one label at a time: the reference, and what the vector code is measured against.
    pub(super) fn any_scalar(&self, filter: LabelFilter, accept: impl FnMut(&Label) -> bool) -> bool {
        let blocks = self.blocks.iter().zip(self.labels.chunks(LANES)).rev();
        let labels = blocks.take_while(|it| it.0.best_so_far >= filter.least_value as f32).flat_map(|it| it.1);
        let labels = labels.filter(|it| it.value >= filter.least_value && it.memory & filter.clashes == 0);
        labels.filter(|it| it.time <= filter.latest && it.usage.load <= filter.most_load).any(accept)
    }
}
