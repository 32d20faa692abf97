//! Dual stabilisation without an LP: a proximal bundle method, with one bundle of columns for each class.
//!
//! Each row's dual is that of the stability centre, plus a step size times the amount by which the weights overfill
//! the row. Weight moves from a class's worst columns to its best until weights and duals agree. That warms up the
//! simplex, and replaces it where the master has too many rows.

use crate::exact::master::{Master, Row};
use crate::exact::tuning::TUNING;
use crate::lp::{self, Column};
use crate::pricing::PricingLevel;
use crate::problem::{Class, Problem};

#[derive(Clone, Debug)]
pub(crate) struct Bundle {
    /// How far a dual moves from the centre for a row that is overfilled by one.
    step: f64,
    first_step: f64,
    pub(super) rounds: usize,
    /// A running mean of how far the last rounds expected to lower the bound.
    pub(super) expected_gain: f64,
    /// About what a task's dual may come to: its gain, or the drive out to it where gains are small.
    pub(super) typical_dual: f64,
    /// The beam of the rounds that price exactly.
    pub(super) beam: u32,
}

impl Bundle {
    pub(super) fn new(problem: &Problem, master: &Master) -> Self {
        let sample = problem.jobs.iter().step_by(problem.jobs.len() / TUNING.sampled_jobs + 1).map(|job| {
            let Class { legs, start, leave_from, back_by, .. } = &problem.classes[job.class()];
            job.gain.abs().max(legs.cost(*start, job.place).min(legs.cost_of(back_by - leave_from, 0)))
        });
        let typical_dual = sample.clone().sum::<f64>() / sample.count().max(1) as f64;
        let duals = master.stability_centre.iter().filter(|&&dual| dual != 0.0);
        let mean = (duals.clone().map(|dual| dual.abs()).sum::<f64>() + typical_dual) / (duals.count() + 1) as f64;
        let step = TUNING.first_bundle_step * mean.max(TUNING.least_mean_dual * typical_dual).max(1e-6);
        Self { step, first_step: step, rounds: 0, expected_gain: f64::INFINITY, typical_dual, beam: TUNING.narrow_beam }
    }

    pub(super) fn pricing_level(&self) -> PricingLevel {
        let is_exact = (self.rounds + 1).is_multiple_of(TUNING.exact_every);
        if is_exact { PricingLevel::Exact(self.beam) } else { PricingLevel::Heuristic(TUNING.heuristic_beam) }
    }

    /// Takes note of the gain that the columns at hand led it to expect, and of what was left once all were priced.
    pub(super) fn adapt(&mut self, expected: f64, real: f64) {
        self.step *= match real / expected.max(1e-12) {
            share if share >= TUNING.good_round => TUNING.bundle_step_growth,
            0.0.. => 1.0,
            _ => TUNING.bundle_step_decay,
        };
        self.step =
            self.step.clamp(TUNING.least_bundle_step * self.first_step, TUNING.most_bundle_step * self.first_step);
        let mean = (1.0 - TUNING.newest_round_weight) * self.expected_gain + TUNING.newest_round_weight * expected;
        (self.expected_gain, self.rounds) = (if self.rounds == 0 { expected } else { mean }, self.rounds + 1);
    }

