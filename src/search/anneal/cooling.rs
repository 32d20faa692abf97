//! The cooling schedule: how large a loss the search accepts, and when.

use crate::problem::Problem;
use crate::search::moves::Mover;
use crate::search::state::{SearchSpace, Solution};
use crate::search::tuning::TUNING;

/// Where the caller is in the time that the search has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TimeBudget {
    /// From 0 at the start to 1 at the time limit.
    pub(crate) progress: f64,
    /// About how many seconds of this thread the search will get in all.
    pub(crate) seconds: f64,
    /// The share of the day's tasks that the search has. It is 1 unless that is of a part.
    pub(crate) share_of_day: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Temperature {
    pub(crate) value: f64,
    /// Counted as a gain for each route in use. Moves close a route far more easily than they open one.
    pub(crate) route_bonus: f64,
    /// The same for each visit, where tasks pay only together. Moves drop those far more easily than they add them.
    pub(crate) visit_bonus: f64,
}

/// One fall from hot to cold. A day too small to fill the time gets several.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cooling {
    hot: f64,
    cold: f64,
    /// Both in temperatures.
    route_bonus: f64,
    visit_bonus: f64,
    /// The caller's progress and the count of moves when it began.
    began: (f64, u64),
    /// It ends after this many moves, if the time lasts.
    length: f64,
    /// Whether it was planned for tasks that compete for room.
    is_contested: bool,
}

impl Cooling {
    pub(super) fn new(mover: &mut Mover<'_>, time: TimeBudget, moves: u64) -> Self {
        let bonus = TUNING.most_route_bonus * if moves == 0 { 0.5 } else { mover.random.unit() };
        let (space, now) = (mover.space, &*mover.solution);
        let ((travel, gain), size) = (typical_loss(mover.problem, space, now), space.doable.len().max(1) as f64);
        let moves_left = TUNING.moves_per_second * time.seconds * (1.0 - time.progress);
        let heat = if space.is_tiny() {
            TUNING.tiny_heat
        } else if now.visit_count < space.doable.len() {
            (moves_left / (now.visit_count + 1) as f64 / TUNING.moves_to_recover).sqrt().clamp(TUNING.least_heat, 1.0)
        } else {
            // Only routes are left to choose, and a large day in a hurry does best to keep their outline.
            let heat = TUNING.heat_factor
                * (moves_left * time.share_of_day / (size / space.days as f64).powi(2)).powf(TUNING.heat_power);
            // Where people start from their homes, who covers which town is settled only while it is hot.
            let factor = if space.has_one_base { TUNING.one_base_heat } else { TUNING.homes_heat };
            (factor * heat.max(TUNING.least_heat)).min(TUNING.most_heat)
        };
        // Where all fits, plans freeze sooner, and many short coolings beat one long one.
        let short = size.powi(3) / TUNING.size_divisor + moves as f64 / TUNING.history_divisor;
        let (freezing, length, route_bonus) = match space.is_crowded(now.visit_count) {
            true => (1.0, TUNING.crowded_moves * size.powi(2), 0.0),
            false if space.has_one_base && now.visit_count == space.doable.len() => {
                ((TUNING.freezing * heat).max(TUNING.one_base_freezing), short, bonus)
            }
            false => ((TUNING.freezing * heat).max(1.0), short, bonus),
        };
        let factor = if time.share_of_day < 1.0 { TUNING.part_heat } else { 1.0 }
            * (1.0 - (1.0 - TUNING.fitting_heat) * space.fitting_share);
        let hot = factor * heat * (TUNING.hot_travel * travel + TUNING.hot_gain * gain);
        let cold = freezing * (TUNING.cold_travel * travel + TUNING.cold_gain * gain);
        let (began, is_contested) = ((time.progress, moves), now.visit_count < space.doable.len());
        Self {
            hot,
            cold,
            visit_bonus: TUNING.visit_bonus * space.fitting_share,
            route_bonus,
            began,
            length: length + TUNING.least_moves,
            is_contested,
        }
    }

    /// The first plan of several days often leaves out booked visits, for which other work soon moves to another day.
    /// A cooling that was planned for that contest is then far too hot.
    pub(crate) fn is_outdated(&self, space: &SearchSpace, solution: &Solution, progress: f64) -> bool {
        let has_all = solution.visit_count == space.doable.len();
        self.is_contested && has_all && space.days > 1 && progress < TUNING.replanning
    }

    /// From 0 when hot to 1 when cold.
    pub(crate) fn progress(&self, time: TimeBudget, moves: u64) -> f64 {
        let by_time = (time.progress - self.began.0) / (TUNING.cooling_end - self.began.0).max(1e-9);
        by_time.max((moves - self.began.1) as f64 / self.length).clamp(0.0, 1.0)
    }

    pub(crate) fn is_over(&self, moves: u64) -> bool {
        (moves - self.began.1) as f64 >= self.length
    }

    /// It falls geometrically, and at the very end to nothing.
    pub(crate) fn temperature(&self, progress: f64) -> Temperature {
        let value =
            self.hot * (self.cold / self.hot).powf(progress) * ((1.0 - progress) * TUNING.quench_parts).min(1.0);
        Temperature { value, route_bonus: self.route_bonus * value, visit_bonus: self.visit_bonus * value }
    }
}

/// About what a small change for the worse loses, in two parts: what it costs to get to a visit, and what a left-out
/// task would gain, as far as tasks compete for room.
fn typical_loss(problem: &Problem, space: &SearchSpace, solution: &Solution) -> (f64, f64) {
    let costs = solution.routes.iter().map(|route| {
        let (class, usage) = (&problem.classes[route.class], route.summary.usage);
        let paid_travel = class.cost.pay_rate * route.stops.iter().map(|stop| f64::from(stop.drive)).sum::<f64>();
        class.legs.cost_of(usage.driving, usage.metres)
            + paid_travel
            + class.cost.balance(usage.busy) * TUNING.balance_weight
    });
    let travel = costs.sum::<f64>() / solution.visit_count.max(1) as f64;
    let left_out = space.doable.iter().filter(|&&task| !solution.has(task) && !problem.required[task]);
    let mut gains: Vec<f64> = left_out.map(|&task| space.tasks[task].share_of_gain).collect();
    gains.sort_unstable_by(f64::total_cmp);
    let contest = (TUNING.contested_one_in * gains.len() as f64 / space.doable.len().max(1) as f64).min(1.0);
    let median = gains.get(gains.len() / 2).unwrap_or(&0.0);
    let gain = contest * (1.0 - TUNING.fitting_discount * space.fitting_share) * median;
    (if travel + gain > 0.0 { travel } else { 1.0 }, gain)
}
