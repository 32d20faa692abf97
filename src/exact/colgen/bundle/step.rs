//! The step sizes of the bundle: how far a dual moves from the centre for a row that is overfilled by one.

use crate::exact::master::{Master, Row};
use crate::exact::tuning::TUNING;
use crate::problem::{Class, Problem};

#[derive(Clone, Debug)]
pub(super) struct StepSizes {
    pub(super) common: f64,
    first: f64,
    /// By task, the multiple of the common step that its row takes. It is negative if the dual last fell.
    scales: Vec<f64>,
}

impl StepSizes {
    /// The gap for each row is about how far a dual has to go. With a weak incumbent, its own size says more.
    pub(super) fn new(problem: &Problem, master: &Master, gap: f64) -> Self {
        // A task's dual may come to about its gain, or to the drive out to it where gains are small.
        let sample = problem.list.jobs.iter().step_by(problem.list.jobs.len() / TUNING.sampled_jobs + 1).map(|job| {
            let Class { legs, start, leave_from, back_by, .. } = &problem.classes[job.class()];
            job.gain.abs().max(legs.cost(*start, job.place).min(legs.cost_of(back_by - leave_from, 0)))
        });
        let typical_dual = sample.clone().sum::<f64>() / sample.count().max(1) as f64;
        let duals = master.stability_centre.iter().filter(|&&dual| dual != 0.0);
        let mean = (duals.clone().map(|dual| dual.abs()).sum::<f64>() + typical_dual) / (duals.count() + 1) as f64;
        let most = TUNING.first_bundle_step * mean.max(TUNING.least_mean_dual * typical_dual).max(1e-6);
        let by_gap = TUNING.step_of_gap * gap / master.rows.len().max(1) as f64;
        let first = by_gap.max(TUNING.least_bundle_step * most).min(most);
        Self { common: first, first, scales: vec![1.0; problem.task_count()] }
    }

    pub(super) fn of(&self, row: &Row) -> f64 {
        match *row {
            Row::Class(_) => 0.0,
            Row::Task(task) => self.common * self.scales[task].abs(),
            _ => self.common,
        }
    }

    /// Takes note of the gain that the columns at hand led it to expect, and of what was left once all were priced.
    pub(super) fn adapt(&mut self, expected: f64, real: f64) {
        self.common *= match real / expected.max(1e-12) {
            share if share >= TUNING.good_round => TUNING.bundle_step_growth,
            0.0.. => 1.0,
            share if share >= TUNING.bad_round => TUNING.bundle_step_decay,
            _ => TUNING.bad_round_decay,
        };
        self.common = self.common.max(TUNING.least_bundle_step * self.first).min(TUNING.most_bundle_step * self.first);
    }

    /// The centre is about to move to these duals. A dual that keeps its direction gets a longer step.
    pub(super) fn note_move(&mut self, master: &Master, duals: &[f64]) {
        for ((row, from), to) in master.rows.iter().zip(&master.stability_centre).zip(duals) {
            if let Row::Task(task) = *row
                && from != to
            {
                let scale = &mut self.scales[task];
                let factor = if (to - from) * *scale > 0.0 { TUNING.scale_growth } else { TUNING.scale_decay };
                *scale = (scale.abs() * factor).clamp(TUNING.least_scale, TUNING.most_scale).copysign(to - from);
            }
        }
    }
}
