//! A dual simplex for branch-and-bound: it goes on from its basis after limits change, a few pivots at a time.
//!
//! It chooses rows by steepest edge, and works on slightly shifted values so that ties do not stall it.

use super::Boxed;
use super::factors::Factors;
use super::ratio::{self, Candidate};
use super::sparse::nonzeros;
use super::standard::Standard;
use crate::lp::program::scatter;

const FEASIBLE: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-9;
const SHIFT: f64 = 1e-5;
const PIVOTS_BETWEEN_FACTORINGS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Working,
    Optimal,
    /// Proven to have no solution.
    Infeasible,
    /// Rounding leaves no safe pivot. The bound still holds.
    Stuck,
}

/// Arrays are by variable, but for `basis`.
#[derive(Clone, Debug)]
pub(crate) struct DualSimplex {
    program: Standard,
    /// By row.
    basis: Vec<usize>,
    is_basic: Vec<bool>,
    factors: Factors,
    pivots_since_factored: usize,
    levels: Vec<f64>,
    reduced: Vec<f64>,
    /// For a basic variable, the squared length of its row of the inverse.
    weights: Vec<f64>,
    /// A reduced cost below this is rounding.
    negligible: f64,
    /// Arithmetic done so far, in about nanoseconds.
    pub(crate) work: u64,
}

impl DualSimplex {
    pub(crate) fn new(program: &Boxed) -> Self {
        let program = Standard::new(program);
        let count = program.values.len();
        Self {
            basis: (program.first_slack()..count).collect(),
            is_basic: vec![false; count],
            factors: Factors::default(),
            pivots_since_factored: PIVOTS_BETWEEN_FACTORINGS,
            levels: program.least.clone(),
            reduced: vec![0.0; count],
            weights: vec![1.0; count],
            negligible: 0.0,
            work: 0,
            program,
        }
    }

    pub(crate) fn set_limits(&mut self, variable: usize, least: f64, most: f64) {
        let unit = self.program.units[variable];
        (self.program.least[variable], self.program.most[variable]) = (least / unit, most / unit);
    }

    pub(crate) fn is_fixed(&self, variable: usize) -> bool {
        self.program.least[variable] == self.program.most[variable]
    }

    pub(crate) fn level(&self, variable: usize) -> f64 {
        self.levels[variable] * self.program.units[variable]
    }

    /// No solution within the present limits is worth more, however far the simplex has come.
    pub(crate) fn bound(&self) -> f64 {
        // A slack's reduced cost is the dual of its row.
        self.program.bound(&self.reduced[self.program.first_slack()..])
    }

    /// Makes some dozens of pivots. `is_unperturbed` leaves the values unshifted, so that the last bound is exact.
    pub(crate) fn advance(&mut self, is_unperturbed: bool) -> Verdict {
        self.refresh(if is_unperturbed { 0.0 } else { SHIFT });
        let mut is_fresh = true;
        while self.pivots_since_factored < PIVOTS_BETWEEN_FACTORINGS {
            let Some(row) = self.most_violated() else {
                // Only figures worked out afresh are trusted.
                return if is_fresh { Verdict::Optimal } else { Verdict::Working };
            };
            match self.pivot(row) {
                Verdict::Working => is_fresh = false,
                Verdict::Stuck if self.pivots_since_factored > 0 => {
                    self.pivots_since_factored = PIVOTS_BETWEEN_FACTORINGS
                }
                verdict => return verdict,
            }
        }
        Verdict::Working
    }

    /// Works out reduced costs and levels afresh, with each variable outside the basis at the limit that pays.
    fn refresh(&mut self, shift: f64) {
        let program = &self.program;
        if self.pivots_since_factored >= PIVOTS_BETWEEN_FACTORINGS {
            (self.factors, self.pivots_since_factored) = (Factors::new(program, &mut self.basis), 0);
            self.is_basic.fill(false);
            self.basis.iter().for_each(|&basic| self.is_basic[basic] = true);
            self.work += 100 * self.factors.size() as u64;
        }
        let value = |it: usize| program.values[it] - if it < program.first_slack() { shift * scatter(it) } else { 0.0 };
        let mut duals = vec![0.0; self.basis.len()];
        // The second pass corrects the rounding of the first.
        for _ in 0..2 {
            let mut errors: Vec<_> = self.basis.iter().map(|&it| value(it) - program.columns.dot(it, &duals)).collect();
            self.factors.solve_transposed(&mut errors);
            duals.iter_mut().zip(errors).for_each(|(dual, correction)| *dual += correction);
        }
        self.negligible = 1e-9 + 1e-15 * duals.iter().fold(0.0, |most, dual| dual.abs().max(most));
        let mut amounts = vec![0.0; self.basis.len()];
        for (variable, (level, reduced)) in self.levels.iter_mut().zip(&mut self.reduced).enumerate() {
            *reduced = 0.0;
            if !self.is_basic[variable] {
                *reduced = value(variable) - program.columns.dot(variable, &duals);
                let (least, most) = (program.least[variable], program.most[variable]);
                let is_high = if reduced.abs() > 4.0 * self.negligible { *reduced > 0.0 } else { *level >= most };
                *level = if is_high { most } else { least };
                program.columns.add_to(variable, -*level, &mut amounts);
            }
        }
        self.factors.solve(&mut amounts);
        self.basis.iter().zip(amounts).for_each(|(&basic, level)| self.levels[basic] = level);
        self.work += 8 * (program.columns.entry_count() + self.factors.size()) as u64;
    }

