//! Runs the passes that one question needs: the best routes of a network, or the arcs of its good ones.

use serde::{Deserialize, Serialize};

use super::labeling::{FoundRoute, Goal, Labeling, PassSettings, choose_diverse};
use super::network::{Arcs, BitTable, Network};
use super::tuning::TUNING;
use crate::problem::{Secs, TaskId, Usage};

/// How hard a pass tries. Each holds the most labels that it settles in a bucket of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum PricingLevel {
    /// Value and time alone decide dominance.
    Heuristic(u32),
    /// No label is dropped unless it is dominated, cannot beat the best route, or finds the bucket full.
    Exact(u32),
}

/// What earlier passes have shown about a class.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct History {
    /// Limits keep labels apart, so exact passes ignore them until a best route has broken one.
    limits_bind: bool,
    /// How far past the middle of the day the two directions meet, as a share of it.
    midpoint_shift: f64,
    /// The time that the last best route spent on tasks and driving.
    busy: Option<Secs>,
    pub(crate) last_labels: usize,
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

/// A pass, with the forward network set aside while it runs over the mirror.
struct Passes {
    pass: Labeling,
    forward: Option<Network>,
    settings: PassSettings,
}

impl Passes {
    fn backward_first(network: Network, settings: PassSettings, before: Secs) -> Self {
        Self {
            pass: Labeling::new(network.mirrored(), settings, Goal::Backward { before }),
            forward: Some(network),
            settings,
        }
    }

    /// Spends up to `budget`, turning from the mirror to the forward network by `goal`. Returns whether all is done.
    fn advance(&mut self, budget: u64, work: &mut u64, goal: impl FnOnce(Box<Labeling>) -> Goal) -> bool {
        let is_over = self.pass.advance(self.pass.work + budget);
        *work += std::mem::take(&mut self.pass.work);
        let Some(network) = self.forward.take_if(|_| is_over) else { return is_over };
        let backward = std::mem::replace(&mut self.pass, Labeling::new(network, self.settings, Goal::Routes));
        self.pass.goal = goal(Box::new(backward));
        false
    }
}

/// Finds the best routes of a network.
pub(crate) struct Pricer {
    passes: Passes,
    midpoint: Secs,
    wanted: usize,
}

impl Pricer {
    /// Looks for up to `wanted` routes worth more than `threshold`.
    pub(crate) fn new(network: Network, threshold: f64, level: PricingLevel, wanted: usize, history: History) -> Self {
        let (is_heuristic, beam) = match level {
            PricingLevel::Heuristic(beam) => (true, beam as usize),
            PricingLevel::Exact(beam) => (false, beam as usize),
        };
        let limits = if is_heuristic || history.limits_bind { network.class.limits } else { Usage::UNLIMITED };
        let settings = PassSettings { threshold, is_heuristic, beam, limits, busy: history.busy };
        let starts = || network.nodes.iter().map(|node| &node.job.starts);
        let (first, last) = (starts().map(|starts| starts.first).min(), starts().map(|starts| starts.last).max());
        let (first, last) = (first.unwrap_or(0), last.unwrap_or(0));
        let midpoint = first + (f64::from(last - first) * (0.5 + history.midpoint_shift)) as Secs;

        let has_many_labels = history.last_labels >= TUNING.labels_for_both_ways;
        let passes = if !is_heuristic && has_many_labels && network.mirrors_exactly() {
            Passes::backward_first(network, settings, -midpoint)
        } else {
            Passes { pass: Labeling::new(network, settings, Goal::Routes), forward: None, settings }
        };
        Self { passes, midpoint, wanted }
    }

    /// Spends about `budget` and adds it to `work`. Returns the answer once there is one.
    pub(crate) fn advance(&mut self, budget: u64, work: &mut u64, history: &mut History) -> Option<Priced> {
        let midpoint = self.midpoint;
        if !self.passes.advance(budget, work, |backward| Goal::Join { backward, midpoint }) {
            return None;
        }
        let (pass, settings) = (&self.passes.pass, self.passes.settings);
        let backward = if let Goal::Join { backward, .. } = &pass.goal { Some(&**backward) } else { None };
        let route = |find: &FoundRoute| {
            let tail = backward.zip(find.tail).map_or(Vec::new(), |(backward, tail)| backward.path(tail));
            Vec::from_iter(pass.path(find.head).into_iter().chain(tail.into_iter().rev()))
        };
        let finds = pass.routes.best_first();
        let usage = finds.first().map(|find| pass.network.usage_of(&route(find)));
        history.busy = usage.map(|usage| usage.busy).or(history.busy);
        if usage.is_some_and(|usage| !usage.within(pass.network.class.limits)) && settings.limits == Usage::UNLIMITED {
            history.limits_bind = true;
            let level = PricingLevel::Exact(settings.beam as u32);
            *self = Self::new(pass.network.clone(), settings.threshold, level, self.wanted, *history);
            return None;
        }
        let labels = pass.settled + backward.map_or(0, |backward| backward.settled);
        if !settings.is_heuristic {
            // A pass that was cut short by its beam, or went both ways, must not make the class look easy at once.
            history.last_labels =
                labels.max(history.last_labels - history.last_labels.div_ceil(TUNING.label_count_decay));
        }
        if let Some(backward) = backward {
            let lean = (backward.settled as f64 - pass.settled as f64) / labels as f64;
            let most = TUNING.most_midpoint_shift;
            history.midpoint_shift = (history.midpoint_shift + TUNING.midpoint_step * lean).clamp(-most, most);
        }
        let best = finds.first().map_or(settings.threshold, |find| find.value);
        let dropped = backward.map_or(pass.dropped_bound, |backward| backward.dropped_bound.max(pass.dropped_bound));
        let unseen = match pass.network.has_best_route {
            false => f64::INFINITY,
            true if settings.is_heuristic => pass.first_bound,
            true => dropped.min(pass.first_bound),
        };
        Some(Priced { routes: choose_diverse(finds.iter().map(route), self.wanted), best, bound: best.max(unseen) })
    }
}

/// Finds the arcs that routes worth more than a threshold can use.
pub(crate) struct UsefulArcs(Passes);

impl UsefulArcs {
    /// The network must hold all of the class's jobs, the useless ones too.
    pub(crate) fn new(network: Network, threshold: f64, beam: usize, history: History) -> Self {
        let limits = if history.limits_bind { network.class.limits } else { Usage::UNLIMITED };
        let settings = PassSettings { threshold, is_heuristic: false, beam, limits, busy: history.busy };
        Self(Passes::backward_first(network, settings, Secs::MAX))
    }

    /// Spends about `budget` and adds it to `work`. Once done, returns the arcs, or `None` for too many labels.
    pub(crate) fn advance(&mut self, budget: u64, work: &mut u64) -> Option<Option<Arcs>> {
        if self.0.pass.dropped_bound > self.0.settings.threshold {
            return Some(None);
        }
        let width = self.0.pass.network.home() + 1;
        if !self.0.advance(budget, work, |backward| Goal::Arcs { backward, used: BitTable::new(width) }) {
            return None;
        }
        let Labeling { goal, network, dropped_bound, .. } = &self.0.pass;
        let Goal::Arcs { backward, used } = goal else { return Some(None) };
        let is_complete = backward.dropped_bound.max(*dropped_bound) <= self.0.settings.threshold;
        Some(is_complete.then(|| Arcs::new(network.nodes.iter().map(|node| node.job.task()), used.clone())))
    }
}
