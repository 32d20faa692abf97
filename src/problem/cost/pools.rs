//! Duty that several shifts of one person share: their contracted hours, and the most that they may work.
//!
//! An amount that only one shift can use is a rule of that shift alone, as on a single day. One that no plan can use up
//! is dropped. What remains are the pools, which tie routes together.

use crate::model::{Day, DutyTotal, ShiftIndex, TechnicianIndex};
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
    pub(crate) fn of(day: &Day, technician: TechnicianIndex, pools: &mut Vec<DutyPool>) -> Vec<(ShiftIndex, Self)> {
        let who = &day[technician];
        let mut shifts: Vec<_> = day.shifts_of(technician).filter_map(|shift| OpenShift::new(day, shift)).collect();
        let left = |total: &DutyTotal| {
            let covered = day.shifts_of(technician).filter(|&shift| total.covers(day.day_of(shift)));
            secs(total.duration - covered.map(|shift| day.progress(shift).duty).sum())
        };
        for limit in who.max_total_duty.iter() {
            let left = left(limit);
            // Past the limit, only someone who is out can still help: by a shorter way home, which a matrix may have.
            shifts.retain(|shift| !limit.covers(shift.day) || left + shift.before > 0 || left == 0);
            add_limit(shifts.iter_mut().filter(|shift| limit.covers(shift.day)).collect(), left, pools);
        }
        for contract in who.contracted.iter().filter(|_| who.cost_per_hour > 0.0) {
            add_contract(shifts.iter_mut().filter(|shift| contract.covers(shift.day)).collect(), left(contract), pools);
        }
        shifts.into_iter().map(|shift| (shift.index, shift.terms.steered())).collect()
    }

    fn steered(self) -> Self {
        let Some(pooled) = self.pooled else { return self };
        let pooled = Some(PooledDuty { refund_rate: pooled.refund_rate + LEAST_DUTY_PRICE, ..pooled });
        Self { pay_rate: self.pay_rate + LEAST_DUTY_PRICE, pooled, ..self }
    }
}

/// A shift whose hours are not over, while its terms are worked out.
struct OpenShift {
    index: ShiftIndex,
    day: u32,
    /// The duty of its past, and the most that its hours allow.
    before: Secs,
    longest: Secs,
    terms: DutyTerms,
}

impl OpenShift {
    fn new(day: &Day, index: ShiftIndex) -> Option<Self> {
        let (who, progress) = (&day[index], day.progress(index));
        let hours = who.hours.span().filter(|hours| progress.free_from <= hours.to)?;
        let longest = secs(hours.to - progress.duty_from.unwrap_or(hours.from.max(progress.free_from)));
        let terms = DutyTerms { pay_rate: who.cost_per_hour / 3600.0, ..DutyTerms::NONE };
        let mut shift = Self { index, day: day.day_of(index), before: secs(progress.duty), longest, terms };
        shift.limit_to(who.max_duty.map_or(FOREVER, secs));
        Some(shift)
    }

    fn limit_to(&mut self, most: Secs) {
        if most < self.longest {
            self.terms.most = self.terms.most.min(most);
        }
    }

    /// The most that it can add to its past, if its whole duty is at most this.
    fn most_added(&self, most: Secs) -> Secs {
        (self.longest.min(most) - self.before).max(0)
    }

    fn pooled(&mut self) -> &mut PooledDuty {
        let alone = PooledDuty { contract: None, limit: None, before: self.before, refund_rate: 0.0 };
        self.terms.pooled.get_or_insert(alone)
    }
}

fn add_limit(mut shifts: Vec<&mut OpenShift>, left: Secs, pools: &mut Vec<DutyPool>) {
    shifts.iter_mut().for_each(|shift| shift.limit_to(left + shift.before));
    let most: Secs = shifts.iter().map(|shift| shift.most_added(shift.terms.most)).sum();
    if most > left.max(0) {
        shifts.iter_mut().for_each(|shift| shift.pooled().limit = Some(pools.len()));
        pools.push(DutyPool { shifts: Vec::new(), left, rate: f64::INFINITY });
    }
}

fn add_contract(mut shifts: Vec<&mut OpenShift>, left: Secs, pools: &mut Vec<DutyPool>) {
    if shifts.iter().map(|shift| shift.most_added(FOREVER)).sum::<Secs>() <= left {
        shifts.iter_mut().for_each(|shift| shift.terms.pay_rate = 0.0);
    } else if let [only] = &mut shifts[..]
        && only.terms.pooled.is_none()
    {
        only.terms.contracted = (left + only.before).max(0);
    } else if let Some(rate) = shifts.first().map(|shift| shift.terms.pay_rate).filter(|_| left > 0) {
        for pooled in shifts.iter_mut().map(|shift| shift.pooled()) {
            (pooled.contract, pooled.refund_rate) = (Some(pools.len()), rate);
        }
        pools.push(DutyPool { shifts: Vec::new(), left, rate });
    }
}
