//! One move of the search: a ruin, then its repair.

use super::atlas::Atlas;
use super::auction::Bid;
use super::chance::{Blinker, Chance};
use super::draft::Draft;
use super::recreate::Candidate;
use crate::problem::{JobId, Place, Problem};

// The share of each kind of ruin. The rest remove strings.
const TAIL_EXCHANGES: f64 = 0.17;
const FORCINGS: f64 = 0.3;
const WANDERS: f64 = 0.005;
const TINY_DAY_WANDERS: f64 = 0.1;

// The share of slots that a repair overlooks.
const BLINKS: f64 = 0.02;
const TINY_DAY_BLINKS: f64 = 0.25;

/// Where a ruin has made room.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub(super) route: usize,
    /// The places on either side.
    pub(super) sides: [Place; 2],
}

/// The lists of one move, kept between moves for their memory.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The tasks that the move has taken out. Some may be back in.
    pub(super) taken: Vec<usize>,
    /// At most one for each route.
    pub(super) openings: Vec<Opening>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) bids: Vec<Bid>,
    /// Bids with the rate that they promised, best first.
    pub(super) shortlist: Vec<(f32, Bid)>,
    pub(super) bundle: Vec<usize>,
    pub(super) jobs: Vec<JobId>,
}

/// All that a move works with.
pub(super) struct Mover<'a> {
    pub(super) problem: &'a Problem,
    pub(super) atlas: &'a Atlas,
    pub(super) draft: &'a mut Draft,
    pub(super) chance: &'a mut Chance,
    pub(super) scratch: &'a mut Scratch,
    pub(super) blinker: Blinker,
    /// The doable required tasks that the draft left out before the move.
    pub(super) owed: &'a [usize],
}

impl Mover<'_> {
    /// Whether any doable task was left out before the move.
    pub(super) fn is_contested(&self) -> bool {
        self.draft.placed + self.scratch.taken.len() < self.atlas.doable.len()
    }

    /// Changes the draft at random. If false, it breaks a rule and must be undone.
    pub(super) fn shake(&mut self) -> bool {
        self.scratch.taken.clear();
        self.scratch.openings.clear();
        self.draft.work += 100;
        let is_tiny = self.atlas.is_tiny();
        let rate = if is_tiny && self.chance.hits(0.5) { TINY_DAY_BLINKS } else { BLINKS };
        self.blinker = self.chance.blinker(rate);
        let ruined = match self.chance.unit() {
            draw if draw < TAIL_EXCHANGES => self.exchange_tails(),
            draw if draw < TAIL_EXCHANGES + FORCINGS => self.force_in(),
            draw if draw > 1.0 - if is_tiny { TINY_DAY_WANDERS } else { WANDERS } => self.wander(),
            _ => self.remove_strings(),
        };
        ruined && self.recreate()
    }
}
