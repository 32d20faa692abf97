//! A class of shifts: the hours, bases, limits and costs that a route is held to.

use super::breaks::Breaks;
use super::cost::{DutyTerms, PooledDuty, RouteCost};
use super::time::{FOREVER, Secs, instant, secs};
use super::travel::{Legs, Place, Places};
use super::usage::Usage;
use crate::model::{Day, ShiftIndex, Time};

/// Shifts that can swap routes with no change to the plan's objective or validity, like the vehicles of one type.
///
/// Only a route with a task of a same-technician list may be tied to its person, by their routes in other shifts.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// Positions in [`Problem::shifts`](super::Problem::shifts), ascending.
    pub(crate) shifts: Vec<usize>,
    pub(crate) legs: Legs,
    pub(crate) start: Place,
    pub(crate) end: Place,
    /// When the day of its shifts begins.
    pub(crate) midnight: Secs,
    pub(crate) leave_from: Secs,
    pub(crate) back_by: Secs,
    pub(crate) breaks: Breaks,
    pub(crate) limits: Usage,
    pub(crate) cost: RouteCost,
    pub(crate) duty: DutyRules,
}

/// Where duty begins, and how long it may be. It ends with the last leg, and unpaid breaks between tasks come off it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DutyRules {
    /// [`FOREVER`] where no limit can bind.
    pub(crate) most: Secs,
    /// For someone who is already out, when it began. Anyone else chooses when to set out.
    pub(crate) since: Option<Secs>,
    /// How much of a first or last drive is their own time.
    pub(crate) commute: Secs,
    /// How much of that the time of a first leg leaves out. During the day, it is too late to drive the rest early.
    pub(crate) early_commute: Secs,
    /// A class that has any pool has only one shift.
    pub(crate) pooled: Option<PooledDuty>,
}

impl DutyRules {
    const NONE: Self = Self { most: FOREVER, since: None, commute: 0, early_commute: 0, pooled: None };

    /// The most by which the duty of a first leg is shorter than its time.
    #[inline]
    pub(crate) fn late_commute(&self) -> Secs {
        if self.since.is_some() { 0 } else { self.commute - self.early_commute }
    }
}

impl Class {
    /// The class of a technician's shift, as yet with no member. `None` if the past leaves no room for another task.
    pub(super) fn new(day: &Day, places: &Places, legs: Legs, shift: ShiftIndex, terms: DutyTerms) -> Option<Self> {
        let (who, progress, unlimited) = (&day[shift], day.progress(shift), Usage::UNLIMITED);
        let (span, used) = (who.hours.span()?, progress.used);
        let (leave_from, back_by) = (span.from.max(progress.free_from).0 as Secs, span.to.0 as Secs);
        let breaks = Breaks::new(&who.breaks, leave_from, back_by);
        let limits = Usage {
            load: left(who.capacity, used.load)?.unwrap_or(unlimited.load),
            tasks: left(who.max_tasks, used.tasks)?.unwrap_or(unlimited.tasks),
            driving: who.max_driving.map_or(unlimited.driving, |most| secs(most - used.driving)),
            metres: who.max_km.map_or(unlimited.metres, |km| (1000.0 * km) as i64 - used.distance.0),
            busy: unlimited.busy,
        };
        let can_go_on = || Usage::default().within(limits) && breaks.can_finish(0, leave_from, 0, back_by);
        (day.past.is_none() || can_go_on()).then_some(())?;
        let ([start, end], cost) = (places.ends_of(day, shift), RouteCost::new(day, shift, terms));
        let duty = DutyRules {
            most: terms.most,
            since: progress.duty_from.map(instant),
            commute: secs(who.commute),
            early_commute: secs(day.early_commute(shift)),
            pooled: terms.pooled,
        };
        let midnight = instant(Time::midnight(day.day_of(shift)));
        Some(Self { shifts: Vec::new(), legs, start, end, midnight, leave_from, back_by, breaks, limits, cost, duty })
    }

    /// Whether the length of duty matters, and with it when to set out. Otherwise earlier is never worse.
    #[inline]
    pub(crate) fn counts_duty(&self) -> bool {
        (self.cost.pay_rate > 0.0) | (self.duty.most < FOREVER)
    }

    /// The duty from setting out to the start of a first task at this place.
    #[inline]
    pub(crate) fn first_leg_duty(&self, place: Place) -> Secs {
        let beyond_early = || (self.legs.driving(self.start, place) - self.duty.early_commute).max(0);
        let late = self.duty.late_commute();
        self.legs.time(self.start, place) - if late > 0 { late.min(beyond_early()) } else { 0 }
    }

    /// How much of its pools a route with any task takes, given its duty.
    #[inline]
    pub(crate) fn pooled_duty(&self, duty: Secs) -> Secs {
        self.duty.pooled.map_or(0, |pooled| duty - pooled.before)
    }

