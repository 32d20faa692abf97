//! Stretches of time: a technician's hours and a task's windows.

use std::ops::Deref;

use super::{Duration, Time};

/// A stretch of time with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Period {
    /// Its first instant.
    pub from: Time,
    /// Its last instant, never before `from`.
    pub to: Time,
}

/// Periods in time order, no two of which share an instant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Periods(Vec<Period>);

impl Periods {
    /// Sorts the periods, and makes one of those that share an instant.
    pub(crate) fn merged(mut periods: Vec<Period>) -> Self {
        periods.sort_unstable();
        periods.dedup_by(|next, kept| {
            let touches = next.from <= kept.to;
            if touches {
                kept.to = kept.to.max(next.to);
            }
            touches
        });
        Self(periods)
    }

    /// From the first instant to the last, gaps included.
    pub fn span(&self) -> Option<Period> {
        Some(Period { from: self.first()?.from, to: self.last()?.to })
    }

    /// The total length, gaps left out.
    pub fn length(&self) -> Duration {
        self.iter().map(|period| period.to - period.from).sum()
    }
}

impl Deref for Periods {
    type Target = [Period];

    fn deref(&self) -> &[Period] {
        &self.0
    }
}
