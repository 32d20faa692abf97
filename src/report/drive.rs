//! When a leg is driven. A schedule fixes only tasks and breaks; drives go in the time that these leave free.

use serde::{Deserialize, Serialize};

use crate::model::{Duration, Leg, Metres, Time};

/// A stretch of a technician's day: a break, or driving without a stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stretch {
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
}

impl Stretch {
    pub(super) fn length(self) -> Duration {
        self.end - self.start
    }

    /// The same stretch with time running backwards.
    fn mirrored(self) -> Self {
        Self { start: mirror(self.end), end: mirror(self.start) }
    }
}

fn mirror(time: Time) -> Time {
    Time(time.0.saturating_neg())
}

/// One leg of a route.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Drive {
    /// The time at the wheel.
    pub duration: Duration,
    /// How far it is.
    pub distance: Metres,
    /// When it is driven: one stretch, more where breaks split it, and none if it takes no time.
    pub stretches: Vec<Stretch>,
    /// The part that is the technician's own time: at the beginning of a first drive, or at the end of a last.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub commute: Duration,
}

pub(super) fn is_zero(duration: &Duration) -> bool {
    duration.0 == 0
}

impl Drive {
    /// The leg driven as soon as possible after `free`, around `breaks`, which are in time order.
    pub(super) fn after(free: Time, leg: Leg, breaks: &[Stretch]) -> Self {
        let (mut now, mut left) = (free, leg.duration);
        let mut stretches = Vec::new();
        for rest in breaks.iter().filter(|rest| rest.end > free.max(rest.start)) {
            if now + left <= rest.start {
                break;
            }
            if now < rest.start {
                stretches.push(Stretch { start: now, end: rest.start });
                left = left - (rest.start - now);
            }
            now = rest.end;
        }
        if left > Duration(0) {
            stretches.push(Stretch { start: now, end: now + left });
        }
        Self { duration: leg.duration, distance: leg.distance, stretches, commute: Duration(0) }
    }

    /// The leg driven as late as possible before `needed`.
    pub(super) fn before(needed: Time, leg: Leg, breaks: &[Stretch]) -> Self {
        let mirrored = |stretches: &[Stretch]| stretches.iter().rev().map(|part| part.mirrored()).collect::<Vec<_>>();
        let backwards = Self::after(mirror(needed), leg, &mirrored(breaks));
        Self { stretches: mirrored(&backwards.stretches), ..backwards }
    }

    /// Less its stretches outside these times. What really happened may not have left the time that a leg takes.
    pub(super) fn between(mut self, from: Time, to: Time) -> Self {
        self.stretches.retain_mut(|part| {
            *part = Stretch { start: part.start.max(from), end: part.end.min(to) };
            part.start < part.end
        });
        self
    }

    /// The same as a first or last drive, of which up to `most` is the technician's own time.
    pub(super) fn with_commute(self, most: Duration) -> Self {
        Self { commute: self.duration.min(most), ..self }
    }

    /// From leaving to arriving. A drive of no time happens `at`.
    pub(super) fn span(&self, at: Time) -> Stretch {
        let (first, last) = (self.stretches.first(), self.stretches.last());
        Stretch { start: first.map_or(at, |first| first.start), end: last.map_or(at, |last| last.end) }
    }
}
