//! Dual stabilisation without an LP: a proximal bundle method, with one bundle of columns for each class.
//!
//! It warms up the simplex, and replaces it where the master has too many rows. As it converges, it tightens the master
//! with larger ng-sets and with cuts.

mod quadratic;
mod schedule;
mod step;

use super::cuts::{add_same_technician_rows, add_subset_rows, grow_ng_sets};
use super::smoothing::Smoothing;
use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::tuning::TUNING;
use crate::pricing::PricingLevel;
use schedule::Schedule;
use step::StepSizes;

/// What a round came to. The first three are estimates of the bound from the best routes known.
#[derive(Clone, Copy)]
pub(super) struct RoundResult {
    /// At the round's duals, before and after it.
    pub(super) before: f64,
    pub(super) after: f64,
    pub(super) at_centre: f64,
    /// How far the routes that it left unseen keep its bound up.
    pub(super) unseen: f64,
    /// The lowest bound so far.
    pub(super) bound: f64,
    pub(super) work: u64,
}

impl RoundResult {
    /// The estimate at the centre that the round leaves.
    pub(super) fn lowest(self) -> f64 {
        self.after.min(self.at_centre)
    }
}

/// What is to come after a round.
pub(super) enum Next {
    Round,
    Simplex,
    Stop,
}

#[derive(Clone, Debug)]
pub(crate) struct Bundle {
    /// `None` in the first round, which prices at the centre.
    steps: Option<StepSizes>,
    schedule: Schedule,
    /// A running mean of how far the last rounds expected to lower the bound.
    expected_gain: Option<f64>,
    /// The size up to which ng-sets grow.
    ng_size: usize,
    /// Whether the bound matters. If so, the simplex takes over only once the beam is wide enough.
    is_proof: bool,
    has_cuts: bool,
}

impl Bundle {
    pub(super) fn new(context: &Context, is_proof: bool) -> Self {
        let schedule = Schedule::new(context.thresholds.first_nodes);
        Self { steps: None, schedule, expected_gain: None, ng_size: TUNING.ng_size, is_proof, has_cuts: false }
    }

    pub(super) fn level(&self) -> PricingLevel {
        self.schedule.level()
    }

    pub(super) fn most_nodes(&self) -> usize {
        self.schedule.most_nodes
    }

    /// An exact round among heuristic ones stays near the centre, where the bound is likelier to be low.
    pub(super) fn smoothing(&self) -> Smoothing {
        if self.schedule.is_rare() { Smoothing::with_step(TUNING.exact_round_step) } else { Smoothing::OFF }
    }

    /// Gives the master weights and duals. Returns the work done.
    pub(super) fn solve(&self, master: &mut Master) -> u64 {
        master.solution.duals.clone_from(&master.stability_centre);
        self.steps.as_ref().map_or(0, |steps| quadratic::solve(master, steps))
    }

    /// The centre is about to move to these duals.
    pub(super) fn note_move(&mut self, master: &Master, duals: &[f64]) {
        self.steps.iter_mut().for_each(|steps| steps.note_move(master, duals));
    }

    pub(super) fn after_round(&mut self, context: &mut Context, master: &mut Master, round: RoundResult) -> Next {
        let (was_exact, was_smoothed) = (self.schedule.is_exact(), self.schedule.is_rare());
        let had_many_nodes = self.schedule.most_nodes >= TUNING.many_nodes;
        self.schedule.count_round(round.work, context.work_left);
        let (gap, expected) = (round.lowest() - context.cutoff(), round.at_centre - round.before);
        let Some(steps) = &mut self.steps else {
            // A heuristic round underestimates the gap.
            let first_bound = context.first_bound.filter(|_| self.is_proof);
            let gap = first_bound.map_or(gap, |bound| gap.max(bound - context.cutoff()));
            self.steps = Some(StepSizes::new(&context.problem, master, gap));
            return Next::Round;
        };
        if !was_smoothed || self.expected_gain.is_none() {
            steps.adapt(expected, round.at_centre - round.after);
            let mean = self.expected_gain.map(|mean| mean + TUNING.newest_round_weight * (expected - mean));
            self.expected_gain = mean.or(Some(expected));
        }
        let cost = master.cost(&context.problem).abs();
        let scale = gap.min(TUNING.most_gap * cost).max(TUNING.least_gap * cost).max(1e-6);
        let found = (round.after - round.before) / scale;
        let error = found + self.expected_gain.unwrap_or(0.0) / scale;
        let (unseen, lag) = (round.unseen / scale, (round.bound - round.lowest()) / scale);
        self.schedule.is_bound_lagging = !was_exact && lag > TUNING.least_lag && error < TUNING.lag_share * lag;

        let has_grown = error < TUNING.ng_growth_error
            && grow_ng_sets(&context.problem, master, TUNING.least_cycle_weight, self.ng_size);
        add_same_technician_rows(&context.problem, master);
        let has_widened = was_exact && had_many_nodes && self.adapt_to_beam(master, (found, error), unseen);
        if self.fits_simplex(context, master) {
            let is_warm = error < TUNING.warm || gap <= 0.0 || self.schedule.rounds >= TUNING.most_warm_up_rounds;
            let is_ready = !self.is_proof || (was_exact && !has_widened);
            return if is_warm && is_ready { Next::Simplex } else { Next::Round };
        }
        // Cuts unsettle the duals, so a bound is taken before more are added.
        if error >= TUNING.cut_error || has_widened || !(was_exact || lag <= TUNING.least_lag) {
            return Next::Round;
        }
        if add_subset_rows(context, master) {
            self.has_cuts = true;
            return Next::Round;
        }
        if was_exact && error < TUNING.converged && !has_grown { Next::Stop } else { Next::Round }
    }

    /// Allows larger ng-sets while pricing bears them, and widens a beam that keeps the bound up. Returns whether it did
    /// the latter. All three figures are shares of the gap.
    fn adapt_to_beam(&mut self, master: &Master, (found, error): (f64, f64), unseen: f64) -> bool {
        let totals = master.used().map(|(route, weight)| (weight, weight * route.tasks.len() as f64));
        let (routes, stops) = totals.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let is_easy = unseen < TUNING.ng_size_loss && self.schedule.beam <= TUNING.ng_size_beam;
        if is_easy && error < TUNING.ng_size_error && stops < TUNING.long_route * routes {
            self.ng_size += TUNING.ng_size_step;
        }
        // The bound counts every shift, and the estimates only those in use.
        let shifts = master.subproblem.counts.iter().sum::<usize>() as f64;
        let found = found * shifts / master.shifts_in_use().iter().sum::<f64>();
        let is_too_narrow = unseen > found.max(TUNING.converged) && self.schedule.beam < TUNING.last_bundle_beam;
        if is_too_narrow {
            self.schedule.beam *= TUNING.beam_growth;
        }
        is_too_narrow
    }

    /// Rows come with the routes, so a day of many tasks would outgrow the simplex later.
    fn fits_simplex(&self, context: &Context, master: &Master) -> bool {
        let open_tasks = (0..context.problem.task_count()).filter(|&task| master.subproblem.is_open(task)).count();
        !self.has_cuts
            && master.rows.len() <= context.thresholds.simplex_rows
            && open_tasks <= TUNING.most_simplex_tasks
    }
}
