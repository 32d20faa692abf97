//! What a chain of precedences means for a route that does two of its tasks, one right after the other.

use crate::problem::time::{FOREVER, Secs};

/// Only the nearest tasks of a chain are looked at. Leaving the others out is a relaxation.
const MOST_PREDECESSORS: usize = 8;

/// An earlier task of a chain, which no plan does after the later one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Predecessor {
    pub(crate) task: usize,
    /// The least time from its end to the start of the later task: the gaps, and the steps in between.
    pub(crate) gap: Secs,
}

/// The predecessors of a task, given those that precedences name for each task, and the least time that each takes.
pub(super) fn predecessors<Named: Iterator<Item = Predecessor>>(
    task: usize,
    named_for: impl Fn(usize) -> Named,
    shortest: impl Fn(usize) -> Secs,
) -> Vec<Predecessor> {
    let (mut found, mut next) = (vec![Predecessor { task, gap: -shortest(task) }], 0);
    while let Some(&later) = found.get(next) {
        for first in named_for(later.task).take(MOST_PREDECESSORS + 1 - found.len()) {
            if found.iter().all(|known| known.task != first.task) {
                let gap = (first.gap + shortest(later.task) + later.gap).clamp(-FOREVER, FOREVER);
                found.push(Predecessor { gap, ..first });
            }
        }
        next += 1;
    }
    // Negative gaps can let the earlier task come last.
    found.retain(|it| it.task != task && shortest(it.task) + it.gap + shortest(task) > 0);
    found
}

/// The least time from the end of one task to the start of the next on its route, given the gap from a predecessor.
#[inline]
pub(crate) fn wait_between(from: usize, to: usize, gap: impl Fn(usize, usize) -> Option<Secs>) -> Secs {
    if gap(to, from).is_some() { FOREVER } else { gap(from, to).unwrap_or(0) }
}
