//! How the default method divides a seat's time, from the day's size and the state of the proof.

use super::turns::Shares;
use crate::exact::Outlook;

/// Up to this many tasks, a proof is worth aiming for.
pub(super) const MOST_TASKS_TO_PROVE: usize = 500;
/// With fewer seconds a task, a small day gets no proof and a large one no tight bound, so the search takes the time.
const SECONDS_A_TASK_TO_PROVE: f64 = 0.01;
const SECONDS_A_TASK_TO_BOUND: f64 = 0.002;
/// A gap below this is one that branching has a chance to close.
const PROMISING_GAP: f64 = 0.012;
/// The part of the time limit in which the root comes first, whatever its gap.
const EARLY: f64 = 0.3;
/// From here on the annealing is cold, and what re-solving adds to its plan lasts.
const LATE: f64 = 0.8;

/// `seconds` is the time limit, and `others` says whether other seats are searching too.
pub(super) fn of_auto(tasks: usize, seconds: f64, outlook: Option<Outlook>, progress: f64, others: bool) -> Shares {
    let is_small = tasks <= MOST_TASKS_TO_PROVE;
    let is_brief = seconds < tasks as f64 * if is_small { SECONDS_A_TASK_TO_PROVE } else { SECONDS_A_TASK_TO_BOUND };
    let prove = outlook.map_or(0.0, |Outlook { gap, is_at_root, is_lead }| {
        let room = if others && is_lead { 2.0 } else { 1.0 };
        room * match is_small {
            _ if is_brief => 0.35,
            true if gap < PROMISING_GAP => 3.0,
            true if is_at_root && progress < EARLY => 2.0,
            true if is_at_root => 0.6,
            true => 0.25,
            false if !is_lead => 0.4,
            false if progress < EARLY || gap > 0.05 => 1.0,
            false => 0.25,
        }
    });
    let improve = match is_small {
        true if is_brief && progress <= LATE => 0.05,
        true => 0.7,
        false if progress > LATE => 0.5,
        false => 0.05,
    };
    Shares { search: 1.0, prove, improve }
}

/// The exact engine knows nothing of a change cost, so its plans seldom win, and the search keeps most of the time.
pub(super) fn under_change_cost(shares: Shares) -> Shares {
    Shares { prove: shares.prove.min(0.6), improve: shares.improve.min(0.05), ..shares }
}
