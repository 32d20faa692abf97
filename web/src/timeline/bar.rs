//! A task on a row.

use std::fmt;

use fieldday::{Duration, Fixing, Period, TaskIndex, Visit};

use crate::board::Board;
use crate::words::{duration, past_deadline, period_in};

/// How far a visit has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// It can still be moved.
    Planned,
    /// The technician has set off for it, and nothing more is known.
    Past,
    /// It was reported started, and no more.
    UnderWay,
    /// It was reported, and has ended.
    Done,
    /// It was given up.
    Failed,
}

/// A task on a row. It displays as all that it shows, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bar {
    /// Which.
    pub task: TaskIndex,
    /// Its id.
    pub id: String,
    /// Its name.
    pub label: String,
    /// When it is done: as reported, or else as planned.
    pub period: Period,
    /// The same in words.
    pub times: String,
    /// How long after it is due it ends.
    pub lateness: Duration,
    /// By how many days it misses its deadline.
    pub days_late: u32,
    /// How far it has come.
    pub stage: Stage,
    /// What the planner has fixed, while that still matters.
    pub pin: Fixing,
    /// What was agreed with the customer.
    pub appointment: Fixing,
}

impl Bar {
    pub(crate) fn new(board: &Board, index: TaskIndex, visit: &Visit) -> Self {
        let (task, period) = (&board.day[index], Period { from: visit.start, to: visit.end });
        let stage = match task.actual {
            Some(actual) if actual.failed => Stage::Failed,
            Some(actual) if actual.under_way => Stage::UnderWay,
            Some(_) => Stage::Done,
            None if board.is_past(index) => Stage::Past,
            None => Stage::Planned,
        };
        Self {
            task: index,
            id: task.id.clone(),
            label: task.label().to_owned(),
            period,
            times: period_in(&board.day, period),
            lateness: visit.lateness,
            days_late: visit.days_late,
            stage,
            pin: if stage == Stage::Planned { task.pin } else { Fixing::default() },
            appointment: task.appointment,
        }
    }
}

impl fmt::Display for Bar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {}", self.label, self.times)?;
        if self.lateness.0 > 0 {
            write!(out, ", {} late", duration(self.lateness))?;
        }
        if self.days_late > 0 {
            write!(out, ", {}", past_deadline(self.days_late))?;
        }
        for (fixing, how) in [(self.appointment, "appointed"), (self.pin, "pinned")] {
            match (fixing.start, fixing.technician) {
                (Some(_), Some(_)) => write!(out, ", time and technician {how}")?,
                (Some(_), None) => write!(out, ", time {how}")?,
                (None, Some(_)) => write!(out, ", technician {how}")?,
                (None, None) => {}
            }
        }
        out.write_str(match self.stage {
            Stage::Planned => "",
            Stage::Past => ", already set off for",
            Stage::UnderWay => ", under way",
            Stage::Done => ", done",
            Stage::Failed => ", failed",
        })
    }
}