    /// Moves the master's weights and duals towards their optimum. Returns the work done.
    pub(super) fn solve(&self, master: &mut Master) -> u64 {
        let Master { program, solution, routes, rows, stability_centre, subproblem, .. } = master;
        solution.weights.resize(routes.len(), 0.0);
        let mut columns: Vec<Vec<usize>> = vec![Vec::new(); subproblem.counts.len()];
        let mut idle: Vec<f64> = subproblem.counts.iter().map(|&count| count as f64).collect();
        for (index, (route, column)) in routes.iter().zip(&program.columns).enumerate() {
            if column.barred {
                solution.weights[index] = 0.0;
            } else {
                columns[route.class].push(index);
                idle[route.class] -= solution.weights[index];
            }
        }
        let mut duals = Duals { step: self.step, ..Duals::default() };
        for (index, room) in program.room(&solution.weights).into_iter().enumerate() {
            let dual = match rows[index] {
                Row::Class(_) => f64::NEG_INFINITY,
                _ => stability_centre[index] - self.step * room,
            };
            duals.unclamped.push((dual, program.rows[index]));
            duals.duals.push(program.rows[index].feasible_dual(dual));
        }

        let home = Column { value: 0.0, entries: Vec::new(), barred: false };
        let column = |index: Option<usize>| index.map_or(&home, |index| &program.columns[index]);
        let mut ranked: Vec<(f64, Option<usize>)> = Vec::new();
        for _ in 0..TUNING.sweeps {
            for (class, columns) in columns.iter().enumerate().filter(|(_, columns)| !columns.is_empty()) {
                let (weights, idle) = (&mut solution.weights, &mut idle[class]);
                ranked.clear();
                ranked.extend(columns.iter().copied().map(Some).chain([None]).map(|index| (0.0, index)));
                for pass in 0..TUNING.passes_a_sweep {
                    ranked.iter_mut().for_each(|entry| entry.0 = column(entry.1).reduced_cost(&duals.duals));
                    if pass == 0 {
                        let best = (TUNING.columns_a_shift * (1 + subproblem.counts[class])).min(ranked.len() - 1);
                        let bar = ranked.select_nth_unstable_by(best, |a, b| b.0.total_cmp(&a.0)).1.0;
                        ranked.retain(|&(value, index)| value >= bar || index.is_none_or(|index| weights[index] > 0.0));
                    }
                    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
                    let mut gainer = 0;
                    for loser in (1..ranked.len()).rev() {
                        let (from, to) = (ranked[loser].1, ranked[gainer].1);
                        let held = from.map_or(*idle, |index| weights[index]);
                        if held > 0.0 && gainer < loser {
                            let moved = duals.shift(column(from), column(to), held);
                            *from.map_or(&mut *idle, |index| &mut weights[index]) -= moved;
                            *to.map_or(&mut *idle, |index| &mut weights[index]) += moved;
                            gainer = if moved < held { (gainer + 1) % loser.div_ceil(2) } else { gainer };
                        }
                    }
                }
            }
        }
        solution.duals = duals.duals;
        (TUNING.sweeps * 30 * routes.len()) as u64
    }
}

#[derive(Default)]
struct Duals {
    /// By row: the dual before it is held to what the row allows, and the row.
    unclamped: Vec<(f64, lp::Row)>,
    duals: Vec<f64>,
    step: f64,
}

impl Duals {
    /// Moves up to `most` weight from one column to another, until they are worth the same. Returns how much.
    fn shift(&mut self, from: &Column, to: &Column, most: f64) -> f64 {
        let lead = to.reduced_cost(&self.duals) - from.reduced_cost(&self.duals);
        if lead <= 0.0 {
            return 0.0;
        }
        let moved = (lead / (self.step * squared_distance(from, to))).min(most);
        for (column, step) in [(from, -moved * self.step), (to, moved * self.step)] {
            for &(row, coefficient) in &column.entries {
                let (dual, bounds) = &mut self.unclamped[row as usize];
                *dual += step * f64::from(coefficient);
                self.duals[row as usize] = bounds.feasible_dual(*dual);
            }
        }
        moved
    }
}

fn squared_distance(a: &Column, b: &Column) -> f64 {
    let mut sum: f32 = a.entries.iter().chain(&b.entries).map(|entry| entry.1 * entry.1).sum();
    let mut others = b.entries.iter().peekable();
    for &(row, coefficient) in &a.entries {
        while others.next_if(|other| other.0 < row).is_some() {}
        sum -= others.next_if(|other| other.0 == row).map_or(0.0, |other| 2.0 * coefficient * other.1);
    }
    sum.into()
}
