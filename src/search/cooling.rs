//! The temperature: how large a loss the search puts up with, and when.

use super::Pace;
use super::atlas::{Atlas, any_job};
use super::draft::Draft;
use crate::problem::Problem;

/// One fall from hot to cold. A day too small to fill the time gets several.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cooling {
    hot: f64,
    cold: f64,
    /// The caller's progress and the count of moves when it began.
    began: (f64, u64),
    /// It ends after this many moves, if the time lasts.
    moves: f64,
}

impl Cooling {
    pub(super) fn new(problem: &Problem, atlas: &Atlas, draft: &Draft, pace: Pace, moves: u64) -> Self {
        let ((travel, gain), size) = (scale_of_losses(problem, atlas, draft), atlas.doable.len() as f64);
        let moves_per_visit = 1e5 * pace.seconds * (1.0 - pace.progress) / (draft.placed + 1) as f64;
        let patience = (moves_per_visit / 3000.0).powf(0.0).clamp(0.1, 1.0);
        let boost = if size <= 30.0 { 4.0 } else { 1.0 };
        Self {
            hot: (2.0 * travel + 0.4 * gain) * patience * boost,
            cold: 0.05 * travel + 0.03 * gain,
            began: (pace.progress, moves),
            moves: 50.0 * size * size + 1000.0,
        }
    }

    /// From 0 when hot to 1 when cold.
    pub(super) fn progress(&self, pace: Pace, moves: u64) -> f64 {
        let by_time = (pace.progress - self.began.0) / (0.99 - self.began.0).max(1e-9);
        by_time.max((moves - self.began.1) as f64 / self.moves).clamp(0.0, 1.0)
    }

    pub(super) fn has_run_its_course(&self, moves: u64) -> bool {
        (moves - self.began.1) as f64 >= self.moves
    }

    pub(super) fn temperature(&self, progress: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(progress) * ((1.0 - progress) * 20.0).min(1.0)
    }
}

/// About what a small change for the worse loses: the costs of a visit, and some of its gain where tasks compete.
fn scale_of_losses(problem: &Problem, atlas: &Atlas, draft: &Draft) -> (f64, f64) {
    let travel = draft.routes.iter().map(|route| {
        let usage = route.summary.usage;
        let class = &problem.classes[route.class];
        class.legs.cost_of(usage.driving, usage.metres) + class.balance_cost(usage.busy) / 4.0
    });
    let travel = travel.sum::<f64>() / draft.placed.max(1) as f64;
    let left_out = atlas.doable.iter().filter(|&&task| !draft.has(task) && !problem.required[task]);
    let mut gains: Vec<f64> = left_out.map(|&task| any_job(problem, task).gain.abs()).collect();
    gains.sort_unstable_by(f64::total_cmp);
    let contest = (10.0 * gains.len() as f64 / atlas.doable.len().max(1) as f64).min(1.0);
    let gain = contest * gains.get(gains.len() / 2).unwrap_or(&0.0);
    if travel + gain > 0.0 { (travel, gain) } else { (1.0, 0.0) }
}
