//! Who does the tasks of each continuity list in a plan, and what a change of that costs.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::model::{Continuity, Day, TechnicianIndex};

/// A task, a technician, and 1 if they take it on or -1 if they give it up.
pub(super) type Handover = (usize, TechnicianIndex, i32);

pub(super) struct Faces<'a> {
    lists: &'a [Continuity],
    /// Entry `i` holds the lists that task `i` is in.
    lists_of: Vec<Vec<usize>>,
    /// Entry `i` says how many tasks of list `i` each technician does.
    counts: Vec<BTreeMap<TechnicianIndex, i32>>,
}

impl<'a> Faces<'a> {
    /// `who` gives the technician of a task that is done.
    pub(super) fn new(day: &'a Day, who: impl Fn(usize) -> Option<TechnicianIndex>) -> Self {
        let lists = day.continuity();
        let (mut lists_of, mut counts) = (vec![Vec::new(); day.tasks.len()], vec![BTreeMap::new(); lists.len()]);
        for (index, list) in lists.iter().enumerate() {
            for task in &list.tasks {
                lists_of[task.0].push(index);
                who(task.0).into_iter().for_each(|who| *counts[index].entry(who).or_default() += 1);
            }
        }
        Self { lists, lists_of, counts }
    }

    /// The most that leaving out these tasks can save.
    pub(super) fn most_saved(&self, tasks: impl Iterator<Item = usize>) -> f64 {
        match self.lists {
            [] => 0.0,
            lists => tasks.flat_map(|task| &self.lists_of[task]).map(|&list| lists[list].cost).sum(),
        }
    }

    /// How much more is charged for faces after these changes.
    pub(super) fn extra_cost(&self, changes: impl Iterator<Item = Handover>) -> f64 {
        if self.lists.is_empty() {
            return 0.0;
        }
        let by_list = changes.flat_map(|(task, who, by)| self.lists_of[task].iter().map(move |&list| (list, who, by)));
        let mut by_list: SmallVec<[_; 8]> = by_list.collect();
        by_list.sort_unstable();
        let extra = |changes: &[(usize, TechnicianIndex, i32)]| {
            let (list, counts) = (&self.lists[changes[0].0], &self.counts[changes[0].0]);
            let change = |who| changes.iter().filter(|it| it.1 == who).map(|it| it.2).sum::<i32>();
            let staying = counts.iter().filter(|&(&who, count)| count + change(who) > 0).map(|(&who, _)| who);
            let coming = changes.chunk_by(|a, b| a.1 == b.1).map(|it| it[0].1).filter(|who| !counts.contains_key(who));
            list.cost * (list.new_faces(staying.chain(coming)) as f64 - list.new_faces(counts.keys().copied()) as f64)
        };
        by_list.chunk_by(|a, b| a.0 == b.0).map(extra).sum()
    }
}
