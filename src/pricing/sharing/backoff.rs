//! When to try again a shortcut that does not always pay.

use crate::pricing::tuning::TUNING;

/// Exponential backoff, counted in rounds of pricing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Backoff {
    length: u32,
    rounds_to_wait: u32,
}

impl Backoff {
    /// Counts a round. Returns whether to try in it.
    pub(crate) fn is_due(&mut self) -> bool {
        self.rounds_to_wait = self.rounds_to_wait.saturating_sub(1);
        self.rounds_to_wait == 0
    }

    pub(crate) fn record(&mut self, has_paid: bool) {
        self.length = if has_paid { 0 } else { (2 * self.length + 1).min(TUNING.longest_backoff) };
        self.rounds_to_wait = self.length;
    }
}
