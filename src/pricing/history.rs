//! What earlier passes have shown about a class. It steers the next pass, and no bound depends on it.

use super::completion::Relaxation;
use super::labeling::{FoundRoute, Labeling};
use super::network::{Coverage, WorkingSet};
use super::tuning::TUNING;
use crate::problem::Usage;

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Limits keep labels apart, so exact passes ignore them until a best route has broken one.
    pub(super) limits_bind: bool,
    /// How far past the middle of the day the two directions meet, as a share of it.
    pub(super) midpoint_shift: f64,
    pub(crate) relaxation: Relaxation,
    pub(crate) last_labels: usize,
    pub(crate) working_set: WorkingSet,
}

impl History {
    /// `finds` come best first, and `usage` is that of the first.
    pub(super) fn note_routes(&mut self, pass: &Labeling, finds: &[FoundRoute], usage: Usage) {
        self.relaxation.busy = Some(usage.busy);
        self.working_set.rate = finds.first().map_or(0.0, |best| best.value) / f64::from(usage.busy.max(1));
        self.working_set.tasks = pass.best_tasks(finds.iter().take(TUNING.working_routes), TUNING.working_tasks);
    }

    /// The labels that an exact pass has settled, going forward and going backward.
    pub(super) fn note_labels(&mut self, forward: usize, backward: Option<usize>) {
        // A pass that was cut short by its beam, or went both ways, must not make the class look easy at once.
        let labels = forward + backward.unwrap_or(0);
        self.last_labels = labels.max(self.last_labels - self.last_labels.div_ceil(TUNING.label_count_decay));
        if let Some(backward) = backward {
            let (lean, most) = ((backward as f64 - forward as f64) / labels as f64, TUNING.most_midpoint_shift);
            self.midpoint_shift = (self.midpoint_shift + TUNING.midpoint_step * lean).clamp(-most, most);
        }
    }

    /// Adapts the class's own completion bounds after a pass whose best route was worth `best`.
    pub(super) fn note_bounds(&mut self, pass: &Labeling, best: f64, label_work: u64) {
        let (network, bounds) = (&pass.network, &pass.completion);
        if matches!(network.coverage, Coverage::AboveRate(_)) {
            return;
        }
        let (route, limits) = (bounds.best_route(network), pass.settings.limits);
        let capacity = Some(limits.load).filter(|&load| load != Usage::UNLIMITED.load);
        self.relaxation.adjust_prices(&network.class, capacity, route);
        self.limits_bind |= self.relaxation.load_price > 0.0;
        if network.coverage == Coverage::BestRoute && bounds.work.all > 0 {
            let rounding_matters = route.rounding_explains(pass.first_bound - best);
            self.relaxation.bits = bounds.relaxation.bits;
            self.relaxation.balance(bounds.work, label_work, network.memories.largest(), rounding_matters);
        }
    }
}
