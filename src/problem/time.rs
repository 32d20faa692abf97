//! Time as the engines count it, and the set of times at which a job may start.

use std::sync::Arc;

use crate::model::{Duration, Time};

/// A time or a duration in seconds, small enough that a sum of a hundred cannot overflow.
pub(crate) type Secs = i32;

/// Longer than any day, so that all longer durations mean the same.
pub(crate) const FOREVER: Secs = 1 << 22;

pub(crate) fn secs(duration: Duration) -> Secs {
    duration.0.clamp((-FOREVER).into(), FOREVER.into()) as Secs
}

pub(crate) fn instant(time: Time) -> Secs {
    secs(time - Time(0))
}

/// A non-empty set of instants. Most are one interval, which costs no allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Starts {
    pub(crate) first: Secs,
    pub(crate) last: Secs,
    /// In time order, the open intervals between `first` and `last` in which nothing starts.
    holes: Option<Arc<Vec<(Secs, Secs)>>>,
}

impl Starts {
    /// A set that holds both: either of them if they are equal, and otherwise one interval.
    pub(super) fn around(a: &Starts, b: &Starts) -> Self {
        Self { first: a.first.min(b.first), last: a.last.max(b.last), holes: a.holes.clone().filter(|_| a == b) }
    }

    /// From disjoint closed intervals in time order; those that end before they begin count for nothing.
    pub(super) fn of(intervals: impl Iterator<Item = (Secs, Secs)>) -> Option<Self> {
        let mut intervals = intervals.filter(|(from, to)| from <= to);
        let (first, mut last) = intervals.next()?;
        let holes: Vec<_> = intervals.map(|(from, to)| (std::mem::replace(&mut last, to), from)).collect();
        Some(Self { first, last, holes: (!holes.is_empty()).then(|| Arc::new(holes)) })
    }

    pub(crate) fn holes(&self) -> &[(Secs, Secs)] {
        self.holes.as_ref().map_or(&[], |holes| holes)
    }

    /// The closed intervals, in time order.
    pub(crate) fn intervals(&self) -> impl DoubleEndedIterator<Item = (Secs, Secs)> {
        let holes = self.holes();
        (0..=holes.len()).map(move |i| {
            (if i == 0 { self.first } else { holes[i - 1].1 }, holes.get(i).map_or(self.last, |hole| hole.0))
        })
    }

    /// The first start at or after `time`.
    #[inline]
    pub(crate) fn earliest_from(&self, time: Secs) -> Option<Secs> {
        (time <= self.last).then(|| self.hole_at(time).map_or(time.max(self.first), |hole| hole.1))
    }

    /// The last of the starts that follow `start` without a hole.
    #[inline]
    pub(crate) fn last_with(&self, start: Secs) -> Secs {
        self.holes().iter().find(|hole| start <= hole.0).map_or(self.last, |hole| hole.0)
    }

    /// The first of the starts that lead up to `start` without a hole.
    pub(crate) fn first_with(&self, start: Secs) -> Secs {
        self.holes().iter().rfind(|hole| hole.1 <= start).map_or(self.first, |hole| hole.1)
    }

    /// The last start at or before `time`.
    #[inline]
    pub(crate) fn latest_until(&self, time: Secs) -> Option<Secs> {
        (time >= self.first).then(|| self.hole_at(time).map_or(time.min(self.last), |hole| hole.0))
    }

    #[inline]
    fn hole_at(&self, time: Secs) -> Option<&(Secs, Secs)> {
        self.holes.as_ref()?.iter().find(|hole| hole.0 < time && time < hole.1)
    }

    /// The starts from `from` to `to`.
    pub(super) fn within(&self, from: Secs, to: Secs) -> Option<Self> {
        if from <= self.first && self.last <= to {
            return Some(self.clone());
        }
        Self::of(self.intervals().map(|(a, b)| (a.max(from), b.min(to))))
    }

    pub(super) fn intersect(&self, other: &Starts) -> Option<Self> {
        if other.holes.is_none() {
            return self.within(other.first, other.last);
        }
        Self::of(self.intervals().flat_map(|(a, b)| other.intervals().map(move |(c, d)| (a.max(c), b.min(d)))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starts_skip_holes_both_ways() {
        let starts = Starts::of([(10, 20), (25, 24), (30, 40)].into_iter()).unwrap();
        let earliest = [5, 20, 21, 40, 41].map(|time| starts.earliest_from(time));
        assert_eq!(earliest, [Some(10), Some(20), Some(30), Some(40), None]);
        let latest = [9, 10, 29, 30, 99].map(|time| starts.latest_until(time));
        assert_eq!(latest, [None, Some(10), Some(20), Some(30), Some(40)]);
    }

    #[test]
    fn an_intersection_keeps_single_instants_and_may_be_empty() {
        let starts = Starts::of([(10, 20), (30, 40)].into_iter()).unwrap();
        let other = Starts::of([(0, 10), (15, 30)].into_iter()).unwrap();
        let both: Vec<_> = starts.intersect(&other).unwrap().intervals().collect();
        assert_eq!(both, [(10, 10), (15, 20), (30, 30)]);
        assert_eq!(starts.within(21, 29), None);
    }
}
