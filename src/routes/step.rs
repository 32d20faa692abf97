//! One step along a route: leaving, adding a stop and finishing. This is what a route is worth and what it uses up.

use crate::problem::{BreakSet, Class, Job, Place, Secs, Usage};

/// The part of a route's state that depends on when its stops are made.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    /// When the last stop starts, and when the technician is free to go on.
    pub(super) start: Secs,
    pub(crate) free: Secs,
    /// The breaks that lie behind. Only the [`RouteTimer`](super::RouteTimer) takes any.
    pub(super) taken: BreakSet,
    /// Lateness, and once the route is finished its cost as a whole.
    pub(super) cost: f64,
}

impl Timing {
    #[inline]
    pub(super) fn add_stop(&self, job: &Job, start: Secs, taken: BreakSet) -> Self {
        Self { start, free: start + job.duration, taken, cost: self.cost + job.lateness_cost(start) }
    }
}

/// The first part of a route, reduced to its time and its totals. The totals depend only on the order of the stops.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RouteState {
    pub(crate) time: Timing,
    pub(crate) place: Place,
    /// The gains of the stops, less the cost of the legs.
    pub(crate) profit: f64,
    pub(crate) usage: Usage,
}

impl RouteState {
    /// At a place and free from a time on, with nothing counted yet.
    #[inline]
    pub(crate) fn at(place: Place, free: Secs) -> Self {
        Self { time: Timing { start: free, free, ..Timing::default() }, place, ..Self::default() }
    }

    #[inline]
    pub(crate) fn leave(class: &Class) -> Self {
        Self::at(class.start, class.leave_from)
    }

    /// Drives to the job and does it from `start`. It is for the caller to choose a start that the rules allow.
    #[inline(always)]
    pub(crate) fn add_stop(&self, class: &Class, job: &Job, start: Secs) -> Self {
        let (time, leg) = (self.time.add_stop(job, start, self.time.taken), class.legs.usage(self.place, job.place));
        let profit = self.profit + (job.gain - class.legs.cost_of(leg.driving, leg.metres));
        Self { time, place: job.place, profit, usage: self.usage + leg + job.usage() }
    }

    /// Drives to the end of the shift, and pays for the route as a whole.
    #[inline]
    pub(super) fn finish(&self, class: &Class, duty: Secs) -> Self {
        let leg = class.legs.usage(self.place, class.end);
        let (free, usage) = (self.arrival(class, class.end), self.usage + leg);
        let time = Timing { free, cost: self.time.cost + class.cost.of(free, duty, usage), ..self.time };
        Self { time, place: class.end, profit: self.profit - class.legs.cost_of(leg.driving, leg.metres), usage }
    }

    /// A whole route, with each job at the start given. Its pay is left out, since that depends on the breaks.
    pub(crate) fn of_route<'a>(class: &Class, visits: impl Iterator<Item = (&'a Job, Secs)>) -> Self {
        visits.fold(Self::leave(class), |state, (job, start)| state.add_stop(class, job, start)).finish(class, 0)
    }

    /// When the technician would get to a place next, with no break on the way.
    #[inline]
    pub(crate) fn arrival(&self, class: &Class, place: Place) -> Secs {
        self.time.free + class.legs.time(self.place, place)
    }

    /// Adds the job at its earliest start, with no break on the way. `None` if it is too late for that.
    #[inline]
    pub(crate) fn add_earliest(&self, class: &Class, job: &Job) -> Option<Self> {
        Some(self.add_stop(class, job, job.starts.earliest_from(self.arrival(class, job.place))?))
    }

    /// What it adds to the objective.
    pub(super) fn value(&self) -> f64 {
        self.profit - self.time.cost
    }
}
