//! The loop of column generation for one node, and the Lagrangian bound that each round gives.

use std::sync::Arc;

use super::bundle::Bundle;
use super::cuts::{add_same_technician_rows, grow_ng_sets};
use super::duals::{PricingRequest, TaskDuals};
use super::round::Round;
use super::smoothing::Smoothing;
use crate::exact::bound::tolerance;
use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::tuning::TUNING;
use crate::lp::Column;
use crate::pricing::PricingLevel;
use crate::problem::Problem;
use crate::routes::RouteTimer;

/// Each stage of pricing is tried when the one before it finds nothing.
const STAGES: [PricingLevel; 3] = [
    PricingLevel::Heuristic(TUNING.heuristic_beam),
    PricingLevel::Exact(TUNING.narrow_beam),
    PricingLevel::Exact(TUNING.wide_beam),
];
pub(crate) const NARROW_STAGE: usize = 1;
/// The stage that misses nothing, memory allowing.
pub(crate) const LAST_STAGE: usize = STAGES.len() - 1;

/// What a step came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Working,
    /// The master has a new solution.
    Solved,
    /// The stages allowed find no route that would change the solution by much.
    Converged,
    /// Neither LP code could solve the master.
    Failed,
}

/// A bound, with the round of pricing that proves it.
pub(crate) struct LagrangianBound {
    pub(crate) duals: TaskDuals,
    /// By class: no route has a higher reduced cost.
    pub(crate) best: Vec<f64>,
    pub(crate) bound: f64,
    /// The size of the most negative dual, which is what the bound rises by for a required task that is left out.
    pub(crate) penalty: f64,
}

/// Estimates of the bound from the best routes known: at a round's duals before and after it, and at the centre.
#[derive(Clone, Copy)]
struct Estimates {
    before: f64,
    after: f64,
    at_centre: f64,
}

#[derive(Default)]
pub(crate) struct ColumnGeneration {
    pub(crate) master: Master,
    /// While it is here, it solves the master in place of the simplex.
    pub(crate) bundle: Option<Bundle>,
    smoothing: Smoothing,
    pub(crate) round: Option<Round>,
    pub(crate) best_bound: Option<LagrangianBound>,
    stage: usize,
    pub(crate) last_stage: usize,
    /// Whether the last round left no route unseen.
    was_complete: bool,
    /// Whether, when it last converged, the bound had met the master's value.
    pub(crate) is_tight: bool,
    /// The share of the node's gap that may be left between its bound and its master.
    gap_tolerance: f64,
    pub(crate) rounds: u64,
    /// The work of the last round, and the count of work when the present one began.
    pub(crate) round_work: u64,
    round_began: u64,
    /// The duals of the present round by row, and the highest reduced cost of a column under them by class.
    duals: Vec<f64>,
    known: Vec<f64>,
    routes_after_drop: usize,
}

impl ColumnGeneration {
    /// Unless the master is `warm`, the bundle finds its first duals.
    pub(crate) fn new(context: &Context, master: Master, warm: bool, gap_tolerance: f64) -> Self {
        let bundle = (!warm).then(|| Bundle::new(&context.problem, &master));
        Self { bundle, gap_tolerance, routes_after_drop: master.routes.len(), master, ..Self::default() }
    }

    /// What the master's solution is worth. It is no bound, since better routes may be missing.
    pub(crate) fn value(&self) -> f64 {
        self.master.constant + self.master.solution.value
    }

    pub(crate) fn bound(&self) -> f64 {
        self.best_bound.as_ref().map_or(f64::INFINITY, |best| best.bound)
    }

    /// What is left between the master and the incumbent, as far as it is worth working for.
    pub(crate) fn gap(&self, context: &Context) -> f64 {
        (self.value() - context.cutoff()).min(TUNING.rough_gap * self.master.solution.value.abs())
    }

    /// To be called after the master has changed by more than new routes.
    pub(crate) fn restart(&mut self) {
        (self.stage, self.smoothing, self.round) = (0, Smoothing::default(), None);
    }

