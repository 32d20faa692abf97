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
/// Arcs are kept only if there are fewer than this share of the pairs of useful jobs.
const MOST_KEPT: f64 = 0.5;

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
        let problem = Arc::clone(&context.problem);
        let network = |selection| certificate.prices.network(&problem, &[class], &problem.classes[class], selection);
        let filter = self.current.get_or_insert_with(|| {
            // The extra thousandth covers the rounding of completion bounds on routes worth less than nothing.
            ArcFilter::new(
                network(Selection::All),
                certificate.best[class] - 1.001 * self.gap,
                BEAM,
                context.habits[class],
            )
        });
        let Some(arcs) = filter.advance(budget, &mut context.work) else { return false };
        // With a list of arcs, pricing can no longer leave out useless jobs, which may well have been the greater saving.
        let useful = || network(Selection::Useful).jobs().pow(2) as f64;
        match arcs.filter(|arcs| master.lessons.arcs[class].is_some() || arcs.count() as f64 <= MOST_KEPT * useful()) {
            Some(arcs) => master.lessons.arcs[class] = Some(Arc::new(arcs)),
            None => {
                master.lessons.filter_below = 0.6 * self.gap;
                self.to_do.clear();
            }
        }
        self.to_do.pop();
        self.current = None;
        false
    }
}
