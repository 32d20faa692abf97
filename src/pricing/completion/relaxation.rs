//! The choices that decide how tight and how dear completion bounds are, and how they adapt from pass to pass.

use super::states::MOST_BITS;
use crate::pricing::tuning::TUNING;
use crate::problem::{Class, Job, Secs};

/// The bounds are true whatever is chosen here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relaxation {
    /// They are tightest for routes that are busy for about this long.
    pub(crate) busy: Option<Secs>,
    /// How many tasks of its ng-set a node remembers.
    pub(crate) bits: usize,
    /// The ticks that the day is cut into, unless its shortest tasks need more.
    pub(crate) ticks: i32,
    /// The multiplier of the capacity. Labels must track their load unless it is 0.
    pub(crate) load_price: f64,
    /// The slope of the tangent to the pay, as a share of the wage. Below the contracted duty the true slope is 0.
    pub(crate) wage_share: f64,
    /// The multiplier of the hours, for each second.
    pub(crate) time_price: f64,
}

impl Default for Relaxation {
    fn default() -> Self {
        Self {
            busy: None,
            bits: TUNING.first_bits,
            ticks: TUNING.usual_ticks,
            load_price: 0.0,
            wage_share: 1.0,
            time_price: 0.0,
        }
    }
}

/// The work of some tables, and the part of it that remembering tasks took.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TableWork {
    pub(crate) all: u64,
    pub(super) states: u64,
}

/// The totals of a route of the relaxation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RelaxedRoute {
    pub(super) gain: f64,
    pub(super) load: f64,
    pub(super) busy: f64,
    /// The time that rounding has taken off it.
    pub(super) rounding: f64,
}

impl RelaxedRoute {
    /// Whether rounding may explain much of the amount by which the tables overrate the best route.
    pub(crate) fn rounding_explains(&self, amount: f64) -> bool {
        self.gain * self.rounding > TUNING.rounding_share * amount * self.busy
    }
}

impl Relaxation {
    /// The same for a pass that gives no bound.
    pub(crate) fn coarse(self) -> Self {
        Self { bits: self.bits.min(TUNING.heuristic_bits), ticks: TUNING.heuristic_ticks, ..self }
    }

    /// Makes the tables finer where that costs less than the labels took, and coarser where it saves much more.
    /// More ticks help only where `rounding_matters`.
    pub(crate) fn balance(&mut self, table: TableWork, label_work: u64, largest_ng_set: usize, rounding_matters: bool) {
        let [of_all, of_states] = [table.all, table.states].map(|work| label_work as f64 / (work + 1) as f64);
        if self.bits < largest_ng_set.min(MOST_BITS) && of_states > TUNING.more_bits_above {
            self.bits += 1;
        } else if of_all > TUNING.more_ticks_above && rounding_matters {
            self.ticks = (self.ticks * 3 / 2).min(TUNING.most_ticks as i32);
        } else if of_all < TUNING.fewer_ticks_below && self.ticks > TUNING.usual_ticks {
            self.ticks = self.ticks * 2 / 3;
        } else if of_states < TUNING.fewer_bits_below && self.bits > TUNING.least_bits {
            self.bits -= 1;
        }
    }

    /// A subgradient step for the multipliers, from the relaxation's best route. `capacity` is the one that labels kept.
    pub(crate) fn adjust_prices(&mut self, class: &Class, capacity: Option<i64>, route: RelaxedRoute) {
        let gain = route.gain.max(0.0);
        if let Some(capacity) = capacity.map(|capacity| capacity as f64) {
            let most = route.load.max(capacity).max(1.0);
            let overload = (route.load - capacity) / most;
            // A price that leaves most of the capacity unused is far too high, as it may be after other duals.
            let kept = self.load_price * (1.0 - overload.min(0.0).powi(2));
            self.load_price = (kept + TUNING.load_price_step * gain / most * overload).clamp(0.0, gain / most);
        }
        let pause = class.breaks.longest_duration();
        let hours = f64::from(class.duty.most.min(class.back_by - class.leave_from - pause)).max(1.0);
        let beyond_contract = (route.busy - f64::from(class.cost.contracted)) / hours;
        self.wage_share = (self.wage_share + TUNING.wage_share_step * beyond_contract).clamp(0.0, 1.0);
        let overrun = (route.busy / hours - 1.0).clamp(-TUNING.most_idle, TUNING.most_overrun);
        let rate = (gain / hours - class.cost.pay_rate).max(0.0);
        self.time_price = (self.time_price + TUNING.time_price_step * rate * overrun).clamp(0.0, rate);
    }
}

/// What the tables charge beyond the costs of legs and lateness.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rates {
    /// For each busy second: the slope of the tangent to the cost of an unfair workload.
    pub(super) busy: f64,
    /// The multiplier of the hours.
    pub(super) hours: f64,
    /// For each second of a leg or task: those two, and the slope of pay.
    pub(super) time: f64,
    pub(super) load: f64,
}

impl Rates {
    #[inline]
    pub(super) fn time_cost(self, time: Secs) -> f64 {
        self.time * f64::from(time)
    }

    #[inline]
    pub(super) fn gain(self, job: &Job) -> f64 {
        job.gain - self.time_cost(job.duration) - self.load * job.load as f64
    }
}
