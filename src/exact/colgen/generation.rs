//! The loop of column generation for one node, and the Lagrangian bound that each round gives.

use std::sync::Arc;

use super::bundle::{Bundle, Next, RoundResult};
use super::duals::{PricingRequest, TaskDuals};
use super::neighbours::Sweeps;
use super::round::Round;
use super::smoothing::Smoothing;
use crate::exact::bound::tolerance;
use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::tuning::TUNING;
use crate::lp::Column;
use crate::pricing::PricingLevel;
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

#[derive(Default)]
pub(crate) struct ColumnGeneration {
    pub(crate) master: Master,
    /// While it is here, it solves the master in place of the simplex.
    pub(crate) bundle: Option<Bundle>,
    smoothing: Smoothing,
    pub(crate) round: Option<Round>,
    sweeps: Sweeps,
    pub(crate) best_bound: Option<LagrangianBound>,
    stage: usize,
    pub(crate) last_stage: usize,
    is_proof: bool,
    /// Whether the last round left no route unseen.
    was_complete: bool,
    /// Whether, when it last converged, the bound had met the master's value.
    pub(crate) is_tight: bool,
    /// The share of the node's gap that may be left between its bound and its master.
    gap_tolerance: f64,
    pub(crate) rounds: u64,
    /// The work of the last round.
    pub(crate) round_work: u64,
    /// The duals of the present round by row, and the highest reduced cost of a column under them by class.
    duals: Vec<f64>,
    known: Vec<f64>,
    /// The margin of the next round.
    margin: f64,
    routes_after_drop: usize,
    /// The seat's count of work at the end of the last exact round, and whether the next must be one at any stage.
    bounded_at: u64,
    is_bound_due: bool,
}

impl ColumnGeneration {
    /// Unless the master is `warm`, the bundle finds its first duals.
    pub(crate) fn new(context: &Context, master: Master, warm: bool, is_proof: bool, gap_tolerance: f64) -> Self {
        let bundle = (!warm).then(|| Bundle::new(context, is_proof));
        Self { bundle, is_proof, gap_tolerance, routes_after_drop: master.routes.len(), master, ..Self::default() }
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
        (self.stage, self.smoothing, self.round, self.sweeps) = (0, Smoothing::default(), None, Sweeps::default());
    }