    pub(crate) fn step(&mut self, context: &mut Context, budget: u64) -> Progress {
        if let Some(round) = &mut self.round {
            round.advance(context, budget);
            let over = self.round.take_if(|round| round.is_over());
            return over.map_or(Progress::Working, |round| self.end_round(context, round));
        }
        if !self.solve(context) {
            return Progress::Failed;
        }
        self.begin_round(context);
        Progress::Solved
    }

    /// Returns whether the master has a solution.
    pub(crate) fn solve(&mut self, context: &mut Context) -> bool {
        let master = &mut self.master;
        let spare = if self.bundle.is_some() { TUNING.bundle_columns } else { TUNING.simplex_columns };
        let spare = spare + TUNING.columns_a_row * master.rows.len();
        if master.routes.len() > self.routes_after_drop.max(spare) + spare / TUNING.drop_divisor {
            master.drop_idle(context, spare);
            self.routes_after_drop = master.routes.len();
        }
        if let Some(bundle) = &self.bundle {
            context.work += bundle.solve(master);
            let centre = &master.stability_centre;
            master.solution.value = master.lagrangian(centre, master.best_columns(centre)) - master.constant;
            return true;
        }
        let solution = crate::lp::solve(&master.program, &mut master.simplex);
        context.work += std::mem::take(&mut master.simplex.work);
        solution.map(|solution| master.solution = solution).is_some()
    }

    fn begin_round(&mut self, context: &mut Context) {
        let master = &self.master;
        self.duals = if self.bundle.is_some() { Smoothing::OFF } else { self.smoothing }.duals(master);
        self.known = master.best_columns(&self.duals);
        let threshold = |(&best, &shifts): (&f64, &usize)| if shifts > 1 { TUNING.useful_share * best } else { best };
        let rows = master.rows.iter().zip(&self.duals).filter(|&(_, &dual)| dual != 0.0);
        let request = PricingRequest {
            rows: rows.map(|(row, &dual)| (row.clone(), dual)).collect(),
            thresholds: self.known.iter().zip(&master.subproblem.counts).map(threshold).collect(),
            level: self.bundle.as_ref().map_or(STAGES[self.stage], Bundle::pricing_level),
            restrictions: master.restrictions.clone(),
        };
        let duals = TaskDuals::new(Arc::clone(&master.subproblem), Arc::new(request));
        self.round = Some(Round::new(context, duals, (0..context.problem.classes.len()).rev()));
        (self.rounds, self.round_began) = (self.rounds + 1, context.work);
    }

    /// Adds the round's routes, and moves the stability centre and the bound if the round has bettered them.
    fn end_round(&mut self, context: &mut Context, round: Round) -> Progress {
        self.round_work = context.work - self.round_began;
        let (bound_so_far, master) = (self.bound(), &mut self.master);
        let found: Vec<f64> = round.figures(|it| it.best).zip(&self.known).map(|(best, &old)| best.max(old)).collect();
        let best: Vec<f64> = round.figures(|it| it.bound).collect();
        let (bound, shifts) = (master.lagrangian(&self.duals, best.iter().copied()), master.shifts_in_use());
        self.was_complete = best.iter().zip(&found).all(|(bound, found)| bound <= found);
        let [before, after] = [&self.known, &found].map(|best| master.estimate(&self.duals, best, &shifts));

        let (first_new, mut timer) = (master.routes.len(), RouteTimer::default());
        for (class, answer) in round.answers.iter().enumerate() {
            let routes = answer.iter().flat_map(|answer| &answer.routes);
            for column in routes.filter_map(|tasks| round.duals.column(&context.problem, class, tasks)) {
                master.add_route(&context.problem, &column, &mut timer);
            }
        }
        context.work += (1200 * (master.routes.len() - first_new) + 50 * first_new) as u64;
        self.duals.resize(master.rows.len(), 0.0);
        let at_centre =
            master.estimate(&master.stability_centre, &master.best_columns(&master.stability_centre), &shifts);
        if after < at_centre {
            master.stability_centre.clone_from(&self.duals);
        }
        let exact_bound = matches!(round.duals.request.level, PricingLevel::Exact(_)).then_some(bound);
        if bound < bound_so_far {
            let penalty = self.duals.iter().fold(0.0, |most: f64, dual| most.max(-dual));
            self.best_bound = Some(LagrangianBound { duals: round.duals, best, bound, penalty });
        }
        let estimates = Estimates { before, after, at_centre };
        match self.bundle {
            Some(_) => self.after_bundle_round(&context.problem, estimates, exact_bound),
            None => self.after_simplex_round(context, first_new, estimates),
        }
    }

