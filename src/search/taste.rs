//! What an auction charges for time, driving and load.

use super::atlas::LEAST_OVERHEAD;
use super::chance::Chance;
use super::route::working_time;
use crate::problem::{Class, Secs};

/// How one auction weighs a task's gain against what it uses up. Each draws its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Taste {
    /// Seconds added to each task. The more, the more gain counts and the less time does.
    overhead: f32,
    /// How much a full load counts, against a full day.
    load: f32,
    /// How much a second of driving counts, against one of work.
    driving: f32,
    /// The largest share of a rate that bad luck takes.
    noise: f32,
}

impl Taste {
    pub(super) fn draw(chance: &mut Chance) -> Self {
        let mut unit = || chance.unit() as f32;
        Self {
            overhead: LEAST_OVERHEAD + 5000.0 * unit().powi(2),
            load: 0.7 * unit().powi(2),
            driving: 0.5 + 2.0 * unit(),
            noise: 0.35 * unit(),
        }
    }

    /// A factor for one task's rate.
    #[inline]
    pub(super) fn luck(self, chance: &mut Chance) -> f32 {
        1.0 - self.noise * chance.unit() as f32
    }
}

/// A taste as it applies to one class: what things use up, in seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tariff {
    per_task: f32,
    per_load: f32,
    per_driving: f32,
}

impl Tariff {
    #[inline]
    pub(super) fn new(taste: Taste, class: &Class) -> Self {
        let full = taste.load * working_time(class) as f32;
        Self {
            per_task: taste.overhead + full / class.limits.tasks.max(1) as f32,
            per_load: full / class.limits.load.max(1) as f32,
            per_driving: taste.driving,
        }
    }

    #[inline]
    pub(super) fn charge(self, duration: Secs, load: f32, driving: Secs) -> f32 {
        self.per_task + duration as f32 + self.per_load * load + self.per_driving * driving.max(0) as f32
    }
}
