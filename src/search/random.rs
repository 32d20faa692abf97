//! Seeded randomness, in the shapes that the search needs.

use rand::seq::SliceRandom;
use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Debug)]
pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// From 0 up to 1.
    #[inline]
    pub(crate) fn unit(&mut self) -> f64 {
        self.0.random()
    }

    #[inline]
    pub(crate) fn hits(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    #[inline]
    pub(crate) fn flip(&mut self) -> bool {
        self.hits(0.5)
    }

    /// From 0 up to `count`; 0 if that is 0.
    #[inline]
    pub(crate) fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    /// From `least` to `most`, both included.
    #[inline]
    pub(crate) fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most + 1 - least)
    }

    /// Exponentially distributed, with mean 1.
    #[inline]
    pub(crate) fn exponential(&mut self) -> f64 {
        -(1.0 - self.unit()).ln()
    }

    /// All of the items in their order, from one at random and round to the one before it.
    #[inline]
    pub(crate) fn rotated<'a, T>(&mut self, items: &'a [T]) -> impl Iterator<Item = &'a T> + use<'a, T> {
        let (head, tail) = items.split_at(self.below(items.len()));
        tail.iter().chain(head)
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    pub(crate) fn blinker(&mut self, rate: f64) -> Blinker {
        Blinker { state: self.0.next_u32(), below: (rate * f64::from(u32::MAX)) as u32 }
    }
}

/// Overlooks a share of the slots, so that the same ruin can be repaired in different ways. These are called blinks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Blinker {
    state: u32,
    below: u32,
}

impl Blinker {
    #[inline]
    pub(crate) fn blinks(&mut self) -> bool {
        self.state = self.state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        self.state < self.below
    }
}
