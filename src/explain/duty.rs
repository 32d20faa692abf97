//! What a person's other shifts leave to one shift, of their limit on duty and of their contract.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::model::{Day, Duration, DutyTotal, DutyTotals, Schedule, ShiftIndex};
use crate::problem::{Class, FOREVER, Problem, Usage, secs};

/// An amount of duty over several shifts, as one of them sees it.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) total: DutyTotal,
    /// By the other shifts.
    spent: Duration,
}

impl Share {
    /// Of the one of these `totals` that is about the shift, given the duty of each shift.
    pub(super) fn of(
        day: &Day,
        shift: ShiftIndex,
        totals: &DutyTotals,
        duty: impl Fn(ShiftIndex) -> Duration,
    ) -> Option<Self> {
        let total = *totals.iter().find(|total| total.covers(day.day_of(shift)))?;
        let others = day.shifts_of(shift.technician).filter(|&it| it != shift && total.covers(day.day_of(it)));
        Some(Self { total, spent: others.map(duty).sum() })
    }

    /// Of the limit on total duty, where nothing is worked but the past.
    pub(super) fn after_the_past(day: &Day, shift: ShiftIndex) -> Option<Self> {
        Self::of(day, shift, &day[shift.technician].max_total_duty, |other| day.progress(other).duty)
    }

    pub(super) fn is_begun(self) -> bool {
        self.spent > Duration(0)
    }

    /// It is negative where the past has overrun it.
    pub(super) fn left(self) -> Duration {
        self.total.duration - self.spent
    }
}

/// The longest duty that a shift's own limit and its share of a total allow.
pub(super) fn longest(max_duty: Option<Duration>, total: Option<Share>) -> Option<Duration> {
    max_duty.into_iter().chain(total.map(Share::left)).min()
}

/// The class with this limit on duty in place of its own.
pub(super) fn limited(class: &Class, most: Option<Duration>) -> Cow<'_, Class> {
    let can_bind = |&most: &_| most < class.back_by - class.duty.since.unwrap_or(class.leave_from);
    let (mut class, most) = (Cow::Borrowed(class), most.map(secs).filter(can_bind).unwrap_or(FOREVER));
    if most != class.duty.most {
        class.to_mut().duty.most = most;
    }
    class
}

/// Whether a route that uses this much is sure to pass the limit on duty, which saves timing it.
pub(super) fn is_too_long(class: &Class, usage: Usage) -> bool {
    class.duty.most < FOREVER && usage.busy - 2 * class.duty.commute > class.duty.most
}

/// The duty of each shift that has a task in the schedule, with its past.
pub(super) fn as_scheduled(problem: &Problem, schedule: &Schedule) -> BTreeMap<ShiftIndex, Duration> {
    let day = &*problem.rest;
    let duties = schedule.routes.iter().filter_map(|route| {
        let (shift, first, last) = (route.shift(), route.visits.first()?, route.visits.last()?);
        let (who, site) = (&day[shift], day[first.task].location);
        let drive = |from, to| who.beyond_commute(day.leg(who, from, to).unwrap_or_default().duration);
        let since = day.progress(shift).duty_from;
        let from = since.unwrap_or(first.start - drive(who.start, Some(site)) - day.setup(who.start, site));
        let home = last.start + who.paced(day[last.task].duration) + drive(Some(day[last.task].location), who.end);
        let unpaid = who.breaks.iter().zip(&route.breaks).filter(|(rule, start)| {
            rule.unpaid && start.is_some_and(|start| (since.is_some() || first.start < start) && start < last.start)
        });
        Some((shift, home - from - unpaid.map(|(rule, _)| rule.duration).sum::<Duration>()))
    });
    duties.collect()
}

/// Makes a shift's class charge just what more duty costs, when the rest of the contract is already paid for.
pub(super) fn charge_beyond(class: &mut Class, day: &Day, shift: ShiftIndex, contract: Share) {
    let (cost, so_far) = (&mut class.cost, secs(day.progress(shift).duty));
    let refund = cost.pay(so_far);
    (cost.pay_rate, cost.contracted) = (day[shift].cost_per_hour / 3600.0, secs(contract.left()).max(0));
    cost.fixed += refund - cost.pay(so_far);
}
