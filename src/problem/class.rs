//! A class of shifts: the hours, bases, limits and costs that a route is held to.

use std::sync::Arc;

use super::breaks::Breaks;
use super::cost::RouteCost;
use super::legs::Legs;
use super::places::{Place, Places};
use super::time::{Secs, secs};
use super::usage::Usage;
use crate::model::{Day, TechnicianIndex};

/// Shifts that can swap routes with no change to the plan's objective or validity, like the vehicles of one type.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// Positions in [`Problem::shifts`](super::Problem::shifts), ascending.
    pub(crate) shifts: Vec<usize>,
    pub(crate) legs: Arc<Legs>,
    pub(crate) start: Place,
    pub(crate) end: Place,
    pub(crate) leave_from: Secs,
    pub(crate) back_by: Secs,
    pub(crate) breaks: Breaks,
    pub(crate) limits: Usage,
    pub(crate) cost: RouteCost,
}

impl Class {
    /// The class of a technician's shift, as yet with no member. `None` if the past leaves no room for another task.
    pub(super) fn new(day: &Day, places: &Places, legs: Arc<Legs>, technician: TechnicianIndex) -> Option<Self> {
        let (who, progress, unlimited) = (&day[technician], day.progress(technician), Usage::UNLIMITED);
        let (span, used, breaks) = (who.hours.span()?, progress.used, Breaks::new(&who.breaks));
        let (leave_from, back_by) = (span.from.max(progress.free_from).0 as Secs, span.to.0 as Secs);
        let limits = Usage {
            load: left(who.capacity, used.load)?.unwrap_or(unlimited.load),
            tasks: left(who.max_tasks, used.tasks)?.unwrap_or(unlimited.tasks),
            driving: who.max_driving.map_or(unlimited.driving, |most| secs(most - used.driving)),
            metres: who.max_km.map_or(unlimited.metres, |km| (1000.0 * km) as i64 - used.distance.0),
            busy: unlimited.busy,
        };
        let can_go_on = || Usage::default().within(limits) && breaks.can_finish(0, leave_from, 0, back_by);
        (day.past.is_none() || can_go_on()).then_some(())?;
        let (start, end, cost) = (places.of(who.start), places.of(who.end), RouteCost::new(day, technician));
        Some(Self { shifts: Vec::new(), legs, start, end, leave_from, back_by, breaks, limits, cost })
    }

    /// The most time that tasks and driving can take together.
    #[inline]
    pub(crate) fn working_time(&self) -> Secs {
        self.back_by - self.leave_from - self.breaks.duration
    }

    /// A class that can drive every route of either, at no higher cost. They must have the same legs and bases.
    pub(crate) fn relaxed(self, other: Self) -> Self {
        let Self { shifts, legs, start, end, leave_from, back_by, breaks, limits, cost } = self;
        let (leave_from, back_by) = (leave_from.min(other.leave_from), back_by.max(other.back_by));
        let breaks = if breaks == other.breaks { breaks } else { Breaks::default() };
        let (limits, cost) = (limits.most_of(other.limits), cost.relaxed(other.cost));
        Self { shifts, legs, start, end, leave_from, back_by, breaks, limits, cost }
    }

    /// The class as backward labels see it: from its end to its start, in negative time, with no breaks or overtime.
    pub(crate) fn mirrored(self) -> Self {
        let Self { shifts, legs, start, end, leave_from, back_by, breaks: _, limits, cost } = self;
        let (breaks, cost) = (Breaks::default(), cost.without_time());
        Self { shifts, legs, start: end, end: start, leave_from: -back_by, back_by: -leave_from, breaks, limits, cost }
    }
}

/// What is left of a limit, if it can bind. The outer `None` means that it is already passed.
fn left<Amount: TryFrom<u64>>(most: Option<u64>, used: u64) -> Option<Option<Amount>> {
    most.map_or(Some(None), |most| Some(most.checked_sub(used)?.try_into().ok()))
}
