//! Dual stabilisation under the simplex, by Wentges smoothing with a weight that adapts.
//!
//! The LP's duals jump about from round to round. So classes are priced at a point between them and the stability
//! centre, which holds the best duals so far.

use crate::exact::master::Master;
use crate::exact::tuning::TUNING;

#[derive(Clone, Copy, Debug)]
pub(super) struct Smoothing {
    /// The share of the way from the stability centre to the LP's duals. It is 1 less the α of the literature.
    step: f64,
}

impl Default for Smoothing {
    fn default() -> Self {
        Self { step: TUNING.first_step }
    }
}

impl Smoothing {
    pub(super) const OFF: Self = Self { step: 1.0 };

    pub(super) fn with_step(step: f64) -> Self {
        Self { step }
    }

    pub(super) fn is_off(self) -> bool {
        self.step == 1.0
    }

    /// By row, the duals to price at.
    ///
    /// A master with few columns can have duals as large as a task's value or penalty. So unless smoothing is off, none
    /// is taken to be more than `reach` from the centre.
    pub(crate) fn duals(self, master: &Master, reach: f64) -> Vec<f64> {
        let latest = master.feasible_duals(master.solution.duals.iter().copied());
        if self.is_off() {
            return latest;
        }
        let pairs = latest.iter().zip(&master.stability_centre);
        master.feasible_duals(pairs.map(|(latest, centre)| centre + self.step * (latest - centre).clamp(-reach, reach)))
    }

    /// After a round that found columns which improve the master.
    pub(super) fn adapt(&mut self, has_moved_centre: bool) {
        let factor = if has_moved_centre { TUNING.step_growth } else { TUNING.step_decay };
        self.step = (factor * self.step).clamp(TUNING.least_step, TUNING.most_step);
    }

    /// After a round that found no such column, though the master may not be optimal.
    pub(super) fn after_mispricing(&mut self) {
        self.step = (TUNING.mispricing_growth * self.step).min(1.0);
    }

    pub(super) fn begin_stage(&mut self) {
        self.step = self.step.min(TUNING.new_stage_step);
    }
}
