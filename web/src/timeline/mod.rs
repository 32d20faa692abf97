//! What the Gantt chart draws: each technician's row, and the links between tasks.

mod absence;
mod bar;
mod fill;
mod pay;
mod row;
#[cfg(test)]
mod tests;

use fieldday::{Day, TaskIndex, TechnicianIndex, Time};

pub use self::absence::Absence;
pub use self::bar::{Bar, Stage};
pub use self::fill::Fill;
pub use self::pay::Pay;
pub use self::row::{Head, Row};
use crate::board::{Selection, Shown};

/// A line between two tasks that are done, of which one waits for the other or both start together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The task, row and time at each end.
    pub ends: [(TaskIndex, TechnicianIndex, Time); 2],
    /// Whether they start together.
    pub is_together: bool,
}

/// Every link that has both ends on screen.
pub fn links(shown: Shown) -> Vec<Link> {
    let board = shown.board;
    let link = |first, then, is_together| {
        let ((first_row, earlier), (then_row, later)) = (shown.visit(first)?, shown.visit(then)?);
        let from = if is_together { earlier.start } else { earlier.end };
        Some(Link { ends: [(first, first_row, from), (then, then_row, later.start)], is_together })
    };
    let waits = board.day.precedences().iter().filter_map(|rule| link(rule.first, rule.then, false));
    let pairs = board.day.together().iter().flat_map(|group| group.windows(2));
    waits.chain(pairs.filter_map(|pair| link(pair[0], pair[1], true))).collect()
}

/// The tasks that any rule ties to this one.
pub fn linked(day: &Day, task: TaskIndex) -> Vec<TaskIndex> {
    let pairs = day.precedences().iter().map(|rule| [rule.first, rule.then]).filter(|pair| pair.contains(&task));
    let groups = day.together().iter().chain(day.same_technician()).filter(|group| group.contains(&task));
    pairs.flatten().chain(groups.flatten().copied()).filter(|&other| other != task).collect()
}

/// Where an arrow key leads from a selection: `across` places along its row, whose head comes first, or `down` rows.
pub fn neighbour(shown: Shown, from: Option<Selection>, across: isize, down: isize) -> Option<Selection> {
    let Some(technician) = from.and_then(|from| shown.technician_of(from)) else {
        return shown.board.technicians().next().map(Selection::Technician);
    };
    let row = shown.board.technicians().nth(technician.0.checked_add_signed(down)?)?;
    let tasks = || shown.visits_of(row).map(|(task, _)| task);
    let task = match from? {
        Selection::Technician(_) => tasks().next().filter(|_| across > 0),
        Selection::Task(task) if down != 0 => {
            let start = shown.visit(task)?.1.start;
            shown.visits_of(row).min_by_key(|(_, visit)| (visit.start - start).0.abs()).map(|(task, _)| task)
        }
        Selection::Task(task) => match tasks().position(|other| other == task)?.checked_add_signed(across) {
            Some(order) => Some(tasks().nth(order)?),
            None => None,
        },
    };
    Some(task.map_or(Selection::Technician(row), Selection::Task))
}
