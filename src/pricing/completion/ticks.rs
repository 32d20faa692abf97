//! The steps of time in the tables of completion bounds.

use crate::pricing::network::Network;
use crate::pricing::tuning::TUNING;
use crate::problem::{Job, Secs};

/// So many ticks are worked out at once, which needs every task in the table to last at least as many.
pub(super) const LANES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ticks {
    origin: Secs,
    pub(super) length: Secs,
    /// The ticks of a row, of which the last `LANES` are past the end of the day.
    pub(super) width: usize,
}

impl Ticks {
    /// Ticks that as yet cover nothing, and the time from their origin to the last end of a task. That end
    /// is no earlier than `until`.
    pub(super) fn new(network: &Network, wanted: i32, until: Option<Secs>) -> (Self, Secs) {
        let jobs = || network.nodes.iter().map(|node| &node.job);
        // Earlier times count as the origin, so a break on the way from there must not make anyone late.
        let pause = network.class.breaks.longest_duration();
        let origin = jobs().map(|job| job.starts.first).min().unwrap_or(0) - pause;
        let span =
            jobs().map(|job| job.starts.last + job.duration).chain(until).max().map_or(0, |end| (end - origin).max(0));
        let most_ticks = TUNING.most_cells / network.sites.len().pow(2).max(1);
        let shortest = span / most_ticks.clamp(TUNING.least_ticks, TUNING.most_ticks) as Secs + 1;
        let long = jobs().map(|job| job.duration / LANES as Secs).filter(|&length| length >= shortest);
        let longest = long.min().unwrap_or(shortest).min(shortest.max(span / wanted));
        // A tick that divides every duration loses nothing in rounding them.
        let step = jobs().fold(0, |step, job| num_integer::gcd(step, job.duration));
        let mut lengths = (shortest.max(longest * 2 / 3)..=longest).rev();
        (Self { origin, length: lengths.find(|length| step % length == 0).unwrap_or(longest), width: LANES }, span)
    }

    pub(super) fn cover(&mut self, span: Secs) {
        self.width = ((span / self.length) as usize + 1).next_multiple_of(LANES) + LANES;
    }

    /// Whether a job is too short for the table.
    #[inline]
    pub(super) fn skips(self, job: &Job) -> bool {
        job.duration < self.length * LANES as Secs
    }

    #[inline]
    pub(super) fn of(self, time: Secs) -> usize {
        self.after(0, (time - self.origin).max(0) as u32 / self.length as u32)
    }

    #[inline]
    pub(super) fn after(self, tick: usize, more: u32) -> usize {
        (tick + more as usize).min(self.width - LANES)
    }

    /// When a tick begins.
    #[inline]
    pub(super) fn time(self, tick: usize) -> Secs {
        self.origin + tick as Secs * self.length
    }
}
