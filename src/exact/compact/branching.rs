//! Which binary variable a node of the compact model branches on: the one whose past branchings lowered the bound most.

use super::model::Mip;
use crate::exact::tuning::TUNING;
use crate::lp::DualSimplex;

const INTEGRAL: f64 = 1e-6;

/// How a node came from its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub(super) variable: usize,
    pub(super) is_one: bool,
    /// How far the parent's solution was from that.
    pub(super) distance: f64,
}

/// How far the bound has fallen for each unit of distance.
#[derive(Clone, Copy, Default)]
struct Pseudocost {
    sum: f64,
    count: f64,
}

impl Pseudocost {
    /// With `prior` as one more observation.
    fn mean(self, prior: f64) -> f64 {
        (self.sum + prior) / (self.count + 1.0)
    }
}

/// Each pair is for fixing to 0 and to 1.
pub(super) struct Pseudocosts {
    by_variable: Vec<[Pseudocost; 2]>,
    all: [Pseudocost; 2],
}

impl Pseudocosts {
    pub(super) fn new(mip: &Mip) -> Self {
        Self { by_variable: vec![Default::default(); mip.variable_names.len()], all: Default::default() }
    }

    pub(super) fn learn(&mut self, Branch { variable, is_one, distance }: Branch, fall: f64) {
        if distance > INTEGRAL && fall.is_finite() {
            for falls in [&mut self.by_variable[variable], &mut self.all] {
                let falls = &mut falls[usize::from(is_one)];
                *falls = Pseudocost {
                    sum: falls.sum + fall.max(0.0) / distance.max(TUNING.least_distance),
                    count: falls.count + 1.0,
                };
            }
        }
    }

    /// The best variable that is not integral, of the first kind of choice that has any.
    pub(super) fn choose(&self, mip: &Mip, simplex: &DualSimplex) -> Option<usize> {
        let free = mip.binaries.iter().filter(|binary| !simplex.is_fixed(binary.0));
        let levels = free.map(|&(variable, choice)| (variable, choice, simplex.level(variable)));
        let priors = self.all.map(|falls| falls.mean(1.0));
        let scores = levels.filter(|it| INTEGRAL < it.2 && it.2 < 1.0 - INTEGRAL).map(|(variable, choice, level)| {
            let [down, up] = [0, 1].map(|side| self.by_variable[variable][side].mean(priors[side]));
            (variable, choice, down * level * up * (1.0 - level))
        });
        scores.min_by(|a, b| a.1.cmp(&b.1).then(b.2.total_cmp(&a.2))).map(|it| it.0)
    }
}

/// For an integral solution that leaves its node open: a variable that is 1, and not yet fixed.
pub(super) fn any_free_one(mip: &Mip, simplex: &DualSimplex) -> Option<usize> {
    let mut binaries = mip.binaries.iter().map(|binary| binary.0);
    binaries.find(|&variable| !simplex.is_fixed(variable) && simplex.level(variable) > 0.5)
}
