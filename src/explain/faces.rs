//! Who does the tasks of each continuity list in a plan, and what a change of that costs.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::model::{Continuity, TechnicianIndex};
use crate::problem::{ContinuityLists, Problem};

/// A task, a technician, and 1 if they take it on or -1 if they give it up.
pub(super) type Handover = (usize, TechnicianIndex, i32);

pub(super) struct Faces<'a> {
    continuity: &'a ContinuityLists,
    /// Entry `i` says how many tasks of list `i` each technician does.
    counts: Vec<BTreeMap<TechnicianIndex, i32>>,
}

impl<'a> Faces<'a> {
    /// `who` gives the technician of a task that is done.
    pub(super) fn new(problem: &'a Problem, who: impl Fn(usize) -> Option<TechnicianIndex>) -> Self {
        let count = |list: &Continuity| {
            let mut counts = BTreeMap::new();
            list.tasks.iter().filter_map(|task| who(task.0)).for_each(|who| *counts.entry(who).or_default() += 1);
            counts
        };
        Self { continuity: &problem.continuity, counts: problem.continuity.lists.iter().map(count).collect() }
    }

    /// The most that leaving out these tasks can save.
    #[inline]
    pub(super) fn most_saved(&self, tasks: impl Iterator<Item = usize>) -> f64 {
        if self.continuity.is_empty() {
            return 0.0;
        }
        tasks.flat_map(|task| self.continuity.of_task(task)).map(|list| self.continuity.lists[list].cost).sum()
    }

    /// How much more is charged for faces after these changes.
    pub(super) fn extra_cost(&self, changes: impl Iterator<Item = Handover>) -> f64 {
        if self.continuity.is_empty() {
            return 0.0;
        }
        let by_list =
            changes.flat_map(|(task, who, by)| self.continuity.of_task(task).map(move |list| (list, who, by)));
        let mut by_list: SmallVec<[_; 8]> = by_list.collect();
        by_list.sort_unstable();
        let extra = |changes: &[(usize, TechnicianIndex, i32)]| {
            let (list, counts) = (&self.continuity.lists[changes[0].0], &self.counts[changes[0].0]);
            let change = |who| changes.iter().filter(|it| it.1 == who).map(|it| it.2).sum::<i32>();
            let staying = counts.iter().filter(|&(&who, count)| count + change(who) > 0).map(|(&who, _)| who);
            let coming = changes.chunk_by(|a, b| a.1 == b.1).map(|it| it[0].1).filter(|who| !counts.contains_key(who));
            list.cost * (list.new_faces(staying.chain(coming)) as f64 - list.new_faces(counts.keys().copied()) as f64)
        };
        by_list.chunk_by(|a, b| a.0 == b.0).map(extra).sum()
    }
}
