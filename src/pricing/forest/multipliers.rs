//! The rules that the forest relaxes, each with its multiplier.

use super::cuts::Cuts;
use super::subgradient::Multiplier;
use crate::problem::{Class, Problem};

pub(super) struct Multipliers {
    /// By task: its degree is 2.
    pub(super) degrees: Vec<Multiplier>,
    /// By class: it has as many first legs as last legs.
    pub(super) returns: Vec<Multiplier>,
    /// The price of a second: tasks and legs fit into the routes that are driven.
    pub(super) time: Multiplier,
    pub(super) cuts: Cuts,
}

impl Multipliers {
    /// The first multipliers for tasks that take so much `time` together. `None` if the shifts have less.
    pub(super) fn new(problem: &Problem, mut time: f64) -> Option<Self> {
        let offer = |class: &Class| {
            let (most, cost) = (class.working_time().max(1), class.own_cost());
            ((cost.fixed + cost.pay(most)).max(0.0) / f64::from(most), f64::from(most) * class.shifts.len() as f64)
        };
        let mut offers = Vec::from_iter(problem.classes.iter().map(offer));
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A second starts at what it costs in the dearest full route that is needed.
        let (rate, _) = offers.into_iter().find(|(_, seconds)| {
            time -= seconds;
            time <= 0.0
        })?;
        Some(Self {
            degrees: vec![Multiplier::default(); problem.task_count()],
            returns: vec![Multiplier::default(); problem.classes.len()],
            time: Multiplier::at(rate),
            cuts: Cuts::default(),
        })
    }

    /// By task: the penalty on a leg between it and the root, which crosses every cut that holds it.
    pub(super) fn leg_penalties(&self) -> Vec<f64> {
        let mut penalties = Vec::from_iter(self.degrees.iter().map(|degree| degree.value));
        for cut in self.cuts.priced() {
            cut.tasks.iter().for_each(|&task| penalties[task as usize] -= cut.multiplier.value);
        }
        penalties
    }
}
