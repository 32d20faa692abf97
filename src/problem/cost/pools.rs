//! Duty that several shifts of one person share: their contracted hours, and the most that they may work.
//!
//! An amount that only one shift can use is a rule of that shift alone, as on a single day. One that no plan can use up
//! is dropped. What remains are the pools, which tie routes together.

use std::collections::BTreeMap;

use crate::model::{Day, Duration, DutyTotal, ShiftIndex, TechnicianIndex};
use crate::problem::time::{FOREVER, Secs, secs};

/// Added to the pay for a second of pooled duty while a route is timed, so that it takes no more of a pool than it must.
pub(crate) const LEAST_DUTY_PRICE: f64 = 1e-9;

/// An amount of duty for several shifts together.
#[derive(Clone, Debug)]
pub(crate) struct DutyPool {
    /// Positions in [`Problem::shifts`](crate::problem::Problem::shifts).
    pub(crate) shifts: Vec<usize>,
    /// What the past has left of it. It is not negative.
    pub(crate) left: Secs,
    /// What each second beyond that costs: the wage for contracted hours, and infinitely much for a limit.
    pub(crate) rate: f64,
}

impl DutyPool {
    #[inline]
    pub(crate) fn is_limit(&self) -> bool {
        self.rate == f64::INFINITY
    }

    /// Whether its shifts may have this much duty together.
    #[inline]
    pub(crate) fn allows(&self, duty: Secs) -> bool {
        duty <= self.left || !self.is_limit()
    }

    /// What this much duty costs, if it is allowed.
    #[inline]
    pub(crate) fn cost(&self, duty: Secs) -> f64 {
        if self.is_limit() { 0.0 } else { self.rate * f64::from((duty - self.left).max(0)) }
    }
}

/// The pools that the duty of one shift counts towards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PooledDuty {
    /// Positions in [`Problem::pools`](crate::problem::Problem::pools).
    pub(crate) contract: Option<usize>,
    pub(crate) limit: Option<usize>,
    /// The duty of the shift's past, which the pools have been charged already.
    pub(crate) before: Secs,
    /// The part of the route's pay rate that only steers its timing. The plan as a whole gets it back.
    pub(crate) refund_rate: f64,
}

impl PooledDuty {
    #[inline]
    pub(crate) fn pools(self) -> impl Iterator<Item = usize> {
        self.contract.into_iter().chain(self.limit)
    }
}

/// What a technician's wage, contracts and limits on duty come to for one shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DutyTerms {
    /// Per second beyond `contracted`.
    pub(crate) pay_rate: f64,
    pub(crate) contracted: Secs,
    /// [`FOREVER`] where no limit can bind.
    pub(crate) most: Secs,
    pub(crate) pooled: Option<PooledDuty>,
}

impl DutyTerms {
    pub(crate) const NONE: Self = Self { pay_rate: 0.0, contracted: 0, most: FOREVER, pooled: None };

    /// The terms of each of a person's shifts that has time and duty left. New pools are added, as yet with no shifts.
    pub(crate) fn of(day: &Day, technician: TechnicianIndex, pools: &mut Vec<DutyPool>) -> BTreeMap<ShiftIndex, Self> {
        let (who, before) = (&day[technician], |shift| secs(day.progress(shift).duty));
        let covered = |total: DutyTotal| day.shifts_of(technician).filter(move |&it| total.covers(day.day_of(it)));
        let left = |total: DutyTotal| secs(total.duration - covered(total).map(|it| day.progress(it).duty).sum());
        let plain = Self { pay_rate: who.cost_per_hour / 3600.0, ..Self::NONE };
        let longest: BTreeMap<_, _> =
            day.shifts_of(technician).filter_map(|it| Some((it, longest(day, it)?))).collect();
        let mut terms: BTreeMap<_, _> = longest.keys().map(|&shift| (shift, plain)).collect();
        let shorten = |terms: &mut Self, shift, most: Secs| {
            terms.most = if most < longest[&shift] { most.min(terms.most) } else { terms.most };
        };
        for (&shift, terms) in &mut terms {
            who.max_duty.into_iter().for_each(|most| shorten(terms, shift, secs(most)));
        }
        let mut add_pool = |left, rate| {
            pools.push(DutyPool { shifts: Vec::new(), left, rate });
            Some(pools.len() - 1)
        };
        let alone = |shift| PooledDuty { contract: None, limit: None, before: before(shift), refund_rate: 0.0 };

        for &limit in who.max_total_duty.iter() {
            let left = left(limit);
            terms.retain(|&shift, _| left >= 0 || !limit.covers(day.day_of(shift)));
            let members: Vec<_> = covered(limit).filter(|shift| terms.contains_key(shift)).collect();
            let most: Secs = members.iter().map(|shift| longest[shift].min(terms[shift].most) - before(*shift)).sum();
            let pool = if members.len() > 1 && most > left { add_pool(left, f64::INFINITY) } else { None };
            for (&shift, terms) in terms.iter_mut().filter(|(shift, _)| members.contains(shift)) {
                shorten(terms, shift, left + before(shift));
                terms.pooled = pool.map(|_| PooledDuty { limit: pool, ..alone(shift) });
            }
        }
        for &contract in who.contracted.iter().filter(|_| plain.pay_rate > 0.0) {
            let left = left(contract);
            let members: Vec<_> = covered(contract).filter(|shift| terms.contains_key(shift)).collect();
            let is_prepaid = members.iter().map(|shift| longest[shift] - before(*shift)).sum::<Secs>() <= left;
            let is_shared = members.len() > 1 || members.iter().any(|shift| terms[shift].pooled.is_some());
            let pool = if is_shared && !is_prepaid && left > 0 { add_pool(left, plain.pay_rate) } else { None };
            for (&shift, terms) in terms.iter_mut().filter(|(shift, _)| members.contains(shift)) {
                terms.pay_rate = if is_prepaid { 0.0 } else { terms.pay_rate };
                terms.contracted = if is_shared { 0 } else { (left + before(shift)).max(0) };
                if pool.is_some() {
                    let pooled = terms.pooled.unwrap_or(alone(shift));
                    terms.pooled = Some(PooledDuty { contract: pool, refund_rate: terms.pay_rate, ..pooled });
                }
            }
        }
        for Self { pay_rate, pooled, .. } in terms.values_mut() {
            if let Some(pooled) = pooled {
                *pay_rate += LEAST_DUTY_PRICE;
                pooled.refund_rate += LEAST_DUTY_PRICE;
            }
        }
        terms
    }
}

/// The most duty that the hours of a shift allow, unless they are over.
fn longest(day: &Day, shift: ShiftIndex) -> Option<Secs> {
    let (hours, progress) = (day[shift].hours.span()?, day.progress(shift));
    let begins = hours.from.max(progress.free_from);
    (hours.to - begins >= Duration(0)).then(|| secs(hours.to - progress.duty_from.unwrap_or(begins)))
}
