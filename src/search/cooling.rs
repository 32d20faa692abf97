//! The temperature: how large a loss the search puts up with, and when.

use super::Pace;
use super::atlas::{Atlas, any_job};
use super::draft::Draft;
use super::walk::Walk;
use crate::problem::Problem;

// The first and the last temperature, as multiples of the day's scale.
const HOT: Scale = Scale { travel: 3.5, gain: 0.25 };
const COLD: Scale = Scale { travel: 0.02, gain: 0.022 };

/// A rough figure, used only to tell a run that is short for its day.
const MOVES_PER_SECOND: f64 = 50_000.0;

/// With fewer moves than this for each visit, a plan would not recover from the full heat.
const MOVES_TO_RECOVER: f64 = 100.0;

/// The most that a route is worth for its own sake, in temperatures.
const MOST_ROUTE_BONUS: f64 = 5.0;

/// One fall from hot to cold. A day too small to fill the time gets several.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cooling {
    hot: f64,
    cold: f64,
    /// In temperatures. Moves close a route far more easily than they open one, and this evens the odds.
    route_bonus: f64,
    /// The caller's progress and the count of moves when it began.
    began: (f64, u64),
    /// It ends after this many moves, if the time lasts.
    moves: f64,
}

/// What the search puts up with at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Heat {
    pub(super) temperature: f64,
    /// Counted as a gain for each technician who goes out.
    pub(super) route_bonus: f64,
}

impl Cooling {
    pub(super) fn new(problem: &Problem, walk: &mut Walk, pace: Pace) -> Self {
        let luck = if walk.moves == 0 { 0.5 } else { walk.chance.unit() };
        let &mut Walk { ref atlas, ref draft, moves, roominess, .. } = walk;
        let (scale, size) = (Scale::of(problem, atlas, draft, roominess), atlas.doable.len().max(1) as f64);
        let moves_left = MOVES_PER_SECOND * pace.seconds * (1.0 - pace.progress);
        let heat = match draft.placed < atlas.doable.len() {
            _ if atlas.is_tiny() => 4.0,
            true => (moves_left / (draft.placed + 1) as f64 / MOVES_TO_RECOVER).sqrt().clamp(0.1, 1.0),
            // Only routes are left to choose, and a large day in a hurry does best to keep their outline.
            false => (0.4 * (moves_left / size.powi(2)).powf(0.35)).clamp(0.1, 1.4),
        };
        // Where all fits, plans freeze sooner, and many short coolings beat one long one.
        let (chill, length, route_bonus) = match atlas.is_crowded(draft.placed, roominess) {
            true => (1.0, 50.0 * size.powi(2), 0.0),
            false => ((3.0 * heat).max(1.0), size.powi(3) / 25.0 + moves as f64 / 8.0, luck * MOST_ROUTE_BONUS),
        };
        Self {
            hot: heat * (HOT.travel * scale.travel + HOT.gain * scale.gain),
            cold: chill * (COLD.travel * scale.travel + COLD.gain * scale.gain),
            route_bonus,
            began: (pace.progress, moves),
            moves: length + 1000.0,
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
    pub(super) fn heat(&self, progress: f64) -> Heat {
        let temperature = self.hot * (self.cold / self.hot).powf(progress) * ((1.0 - progress) * 20.0).min(1.0);
        Heat { temperature, route_bonus: self.route_bonus * temperature }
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
    fn of(problem: &Problem, atlas: &Atlas, draft: &Draft, roominess: f64) -> Self {
        let costs = draft.routes.iter().map(|route| {
            let (class, usage) = (&problem.classes[route.class], route.summary.usage);
            class.legs.cost_of(usage.driving, usage.metres) + class.balance_cost(usage.busy) / 4.0
        });
        let travel = costs.sum::<f64>() / draft.placed.max(1) as f64;
        let left_out = atlas.doable.iter().filter(|&&task| !draft.has(task) && !problem.required[task]);
        let mut gains: Vec<f64> = left_out.map(|&task| any_job(problem, task).gain.abs()).collect();
        gains.sort_unstable_by(f64::total_cmp);
        let contest = (10.0 * gains.len() as f64 / atlas.doable.len().max(1) as f64).min(1.0);
        let gain = contest * (1.0 - 0.9 * roominess) * gains.get(gains.len() / 2).unwrap_or(&0.0);
        Self { travel: if travel + gain > 0.0 { travel } else { 1.0 }, gain }
    }
}