    /// How far a variable is above its limits, or below them if negative.
    fn excess(&self, variable: usize) -> f64 {
        let level = self.levels[variable];
        level - level.max(self.program.least[variable]).min(self.program.most[variable])
    }

    fn most_violated(&self) -> Option<usize> {
        let excesses = self.basis.iter().enumerate().map(|(row, &basic)| (row, basic, self.excess(basic)));
        let violated = excesses.filter(|it| it.2.abs() > FEASIBLE);
        let scores = violated.map(|(row, basic, excess)| (row, excess * excess / self.weights[basic]));
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, _)| row)
    }

    fn pivot(&mut self, row: usize) -> Verdict {
        let (leaving, program) = (self.basis[row], &self.program);
        let excess = self.excess(leaving);
        let (sign, limit) =
            (excess.signum(), if excess > 0.0 { program.most[leaving] } else { program.least[leaving] });
        // Signed so that a variable with a positive rate mends the violation by rising.
        let (mut mix, mut rates) = (vec![0.0; self.basis.len()], vec![0.0; self.levels.len()]);
        mix[row] = sign;
        self.factors.solve_transposed(&mut mix);
        nonzeros(&mix).for_each(|(row, share)| program.rows.add_to(row, share, &mut rates));
        let candidates = self.candidates(&rates);
        self.work += (4 * rates.len() + 6 * self.factors.size() + 30 * candidates.len()) as u64;
        let mut going_over = ratio::choose(&candidates, excess.abs() - FEASIBLE / 2.0, self.negligible);
        let Some(Candidate { variable: entering, loss, rate, .. }) = going_over.pop() else {
            mix.iter_mut().for_each(|share| *share = -*share);
            return if program.is_refuted_by(&mix) { Verdict::Infeasible } else { Verdict::Stuck };
        };
        let mut direction = vec![0.0; mix.len()];
        program.columns.add_to(entering, 1.0, &mut direction);
        self.factors.solve(&mut direction);
        if (sign * direction[row] - rates[entering]).abs() > 1e-6 * rate {
            return Verdict::Stuck;
        }

        for (variable, entry) in nonzeros(&rates).filter(|&(it, _)| !self.is_basic[it] || it == leaving) {
            self.reduced[variable] += loss / rate * entry;
        }
        self.reduced[entering] = 0.0;
        self.send_over(&going_over);
        let step = (self.levels[leaving] - limit) / direction[row];
        let weight = mix.iter().map(|share| share * share).sum::<f64>();
        self.factors.solve(&mut mix);
        for (other, falls) in nonzeros(&direction) {
            let (basic, ratio) = (self.basis[other], falls / direction[row]);
            self.levels[basic] -= step * falls;
            self.weights[basic] = (self.weights[basic] + ratio * (ratio * weight - 2.0 * sign * mix[other])).max(1e-4);
        }
        self.weights[entering] = (weight / direction[row].powi(2)).max(1e-4);
        (self.levels[leaving], self.levels[entering]) = (limit, self.levels[entering] + step);
        (self.is_basic[leaving], self.is_basic[entering], self.basis[row]) = (false, true, entering);
        self.factors.replace(row, &direction);
        self.pivots_since_factored += 1;
        Verdict::Working
    }

    fn candidates(&self, rates: &[f64]) -> Vec<Candidate> {
        let movable = nonzeros(rates).filter(|&(variable, _)| !self.is_basic[variable] && !self.is_fixed(variable));
        let candidates = movable.filter_map(|(variable, rate)| {
            let (least, most) = (self.program.least[variable], self.program.most[variable]);
            let way = if self.levels[variable] == least { 1.0 } else { -1.0 };
            let loss = (-way * self.reduced[variable]).max(0.0);
            (way * rate > SMALLEST_PIVOT).then_some(Candidate { variable, loss, rate: rate.abs(), range: most - least })
        });
        candidates.collect()
    }

    /// Moves variables outside the basis to their other limits.
    fn send_over(&mut self, candidates: &[Candidate]) {
        if candidates.is_empty() {
            return;
        }
        let mut amounts = vec![0.0; self.basis.len()];
        for &Candidate { variable, .. } in candidates {
            let (old, least) = (self.levels[variable], self.program.least[variable]);
            self.levels[variable] = if old == least { self.program.most[variable] } else { least };
            self.program.columns.add_to(variable, old - self.levels[variable], &mut amounts);
        }
        self.factors.solve(&mut amounts);
        self.basis.iter().zip(amounts).for_each(|(&basic, change)| self.levels[basic] += change);
    }
}
