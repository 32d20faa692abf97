//! A Lagrangian bound from spanning forests, after Held and Karp. It stays strong on long routes without windows.
//!
//! With all bases merged into one root, a plan less the last leg of each route is a spanning tree, in which a task that
//! is left out hangs on the root. The rules that a tree and some last legs need not keep get [`multipliers`], and so do
//! capacity [`cuts`]. Steps move them on a few [`candidates`]. A bound is given only right after every other edge has
//! been priced, when the best tree of the candidates is a best tree of the whole [`graph`].

mod candidates;
mod cuts;
mod graph;
mod multipliers;
mod relaxation;
mod separation;
mod spanning;
mod subgradient;
#[cfg(test)]
mod tests;
mod tuning;

use crate::problem::Problem;
use candidates::Candidates;
use graph::{Graph, Node};
use multipliers::Multipliers;
use relaxation::Solution;
use separation::{Separation, capacity, demand};
use tuning::TUNING;

/// What the next step does. No multiplier moves between the pricing of legs and the bound.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    FillGraph,
    FindNearest,
    PriceLegs,
    PriceEdges,
    Bound,
    /// So many subgradient steps are left before the next pricing.
    Ascend(usize),
    Done,
}

pub(crate) struct Forest {
    phase: Phase,
    graph: Graph,
    candidates: Candidates,
    multipliers: Multipliers,
    separation: Separation,
    capacity: [f64; 3],
    /// How many edges of a task are candidates from the start, and how many spare legs of a class are priced in.
    nearest: usize,
    /// The objective if every task brought its gain and nothing had a cost.
    all_gains: f64,
    penalty: f64,
    /// The bound to beat, and the lowest of its own.
    rival: f64,
    lowest: f64,
    /// The mean cost of the first candidates, the length of a step as a share of that, and how fast it shrinks.
    unit: f64,
    step_length: f64,
    decay: f64,
    steps: usize,
}

impl Forest {
    /// `None` if the day is too large, or has more work than time. It soon gives up unless it gets well below `rival`.
    pub(crate) fn new(problem: &Problem, penalty: f64, rival: f64, work: &mut u64) -> Option<Self> {
        let count = problem.task_count();
        Self::suits(problem).then_some(())?;
        let nodes = Vec::from_iter((0..count).map(|task| Node::new(problem, task)));
        *work += 25 * problem.list.jobs.len() as u64;
        Some(Self {
            phase: Phase::FillGraph,
            multipliers: Multipliers::new(problem, nodes.iter().map(|node| f64::from(node.duration)).sum())?,
            all_gains: problem.idle.objective + nodes.iter().map(|node| node.gain).sum::<f64>(),
            graph: Graph::new(problem, nodes),
            candidates: Candidates::new(problem),
            separation: Separation::default(),
            capacity: capacity(problem),
            nearest: TUNING.nearest,
            penalty,
            rival,
            lowest: f64::INFINITY,
            unit: 0.0,
            step_length: TUNING.first_step,
            decay: TUNING.usual_decay,
            steps: 0,
        })
    }

    /// Whether the day is small enough.
    pub(crate) fn suits(problem: &Problem) -> bool {
        (1..=TUNING.most_tasks).contains(&problem.task_count()) && problem.list.jobs.len() <= TUNING.most_jobs
    }

