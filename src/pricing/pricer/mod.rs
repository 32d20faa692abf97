//! Runs the passes that one question needs: the best routes of a network, or the arcs of its good ones.

mod passes;
mod useful_arcs;

use serde::{Deserialize, Serialize};

use super::completion::CompletionBounds;
use super::history::History;
use super::labeling::{FoundRoute, Goal, Labeling, PassSettings, choose_diverse};
use super::network::{Coverage, Network, SubsetRowDual};
use super::sharing::SharedBounds;
use super::tuning::TUNING;
use crate::problem::{Class, Job, Secs, TaskId, Usage};
use passes::{Passes, own_bounds};
pub(crate) use useful_arcs::UsefulArcs;

/// How hard a pass tries. Each holds the most labels that it settles in a bucket of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum PricingLevel {
    /// It is for the likeliest jobs. Unless those are all the jobs, value and time alone decide dominance.
    Heuristic(u32),
    /// No label is dropped unless it is dominated, cannot beat the best route, or finds the bucket full.
    Exact(u32),
}

/// What a [`Pricer`] looks for: up to `wanted` routes worth more than `threshold`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question {
    pub(crate) threshold: f64,
    /// Routes within this of the best are of interest too.
    pub(crate) margin: f64,
    pub(crate) level: PricingLevel,
    pub(crate) wanted: usize,
}

/// The answer of a [`Pricer`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Priced {
    /// Routes worth more than the threshold, best first. They may have cycles that the ng-sets allow.
    pub(crate) routes: Vec<Vec<TaskId>>,
    /// The value of the best route found, or else the threshold.
    pub(crate) best: f64,
    /// No route of a plan is worth more. It equals `best` where nothing was left unseen.
    pub(crate) bound: f64,
}

/// Finds the best routes of a network.
pub(crate) struct Pricer {
    passes: Passes,
    question: Question,
    midpoint: Secs,
    /// Whether it was asked for a bound, so that labels which its beam cuts short are a loss.
    is_for_bound: bool,
    /// With shared completion bounds: the work past which bounds of its own would have been quicker.
    patience: Option<u64>,
}

impl Pricer {
    pub(crate) fn new(mut network: Network, question: Question, history: &History) -> Self {
        let mut relaxation = history.relaxation;
        match network.coverage {
            Coverage::BestRoute => {}
            Coverage::AboveRate(rate) => relaxation.time_price = relaxation.time_price.max(rate),
            Coverage::Partial => relaxation = relaxation.coarse(),
        }
        let bounds = own_bounds(&mut network, relaxation);
        let (PricingLevel::Heuristic(beam) | PricingLevel::Exact(beam)) = question.level;
        let level = match network.coverage {
            // Labels may as well take as long as their tables did.
            Coverage::BestRoute => PricingLevel::Exact(beam.max((bounds.work.all / TUNING.work_a_beam) as u32)),
            Coverage::AboveRate(_) => PricingLevel::Heuristic(TUNING.route_beam as u32),
            Coverage::Partial => PricingLevel::Heuristic(beam),
        };
        let is_for_bound = matches!(question.level, PricingLevel::Exact(_));
        Self { is_for_bound, ..Self::with_bounds(network, bounds, Question { level, ..question }, history, None) }
    }

    /// The same for a member of a group, whose threshold is the value that the shared bounds were made for.
    pub(crate) fn sharing(
        shared: &SharedBounds,
        (class, jobs, cuts): (&Class, Vec<Job>, &[SubsetRowDual]),
        question: Question,
        history: &History,
    ) -> Self {
        let patience = TUNING.own_work_a_pair * (jobs.len() as u64).pow(2);
        let (network, bounds) = shared.for_member((class, question.threshold), jobs.into_iter(), cuts);
        Self::with_bounds(network, bounds, question, history, Some(patience))
    }

