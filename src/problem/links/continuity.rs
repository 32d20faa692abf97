//! Continuity: lists of tasks that cost more for each further technician who does any of them.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use crate::model::{Continuity, TechnicianIndex};

/// The lists that can cost anything, by task.
#[derive(Debug)]
pub(crate) struct ContinuityLists {
    pub(crate) lists: Vec<Continuity>,
    /// Entry `i` has the positions of the lists that task `i` is in. Empty if there are no lists.
    of_task: Vec<SmallVec<[u32; 2]>>,
}

impl ContinuityLists {
    pub(crate) fn new(lists: impl Iterator<Item = Continuity>, tasks: usize) -> Self {
        let lists: Vec<_> = lists.filter(Self::can_cost).collect();
        let mut of_task = vec![SmallVec::new(); if lists.is_empty() { 0 } else { tasks }];
        for (index, list) in (0..).zip(&lists) {
            list.tasks.iter().for_each(|task| of_task[task.0].push(index));
        }
        Self { lists, of_task }
    }

    pub(crate) fn can_cost(list: &Continuity) -> bool {
        list.cost > 0.0 && list.tasks.len() > usize::from(list.known.is_empty())
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    /// The positions of the lists that a task is in.
    #[inline]
    pub(crate) fn of_task(&self, task: usize) -> impl Iterator<Item = usize> + Clone {
        self.of_task.get(task).into_iter().flatten().map(|&list| list as usize)
    }

    /// The pairs of list and technician that these visits make. Each visit is a task and who does it.
    pub(crate) fn faces(&self, visits: impl Iterator<Item = (usize, TechnicianIndex)>) -> Faces {
        visits.flat_map(|(task, who)| self.of_task(task).map(move |list| (list, who))).collect()
    }

    /// What the lists charge for these faces.
    pub(crate) fn cost(&self, faces: &Faces) -> f64 {
        let faces = Vec::from_iter(faces);
        let by_list = faces.chunk_by(|a, b| a.0 == b.0).map(|faces| (&self.lists[faces[0].0], faces));
        by_list.map(|(list, faces)| list.cost * list.new_faces(faces.iter().map(|face| face.1)) as f64).sum()
    }
}

/// Pairs of a list's position and a technician who does any of its tasks.
pub(crate) type Faces = BTreeSet<(usize, TechnicianIndex)>;
