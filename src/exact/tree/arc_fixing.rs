//! Arc fixing by reduced cost: it drops the arcs that no plan better than the incumbent can use.
//!
//! A plan with a given route is worth at most the Lagrangian bound, less what that route falls short of the best of
//! its class. So only routes within the gap of that best can matter.

use std::sync::Arc;

use crate::exact::bound::tolerance;
use crate::exact::colgen::LagrangianBound;
use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::tuning::TUNING;
use crate::pricing::{UsefulArcs, keep_promising};

pub(super) struct ArcFixing {
    gap: f64,
    to_do: Vec<usize>,
    current: Option<UsefulArcs>,
}

impl ArcFixing {
    /// `None` while the gap has not shrunk enough since the last time.
    pub(super) fn due(context: &Context, master: &mut Master, best_bound: &LagrangianBound) -> Option<Self> {
        let gap = best_bound.bound - context.cutoff() + tolerance(best_bound.bound);
        if gap >= master.restrictions.fix_arcs_below {
            return None;
        }
        master.restrictions.fix_arcs_below = TUNING.gap_after_fixing * gap;
        // Backward labels know nothing of duty, and so would keep nearly every arc of a class that counts it.
        let is_fixable =
            |&class: &usize| master.subproblem.counts[class] > 0 && !context.problem.classes[class].counts_duty();
        let to_do = (0..master.subproblem.counts.len()).filter(is_fixable).collect();
        Some(Self { gap, to_do, current: None })
    }

    /// Spends about `work` on fixing arcs `by` that bound. Returns whether it is done.
    pub(super) fn step(&mut self, context: &mut Context, master: &mut Master, by: &LagrangianBound, work: u64) -> bool {
        let Some(&class) = self.to_do.last() else {
            master.apply_restrictions(&context.problem);
            return true;
        };
        let problem = Arc::clone(&context.problem);
        let own = &problem.classes[class];
        // The extra thousandth covers the rounding of completion bounds on routes worth less than nothing.
        let (threshold, history) = (by.best[class] - 1.001 * self.gap, &context.history[class]);
        let begin = || {
            let mut jobs = by.duals.all_jobs(&problem, class);
            keep_promising(own, &mut jobs, threshold, history.relaxation.load_price);
            UsefulArcs::new(by.duals.network(&problem, &[class], own, jobs), threshold, TUNING.arc_fixing_beam, history)
        };
        let filter = self.current.get_or_insert_with(begin);
        let Some(arcs) = filter.advance(work, &mut context.work) else { return false };
        // With a list of arcs, pricing can no longer leave out useless jobs, which may have been the greater saving.
        let useful = || by.duals.useful_jobs(&problem, &[class], own).len().pow(2) as f64;
        match arcs.filter(|arcs| {
            master.restrictions.arcs[class].is_some() || arcs.count() as f64 <= TUNING.most_arcs_kept * useful()
        }) {
            Some(arcs) => master.restrictions.arcs[class] = Some(Arc::new(arcs)),
            None => {
                master.restrictions.fix_arcs_below = TUNING.gap_after_failure * self.gap;
                self.to_do.clear();
            }
        }
        self.to_do.pop();
        self.current = None;
        false
    }
}