    pub(crate) fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    /// Does a little more, and adds its effort to `work`. The objective of the `incumbent` only decides how long it
    /// goes on. Now and then it gives a bound: no plan has a higher objective than that, plus the penalty for each
    /// required task that has a job and is left out.
    pub(crate) fn step(&mut self, problem: &Problem, incumbent: f64, work: &mut u64) -> Option<f64> {
        let count = self.graph.nodes.len();
        self.phase = match self.phase {
            Phase::FillGraph => {
                self.graph.fill_row(problem, work);
                if self.graph.is_filled() { Phase::FindNearest } else { Phase::FillGraph }
            }
            Phase::FindNearest => {
                let task = self.separation.demands.len();
                self.candidates.add_nearest(&self.graph, task, self.multipliers.time.value, self.nearest);
                self.separation.demands.push(demand(problem, &self.graph, task, self.capacity));
                *work += 12 * count as u64;
                if task + 1 < count { Phase::FindNearest } else { Phase::PriceLegs }
            }
            Phase::PriceLegs => {
                self.candidates.price_legs(problem, &self.graph, &self.multipliers, self.nearest);
                *work += 20 * problem.list.jobs.len() as u64;
                Phase::PriceEdges
            }
            Phase::PriceEdges => {
                self.candidates.price_edges(&self.graph, &self.multipliers);
                self.multipliers.cuts.update(&self.candidates.edges);
                *work += (2 * count * count) as u64;
                Phase::Bound
            }
            Phase::Bound => {
                let bound = self.all_gains - self.ascend(problem, work);
                self.phase = self.phase_after(bound, incumbent, problem.idle.objective);
                return Some(bound);
            }
            Phase::Ascend(left) => {
                self.ascend(problem, work);
                if left > 1 && self.step_length > TUNING.last_step { Phase::Ascend(left - 1) } else { Phase::PriceLegs }
            }
            Phase::Done => Phase::Done,
        };
        None
    }

    /// One subgradient step. Returns the Lagrangian cost of the candidates before it.
    fn ascend(&mut self, problem: &Problem, work: &mut u64) -> f64 {
        let (count, candidates, multipliers) = (self.graph.nodes.len(), &self.candidates, &mut self.multipliers);
        let solution = Solution::new(problem, &self.graph, candidates, multipliers, self.penalty);
        if self.steps == 0 {
            self.unit = candidates.mean_cost(multipliers.time.value);
        }
        solution.step(multipliers, self.step_length * self.unit, self.capacity[0]);
        self.separation.record(&solution);
        self.steps += 1;
        if self.steps.is_multiple_of(TUNING.steps_between_cuts) {
            self.separation.separate(&candidates.edges, &mut multipliers.cuts, work);
        }
        let cuts = multipliers.cuts.size() + multipliers.cuts.list.len() * solution.at_root.len();
        let effort = 30 * (candidates.edges.len() + count) + 10 * candidates.first_legs.len() + cuts;
        *work += effort as u64;
        // A day whose steps are dear gets fewer of them.
        let least_decay = (TUNING.first_step / TUNING.last_step).ln() * effort as f64 / TUNING.most_work;
        self.step_length /= 1.0 + self.decay.max(least_decay);
        solution.cost
    }

    /// Decides whether to go on after a bound, and at what pace.
    fn phase_after(&mut self, bound: f64, incumbent: f64, idle: f64) -> Phase {
        let (gain, cost) = (self.lowest - bound, self.all_gains - incumbent);
        self.lowest = self.lowest.min(bound);
        let is_promising = self.lowest - incumbent < TUNING.promising_gap * cost && gain > TUNING.least_gain * cost;
        self.decay = if is_promising { TUNING.slow_decay } else { TUNING.usual_decay };
        // An early plan may still lack a few tasks, so only the gap beyond those says that the day is overbooked.
        let gap = if incumbent == idle { 0.0 } else { self.rival - incumbent };
        let gap = gap - TUNING.early_loss * (self.all_gains - idle).abs();
        let least_lead = (TUNING.lead_of_cost * (self.all_gains - self.rival)).max(TUNING.lead_of_gap * gap);
        let is_ahead = self.rival - self.lowest >= least_lead;
        if self.step_length <= TUNING.last_step || (self.steps > TUNING.trial_steps && !is_ahead) {
            return Phase::Done;
        }
        Phase::Ascend((self.steps / 2).clamp(TUNING.least_between_bounds, TUNING.most_between_bounds))
    }
}
