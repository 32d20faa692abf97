//! Seeded randomness, in the shapes that the search needs.

use rand::seq::SliceRandom;
use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Debug)]
pub(super) struct Chance(Xoshiro256PlusPlus);

impl Chance {
    pub(super) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// From 0 up to 1.
    #[inline]
    pub(super) fn unit(&mut self) -> f64 {
        self.0.random()
    }

    #[inline]
    pub(super) fn hits(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// From 0 up to `count`; 0 if that is 0.
    #[inline]
    pub(super) fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    /// From `least` to `most`, both included.
    #[inline]
    pub(super) fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most + 1 - least)
    }

    /// Exponentially distributed, with mean 1.
    #[inline]
    pub(super) fn exponential(&mut self) -> f64 {
        -(1.0 - self.unit()).ln()
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    pub(super) fn blinker(&mut self, rate: f64) -> Blinker {
        Blinker { state: self.0.next_u32(), below: (rate * f64::from(u32::MAX)) as u32 }
    }
}

/// Overlooks a share of the slots, so that the same ruin can be mended in different ways.
#[derive(Clone, Debug, Default)]
pub(super) struct Blinker {
    state: u32,
    below: u32,
}

impl Blinker {
    #[inline]
    pub(super) fn blinks(&mut self) -> bool {
        self.state = self.state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        self.state < self.below
    }
}
