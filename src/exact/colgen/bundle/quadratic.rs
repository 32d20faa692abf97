//! The bundle's quadratic problem, by coordinate descent on the weights of the columns.
//!
//! Each row's dual is that of the stability centre, plus a step size times the amount by which the weights overfill
//! the row. Weight moves from a class's worst columns to its best until weights and duals agree.

use super::step::StepSizes;
use crate::exact::master::Master;
use crate::exact::tuning::TUNING;
use crate::lp::{self, Column};

/// Moves the master's weights and duals towards their optimum. Returns the work done.
pub(super) fn solve(master: &mut Master, steps: &StepSizes) -> u64 {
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
    let mut duals = Duals::default();
    for (index, room) in program.room(&solution.weights).into_iter().enumerate() {
        let step = steps.of(&rows[index]);
        let dual = stability_centre[index] - step * room;
        duals.steps.push(step);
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

#[derive(Default)]
struct Duals {
    /// By row: the dual before it is held to what the row allows, and the row.
    unclamped: Vec<(f64, lp::Row)>,
    duals: Vec<f64>,
    /// By row. It is 0 for that of a class, which the weights keep by themselves.
    steps: Vec<f64>,
}

impl Duals {
    /// Moves up to `most` weight from one column to another, until they are worth the same. Returns how much.
    fn shift(&mut self, from: &Column, to: &Column, most: f64) -> f64 {
        let lead = to.reduced_cost(&self.duals) - from.reduced_cost(&self.duals);
        if lead <= 0.0 {
            return 0.0;
        }
        let moved = (lead / squared_distance(from, to, &self.steps)).min(most);
        for (column, weight) in [(from, -moved), (to, moved)] {
            for &(row, coefficient) in &column.entries {
                let (dual, bounds) = &mut self.unclamped[row as usize];
                *dual += weight * self.steps[row as usize] * f64::from(coefficient);
                self.duals[row as usize] = bounds.feasible_dual(*dual);
            }
        }
        moved
    }
}

/// Each row counts by its step.
fn squared_distance(a: &Column, b: &Column, steps: &[f64]) -> f64 {
    let product = |row: u32, x: f32, y: f32| steps[row as usize] * f64::from(x) * f64::from(y);
    let mut sum: f64 = a.entries.iter().chain(&b.entries).map(|&(row, x)| product(row, x, x)).sum();
    let mut others = b.entries.iter().peekable();
    for &(row, coefficient) in &a.entries {
        while others.next_if(|other| other.0 < row).is_some() {}
        sum -= others.next_if(|other| other.0 == row).map_or(0.0, |other| 2.0 * product(row, coefficient, other.1));
    }
    sum.max(0.0)
}
