//! Drops the arcs that no better plan can use, by reduced value.
//!
//! A plan with a given route is worth at most the certificate's bound, less what that route falls short of its
//! class's best. So only routes within the gap of the best can matter.

use std::sync::Arc;

use super::context::Context;
use super::generation::Certificate;
use super::master::Master;
use super::scale::tolerance;
use crate::pricing::{ArcFilter, Selection};

const BEAM: usize = 4000;

pub(super) struct Filtering {
    gap: f64,
    to_do: Vec<usize>,
    current: Option<ArcFilter>,
}

impl Filtering {
    /// `None` while the gap has not shrunk enough since the last time.
    pub(super) fn due(context: &Context, master: &mut Master, certificate: &Certificate) -> Option<Self> {
        let gap = certificate.bound - context.target() + tolerance(certificate.bound);
        if gap >= master.lessons.filter_below {
            return None;
        }
        master.lessons.filter_below = 0.8 * gap;
        let to_do = (0..master.scope.counts.len()).filter(|&class| master.scope.counts[class] > 0).collect();
        Some(Self { gap, to_do, current: None })
    }

    /// Returns whether it is done.
    pub(super) fn step(
        &mut self,
        context: &mut Context,
        master: &mut Master,
        certificate: &Certificate,
        budget: u64,
    ) -> bool {
        let Some(&class) = self.to_do.last() else {
            master.apply_lessons(&context.problem);
            return true;
        };
        let filter = self.current.get_or_insert_with(|| {
            let network =
                certificate.prices.network(&context.problem, &[class], &context.problem.classes[class], Selection::All);
            // The extra thousandth covers the rounding of completion bounds on routes worth less than nothing.
            ArcFilter::new(network, certificate.best[class] - 1.001 * self.gap, BEAM, context.habits[class])
        });
        match filter.advance(budget, &mut context.work) {
            None => return false,
            Some(Some(arcs)) => master.lessons.arcs[class] = Some(Arc::new(arcs)),
            Some(None) => {
                master.lessons.filter_below = 0.6 * self.gap;
                self.to_do.clear();
            }
        }
        self.to_do.pop();
        self.current = None;
        false
    }
}
