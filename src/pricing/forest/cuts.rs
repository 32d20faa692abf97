//! Rounded capacity cuts, relaxed with multipliers: a set of tasks that needs `k` routes is entered or left `2k` times.
//!
//! A task that is left out counts as two crossings. That is enough, since no task needs more than one route.

use super::subgradient::Multiplier;

pub(super) struct Cut {
    pub(super) tasks: Vec<u32>,
    /// By task.
    pub(super) holds: Vec<bool>,
    pub(super) routes: f64,
    /// The candidate edges with one end in the set.
    pub(super) crossing: Vec<u32>,
    pub(super) multiplier: Multiplier,
}

#[derive(Default)]
pub(super) struct Cuts {
    pub(super) list: Vec<Cut>,
    /// How many candidate edges the lists of crossing edges cover.
    edges_seen: usize,
}

impl Cuts {
    /// Adds a cut unless it is known.
    pub(super) fn add(&mut self, tasks: Vec<u32>, routes: f64, task_count: usize, edges: &[[u32; 2]]) {
        let mut holds = vec![false; task_count];
        tasks.iter().for_each(|&task| holds[task as usize] = true);
        if self.list.iter().all(|cut| cut.tasks.len() != tasks.len() || cut.holds != holds) {
            let mut cut = Cut { tasks, holds, routes, crossing: Vec::new(), multiplier: Multiplier::default() };
            cut.note_edges(&edges[..self.edges_seen], 0);
            self.list.push(cut);
        }
    }

    /// Takes note of the candidate edges that are new.
    pub(super) fn update(&mut self, edges: &[[u32; 2]]) {
        self.list.iter_mut().for_each(|cut| cut.note_edges(edges, self.edges_seen));
        self.edges_seen = edges.len();
    }

    /// The entries of all their lists, which is about what a step has to read.
    pub(super) fn size(&self) -> usize {
        self.list.iter().map(|cut| cut.tasks.len() + cut.crossing.len()).sum()
    }

    pub(super) fn priced(&self) -> impl Iterator<Item = &Cut> {
        self.list.iter().filter(|cut| cut.multiplier.value > 0.0)
    }

    /// An edge has the leg penalties of both its ends, but does not cross a cut that holds both. `far_ends` has that
    /// correction for the edges of task `from`, and gets it for those of `to`.
    pub(super) fn move_near_end(&self, from: Option<usize>, to: usize, far_ends: &mut [f64]) {
        for cut in self.priced().filter(|cut| cut.holds[to] != from.is_some_and(|from| cut.holds[from])) {
            let change = if cut.holds[to] { 2.0 } else { -2.0 } * cut.multiplier.value;
            cut.tasks.iter().for_each(|&task| far_ends[task as usize] += change);
        }
    }
}

impl Cut {
    fn note_edges(&mut self, edges: &[[u32; 2]], first: usize) {
        let crosses = |&edge: &usize| self.holds[edges[edge][0] as usize] != self.holds[edges[edge][1] as usize];
        self.crossing.extend((first..edges.len()).filter(crosses).map(|edge| edge as u32));
    }
}
