//! Which rounds of the bundle price exactly. Only those give bounds, but heuristic ones move the duals for less.

use crate::exact::tuning::TUNING;
use crate::pricing::PricingLevel;

#[derive(Clone, Debug, Default)]
pub(super) struct Schedule {
    pub(super) rounds: usize,
    /// The beam of exact rounds, and the most jobs that a class has in them.
    pub(super) beam: u32,
    pub(super) most_nodes: usize,
    /// Whether heuristic rounds have little more to gain, and have left the bound well behind.
    pub(super) is_bound_lagging: bool,
    /// Whether after one more heuristic round there would be no time for an exact one.
    is_last_chance: bool,
    /// The work of the last exact round, of the last heuristic one, and of the heuristic ones since the exact one.
    exact_work: u64,
    heuristic_work: u64,
    work_since: u64,
}

impl Schedule {
    pub(super) fn new(most_nodes: usize) -> Self {
        Self { beam: TUNING.narrow_beam, most_nodes, ..Self::default() }
    }

    pub(super) fn is_exact(&self) -> bool {
        let share = if self.is_bound_lagging { TUNING.least_heuristic_share } else { TUNING.most_heuristic_share };
        let is_cheap =
            self.exact_work <= TUNING.cheap_round.max((TUNING.cheap_exact * self.heuristic_work as f64) as u64);
        self.rounds >= TUNING.rounds_before_exact
            && (is_cheap || self.is_last_chance || self.work_since as f64 >= share * self.exact_work as f64)
    }

    /// Whether the next round is an exact one that follows heuristic ones.
    pub(super) fn is_rare(&self) -> bool {
        self.work_since > 0 && self.is_exact()
    }

    pub(super) fn level(&self) -> PricingLevel {
        if self.is_exact() { PricingLevel::Exact(self.beam) } else { PricingLevel::Heuristic(TUNING.heuristic_beam) }
    }

    pub(super) fn count_round(&mut self, work: u64, work_left: u64) {
        if self.is_exact() {
            (self.exact_work, self.work_since, self.is_bound_lagging) = (work, 0, false);
            self.most_nodes = match work < TUNING.long_round {
                true => self.most_nodes.saturating_mul(TUNING.node_growth),
                false => self.most_nodes.saturating_add(self.most_nodes / TUNING.slow_node_growth),
            };
        } else {
            (self.heuristic_work, self.work_since) = (work, self.work_since + work);
        }
        self.rounds += 1;
        let needed = TUNING.last_round_margin * (self.exact_work + self.heuristic_work) as f64;
        self.is_last_chance = (work_left as f64) < needed;
    }
}