    /// What the plan gets back of a route's pay, given its [`Class::pooled_duty`].
    #[inline]
    pub(crate) fn refund(&self, pooled_duty: Secs) -> f64 {
        self.duty.pooled.map_or(0.0, |pooled| pooled.refund_rate * f64::from(pooled_duty))
    }

    /// The positions of its pools of duty.
    #[inline]
    pub(crate) fn pools(&self) -> impl Iterator<Item = usize> + use<> {
        self.duty.pooled.into_iter().flat_map(|pooled| pooled.contract.into_iter().chain(pooled.limit))
    }

    /// The cost of a route after its refund, with nothing charged for its pools.
    pub(crate) fn own_cost(&self) -> RouteCost {
        self.cost_at(0.0)
    }

    /// The same where each second of pooled duty costs `price`.
    #[inline]
    pub(crate) fn cost_at(&self, price: f64) -> RouteCost {
        self.cost_beyond(-FOREVER, price)
    }

    /// The same where so much of it is `free`. That is for a shift with a contract, which pays no wage itself.
    #[inline]
    pub(super) fn cost_beyond(&self, free: Secs, price: f64) -> RouteCost {
        let Some(PooledDuty { before, refund_rate, .. }) = self.duty.pooled else { return self.cost };
        let pay_rate = (self.cost.pay_rate - refund_rate).max(0.0) + price;
        let mut cost = RouteCost { pay_rate, contracted: (before + free).max(0), ..self.cost };
        cost.fixed += self.cost.pay(before) - cost.pay(before);
        cost
    }

    /// The class with another cost, and no more pooled duty than `most`.
    pub(crate) fn on_terms(&self, cost: RouteCost, most: Secs) -> Self {
        let most = self.duty.pooled.map_or(FOREVER, |pooled| pooled.before + most).min(self.duty.most);
        Self { cost, duty: DutyRules { most, ..self.duty }, ..self.clone() }
    }

    /// The least pay of a route that is busy for so long.
    #[inline]
    pub(crate) fn least_pay(&self, busy: Secs) -> f64 {
        if self.duty.pooled.is_some_and(|pooled| pooled.contract.is_some()) {
            return 0.0;
        }
        let so_far = self.duty.since.map_or(-self.duty.commute, |since| self.leave_from - since);
        self.cost.pay(so_far + busy.min(FOREVER) - self.duty.commute)
    }

    /// The most time that tasks and legs can take together.
    #[inline]
    pub(crate) fn working_time(&self) -> Secs {
        (self.back_by - self.leave_from - self.breaks.duration).min(self.duty.most + self.duty.late_commute())
    }

    /// A class that can drive every route of either, at no higher cost. They must have the same table, bases and
    /// day, and no pools.
    pub(crate) fn relaxed(self, other: Self) -> Self {
        let Self { shifts, legs, start, end, midnight, leave_from, back_by, breaks, limits, cost, duty } = self;
        let (leave_from, back_by) = (leave_from.min(other.leave_from), back_by.max(other.back_by));
        // Without their breaks, the time that unpaid ones took off duty must be given back.
        let unpaid = [&breaks, &other.breaks].map(|breaks| breaks.unpaid(breaks.all())).into_iter().max().unwrap_or(0);
        let (breaks, unpaid) = if breaks == other.breaks { (breaks, 0) } else { (Breaks::default(), unpaid) };
        let (limits, mut cost) = (limits.most_of(other.limits), cost.relaxed(other.cost));
        cost.contracted += unpaid;
        let DutyRules { most, since, commute, early_commute, pooled } = duty;
        let duty = DutyRules {
            most: FOREVER.min(most.max(other.duty.most) + unpaid),
            since: since.zip(other.duty.since).map(|(one, other)| one.max(other)),
            commute: commute.max(other.duty.commute),
            early_commute: early_commute.min(other.duty.early_commute),
            pooled,
        };
        Self {
            shifts,
            legs: legs.relaxed(&other.legs),
            start,
            end,
            midnight,
            leave_from,
            back_by,
            breaks,
            limits,
            cost,
            duty,
        }
    }

    /// The class as backward labels see it: from its end to its start, in negative time, with no breaks, overtime or
    /// duty.
    pub(crate) fn mirrored(self) -> Self {
        let Self { shifts, legs, start, end, midnight, leave_from, back_by, breaks: _, limits, cost, duty: _ } = self;
        let (breaks, cost, duty) = (Breaks::default(), cost.without_time(), DutyRules::NONE);
        let (leave_from, back_by) = (-back_by, -leave_from);
        Self { shifts, legs, start: end, end: start, midnight, leave_from, back_by, breaks, limits, cost, duty }
    }
}

/// What is left of a limit, if it can bind. The outer `None` means that it is already passed.
fn left<Amount: TryFrom<u64>>(most: Option<u64>, used: u64) -> Option<Option<Amount>> {
    most.map_or(Some(None), |most| Some(most.checked_sub(used)?.try_into().ok()))
}
