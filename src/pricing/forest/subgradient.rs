//! One Lagrangian multiplier, and its subgradient steps.

use super::tuning::TUNING;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Multiplier {
    pub(super) value: f64,
    /// Running means of the subgradient and of its square.
    direction: f64,
    square: f64,
}

impl Multiplier {
    pub(super) fn at(value: f64) -> Self {
        Self { value, ..Self::default() }
    }

    /// A step with momentum, for an equation. A row whose subgradient swings widely takes shorter steps.
    #[inline]
    pub(super) fn step(&mut self, subgradient: f64, length: f64) {
        self.direction += TUNING.direction_weight * (subgradient - self.direction);
        self.square += TUNING.square_weight * (subgradient * subgradient - self.square);
        self.value += length * self.direction / (self.square + TUNING.least_square).sqrt();
    }

    /// The same for an inequality, whose multiplier must not be negative.
    pub(super) fn step_above_zero(&mut self, subgradient: f64, length: f64) {
        self.step(subgradient, length);
        self.value = self.value.max(0.0);
    }
}
