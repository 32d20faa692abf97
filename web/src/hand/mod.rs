//! A task in the planner's hand: where it may go, where it is aimed, and what a drop there would do.

mod forecast;
mod steps;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use fieldday::{
    Duration, Edit, Lifted, Mark, Period, Proposal, Refusal, Span, Target, TaskIndex, TechnicianIndex, Time,
};

pub use self::forecast::{Forecast, price};
pub use self::steps::{Step, round, step};
use crate::board::Board;

/// What a task is held by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grip {
    /// All of it, to move it.
    Whole,
    /// Its end, to change its duration.
    Edge,
}

impl Grip {
    /// This grip if the task allows it. A task under way has only its edge, and one that is over has none.
    pub fn on(self, board: &Board, task: TaskIndex) -> Option<Self> {
        if board.is_past(task) { is_under_way(board, task).then_some(Self::Edge) } else { Some(self) }
    }
}

/// What a drop would ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Aim {
    /// Nothing.
    #[default]
    Nowhere,
    /// This technician, at this start.
    Start(TechnicianIndex, Time),
    /// This technician, in their best slot.
    BestSlot(TechnicianIndex),
    /// Another duration.
    Length(Duration),
    /// Not today.
    LeftOut,
}

impl Aim {
    /// The row that it names.
    pub fn technician(self) -> Option<TechnicianIndex> {
        self.target().map(|target| target.technician)
    }

    fn target(self) -> Option<Target> {
        match self {
            Self::Start(technician, start) => Some(Target::new(technician, Some(start))),
            Self::BestSlot(technician) => Some(Target::new(technician, None)),
            _ => None,
        }
    }
}

/// It keeps the plan that the task was taken from, whatever a solver finds meanwhile.
pub struct Hand {
    board: Arc<Board>,
    task: TaskIndex,
    /// `None` for a task that is held by its edge.
    lifted: Option<Lifted>,
    /// By technician, and then by time.
    spans: Vec<Span>,
}

impl Hand {
    /// Takes a task, planned or left out.
    ///
    /// # Errors
    ///
    /// The task cannot be moved.
    pub fn take(board: Arc<Board>, task: TaskIndex, grip: Grip) -> Result<Self, Refusal> {
        let lifted = (grip == Grip::Whole).then(|| board.scenario.lift(task)).transpose()?;
        let mut spans = lifted.as_ref().map(Lifted::spans).unwrap_or_default();
        spans.sort_by_key(|span| (span.first.technician, span.starts.from));
        Ok(Self { board, task, lifted, spans })
    }

    /// The task's name.
    pub fn label(&self) -> &str {
        self.board.day[self.task].label()
    }

    /// What it is held by.
    pub fn grip(&self) -> Grip {
        if self.lifted.is_some() { Grip::Whole } else { Grip::Edge }
    }

    /// The task, and those that move with it.
    pub fn tasks(&self) -> Vec<TaskIndex> {
        [self.task].into_iter().chain(self.lifted.iter().flat_map(Lifted::partners)).collect()
    }

    /// Where the task is in the plan.
    pub fn home(&self) -> Option<(TechnicianIndex, Period)> {
        let (technician, visit) = self.board.visit(self.task)?;
        Some((technician, Period { from: visit.start, to: visit.end }))
    }

    /// When it may start on a row.
    pub fn starts(&self, technician: TechnicianIndex) -> impl Iterator<Item = Period> {
        self.spans.iter().filter(move |span| span.first.technician == technician).map(|span| span.starts)
    }

    /// Whether it may start anywhere on a row.
    pub fn has_room(&self, technician: TechnicianIndex) -> bool {
        self.starts(technician).next().is_some()
    }

    /// The stretches of a row that it may cover, none overlapping another.
    pub fn room(&self, technician: TechnicianIndex) -> Vec<Period> {
        let mut room: Vec<Period> = Vec::new();
        for starts in self.starts(technician) {
            let to = self.covering(self.task, technician, starts.to).to;
            match room.last_mut() {
                Some(last) if starts.from <= last.to => last.to = last.to.max(to),
                _ => room.push(Period { from: starts.from, to }),
            }
        }
        room
    }

    /// What a drop gives. `None`: it asks for no change.
    pub fn release(&self, aim: Aim) -> Option<Result<Proposal, Refusal>> {
        match aim {
            _ if self.changes_nothing(aim) => None,
            Aim::Length(length) if self.is_under_way() => {
                let overrun = Edit::Mark(self.board.day[self.task].id.clone(), Mark::Overrun(length - self.length()));
                Some(self.board.scenario.propose(&overrun).map_err(Refusal::from))
            }
            Aim::Length(length) => Some(self.board.scenario.resize(self.task, length)),
            Aim::LeftOut => Some(self.board.scenario.leave_out(self.task)),
            _ => Some(self.lifted.as_ref()?.put(aim.target()?)),
        }
    }

    fn changes_nothing(&self, aim: Aim) -> bool {
        match aim {
            Aim::Nowhere => true,
            Aim::Start(technician, start) => self.home().is_some_and(|(row, at)| (row, at.from) == (technician, start)),
            Aim::BestSlot(_) => false,
            Aim::Length(length) => length == self.length(),
            Aim::LeftOut => self.board.day[self.task].skip && self.home().is_none(),
        }
    }

    fn is_under_way(&self) -> bool {
        is_under_way(&self.board, self.task)
    }

    /// The duration that an [`Aim::Length`] replaces: the task's own, or the real one once work has begun.
    fn length(&self) -> Duration {
        match self.home() {
            Some((_, period)) if self.is_under_way() => period.to - period.from,
            _ => self.board.day[self.task].duration,
        }
    }

    fn covering(&self, task: TaskIndex, technician: TechnicianIndex, start: Time) -> Period {
        let day = &self.board.day;
        Period { from: start, to: start + day[technician].paced(day[task].duration) }
    }
}

fn is_under_way(board: &Board, task: TaskIndex) -> bool {
    let spans_now = board.visit(task).zip(board.scenario.now());
    board.is_past(task) && spans_now.is_some_and(|((_, visit), now)| (visit.start..visit.end).contains(&now))
}
