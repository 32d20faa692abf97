//! The moves of the search. Most are a ruin, which removes visits, followed by a repair, which inserts tasks.

mod candidates;
mod chains;
mod clusters;
mod construction;
mod greedy;
mod insert;
mod mover;
mod recreate;
mod ruins;
mod two_opt;

use super::tuning::TUNING;
pub(crate) use construction::construction_order;
pub(crate) use insert::ANY_GAIN;
pub(crate) use mover::{Mover, Scratch};

impl Mover<'_> {
    /// Makes one move at random. If false, the solution breaks a rule and the move must be undone.
    pub(super) fn ruin_and_recreate(&mut self) -> bool {
        self.scratch.clear();
        let (is_tiny, is_crowded) = (self.space.is_tiny(), self.space.is_crowded(self.solution.visit_count));
        // On a crowded day few routes have room, and those are soon found.
        let has_few_routes = is_crowded && self.solution.routes.len() <= TUNING.few_routes;
        self.looks_everywhere = has_few_routes || self.random.hits(TUNING.thorough_repairs);
        let tails = if is_crowded { TUNING.crowded_tail_exchanges } else { TUNING.tail_exchanges };
        let forcings = match is_crowded {
            true => TUNING.crowded_forcings,
            false if self.space.has_one_base && self.had_all => TUNING.one_base_forcings,
            false => TUNING.forcings,
        };
        let walks = if is_tiny { TUNING.tiny_random_walks } else { TUNING.random_walks };
        let blinks = if is_tiny && self.random.flip() { TUNING.tiny_blinks } else { TUNING.blinks };
        self.blinker = self.random.blinker(blinks);
        self.solution.may_delay = self.space.links_duties && self.random.hits(TUNING.delaying_moves);
        self.solution.work += 100;
        let changes_faces = !self.problem.continuity.is_empty() && self.random.hits(TUNING.face_changes);
        let has_needs = !self.problem.links.needs.is_empty();
        let seed = (has_needs && self.random.hits(TUNING.chain_exchanges)).then(|| self.select_planned());
        let in_chain = seed.filter(|&task| self.problem.links.is_linked(task));
        let left_out = self.space.doable.len() - self.solution.visit_count;
        if !self.had_all && self.missed.is_empty() && left_out * TUNING.few_left_out_in < self.solution.visit_count {
            self.had_all = self.random.hits(TUNING.removed_only);
        }
        let is_ruined = match (self.random.unit(), in_chain) {
            _ if changes_faces => self.change_faces(),
            (_, Some(task)) => self.exchange_chains(task),
            (draw, _) if draw < tails => self.exchange_tails(),
            (draw, _) if draw < tails + forcings => self.force_in(),
            (draw, _) if draw > 1.0 - walks => self.walk_at_random(),
            _ => self.remove_strings(),
        };
        let is_valid = is_ruined && self.recreate();
        if is_valid && has_needs {
            self.drop_unneeded();
        }
        is_valid
    }
}
