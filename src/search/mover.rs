//! One move of the search: a ruin, then its repair.

use super::atlas::Atlas;
use super::auction::Bid;
use super::berths::Berth;
use super::chance::{Blinker, Chance};
use super::draft::Draft;
use super::recreate::Candidate;
use crate::problem::{JobId, Place, Problem};

// The share of each kind of ruin, on a crowded day and on another. The rest remove strings.
const TAIL_EXCHANGES: (f64, f64) = (0.17, 0.1);
const FORCINGS: (f64, f64) = (0.3, 0.2);
const WANDERS: f64 = 0.005;
const TINY_DAY_WANDERS: f64 = 0.1;

/// The share of repairs that try each task in every route, however far.
const THOROUGH_REPAIRS: f64 = 0.05;
const FEW_ROUTES: usize = 300;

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
    /// The task that the ruin forced in.
    pub(super) forced: Option<usize>,
    pub(super) berths: Vec<Berth>,
    /// Route `i` is marked while entry `i` equals `stamp`, so that one increment clears all marks.
    pub(super) stamps: Vec<u64>,
    pub(super) stamp: u64,
}

/// All that a move works with.
pub(super) struct Mover<'a> {
    pub(super) problem: &'a Problem,
    pub(super) atlas: &'a Atlas,
    pub(super) draft: &'a mut Draft,
    pub(super) chance: &'a mut Chance,
    pub(super) scratch: &'a mut Scratch,
    pub(super) blinker: Blinker,
    /// Whether a task is tried in far routes too.
    pub(super) looks_everywhere: bool,
    /// The share of left-out tasks that would fit, but not pay.
    pub(super) roominess: f64,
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
        self.scratch.forced = None;
        let is_crowded = self.atlas.is_crowded(self.draft.placed, self.roominess);
        // On a crowded day few routes have room, and those are soon found.
        self.looks_everywhere =
            (is_crowded && self.draft.routes.len() <= FEW_ROUTES) || self.chance.hits(THOROUGH_REPAIRS);
        let [tails, forcings] = [TAIL_EXCHANGES, FORCINGS].map(|share| if is_crowded { share.0 } else { share.1 });
        self.draft.work += 100;
        let is_tiny = self.atlas.is_tiny();
        let rate = if is_tiny && self.chance.hits(0.5) { TINY_DAY_BLINKS } else { BLINKS };
        self.blinker = self.chance.blinker(rate);
        let ruined = match self.chance.unit() {
            draw if draw < tails => self.exchange_tails(),
            draw if draw < tails + forcings => self.force_in(),
            draw if draw > 1.0 - if is_tiny { TINY_DAY_WANDERS } else { WANDERS } => self.wander(),
            _ => self.remove_strings(),
        };
        ruined && self.recreate()
    }
}
