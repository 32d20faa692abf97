//! Prices without an LP: a proximal bundle of subgradients, one bundle for each class.
//!
//! Each row's price is its centre plus `reach` times the amount by which the weights overfill it. Weight moves from a
//! class's worst routes to its best until the two agree. That warms up the simplex, and replaces it where the master
//! has too many rows.

use super::master::Master;
use super::row::Row;
use crate::lp::Column;

/// As a share of the mean price.
const FIRST_REACH: f64 = 0.2;
const SWEEPS: usize = 40;
const PASSES_A_SWEEP: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Bundle {
    /// How far a price moves from the centre for a row that is overfilled by one.
    reach: f64,
    first_reach: f64,
    pub(super) rounds: usize,
    /// A running mean of how far the last rounds expected to lower the bound.
    pub(super) expected_gain: f64,
}

impl Bundle {
    pub(super) fn new(master: &Master, typical_price: f64) -> Self {
        let prices = master.centre.iter().filter(|&&price| price != 0.0);
        let mean = (prices.clone().map(|price| price.abs()).sum::<f64>() + typical_price) / (prices.count() + 1) as f64;
        let reach = FIRST_REACH * mean.max(0.2 * typical_price).max(1e-6);
        Self { reach, first_reach: reach, rounds: 0, expected_gain: f64::INFINITY }
    }

    /// Takes note of how much of the gain that the routes at hand promised was left once all routes were priced.
    pub(super) fn learn(&mut self, expected: f64, real: f64) {
        let factor = match real / expected.max(1e-12) {
            0.5.. => 1.4,
            0.0.. => 1.0,
            _ => 0.85,
        };
        self.reach = (self.reach * factor).clamp(self.first_reach * 0.03, 8.0 * self.first_reach);
        self.expected_gain = if self.rounds == 0 { expected } else { 0.6 * self.expected_gain + 0.4 * expected };
        self.rounds += 1;
    }

    /// Moves the master's weights and prices towards their optimum. Returns the work done.
    pub(super) fn solve(&self, master: &mut Master) -> u64 {
        let Master { program, solution, routes, rows, centre, scope, .. } = master;
        solution.weights.resize(routes.len(), 0.0);
        let mut members: Vec<Vec<usize>> = vec![Vec::new(); scope.counts.len()];
        let mut idle: Vec<f64> = scope.counts.iter().map(|&count| count as f64).collect();
        for (index, (route, column)) in routes.iter().zip(&program.columns).enumerate() {
            if column.barred {
                solution.weights[index] = 0.0;
            } else {
                members[route.class].push(index);
                idle[route.class] -= solution.weights[index];
            }
        }
        let floors = rows
            .iter()
            .zip(&program.rows)
            .map(|(row, bounds)| if matches!(row, Row::Class(_)) { 0.0 } else { -bounds.penalty });
        let pulls = centre.iter().zip(program.room(&solution.weights)).zip(rows.iter());
        let pulls =
            pulls.map(
                |((centre, room), row)| {
                    if matches!(row, Row::Class(_)) { f64::NEG_INFINITY } else { centre - self.reach * room }
                },
            );
        let mut prices = Prices::new(pulls.collect(), floors.collect(), self.reach);

        let home = Column { value: 0.0, entries: Vec::new(), barred: false };
        let column = |index: Option<usize>| index.map_or(&home, |index| &program.columns[index]);
        let mut ranked: Vec<(f64, Option<usize>)> = Vec::new();
        for _ in 0..SWEEPS {
            for (class, members) in members.iter().enumerate().filter(|(_, members)| !members.is_empty()) {
                let (weights, idle) = (&mut solution.weights, &mut idle[class]);
                ranked.clear();
                ranked.extend(members.iter().copied().map(Some).chain([None]).map(|index| (0.0, index)));
                for pass in 0..PASSES_A_SWEEP {
                    ranked.iter_mut().for_each(|entry| entry.0 = column(entry.1).reduced_value(&prices.prices));
                    if pass == 0 {
                        let best = (2 + 2 * scope.counts[class]).min(ranked.len() - 1);
                        let bar = ranked.select_nth_unstable_by(best, |a, b| b.0.total_cmp(&a.0)).1.0;
                        ranked.retain(|&(value, index)| value >= bar || index.is_none_or(|index| weights[index] > 0.0));
                    }
                    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
                    let mut gainer = 0;
                    for loser in (1..ranked.len()).rev() {
                        let (from, to) = (ranked[loser].1, ranked[gainer].1);
                        let held = from.map_or(*idle, |index| weights[index]);
                        if held > 0.0 && gainer < loser {
                            let moved = prices.shift(column(from), column(to), held);
                            *from.map_or(&mut *idle, |index| &mut weights[index]) -= moved;
                            *to.map_or(&mut *idle, |index| &mut weights[index]) += moved;
                            gainer = if moved < held { (gainer + 1) % loser.div_ceil(2) } else { gainer };
                        }
                    }
                }
            }
        }
        solution.prices = prices.prices;
        (SWEEPS * 30 * routes.len()) as u64
    }
}

struct Prices {
    /// By row: the price before it is held to its floor.
    pulls: Vec<f64>,
    floors: Vec<f64>,
    prices: Vec<f64>,
    reach: f64,
}

impl Prices {
    fn new(pulls: Vec<f64>, floors: Vec<f64>, reach: f64) -> Self {
        Self { prices: pulls.iter().zip(&floors).map(|(pull, floor)| pull.max(*floor)).collect(), pulls, floors, reach }
    }

    /// Moves up to `most` weight from one column to another, until they are worth the same. Returns how much.
    fn shift(&mut self, from: &Column, to: &Column, most: f64) -> f64 {
        let lead = to.reduced_value(&self.prices) - from.reduced_value(&self.prices);
        if lead <= 0.0 {
            return 0.0;
        }
        let moved = (lead / (self.reach * squared_distance(from, to))).min(most);
        for (column, step) in [(from, -moved * self.reach), (to, moved * self.reach)] {
            for &(row, coefficient) in &column.entries {
                let row = row as usize;
                self.pulls[row] += step * f64::from(coefficient);
                self.prices[row] = self.pulls[row].max(self.floors[row]);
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
