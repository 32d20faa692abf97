//! The temperature: how large a loss the search puts up with, and when.

use super::Pace;
use super::atlas::{Atlas, any_job};
use super::draft::Draft;
use crate::problem::Problem;

// The first and the last temperature, as multiples of the day's scale.
const HOT: Scale = Scale { travel: 3.5, gain: 0.25 };
const COLD: Scale = Scale { travel: 0.02, gain: 0.022 };

/// A rough figure, used only to tell a run that is short for its day.
const MOVES_PER_SECOND: f64 = 50_000.0;

/// With fewer moves than this for each visit, a plan would not recover from the full heat.
const MOVES_TO_RECOVER: f64 = 100.0;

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
        let (scale, size) = (Scale::of(problem, atlas, draft), atlas.doable.len() as f64);
        let moves_per_visit = MOVES_PER_SECOND * pace.seconds * (1.0 - pace.progress) / (draft.placed + 1) as f64;
        let heat = if atlas.is_tiny() { 4.0 } else { (moves_per_visit / MOVES_TO_RECOVER).sqrt().clamp(0.1, 1.0) };
        Self {
            hot: heat * (HOT.travel * scale.travel + HOT.gain * scale.gain),
            cold: COLD.travel * scale.travel + COLD.gain * scale.gain,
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

    /// It falls geometrically, and over the last twentieth to nothing.
    pub(super) fn temperature(&self, progress: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(progress) * ((1.0 - progress) * 20.0).min(1.0)
    }
}

/// About what a small change for the worse loses.
#[derive(Clone, Copy, Debug)]
struct Scale {
    /// What getting to a visit costs, with its part in uneven workloads.
    travel: f64,
    /// What a left-out task would gain, as far as tasks compete for room.
    gain: f64,
}

impl Scale {
    fn of(problem: &Problem, atlas: &Atlas, draft: &Draft) -> Self {
        let costs = draft.routes.iter().map(|route| {
            let (class, usage) = (&problem.classes[route.class], route.summary.usage);
            class.legs.cost_of(usage.driving, usage.metres) + class.balance_cost(usage.busy) / 4.0
        });
        let travel = costs.sum::<f64>() / draft.placed.max(1) as f64;
        let left_out = atlas.doable.iter().filter(|&&task| !draft.has(task) && !problem.required[task]);
        let mut gains: Vec<f64> = left_out.map(|&task| any_job(problem, task).gain.abs()).collect();
        gains.sort_unstable_by(f64::total_cmp);
        let contest = (10.0 * gains.len() as f64 / atlas.doable.len().max(1) as f64).min(1.0);
        let gain = contest * gains.get(gains.len() / 2).unwrap_or(&0.0);
        Self { travel: if travel + gain > 0.0 { travel } else { 1.0 }, gain }
    }
}