    /// `exact_bound` is the round's bound, if it priced exactly.
    fn after_bundle_round(&mut self, problem: &Problem, estimates: Estimates, exact_bound: Option<f64>) -> Progress {
        let (Estimates { before, after, at_centre }, master) = (estimates, &mut self.master);
        let Some(bundle) = &mut self.bundle else { return Progress::Working };
        bundle.adapt(at_centre - before, at_centre - after);
        let size = (after - master.constant).abs().max(bundle.typical_dual);
        let (rounds, expected) = (bundle.rounds, bundle.expected_gain / size);
        if rounds >= TUNING.rounds_before_ng_growth {
            grow_ng_sets(problem, master, TUNING.least_cycle_weight);
        }
        add_same_technician_rows(problem, master);
        // Rows come with the routes, so a day of many tasks would outgrow the simplex later.
        let open_tasks = (0..problem.task_count()).filter(|&task| master.subproblem.is_open(task)).count();
        if master.rows.len() <= TUNING.most_simplex_rows && open_tasks <= TUNING.most_simplex_tasks {
            let is_warm = rounds >= TUNING.least_warm_up_rounds && expected < TUNING.warm;
            self.bundle.take_if(|_| is_warm || rounds >= TUNING.most_warm_up_rounds);
            return Progress::Working;
        }
        let Some(bound) = exact_bound else { return Progress::Working };
        let is_beam_too_narrow = bound - after > (after - before).max(TUNING.converged * size);
        if rounds >= TUNING.rounds_before_ng_growth && is_beam_too_narrow && bundle.beam < TUNING.last_bundle_beam {
            bundle.beam *= TUNING.beam_growth;
        } else if (after - before) / size + expected < TUNING.converged {
            return Progress::Converged;
        }
        Progress::Working
    }

    /// The columns from `first_new` on came from the round.
    fn after_simplex_round(&mut self, context: &Context, first_new: usize, estimates: Estimates) -> Progress {
        // A node that cannot be closed need not be solved to the last decimal.
        let (value, near_enough) = (self.value(), self.gap_tolerance * self.gap(context));
        let (is_far, master) = (estimates.after.min(estimates.at_centre) - value >= near_enough, &mut self.master);
        master.solution.duals.resize(master.rows.len(), 0.0);
        let improves = |column: &Column| {
            column.reduced_cost(&master.solution.duals) > TUNING.least_reduced_cost * tolerance(value)
        };
        if is_far && master.program.columns[first_new..].iter().any(improves) {
            self.smoothing.adapt(estimates.after < estimates.at_centre);
            self.stage = if self.round_work > TUNING.cheap_round { self.stage.min(NARROW_STAGE) } else { self.stage };
            return Progress::Working;
        }
        if is_far && !self.smoothing.is_off() {
            self.smoothing.after_mispricing();
            return Progress::Working;
        }
        self.is_tight = self.bound() - value <= near_enough.max(0.0) || (self.was_complete && self.smoothing.is_off());
        if self.is_tight || (self.stage >= self.last_stage && (!self.was_complete || self.last_stage == 0)) {
            return Progress::Converged;
        }
        // Only at the LP's own duals can a complete round leave nothing between the bound and the LP.
        if self.was_complete {
            self.smoothing = Smoothing::OFF;
        } else {
            self.stage += 1;
            self.smoothing.begin_stage();
        }
        Progress::Working
    }
}
