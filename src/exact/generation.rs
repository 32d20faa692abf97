//! Column generation for one scope: solve the master, price, add routes, and again.

use std::sync::Arc;

use super::bundle::Bundle;
use super::context::Context;
use super::cuts;
use super::master::Master;
use super::round::Round;
use super::route::Route;
use super::scale::tolerance;
use super::tariff::{PriceList, Tariff};
use crate::lp;
use crate::pricing::Rigour;
use crate::problem::RouteTimer;

/// Past this many rows the simplex is too slow, and the bundle goes on alone.
const MOST_SIMPLEX_ROWS: usize = 550;
/// The prices tried lie between the centre and the LP's own (Wentges smoothing). At first, this far towards the LP's.
const FIRST_BOLDNESS: f64 = 0.3;
const MOST_BOLDNESS: f64 = 0.6;
const LEAST_BOLDNESS: f64 = 0.02;
/// A stage whose rounds take less work than this is kept once reached, since the stages before it mislead the centre.
const CHEAP_ROUND: u64 = 40_000_000;
/// A gap counts as no more than this share of the objective, so that a weak plan does not lower the standard.
pub(super) const ROUGH_GAP: f64 = 0.005;
const FIRST_BEAM: u32 = 80;
const LAST_BEAM: u32 = 10_000;
/// Under the bundle, one round in this many is strict.
const STRICT_EVERY: usize = 5;
const ROUNDS_BEFORE_LEARNING: usize = 3 * STRICT_EVERY;
const MOST_WARM_UP_ROUNDS: usize = 200;
/// What the bundle still expects to gain, as a share of the objective, when the simplex takes over or when it stops.
const WARM: f64 = 3e-3;
const CONVERGED: f64 = 5e-4;
/// Each stage is tried when the one before finds nothing.
const STAGES: [Rigour; 3] = [Rigour::Loose(30), Rigour::Strict(FIRST_BEAM), Rigour::Strict(50_000)];
/// The stage that misses nothing, memory allowing.
pub(super) const LAST_STAGE: usize = STAGES.len() - 1;

/// What a step came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Working,
    /// The master has a new solution.
    Solved,
    /// The stages allowed find no route that would change the solution by much.
    Settled,
    /// Neither LP code could solve the master.
    Failed,
}

/// A round of pricing as the proof of a bound.
pub(super) struct Certificate {
    pub(super) prices: PriceList,
    /// By class: no route is worth more.
    pub(super) best: Vec<f64>,
    pub(super) bound: f64,
    /// The most that the prices pay for having a task done.
    pub(super) largest_subsidy: f64,
}

pub(super) struct Generation {
    pub(super) master: Master,
    pub(super) bundle: Option<Bundle>,
    pub(super) round: Option<Round>,
    /// The best so far.
    pub(super) certificate: Option<Certificate>,
    stage: usize,
    pub(super) last_stage: usize,
    /// Whether the last round left no route unseen.
    was_complete: bool,
    /// Whether, when it last settled, the bound had met the master's value.
    pub(super) is_tight: bool,
    /// The share of the node's gap that may be left between its bound and its master.
    laxness: f64,
    pub(super) rounds: u64,
    /// The work of the last round, and the count of work when the present one began.
    pub(super) round_work: u64,
    round_began: u64,
    /// By row, the prices of the present round.
    tried: Vec<f64>,
    boldness: f64,
    /// By class, the best column under the prices of the present round.
    known: Vec<f64>,
    /// Of the bundle's strict rounds. It widens when it is what keeps the bound up.
    beam: u32,
    routes_when_tidied: usize,
}

impl Generation {
    /// Unless the master is `warm`, the bundle finds its first prices.
    pub(super) fn new(context: &Context, master: Master, warm: bool, laxness: f64) -> Self {
        Self {
            bundle: (!warm).then(|| Bundle::new(&master, typical_price(context))),
            beam: FIRST_BEAM,
            round: None,
            certificate: None,
            stage: 0,
            last_stage: 0,
            was_complete: false,
            is_tight: false,
            laxness,
            rounds: 0,
            round_work: 0,
            round_began: 0,
            tried: Vec::new(),
            boldness: FIRST_BOLDNESS,
            known: Vec::new(),
            routes_when_tidied: master.routes.len(),
            master,
        }
    }

    /// What the master's solution is worth. It is no bound: better routes may be missing.
    pub(super) fn value(&self) -> f64 {
        self.master.constant + self.master.solution.value
    }

    pub(super) fn bound(&self) -> f64 {
        self.certificate.as_ref().map_or(f64::INFINITY, |certificate| certificate.bound)
    }

    pub(super) fn step(&mut self, context: &mut Context, budget: u64) -> Progress {
        if let Some(round) = &mut self.round {
            round.advance(context, budget);
            return self
                .round
                .take_if(|round| round.is_over())
                .map_or(Progress::Working, |round| self.end_round(context, round));
        }
        if !self.solve(context) {
            return Progress::Failed;
        }
        self.begin_round(context);
        Progress::Solved
    }

