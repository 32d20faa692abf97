//! All that a move works with.

use crate::problem::{JobId, Place, Problem, Secs};
use crate::search::random::{Blinker, Random};
use crate::search::state::{SearchSpace, Slot, Solution};

/// Where a ruin has made room.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub(super) route: usize,
    /// The places on either side.
    pub(super) sides: [Place; 2],
}

/// A slot that waits for its turn in greedy insertion.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) task: usize,
    pub(super) slot: Slot,
    /// Its gain for each second that it uses up, times its `noise`.
    pub(super) rate: f32,
    pub(super) noise: f32,
}

/// The lists of one move, kept between moves for their memory.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    /// The tasks that the move has taken out. Some may be back in.
    pub(crate) removed: Vec<usize>,
    /// At most one for each route.
    pub(super) openings: Vec<Opening>,
    /// The task that the ruin forced in.
    pub(super) forced: Option<usize>,
    /// The visits that may go to another technician, each as its task, its route and its time of day.
    pub(super) handed: Vec<(usize, usize, Secs)>,
    /// Tasks, each with the route that it is to go to at any cost.
    pub(super) forced_into: Vec<(usize, usize)>,
    /// Tasks to insert, each with a rank. Higher ranks go first.
    pub(super) queue: Vec<(f32, usize)>,
    pub(super) candidates: Vec<Candidate>,
    /// Candidates with the rate that was estimated for them, best first.
    pub(super) shortlist: Vec<(f32, Candidate)>,
    /// A task and the left-out tasks that it needs.
    pub(super) chain: Vec<usize>,
    /// Entry `i` has the first and the last start that the rest of the chain leaves its task `i`.
    pub(super) chain_windows: Vec<[Secs; 2]>,
    /// For tasks without links and with: about the share of best slots that have lately gained less than estimated.
    pub(super) wrong_estimates: [f32; 2],
    pub(super) jobs: Vec<JobId>,
    /// The routes worth a look for one task, each with the task's job there.
    pub(super) routes: Vec<(u32, JobId)>,
    /// Route `i` is marked while entry `i` equals `stamp`, so that one increment clears all marks.
    pub(super) stamps: Vec<u64>,
    pub(super) stamp: u64,
}

impl Scratch {
    /// Begins another move.
    pub(super) fn clear(&mut self) {
        self.removed.clear();
        self.openings.clear();
        self.forced = None;
    }
}

pub(crate) struct Mover<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) space: &'a SearchSpace,
    pub(crate) solution: &'a mut Solution,
    pub(crate) random: &'a mut Random,
    pub(crate) scratch: &'a mut Scratch,
    pub(crate) blinker: Blinker,
    /// Whether a task is tried in far routes too.
    pub(crate) looks_everywhere: bool,
    /// Whether the repair looks only at the tasks that were removed, as it does when none was left out before.
    pub(crate) had_all: bool,
    /// A move that ends below this objective will be rejected, so its repair may give up. It may be minus infinity.
    pub(crate) least_objective: f64,
    /// What each visit counts for beyond its gain.
    pub(crate) visit_bonus: f64,
    /// The doable required tasks that the solution left out before the move.
    pub(crate) missed: &'a [usize],
}

impl Mover<'_> {
    /// Whether any doable task was left out before the move.
    pub(super) fn is_contested(&self) -> bool {
        self.solution.visit_count + self.scratch.removed.len() < self.space.doable.len()
    }
}
