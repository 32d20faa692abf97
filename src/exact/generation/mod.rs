//! Column generation for one scope: solve the master, price, add routes, and again.

mod settling;

use std::sync::Arc;

use settling::Merits;

use super::bundle::Bundle;
use super::context::Context;
use super::master::Master;
use super::round::Round;
use super::route::Route;
use super::tariff::{PriceList, Tariff};
use crate::lp;
use crate::pricing::Rigour;
use crate::problem::RouteTimer;

/// The prices tried lie between the centre and the LP's own (Wentges smoothing). At first, this far towards the LP's.
const FIRST_BOLDNESS: f64 = 0.3;
/// A gap counts as no more than this share of the objective, so that a weak plan does not lower the standard.
pub(super) const ROUGH_GAP: f64 = 0.005;
const FIRST_BEAM: u32 = 80;
/// Under the bundle, one round in this many is strict.
const STRICT_EVERY: usize = 5;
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
        let merits = Merits { promised, seen, at_centre };
        if self.bundle.is_some() {
            self.after_bundle_round(context, merits, is_strict.then_some(bound))
        } else {
            self.after_simplex_round(context, known, merits)
        }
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
