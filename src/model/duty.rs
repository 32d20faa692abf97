//! Amounts of duty that hold over several shifts of one person: contracted hours, and the most that they may work.

use std::ops::Deref;

use super::Duration;

/// An amount of duty for the shifts of some days together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DutyTotal {
    /// The first and the last of the days. `None`: all of them.
    pub days: Option<[u32; 2]>,
    /// How much duty.
    pub duration: Duration,
}

impl DutyTotal {
    /// Whether it is about the shifts of this day.
    pub fn covers(&self, day: u32) -> bool {
        self.days.is_none_or(|[first, last]| (first..=last).contains(&day))
    }

    /// The duty that counts towards it, given the day and the duty of each route of the person.
    pub fn worked(&self, duties: &[(u32, Duration)]) -> Duration {
        duties.iter().filter(|&&(day, _)| self.covers(day)).map(|&(_, duty)| duty).sum()
    }
}

/// Amounts of duty, no two of which share a day.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DutyTotals(pub(crate) Vec<DutyTotal>);

impl DutyTotals {
    /// One amount for all shifts together, or none.
    pub(crate) fn over_all(duration: Option<Duration>) -> Self {
        Self(duration.map(|duration| DutyTotal { days: None, duration }).into_iter().collect())
    }

    /// The sum of the amounts.
    pub fn total(&self) -> Duration {
        self.iter().map(|entry| entry.duration).sum()
    }

    /// How much is left of the amounts, given the day and the duty of each route of the person.
    pub fn unworked(&self, duties: &[(u32, Duration)]) -> Duration {
        self.iter().map(|entry| (entry.duration - entry.worked(duties)).max(Duration(0))).sum()
    }
}

impl Deref for DutyTotals {
    type Target = [DutyTotal];

    fn deref(&self) -> &[DutyTotal] {
        &self.0
    }
}
