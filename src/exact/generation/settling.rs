//! After a round of pricing: whether generation has settled, and if not, how boldly and strictly to price the next.

use super::{Generation, Progress, ROUGH_GAP, STRICT_EVERY, typical_price};
use crate::exact::context::Context;
use crate::exact::cuts;
use crate::exact::scale::tolerance;
use crate::lp;

/// Past this many rows the simplex is too slow, and the bundle goes on alone.
const MOST_SIMPLEX_ROWS: usize = 550;
const MOST_BOLDNESS: f64 = 0.6;
const LEAST_BOLDNESS: f64 = 0.02;
/// A stage whose rounds take less work than this is kept once reached, since the stages before it mislead the centre.
const CHEAP_ROUND: u64 = 40_000_000;
const LAST_BEAM: u32 = 10_000;
const ROUNDS_BEFORE_LEARNING: usize = 3 * STRICT_EVERY;
const MOST_WARM_UP_ROUNDS: usize = 200;
/// What the bundle still expects to gain, as a share of the objective, when the simplex takes over or when it stops.
const WARM: f64 = 3e-3;
const CONVERGED: f64 = 5e-4;

/// Estimates of the bound, from the best routes known.
#[derive(Clone, Copy)]
pub(super) struct Merits {
    /// At the round's prices, before and after it.
    pub(super) promised: f64,
    pub(super) seen: f64,
    /// At the best prices before it.
    pub(super) at_centre: f64,
}

impl Generation {
    /// `strict_bound` is the round's bound, if it was a strict one.
    pub(super) fn after_bundle_round(
        &mut self,
        context: &Context,
        merits: Merits,
        strict_bound: Option<f64>,
    ) -> Progress {
        let (Merits { promised, seen, at_centre }, master) = (merits, &mut self.master);
        let Some(bundle) = &mut self.bundle else { return Progress::Working };
        bundle.learn(at_centre - promised, at_centre - seen);
        let size = (seen - master.constant).abs().max(typical_price(context));
        let (rounds, expected) = (bundle.rounds, bundle.expected_gain / size);
        // Short memories keep the first bounds cheap and tight.
        if rounds >= ROUNDS_BEFORE_LEARNING {
            cuts::learn_cycles(&context.problem, master, 0.1);
        }
        cuts::add_same_technician_rows(&context.problem, master);
        // Rows come with the routes, so a day of many tasks would outgrow the simplex later.
        let open_tasks = (0..context.problem.task_count()).filter(|&task| master.scope.is_open(task)).count();
        if master.rows.len() <= MOST_SIMPLEX_ROWS && open_tasks <= 2 * MOST_SIMPLEX_ROWS {
            self.bundle.take_if(|_| rounds >= MOST_WARM_UP_ROUNDS || (rounds >= 2 && expected < WARM));
            return Progress::Working;
        }
        let Some(bound) = strict_bound else { return Progress::Working };
        if rounds >= ROUNDS_BEFORE_LEARNING
            && bound - seen > (seen - promised).max(CONVERGED * size)
            && self.beam < LAST_BEAM
        {
            self.beam *= 3;
        } else if (seen - promised) / size + expected < CONVERGED {
            return Progress::Settled;
        }
        Progress::Working
    }

    /// The columns from `first_new` on came from the round.
    pub(super) fn after_simplex_round(&mut self, context: &Context, first_new: usize, merits: Merits) -> Progress {
        let Merits { seen, at_centre, .. } = merits;
        let estimate = seen.min(at_centre);
        let (value, master) = (self.value(), &mut self.master);
        master.solution.prices.resize(master.rows.len(), 0.0);
        let improves = |column: &lp::Column| column.reduced_value(&master.solution.prices) > 0.02 * tolerance(value);
        // A node that cannot be closed need not be solved to the last decimal.
        let near_enough = self.laxness * (value - context.target()).min(ROUGH_GAP * master.solution.value.abs());
        if estimate - value >= near_enough && master.program.columns[first_new..].iter().any(improves) {
            let factor = if seen < at_centre { 1.3 } else { 0.8 };
            self.boldness = (factor * self.boldness).clamp(LEAST_BOLDNESS, MOST_BOLDNESS);
            self.stage = if self.round_work > CHEAP_ROUND { self.stage.min(1) } else { self.stage };
            return Progress::Working;
        }
        if estimate - value >= near_enough && self.boldness < 1.0 {
            self.boldness = (3.0 * self.boldness).min(1.0);
            return Progress::Working;
        }
        let is_proven = self.bound() - value <= near_enough.max(0.0) || (self.was_complete && self.boldness == 1.0);
        self.is_tight = is_proven;
        if is_proven || (self.stage >= self.last_stage && (!self.was_complete || self.last_stage == 0)) {
            return Progress::Settled;
        }
        // Only at the LP's own prices can a complete round leave nothing between the bound and the LP.
        if self.was_complete {
            self.boldness = 1.0;
        } else {
            (self.stage, self.boldness) = (self.stage + 1, self.boldness.min(0.4));
        }
        Progress::Working
    }
}
