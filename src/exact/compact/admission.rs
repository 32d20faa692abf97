//! Which days the compact model takes. This is settled by counting, before any of it is built.

use std::fmt;
use std::sync::Arc;

use crate::problem::Problem;

/// The largest sizes. One unit is about one variable or row, and takes about 400 bytes to write.
const MOST_TO_SOLVE: u64 = 250_000;
const MOST_TO_WRITE: u64 = 1_500_000;

/// Why the compact model cannot take a day.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsuited(Reason);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Reason {
    Balance,
    TooLargeToSolve(u64),
    TooLargeToWrite(u64),
}

impl Unsuited {
    /// The reason in a few words, for a table.
    pub fn brief(&self) -> String {
        match self.0 {
            Reason::Balance => "it lacks weights.balance".to_owned(),
            Reason::TooLargeToSolve(size) => format!("size {size} is above {MOST_TO_SOLVE}"),
            Reason::TooLargeToWrite(size) => format!("size {size} is above {MOST_TO_WRITE}"),
        }
    }
}

impl fmt::Display for Unsuited {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SIZE: &str = "Its size grows with the square of the tasks that each technician may do";
        match self.0 {
            Reason::Balance => write!(
                out,
                "the compact model is linear, so it lacks the rule of fair workloads, which this day sets in \
                 weights.balance. Set that to 0, or solve it by the method auto."
            ),
            Reason::TooLargeToSolve(size) => write!(
                out,
                "this day is too large for the compact model: its size would be {size}, and the most that is solved \
                 is {MOST_TO_SOLVE}. {SIZE}. Solve it by the method auto."
            ),
            Reason::TooLargeToWrite(size) => write!(
                out,
                "this day is too large for the compact model: its size would be {size}, and the most that is written \
                 is {MOST_TO_WRITE}. {SIZE}. Branch the day."
            ),
        }
    }
}

impl std::error::Error for Unsuited {}

/// Gives the problem with its jobs listed, as the model needs it.
pub(crate) fn admit_to_solve(problem: &Arc<Problem>) -> Result<Arc<Problem>, Unsuited> {
    admit(problem, MOST_TO_SOLVE, Reason::TooLargeToSolve)
}

pub(super) fn admit_to_write(problem: &Arc<Problem>) -> Result<Arc<Problem>, Unsuited> {
    admit(problem, MOST_TO_WRITE, Reason::TooLargeToWrite)
}

fn admit(problem: &Arc<Problem>, most: u64, too_large: fn(u64) -> Reason) -> Result<Arc<Problem>, Unsuited> {
    if problem.classes.iter().any(|class| class.cost.balance_rate > 0.0) {
        return Err(Unsuited(Reason::Balance));
    }
    let listed = problem.listed();
    let pairs = || (problem.estimated_jobs() as u64).pow(2) / problem.classes.len().max(1) as u64;
    let size = listed.as_deref().map_or_else(|| pairs().max(most + 1), size);
    listed.filter(|_| size <= most).ok_or_else(|| Unsuited(too_large(size)))
}

/// Counts every pair of stops, whether or not one can follow the other, and each window once for each link on it.
fn size(problem: &Problem) -> u64 {
    let arcs = problem.classes.iter().enumerate().map(|(index, class)| {
        let (stops, breaks) = (problem.list.by_class[index].len() as u64, class.breaks.list.len() as u64);
        let each = stops * (stops + 1) * if breaks > 0 { 2 + breaks } else { 1 } + stops.min(1) * breaks * breaks;
        class.shifts.len() as u64 * each
    });
    let links = &problem.links;
    let mut uses = vec![1; problem.task_count()];
    let listed = links.same_technician.iter().chain(&links.together).flatten().copied();
    let listed = listed.chain(problem.continuity.lists.iter().flat_map(|list| list.tasks.iter().map(|task| task.0)));
    listed.chain(links.lags.iter().flat_map(|lag| [lag.from, lag.to])).for_each(|task| uses[task] += 1);
    let windows = problem.list.jobs.iter().map(|job| {
        uses[job.task()] * (problem.classes[job.class()].shifts.len() * (job.starts.holes().len() + 1)) as u64
    });
    arcs.chain(windows).fold(0, u64::saturating_add)
}
