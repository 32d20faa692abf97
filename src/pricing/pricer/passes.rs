//! A forward pass, and the backward one that may come before it.

use crate::pricing::completion::{CompletionBounds, Relaxation};
use crate::pricing::labeling::{Goal, Labeling, PassSettings};
use crate::pricing::network::Network;
use crate::problem::Secs;

pub(super) struct Passes {
    pub(super) pass: Labeling,
    /// It is set aside while `pass` runs over the mirror.
    forward: Option<Labeling>,
    pub(super) label_work: u64,
    /// The work of completion bounds that has yet to be reported.
    table_work: u64,
}

impl Passes {
    /// With a time, backward labels come first and end before it. They need only beat the cutoff of `forward`.
    pub(super) fn new(forward: Labeling, before: Option<Secs>) -> Self {
        let table_work = forward.completion.work.all;
        let Some(before) = before else { return Self { pass: forward, forward: None, label_work: 0, table_work } };
        let mut mirror = forward.network.mirrored();
        let bounds = own_bounds(&mut mirror, forward.completion.relaxation);
        let settings = PassSettings { threshold: forward.routes.cutoff, ..forward.settings };
        let table_work = table_work + bounds.work.all;
        let pass = Labeling::new(mirror, bounds, settings, Goal::Backward { before });
        Self { pass, forward: Some(forward), label_work: 0, table_work }
    }

    /// Spends up to `budget`, turning from the mirror to the forward network by `goal`. Returns whether all is done.
    pub(super) fn advance(&mut self, budget: u64, work: &mut u64, goal: impl FnOnce(Box<Labeling>) -> Goal) -> bool {
        let is_over = self.pass.advance(self.pass.work + budget);
        self.label_work += self.pass.work;
        *work += std::mem::take(&mut self.pass.work) + std::mem::take(&mut self.table_work);
        let Some(forward) = self.forward.take_if(|_| is_over) else { return is_over };
        let backward = std::mem::replace(&mut self.pass, forward);
        self.pass.goal = goal(Box::new(backward));
        false
    }
}

/// Chooses the tangent to the network's pay, and works out its completion bounds.
pub(super) fn own_bounds(network: &mut Network, relaxation: Relaxation) -> CompletionBounds {
    network.duty_rate = relaxation.wage_share * network.class.cost.pay_rate;
    CompletionBounds::new(network, relaxation)
}