    fn with_bounds(
        network: Network,
        bounds: CompletionBounds,
        question: Question,
        history: &History,
        patience: Option<u64>,
    ) -> Self {
        let Question { threshold, margin, level, wanted } = question;
        let (is_heuristic, beam) = match level {
            PricingLevel::Heuristic(beam) => (true, beam as usize),
            PricingLevel::Exact(beam) => (false, beam as usize),
        };
        let limits = if is_heuristic || history.limits_bind { network.class.limits } else { Usage::UNLIMITED };
        let starts = || network.nodes.iter().map(|node| &node.job.starts);
        let (first, last) = (starts().map(|starts| starts.first).min(), starts().map(|starts| starts.last).max());
        let (first, last) = (first.unwrap_or(0), last.unwrap_or(0));
        let midpoint = first + (f64::from(last - first) * (0.5 + history.midpoint_shift)) as Secs;
        let has_many_labels = history.last_labels >= TUNING.labels_for_both_ways;
        let goes_both_ways = !is_heuristic && patience.is_none() && has_many_labels && network.mirrors_exactly();

        let settings = PassSettings { threshold, margin, is_heuristic, beam, limits };
        let mut forward = Labeling::new(network, bounds, settings, Goal::Routes);
        forward.dive_from_home(wanted.div_ceil(TUNING.routes_a_dive));
        let passes = Passes::new(forward, goes_both_ways.then_some(-midpoint));
        Self { passes, question, midpoint, is_for_bound: true, patience }
    }

    /// The work of its labels, if they use shared completion bounds.
    pub(crate) fn shared_work(&self) -> Option<u64> {
        self.patience.map(|_| self.passes.label_work)
    }

    /// Whether it would do better with completion bounds of its own.
    pub(crate) fn needs_own_bounds(&self) -> bool {
        self.patience.is_some_and(|patience| self.passes.label_work > patience)
    }

    /// Spends about `budget` and adds it to `work`. Returns the answer once there is one.
    pub(crate) fn advance(&mut self, budget: u64, work: &mut u64, history: &mut History) -> Option<Priced> {
        let midpoint = self.midpoint;
        if !self.passes.advance(budget, work, |backward| Goal::Join { backward, midpoint }) {
            return None;
        }
        let (pass, network) = (&self.passes.pass, &self.passes.pass.network);
        let backward = if let Goal::Join { backward, .. } = &pass.goal { Some(&**backward) } else { None };
        let route = |find: &FoundRoute| {
            let tail = backward.zip(find.tail).map_or(Vec::new(), |(backward, tail)| backward.path(tail));
            Vec::from_iter(pass.path(find.head).into_iter().chain(tail.into_iter().rev()))
        };
        let finds = pass.routes.best_first();
        if let Some(usage) = finds.first().map(|find| network.usage_of(&route(find))) {
            history.note_routes(pass, &finds, usage);
            if !usage.within(network.class.limits) && !pass.settings.limits.within(network.class.limits) {
                history.limits_bind = true;
                let bounds = pass.completion.raised_by(0.0);
                *self = Self::with_bounds(network.clone(), bounds, self.question, history, self.patience);
                return None;
            }
        }

        let best = finds.first().map_or(self.question.threshold, |find| find.value);
        let dropped = backward.map_or(pass.dropped_bound, |backward| backward.dropped_bound.max(pass.dropped_bound));
        let unseen = match network.coverage {
            Coverage::BestRoute => dropped.min(pass.first_bound),
            Coverage::AboveRate(_) => pass.table_bound(),
            Coverage::Partial => f64::INFINITY,
        };
        if !pass.settings.is_heuristic {
            history.note_labels(pass.settled, backward.map(|backward| backward.settled));
        }
        if self.patience.is_none() {
            // Labels that the beam cut short would have taken longer.
            let factor = if self.is_for_bound && dropped > best { TUNING.cut_short_factor } else { 1 };
            history.note_bounds(pass, best, factor * self.passes.label_work);
        }
        let routes = choose_diverse(finds.iter().map(route), self.question.wanted);
        Some(Priced { routes, best, bound: best.max(unseen) })
    }
}
