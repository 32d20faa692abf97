//! The few edges and legs that steps look at, and the pricing of all the others.

use std::collections::BTreeSet;

use super::graph::{BaseLeg, Graph, Length};
use super::multipliers::Multipliers;
use crate::problem::{JobId, Problem};

/// Its lists only grow, so a position in one stays good.
pub(super) struct Candidates {
    /// The two tasks of each edge, and its length.
    pub(super) edges: Vec<[u32; 2]>,
    pub(super) lengths: Vec<Length>,
    pub(super) first_legs: Vec<BaseLeg>,
    /// By class.
    pub(super) last_legs: Vec<Vec<BaseLeg>>,
    known_edges: BTreeSet<[u32; 2]>,
    /// By job: whether its first leg is listed, and whether its last is.
    known_legs: Vec<[bool; 2]>,
}

impl Candidates {
    pub(super) fn new(problem: &Problem) -> Self {
        Self {
            edges: Vec::new(),
            lengths: Vec::new(),
            first_legs: Vec::new(),
            last_legs: vec![Vec::new(); problem.classes.len()],
            known_edges: BTreeSet::new(),
            known_legs: vec![[false; 2]; problem.list.jobs.len()],
        }
    }

    /// Adds the cheapest edges of a task.
    pub(super) fn add_nearest(&mut self, graph: &Graph, task: usize, rate: f64, count: usize) {
        let mut costs = Vec::from_iter(graph.edges[task].iter().map(|edge| edge.at(rate)).zip(0..));
        for &(_, other) in cheapest(&mut costs, count) {
            self.add_edge(graph, task, other as usize);
        }
    }

    /// Adds each task's best first leg and each class's best last legs, with a few `spare` legs at both ends.
    pub(super) fn price_legs(&mut self, problem: &Problem, graph: &Graph, at: &Multipliers, spare: usize) {
        let (rate, penalties) = (at.time.value, at.leg_penalties());
        for task in 0..graph.nodes.len() {
            let cost = |id| {
                let leg = graph.base_leg(problem, id, 0);
                (leg.length.at(rate) + at.returns[leg.class].value, id)
            };
            if let Some((_, id)) = problem.job_ids_of_task(task).map(cost).min_by(|a, b| a.0.total_cmp(&b.0)) {
                self.add_leg(problem, graph, id, 0);
            }
        }
        // By class and side: a cost that enough legs are known not to pass, and the legs that may be among the best.
        let mut shortlists = vec![[(f64::INFINITY, Vec::new()), (f64::INFINITY, Vec::new())]; problem.classes.len()];
        for ((id, job), legs) in (0..).zip(&problem.list.jobs).zip(&graph.base_legs) {
            for ((limit, list), leg) in shortlists[job.class()].iter_mut().zip(legs) {
                let cost = leg.at(rate) + penalties[job.task()];
                if cost < *limit {
                    list.push((cost, id));
                    let count = problem.classes[job.class()].shifts.len() + spare;
                    if list.len() > 2 * count {
                        *limit = cheapest(list, count).iter().fold(f64::NEG_INFINITY, |most, it| most.max(it.0));
                        list.truncate(count);
                    }
                }
            }
        }
        for (class, sides) in problem.classes.iter().zip(&mut shortlists) {
            for (side, (_, list)) in sides.iter_mut().enumerate() {
                let best = cheapest(list, class.shifts.len() + spare);
                best.iter().for_each(|&(_, id)| self.add_leg(problem, graph, id, side));
            }
        }
    }

    /// Adds a minimum spanning forest of the tasks, by Prim's algorithm. Any other edge is the dearest of a cycle, so
    /// the tree with the root can do without it too.
    pub(super) fn price_edges(&mut self, graph: &Graph, at: &Multipliers) {
        let (rate, penalties) = (at.time.value, at.leg_penalties());
        // Each task outside the forest, with the cost of its cheapest edge into it and the other end of that edge.
        let mut outside = Vec::from_iter((0..graph.nodes.len() as u32).map(|task| (f64::INFINITY, task, task)));
        let (mut next, mut last, mut far_ends) = (0, None, penalties.clone());
        while next < outside.len() {
            let (_, task, parent) = outside.remove(next);
            self.add_edge(graph, task as usize, parent as usize);
            at.cuts.move_near_end(last.replace(task as usize), task as usize, &mut far_ends);
            let (edges, near_end, mut least) = (&graph.edges[task as usize], penalties[task as usize], f64::INFINITY);
            next = 0;
            for (position, entry) in outside.iter_mut().enumerate() {
                let cost = edges[entry.1 as usize].at(rate) + near_end + far_ends[entry.1 as usize];
                if cost < entry.0 {
                    (entry.0, entry.2) = (cost, task);
                }
                if entry.0 < least {
                    (least, next) = (entry.0, position);
                }
            }
        }
    }

    /// The mean cost of the edges and last legs, where each second has this price.
    pub(super) fn mean_cost(&self, rate: f64) -> f64 {
        let lengths = self.lengths.iter().chain(self.last_legs.iter().flatten().map(|leg| &leg.length));
        lengths.clone().map(|length| length.at(rate)).sum::<f64>() / lengths.count().max(1) as f64
    }

    fn add_edge(&mut self, graph: &Graph, one: usize, other: usize) {
        let (ends, length) = ([one.min(other) as u32, one.max(other) as u32], graph.edges[one][other]);
        if length.exists() && self.known_edges.insert(ends) {
            self.edges.push(ends);
            self.lengths.push(length);
        }
    }

    fn add_leg(&mut self, problem: &Problem, graph: &Graph, id: JobId, side: usize) {
        let leg = graph.base_leg(problem, id, side);
        if leg.length.exists() && !std::mem::replace(&mut self.known_legs[id as usize][side], true) {
            if side == 0 { &mut self.first_legs } else { &mut self.last_legs[leg.class] }.push(leg);
        }
    }
}

/// The `count` entries that cost least, in no order.
pub(super) fn cheapest(entries: &mut [(f64, u32)], count: usize) -> &[(f64, u32)] {
    if count < entries.len() {
        entries.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    }
    &entries[..count.min(entries.len())]
}