    /// Returns whether the master has a solution.
    pub(super) fn solve(&mut self, context: &mut Context) -> bool {
        let master = &mut self.master;
        let spare = if self.bundle.is_some() { 500 + 3 * master.rows.len() } else { 300 + 3 * master.rows.len() };
        if master.routes.len() > self.routes_when_tidied.max(spare) + spare / 2 {
            master.tidy(context, spare);
            self.routes_when_tidied = master.routes.len();
        }
        if let Some(bundle) = &self.bundle {
            context.work += bundle.solve(master);
            master.solution.value =
                master.lagrangian(&master.centre, master.best_columns(&master.centre)) - master.constant;
            return true;
        }
        let solution = lp::solve(&master.program, &mut master.simplex);
        context.work += std::mem::take(&mut master.simplex.work);
        solution.map(|solution| master.solution = solution).is_some()
    }

    fn begin_round(&mut self, context: &mut Context) {
        let master = &self.master;
        let share = if self.bundle.is_some() { 0.0 } else { 1.0 - self.boldness };
        let latest = master.admissible(master.solution.prices.iter().copied());
        self.tried = master
            .admissible(latest.iter().zip(&master.centre).map(|(latest, centre)| latest + share * (centre - latest)));
        let priced = master.rows.iter().zip(&self.tried).filter(|&(_, &price)| price != 0.0);
        let rigour = match &self.bundle {
            Some(bundle) if bundle.rounds % STRICT_EVERY == STRICT_EVERY - 1 => Rigour::Strict(self.beam),
            Some(_) => STAGES[0],
            None => STAGES[self.stage],
        };
        self.known = master.best_columns(&self.tried);
        // A class with several members has a use for more than its best route.
        let thresholds = self
            .known
            .iter()
            .zip(&master.scope.counts)
            .map(|(&best, &count)| if count > 1 { 0.2 * best } else { best });
        let tariff = Tariff {
            rows: priced.map(|(row, &price)| (row.clone(), price)).collect(),
            thresholds: thresholds.collect(),
            rigour,
            lessons: master.lessons.clone(),
        };
        let classes = (0..context.problem.classes.len()).rev();
        self.round = Some(Round::new(context, PriceList::new(Arc::clone(&master.scope), Arc::new(tariff)), classes));
        (self.rounds, self.round_began) = (self.rounds + 1, context.work);
    }

    fn end_round(&mut self, context: &mut Context, round: Round) -> Progress {
        self.round_work = context.work - self.round_began;
        let master = &mut self.master;
        let found: Vec<f64> =
            round.figures(|answer| answer.best).zip(&self.known).map(|(best, &known)| best.max(known)).collect();
        let bound = master.lagrangian(&self.tried, round.figures(|answer| answer.bound));
        self.was_complete = round.figures(|answer| answer.bound).zip(&found).all(|(bound, &found)| bound <= found);
        let crew = master.crew_in_use();
        let (promised, seen) =
            (master.merit(&self.tried, &self.known, &crew), master.merit(&self.tried, &found, &crew));

        let (known, mut timer) = (master.routes.len(), RouteTimer::default());
        for (class, answer) in round.answers.iter().enumerate() {
            for stops in answer.iter().flat_map(|answer| &answer.routes) {
                master.add_route(&context.problem, &Route { class, stops: stops.as_slice().into() }, &mut timer);
            }
        }
        context.work += (1200 * (master.routes.len() - known) + 50 * known) as u64;
        self.tried.resize(master.rows.len(), 0.0);
        let at_centre = master.merit(&master.centre, &master.best_columns(&master.centre), &crew);
        if seen < at_centre {
            master.centre.clone_from(&self.tried);
        }
        let is_strict = matches!(round.prices.tariff.rigour, Rigour::Strict(_));
        if bound < self.certificate.as_ref().map_or(f64::INFINITY, |best| best.bound) {
            let largest_subsidy = self.tried.iter().fold(0.0, |most: f64, price| most.max(-price));
            let best = round.figures(|answer| answer.bound).collect();
            self.certificate = Some(Certificate { prices: round.prices, best, bound, largest_subsidy });
        }
        let Some(bundle) = &mut self.bundle else {
            return self.after_simplex_round(context, known, seen, at_centre);
        };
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
        if is_strict
            && rounds >= ROUNDS_BEFORE_LEARNING
            && bound - seen > (seen - promised).max(CONVERGED * size)
            && self.beam < LAST_BEAM
        {
            self.beam *= 3;
        } else if is_strict && (seen - promised) / size + expected < CONVERGED {
            return Progress::Settled;
        }
        Progress::Working
    }

    /// The columns from `first_new` on came from the round.
    fn after_simplex_round(&mut self, context: &Context, first_new: usize, seen: f64, at_centre: f64) -> Progress {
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

    /// To be called after the master has changed by more than new routes.
    pub(super) fn unsettle(&mut self) {
        (self.stage, self.boldness, self.round) = (0, FIRST_BOLDNESS, None);
    }
}

/// About what a task's price may come to: its gain, or the drive out to it where gains are small.
fn typical_price(context: &Context) -> f64 {
    let problem = &context.problem;
    let sample = problem.jobs.iter().step_by(problem.jobs.len() / 64 + 1);
    let prices = sample.map(|job| {
        let class = &problem.classes[job.class()];
        job.gain
            .abs()
            .max(class.legs.cost(class.start, job.place).min(class.legs.cost_of(class.back_by - class.leave_from, 0)))
    });
    prices.clone().sum::<f64>() / prices.count().max(1) as f64
}
