//! A stop of the search's own route, with all that is cached about it.

use crate::problem::{JobId, Place, Problem, Secs};

/// The drive of a stop whose predecessor has changed.
pub(super) const UNKNOWN_DRIVE: Secs = -1;

/// A visit, or one of the two ends of a route.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stop {
    pub(crate) place: Place,
    /// The time of the leg from the stop before. Zero in an empty route.
    pub(crate) drive: Secs,
    /// The earliest end, breaks aside.
    pub(crate) free: Secs,
    /// The latest start that leaves time for the rest of the route, breaks and links aside.
    pub(crate) latest: Secs,
    /// The earliest end if the longest break has been taken before it.
    pub(super) free_after_break: Secs,
    /// The latest start if the longest break is still to come.
    pub(super) latest_before_break: Secs,
    /// When it starts, under every rule. At the route's end: the time that overtime is charged on.
    pub(crate) start: Secs,
    pub(super) duration: Secs,
    /// The earliest start that lags have allowed it so far.
    pub(super) release: Secs,
    pub(super) late_after: Secs,
    pub(super) late_rate: f64,
    pub(crate) job: JobId,
    pub(super) task: u32,
    pub(crate) is_linked: bool,
    /// It may start later to save its own route's pay, although another visit has to wait for it.
    pub(super) may_delay: bool,
}

impl Stop {
    pub(super) fn new(problem: &Problem, id: JobId, may_delay: bool) -> Self {
        let job = problem.job(id);
        Self {
            place: job.place,
            drive: UNKNOWN_DRIVE,
            duration: job.duration,
            late_after: job.late_after,
            late_rate: job.late_rate,
            job: id,
            task: job.task() as u32,
            is_linked: problem.links.is_linked(job.task()),
            may_delay,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn task(&self) -> usize {
        self.task as usize
    }

    /// The lateness that a start at `later` adds to one at `start`.
    #[inline]
    pub(super) fn cost_of_delay(&self, start: Secs, later: Secs) -> f64 {
        self.late_rate * f64::from((later - self.late_after.max(start)).max(0))
    }

    #[inline]
    pub(super) fn end(&self) -> Secs {
        self.start + self.duration
    }
}