    pub(crate) fn step(&mut self, context: &mut Context, budget: u64) -> Progress {
        if let Some(round) = &mut self.round {
            round.advance(context, budget);
            let over = self.round.take_if(|round| round.is_over());
            return over.map_or(Progress::Working, |round| self.end_round(context, round));
        }
        if self.sweeps.is_under_way() {
            if self.sweeps.step(context, &mut self.master) {
                self.end_sweep(context);
            }
            return Progress::Working;
        }
        let began = context.work;
        if !self.solve(context) {
            return Progress::Failed;
        }
        self.sweeps.spend(context.work - began);
        if self.sweeps.is_due() {
            let duals = self.price_at(context, Smoothing::OFF, 0.0);
            self.sweeps.begin(&self.master, duals);
        } else {
            // The first stages need the same completion bounds as the last, and so may save little.
            let [first, _, last] = context.stage_work;
            if self.is_proof && last as f64 <= TUNING.cheap_last_stage * first as f64 {
                (self.stage, self.last_stage) = (LAST_STAGE, LAST_STAGE);
            }
            let duals =
                self.price_at(context, self.bundle.as_ref().map_or(self.smoothing, Bundle::smoothing), self.margin);
            self.round = Some(Round::new(context, duals, context.classes().into_iter().rev()));
            self.rounds += 1;
        }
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

    fn end_sweep(&mut self, context: &mut Context) {
        let (master, shifts) = (&self.master, self.master.shifts_in_use());
        self.duals.resize(master.rows.len(), 0.0);
        let estimate = |best: &[f64]| master.estimate(&self.duals, best, &shifts);
        self.sweeps.record(estimate(&self.known), estimate(&master.best_columns(&self.duals)));
        context.work += 60 * master.routes.len() as u64;
    }

    /// About the most that one dual has yet to move: the gap at the centre, or a part of what a route costs.
    fn reach(&self, context: &Context) -> f64 {
        let master = &self.master;
        if self.bundle.is_some() {
            return f64::INFINITY;
        }
        let at_centre = master.lagrangian(&master.stability_centre, master.best_columns(&master.stability_centre));
        let route_cost = master.cost(&context.problem).abs() / master.solution.weights.iter().sum::<f64>().max(1.0);
        (TUNING.reach_of_gap * (at_centre - context.cutoff())).max(TUNING.reach_of_cost * route_cost)
    }

    fn price_at(&mut self, context: &mut Context, smoothing: Smoothing, margin: f64) -> TaskDuals {
        let master = &self.master;
        context.work += 40 * master.routes.len() as u64;
        self.duals = smoothing.duals(master, self.reach(context));
        self.known = master.best_columns(&self.duals);
        let threshold =
            |(&best, &shifts): (&f64, &usize)| best * if shifts > 1 { TUNING.useful_share } else { 1.0 } - margin;
        let rows = master.rows.iter().zip(&self.duals).filter(|&(_, &dual)| dual != 0.0);
        let request = PricingRequest {
            rows: rows.map(|(row, &dual)| (row.clone(), dual)).collect(),
            thresholds: self.known.iter().zip(&master.subproblem.counts).map(threshold).collect(),
            margin,
            most_nodes: self.bundle.as_ref().map_or(usize::MAX, Bundle::most_nodes),
            level: self.bundle.as_ref().map_or(STAGES[self.simplex_stage(context)], Bundle::level),
            restrictions: master.restrictions.clone(),
        };
        TaskDuals::new(Arc::clone(&master.subproblem), Arc::new(request))
    }

    fn simplex_stage(&self, context: &Context) -> usize {
        if self.is_bound_due { self.stage.max(self.first_exact_stage(context)) } else { self.stage }
    }

    /// The narrow beam leaves routes unseen, so a proof passes it over unless it saves much.
    fn first_exact_stage(&self, context: &Context) -> usize {
        let [_, narrow, last] = context.stage_work;
        let saves_little = last as f64 <= TUNING.cheap_beside_narrow * narrow as f64;
        if self.is_proof && saves_little { LAST_STAGE } else { NARROW_STAGE }
    }

    /// Adds the round's routes, and moves the stability centre and the bound if the round has bettered them.
    fn end_round(&mut self, context: &mut Context, round: Round) -> Progress {
        (self.round_work, self.sweeps) = (round.work, Sweeps::within(round.work));
        let (bound_so_far, master) = (self.bound(), &mut self.master);
        let found: Vec<f64> = round.figures(|it| it.best).zip(&self.known).map(|(best, &old)| best.max(old)).collect();
        let best: Vec<f64> = round.figures(|it| it.bound.max(0.0)).collect();
        let (bound, shifts) = (master.lagrangian(&self.duals, best.iter().copied()), master.shifts_in_use());
        let unseen = bound - master.lagrangian(&self.duals, found.iter().copied());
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
            self.bundle.iter_mut().for_each(|bundle| bundle.note_move(master, &self.duals));
            master.stability_centre.clone_from(&self.duals);
        }
        if bound < bound_so_far {
            let penalty = self.duals.iter().fold(0.0, |most: f64, dual| most.max(-dual));
            self.best_bound = Some(LagrangianBound { duals: round.duals, best, bound, penalty });
        }
        let result =
            RoundResult { before, after, at_centre, unseen, bound: bound.min(bound_so_far), work: self.round_work };
        let Some(bundle) = &mut self.bundle else {
            self.set_margin(context, self.value());
            return self.after_simplex_round(context, first_new, result);
        };
        let next = bundle.after_round(context, master, result);
        self.set_margin(context, result.lowest());
        match next {
            Next::Round => {}
            Next::Simplex => self.bundle = None,
            Next::Stop => return Progress::Converged,
        }
        Progress::Working
    }

    /// The duals have yet to move by about the gap for each route, so routes that near to the best may come to matter.
    fn set_margin(&mut self, context: &Context, value: f64) {
        let gap = (value - context.cutoff()).min(TUNING.margin_cap * self.master.cost(&context.problem)).max(0.0);
        self.margin = TUNING.margin_share * gap / self.master.solution.weights.iter().sum::<f64>().max(1.0);
    }

    /// Heuristic rounds can go on for long. An exact one comes between them when they have left the bound well behind.
    fn plan_next_bound(&mut self, context: &Context, round: RoundResult) {
        if self.simplex_stage(context) > 0 {
            self.bounded_at = context.work;
        }
        let lags = round.bound - round.lowest() > TUNING.simplex_lag * (round.lowest() - context.cutoff());
        let exact_work = context.stage_work[self.first_exact_stage(context)];
        let has_waited = context.work - self.bounded_at > TUNING.rounds_between_bounds * exact_work;
        self.is_bound_due = self.is_proof && self.best_bound.is_some() && lags && has_waited;
    }

    /// The columns from `first_new` on came from the round.
    fn after_simplex_round(&mut self, context: &mut Context, first_new: usize, round: RoundResult) -> Progress {
        if self.is_proof {
            context.stage_work[self.simplex_stage(context)] = round.work;
        }
        self.plan_next_bound(context, round);
        // A node that cannot be closed need not be solved to the last decimal.
        let (value, near_enough) = (self.value(), self.gap_tolerance * self.gap(context));
        let (is_far, master) = (round.lowest() - value >= near_enough, &mut self.master);
        master.solution.duals.resize(master.rows.len(), 0.0);
        let improves = |column: &Column| {
            column.reduced_cost(&master.solution.duals) > TUNING.least_reduced_cost * tolerance(value)
        };
        if is_far && master.program.columns[first_new..].iter().any(improves) {
            self.smoothing.adapt(round.after < round.at_centre);
            if self.round_work > TUNING.cheap_round {
                self.stage = self.stage.min(self.first_exact_stage(context));
            }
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
            self.stage = self.first_exact_stage(context).max(self.stage + 1);
            self.smoothing.begin_stage();
        }
        Progress::Working
    }
}
