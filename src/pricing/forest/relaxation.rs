//! The Lagrangian subproblem: the cheapest spanning tree and last legs among the candidates.

use super::candidates::{Candidates, cheapest};
use super::graph::{BaseLeg, Graph};
use super::multipliers::Multipliers;
use super::spanning::minimum_spanning_forest;
use super::tuning::TUNING;
use crate::pricing::knapsack::worth_of_route;
use crate::problem::Problem;

/// More than the rounding of the sums can come to, as a share of the size of their terms.
const ROUNDING: f64 = 1e-11;

pub(super) struct Solution {
    /// The Lagrangian cost: how far the objective is below that of every gain with no cost.
    pub(super) cost: f64,
    /// By candidate edge: 1 if it is in the tree.
    pub(super) edges: Vec<u8>,
    /// A task for each first leg and each last leg, and twice each task that is left out.
    pub(super) at_root: Vec<u32>,
    /// By task.
    pub(super) degrees: Vec<i32>,
    /// By class: its first legs less its last legs.
    pub(super) returns: Vec<i32>,
    /// The time of tasks and legs, less that which the routes sell.
    pub(super) overload: f64,
}

impl Solution {
    /// `penalty` is the cost of leaving out a required task.
    pub(super) fn new(
        problem: &Problem,
        graph: &Graph,
        candidates: &Candidates,
        at: &Multipliers,
        penalty: f64,
    ) -> Self {
        let (count, rate, penalties) = (graph.nodes.len(), at.time.value, at.leg_penalties());
        let leg_cost = |leg: &BaseLeg| leg.length.at(rate) + penalties[leg.task];
        // By task: its cheapest edge to the root, which is a first leg or else leaves it out.
        let mut to_root = Vec::from_iter(graph.nodes.iter().zip(&penalties).map(|(node, degree)| {
            let forgone = node.gain + if node.is_required { penalty } else { 0.0 };
            (forgone - rate * f64::from(node.duration) + 2.0 * degree, None)
        }));
        for leg in &candidates.first_legs {
            let cost = leg_cost(leg) + at.returns[leg.class].value;
            if cost < to_root[leg.task].0 {
                to_root[leg.task] = (cost, Some(leg));
            }
        }
        let edge_count = candidates.edges.len();
        let mut links = Vec::with_capacity(edge_count + count);
        links.extend(candidates.edges.iter().zip(&candidates.lengths).zip(0..).map(|((&ends, length), number)| {
            (length.at(rate) + at.degrees[ends[0] as usize].value + at.degrees[ends[1] as usize].value, ends, number)
        }));
        for cut in at.cuts.priced() {
            cut.crossing.iter().for_each(|&edge| links[edge as usize].0 -= cut.multiplier.value);
        }
        links.extend(to_root.iter().zip(0..).map(|(it, task)| (it.0, [task, count as u32], edge_count as u32 + task)));

        let mut solution = Self {
            cost: 0.0,
            edges: vec![0; edge_count],
            at_root: Vec::new(),
            degrees: vec![0; count],
            returns: vec![0; problem.classes.len()],
            overload: graph.nodes.iter().map(|node| f64::from(node.duration)).sum(),
        };
        solution.charge(rate * solution.overload);
        at.degrees.iter().for_each(|degree| solution.charge(-2.0 * degree.value));
        at.cuts.priced().for_each(|cut| solution.charge(2.0 * cut.routes * cut.multiplier.value));
        for number in minimum_spanning_forest(count + 1, links.clone()).into_iter().map(|number| number as usize) {
            let (cost, ends, _) = links[number];
            solution.charge(cost);
            match number.checked_sub(edge_count).map(|task| (task, to_root[task].1)) {
                None => {
                    solution.edges[number] = 1;
                    solution.overload += f64::from(candidates.lengths[number].time);
                    ends.iter().for_each(|&task| solution.degrees[task as usize] += 1);
                }
                Some((_, Some(leg))) => solution.add_leg(leg, 1),
                Some((task, None)) => {
                    solution.overload -= f64::from(graph.nodes[task].duration);
                    solution.degrees[task] += 2;
                    solution.at_root.extend([task as u32; 2]);
                }
            }
        }
        let mut costs = Vec::new();
        for ((class, legs), returns) in problem.classes.iter().zip(&candidates.last_legs).zip(&at.returns) {
            let (worth, time) = worth_of_route(class, rate, f64::from(class.working_time().max(0)));
            costs.clear();
            costs.extend(legs.iter().map(|leg| leg_cost(leg) - returns.value - worth).zip(0..).filter(|it| it.0 < 0.0));
            for &(cost, position) in cheapest(&mut costs, class.shifts.len()) {
                solution.charge(cost);
                solution.add_leg(&legs[position as usize], -1);
                solution.overload -= time;
            }
        }
        solution
    }

    /// Moves each multiplier by how far this breaks its rule. Time is counted in routes of `route_time`.
    pub(super) fn step(&self, multipliers: &mut Multipliers, length: f64, route_time: f64) {
        let Multipliers { degrees, returns, time, cuts } = multipliers;
        degrees.iter_mut().zip(&self.degrees).for_each(|(it, &degree)| it.step(f64::from(degree - 2), length));
        returns.iter_mut().zip(&self.returns).for_each(|(it, &surplus)| it.step(surplus.into(), length));
        time.step_above_zero(self.overload / route_time, TUNING.time_step * length / route_time);
        for cut in &mut cuts.list {
            let edges: u32 = cut.crossing.iter().map(|&edge| u32::from(self.edges[edge as usize])).sum();
            let legs = self.at_root.iter().filter(|&&task| cut.holds[task as usize]).count();
            cut.multiplier.step_above_zero(2.0 * cut.routes - f64::from(edges) - legs as f64, TUNING.cut_step * length);
        }
    }

    fn charge(&mut self, cost: f64) {
        self.cost += cost - ROUNDING * cost.abs();
    }

    /// `sign` is 1 for a first leg, and -1 for a last leg.
    fn add_leg(&mut self, leg: &BaseLeg, sign: i32) {
        self.overload += f64::from(leg.length.time);
        self.degrees[leg.task] += 1;
        self.returns[leg.class] += sign;
        self.at_root.push(leg.task as u32);
    }
}
