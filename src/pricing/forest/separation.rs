//! Finds capacity cuts that the running mean of the forests violates, by growing sets of tasks greedily.

use std::collections::BinaryHeap;

use super::cuts::Cuts;
use super::graph::Graph;
use super::relaxation::Solution;
use super::tuning::TUNING;
use crate::problem::{Class, NO_WAY, Problem};

/// A sum of shares must pass a whole number by more than its rounding to need another route.
const ROUNDING: f64 = 1e-9;

/// The least that a task takes of any route's time, load and count of tasks, each as a share of at most 1.
pub(super) type Demand = [f64; 3];

/// The most time, load and tasks that any route has room for.
pub(super) fn capacity(problem: &Problem) -> [f64; 3] {
    let room = |class: &Class| [class.working_time().into(), class.limits.load as f64, class.limits.tasks.into()];
    problem.classes.iter().map(room).fold([1.0; 3], |most, room| [0, 1, 2].map(|i| f64::max(most[i], room[i])))
}

/// A task takes its duration and its two legs, of which it shares one between tasks with the other end.
pub(super) fn demand(problem: &Problem, graph: &Graph, task: usize, capacity: [f64; 3]) -> Demand {
    let (node, none) = (&graph.nodes[task], NO_WAY as f32);
    let base_leg = |side: usize| {
        problem.job_ids_of_task(task).map(|id| graph.base_legs[id as usize][side].time).fold(none, f32::min)
    };
    let times = graph.edges[task].iter().map(|edge| edge.time / 2.0).chain([0, 1].map(base_leg));
    let two_least = |(least, next): (f32, f32), time: f32| {
        if time < next { (least.min(time), least.max(time)) } else { (least, next) }
    };
    let (least, next) = times.fold((none, none), two_least);
    let amounts = [f64::from(node.duration) + f64::from(least) + f64::from(next), node.load as f64, 1.0];
    [0, 1, 2].map(|i| (amounts[i] / capacity[i]).min(1.0))
}

#[derive(Default)]
pub(super) struct Separation {
    /// By task.
    pub(super) demands: Vec<Demand>,
    /// How much of each candidate edge the mean has, and of each task's edges to the root.
    edges: Vec<f32>,
    at_root: Vec<f32>,
    seeds_tried: usize,
}

impl Separation {
    pub(super) fn record(&mut self, solution: &Solution) {
        let weight = TUNING.mean_weight;
        self.edges.resize(solution.edges.len(), 0.0);
        self.at_root.resize(solution.degrees.len(), 0.0);
        // The floor keeps the means from becoming subnormal numbers, which are slow.
        let fade = |mean: f32| ((1.0 - weight) * mean).max(f32::EPSILON);
        self.edges.iter_mut().zip(&solution.edges).for_each(|(it, &used)| *it = fade(*it) + weight * f32::from(used));
        self.at_root.iter_mut().for_each(|mean| *mean = fade(*mean));
        solution.at_root.iter().for_each(|&task| self.at_root[task as usize] += weight);
    }

    /// Drops the cuts that have no price, and adds new ones while there is room.
    pub(super) fn separate(&mut self, edges: &[[u32; 2]], cuts: &mut Cuts, work: &mut u64) {
        let count = self.at_root.len();
        let mut neighbours = vec![Vec::new(); count];
        for (&[one, other], &mean) in edges.iter().zip(&self.edges).filter(|(_, mean)| **mean > TUNING.least_mean) {
            neighbours[one as usize].push((other, mean));
            neighbours[other as usize].push((one, mean));
        }
        cuts.list.retain(|cut| cut.multiplier.value > 0.0);
        for _ in 0..TUNING.seeds.min(count) {
            if cuts.size() > TUNING.cut_entries_a_task * count {
                break;
            }
            self.seeds_tried += 1;
            let seed = (self.seeds_tried as f64 * std::f64::consts::SQRT_2).fract() * count as f64;
            if let Some((tasks, routes)) = self.grow(seed as usize, &neighbours) {
                cuts.add(tasks, routes, count, edges);
            }
            *work += 150 * count as u64;
        }
    }

    /// The most violated set on the way from one task to all, by the task that is tied most to the set, and its routes.
    fn grow(&self, seed: usize, neighbours: &[Vec<(u32, f32)>]) -> Option<(Vec<u32>, f64)> {
        let count = neighbours.len();
        let (mut ties, mut is_in, mut heap) = (vec![0.0f32; count], vec![false; count], BinaryHeap::new());
        let (mut order, mut crossings, mut total, mut best) = (Vec::new(), 0.0, [0.0; 3], (0.0, None));
        let mut others = (seed..count).chain(0..seed);
        while let Some(task) = heap.pop().map(|(_, task): (u32, u32)| task as usize).or_else(|| others.next()) {
            if std::mem::replace(&mut is_in[task], true) {
                continue;
            }
            order.push(task as u32);
            crossings += self.at_root[task] - ties[task];
            for &(other, mean) in neighbours[task].iter().filter(|(other, _)| !is_in[*other as usize]) {
                crossings += mean;
                ties[other as usize] += mean;
                // The bits of positive numbers are in the order of the numbers.
                heap.push((ties[other as usize].to_bits(), other));
            }
            total = [0, 1, 2].map(|i| total[i] + self.demands[task][i]);
            let routes = (total.into_iter().fold(0.0, f64::max) - ROUNDING).ceil();
            let violation = 2.0 * routes - f64::from(crossings);
            let merit = (violation - TUNING.least_violation) / routes.max(1.0);
            if merit > best.0 {
                best = (merit, Some((order.len(), routes)));
            }
        }
        best.1.map(|(size, routes)| (order[..size].to_vec(), routes))
    }
}
