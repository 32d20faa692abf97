//! What a route costs as a whole, beyond its legs and the lateness of its visits. A new cost of a route goes here.
//!
//! Every function that bounds or relaxes this cost names all of its fields, with no `..`. After a field is added, the
//! compiler therefore lists each place that must take account of it.

mod pools;

use super::time::{FOREVER, Secs, instant, secs};
use super::usage::Usage;
use crate::model::{Day, ShiftIndex};
pub(super) use pools::DutyTerms;
pub(crate) use pools::{DutyPool, LEAST_DUTY_PRICE, PooledDuty};

/// Apart from `fixed`, no part of it is negative, and none falls as the route ends later or its totals or duty grow.
/// Dominance among labels and the screening of insertions rely on that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RouteCost {
    /// Negative for someone who is already out: any task replaces their drive home, which the past has been charged.
    pub(crate) fixed: f64,
    pub(crate) overtime_after: Secs,
    /// Per second.
    pub(crate) overtime_rate: f64,
    /// Per busy second squared.
    pub(crate) balance_rate: f64,
    /// The seconds that the past has kept the technician busy.
    pub(crate) busy_before: f64,
    /// Per second of duty beyond `contracted`. The contracted hours are paid in any plan, so no route is charged them.
    pub(crate) pay_rate: f64,
    pub(crate) contracted: Secs,
}

impl RouteCost {
    pub(super) fn new(day: &Day, shift: ShiftIndex, terms: DutyTerms) -> Self {
        let (who, progress, weights) = (&day[shift], day.progress(shift), day.weights);
        let length = who.hours.length().0 as f64;
        let mut cost = Self {
            fixed: who.fixed_cost,
            overtime_after: who.overtime.map_or(FOREVER, |overtime| overtime.after.0 as Secs),
            overtime_rate: who.overtime.map_or(0.0, |overtime| overtime.cost_per_minute / 60.0),
            balance_rate: if length > 0.0 { weights.balance / (3600.0 * length) } else { 0.0 },
            busy_before: (progress.work + progress.used.driving).0 as f64,
            pay_rate: terms.pay_rate,
            contracted: terms.contracted,
        };
        // The past has been charged for going straight home. Every part of that cost must be refunded here.
        if let Some(done) = progress.done_at {
            let home = day.leg(who, who.start, who.end).unwrap_or_default();
            let per_km = weights.distance + who.cost_per_km;
            let travel = weights.travel * home.duration.minutes() + per_km * home.distance.km();
            let overtime = cost.overtime(instant(done + who.beyond_commute(home.duration)));
            cost.fixed = -(travel + overtime + cost.balance(secs(home.duration)) + cost.pay(secs(progress.duty)));
        }
        cost
    }

    /// The cost of a route that has any task. `home` is the end of its last task plus the leg back, with no break.
    #[inline]
    pub(crate) fn of(&self, home: Secs, duty: Secs, usage: Usage) -> f64 {
        self.fixed + self.overtime(home) + self.balance(usage.busy) + self.pay(duty)
    }

    #[inline]
    pub(crate) fn pay(&self, duty: Secs) -> f64 {
        self.pay_rate * f64::from((duty - self.contracted).max(0))
    }

    #[inline]
    pub(crate) fn overtime(&self, home: Secs) -> f64 {
        self.overtime_rate * f64::from((home - self.overtime_after).max(0))
    }

    /// What this much more busy time adds to the cost of uneven workloads.
    #[inline]
    pub(crate) fn balance(&self, busy: Secs) -> f64 {
        self.balance_rate * f64::from(busy) * (f64::from(busy) + 2.0 * self.busy_before)
    }

    /// A cost that is no higher than either of two, whatever the route.
    pub(super) fn relaxed(self, other: Self) -> Self {
        Self {
            fixed: self.fixed.min(other.fixed),
            overtime_after: self.overtime_after.max(other.overtime_after),
            overtime_rate: self.overtime_rate.min(other.overtime_rate),
            balance_rate: self.balance_rate.min(other.balance_rate),
            busy_before: self.busy_before.min(other.busy_before),
            pay_rate: self.pay_rate.min(other.pay_rate),
            contracted: self.contracted.max(other.contracted),
        }
    }

    /// The part that does not depend on the time of day, which is all that backward labels can charge.
    pub(crate) fn without_time(self) -> Self {
        let Self { fixed, overtime_after, overtime_rate: _, balance_rate, busy_before, pay_rate: _, contracted } = self;
        Self { fixed, overtime_after, overtime_rate: 0.0, balance_rate, busy_before, pay_rate: 0.0, contracted }
    }

    /// These limits, made finite for each total that the cost depends on. Only such totals are tracked by labels, and
    /// distances are looked up only if they are among them.
    pub(crate) fn tracked(self, limits: Usage) -> Usage {
        let Self {
            fixed: _,
            overtime_after: _,
            overtime_rate: _,
            balance_rate,
            busy_before: _,
            pay_rate: _,
            contracted: _,
        } = self;
        Usage { busy: limits.busy.min(Secs::MAX - Secs::from(balance_rate > 0.0)), ..limits }
    }

    /// Amounts of which every cost is a sum of whole multiples. `None` if there are no such amounts.
    pub(crate) fn units(self) -> Option<[f64; 3]> {
        let Self { fixed, overtime_after: _, overtime_rate, balance_rate, busy_before: _, pay_rate, contracted: _ } =
            self;
        (balance_rate == 0.0).then_some([fixed, overtime_rate, pay_rate])
    }
}
