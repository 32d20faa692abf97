//! Runs the passes that one question needs: the best routes of a network, or the arcs of its good ones.

use serde::{Deserialize, Serialize};

use super::arcs::BitTable;
use super::harvest::{Find, unlike};
use super::labeling::{Aim, Labeling, Terms};
use super::{Arcs, Network, Stop};
use crate::problem::{Secs, Usage};

/// From this many labels in a pass on, meeting in the middle saves more than the second pass costs.
const LABELS_WORTH_MEETING: usize = 1500;

/// How hard a pass tries. Each holds the most labels that it settles in a bucket of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Rigour {
    /// Value and time alone decide dominance.
    Loose(u32),
    /// No label is dropped unless it is dominated, cannot beat the best route, or finds the bucket full.
    Strict(u32),
}

/// What earlier passes have taught about a class.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Habits {
    /// Limits keep labels apart, so strict passes ignore them until a best route has broken one.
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
    /// Routes worth more than the threshold, best first. They may have cycles that the memories allow.
    pub(crate) routes: Vec<Vec<Stop>>,
    /// The value of the best route found, or else the threshold.
    pub(crate) best: f64,
    /// No route of a plan is worth more. It equals `best` where nothing was left unseen.
    pub(crate) bound: f64,
}

/// A pass, with the forward network set aside while it runs over the mirror.
struct Passes {
    pass: Labeling,
    forward: Option<Network>,
    terms: Terms,
}

impl Passes {
    fn backward_first(network: Network, terms: Terms, before: Secs) -> Self {
        Self { pass: Labeling::new(network.mirrored(), terms, Aim::Tails { before }), forward: Some(network), terms }
    }

    /// Spends up to `budget`, turning from the mirror to the forward network by `aim`. Returns whether all is done.
    fn advance(&mut self, budget: u64, work: &mut u64, aim: impl FnOnce(Box<Labeling>) -> Aim) -> bool {
        let is_over = self.pass.advance(self.pass.work + budget);
        *work += std::mem::take(&mut self.pass.work);
        let Some(network) = self.forward.take_if(|_| is_over) else { return is_over };
        let tails = std::mem::replace(&mut self.pass, Labeling::new(network, self.terms, Aim::Routes));
        self.pass.aim = aim(Box::new(tails));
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
    pub(crate) fn new(network: Network, threshold: f64, rigour: Rigour, wanted: usize, habits: Habits) -> Self {
        let (loose, beam) = match rigour {
            Rigour::Loose(beam) => (true, beam as usize),
            Rigour::Strict(beam) => (false, beam as usize),
        };
        let limits = if loose || habits.limits_bind { network.class.limits } else { Usage::UNLIMITED };
        let terms = Terms { threshold, loose, beam, limits, busy: habits.busy };
        let starts = || network.nodes.iter().map(|node| &node.job.starts);
        let (first, last) = (starts().map(|starts| starts.first).min(), starts().map(|starts| starts.last).max());
        let (first, last) = (first.unwrap_or(0), last.unwrap_or(0));
        let midpoint = first + (f64::from(last - first) * (0.5 + habits.midpoint_shift)) as Secs;

        let passes = if !loose && habits.last_labels >= LABELS_WORTH_MEETING && network.mirrors_exactly() {
            Passes::backward_first(network, terms, -midpoint)
        } else {
            Passes { pass: Labeling::new(network, terms, Aim::Routes), forward: None, terms }
        };
        Self { passes, midpoint, wanted }
    }

    /// Spends about `budget` and adds it to `work`. Returns the answer once there is one.
    pub(crate) fn advance(&mut self, budget: u64, work: &mut u64, habits: &mut Habits) -> Option<Priced> {
        let midpoint = self.midpoint;
        if !self.passes.advance(budget, work, |tails| Aim::Meet { tails, midpoint }) {
            return None;
        }
        let (pass, terms) = (&self.passes.pass, self.passes.terms);
        let tails = if let Aim::Meet { tails, .. } = &pass.aim { Some(&**tails) } else { None };
        let route = |find: &Find| {
            let mut route = pass.path(find.head);
            route.extend(tails.zip(find.tail).into_iter().flat_map(|(tails, tail)| tails.path(tail).into_iter().rev()));
            route
        };
        let finds = pass.harvest.best_first();
        let usage = finds.first().map(|find| pass.network.usage_of(&route(find)));
        habits.busy = usage.map(|usage| usage.busy).or(habits.busy);
        if usage.is_some_and(|usage| !usage.within(pass.network.class.limits)) && terms.limits == Usage::UNLIMITED {
            habits.limits_bind = true;
            *self = Self::new(
                pass.network.clone(),
                terms.threshold,
                Rigour::Strict(terms.beam as u32),
                self.wanted,
                *habits,
            );
            return None;
        }
        let labels = pass.settled + tails.map_or(0, |tails| tails.settled);
        if !terms.loose {
            // A pass cut short by its beam, or made cheap by meeting, must not make the class look easy at once.
            habits.last_labels = labels.max(habits.last_labels * 15 / 16);
        }
        if let Some(tails) = tails {
            let lean = (tails.settled as f64 - pass.settled as f64) / labels as f64;
            habits.midpoint_shift = (habits.midpoint_shift + 0.05 * lean).clamp(-0.3, 0.3);
        }
        let best = finds.first().map_or(terms.threshold, |find| find.value);
        let lost = tails.map_or(pass.lost_promise, |tails| tails.lost_promise.max(pass.lost_promise));
        let unseen = match pass.network.has_best_route {
            false => f64::INFINITY,
            true if terms.loose => pass.first_promise,
            true => lost.min(pass.first_promise),
        };
        Some(Priced { routes: unlike(finds.iter().map(route), self.wanted), best, bound: best.max(unseen) })
    }
}

/// Finds the arcs that routes worth more than a threshold can use.
pub(crate) struct ArcFilter(Passes);

impl ArcFilter {
    /// The network must hold all of the class's jobs, the useless ones too.
    pub(crate) fn new(network: Network, threshold: f64, beam: usize, habits: Habits) -> Self {
        let limits = if habits.limits_bind { network.class.limits } else { Usage::UNLIMITED };
        Self(Passes::backward_first(
            network,
            Terms { threshold, loose: false, beam, limits, busy: habits.busy },
            Secs::MAX,
        ))
    }

    /// Spends about `budget` and adds it to `work`. Once done, returns the arcs, or `None` if there were too many labels.
    pub(crate) fn advance(&mut self, budget: u64, work: &mut u64) -> Option<Option<Arcs>> {
        if self.0.pass.lost_promise > self.0.terms.threshold {
            return Some(None);
        }
        let width = self.0.pass.network.home() + 1;
        if !self.0.advance(budget, work, |tails| Aim::Arcs { tails, used: BitTable::new(width) }) {
            return None;
        }
        let pass = &self.0.pass;
        Some(match &pass.aim {
            Aim::Arcs { tails, used } if tails.lost_promise.max(pass.lost_promise) <= self.0.terms.threshold => {
                Some(Arcs::new(pass.network.nodes.iter().map(|node| node.job.task()), used.clone()))
            }
            _ => None,
        })
    }
}
