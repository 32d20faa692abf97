//! A task in the planner's hand: where it may go, where it is aimed, and what a drop there would do.

mod forecast;
mod steps;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::sync::Arc;

use fieldday::{
    Duration, Edit, Lifted, Mark, Period, Proposal, Refusal, Slot, Span, Target, TaskIndex, TechnicianIndex, Time,
};

pub use self::forecast::{Forecast, price};
pub use self::steps::{Step, round, step};
use crate::board::{Board, Workday};
use crate::days::Load;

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
    /// This technician on this day, at this start.
    Start(Workday, Time),
    /// The same, in their best slot.
    BestSlot(Workday),
    /// This technician, in their best slot of all days.
    AnyDay(TechnicianIndex),
    /// The best slot that anyone has on this day.
    Day(u32),
    /// Another duration.
    Length(Duration),
    /// Not today.
    LeftOut,
}

impl Aim {
    /// The row or cell that it names.
    pub fn workday(self) -> Option<Workday> {
        match self {
            Self::Start(workday, _) | Self::BestSlot(workday) => Some(workday),
            _ => None,
        }
    }

    /// The day that it names.
    pub fn day(self) -> Option<u32> {
        if let Self::Day(day) = self { Some(day) } else { self.workday().map(|workday| workday.day) }
    }
}

/// It keeps the plan that the task was taken from, whatever a solver finds meanwhile.
pub struct Hand {
    board: Arc<Board>,
    task: TaskIndex,
    /// `None` for a task that is held by its edge.
    lifted: Option<Lifted>,
    /// By day, once it has been looked at, since those of a whole week take too long to find.
    spans: Vec<OnceCell<Vec<Span>>>,
    /// The best slot of each shift that has any, best first.
    best_slots: OnceCell<Vec<Slot>>,
}

impl Hand {
    /// Takes a task, planned or left out.
    ///
    /// # Errors
    ///
    /// The task cannot be moved.
    pub fn take(board: Arc<Board>, task: TaskIndex, grip: Grip) -> Result<Self, Refusal> {
        let lifted = (grip == Grip::Whole).then(|| board.scenario.lift(task)).transpose()?;
        let spans = vec![OnceCell::new(); board.day.day_count() as usize];
        Ok(Self { board, task, lifted, spans, best_slots: OnceCell::new() })
    }

    /// The task.
    pub fn task(&self) -> TaskIndex {
        self.task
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
    pub fn home(&self) -> Option<(Workday, Period)> {
        let ((technician, visit), day) = (self.board.visit(self.task)?, self.board.day_of(self.task)?);
        Some((Workday { technician, day }, Period { from: visit.start, to: visit.end }))
    }

    /// When it may start on a row.
    pub fn starts(&self, row: Workday) -> impl Iterator<Item = Period> {
        self.spans(row.day).iter().filter(move |span| span.first.technician == row.technician).map(|span| span.starts)
    }

    /// Whether it may start anywhere on a row.
    pub fn has_room(&self, row: Workday) -> bool {
        self.starts(row).next().is_some()
    }

    /// Each technician's day that has a slot for it, best first. One with two shifts may come twice.
    pub fn free_days(&self) -> impl Iterator<Item = Workday> {
        let slots = self.best_slots.get_or_init(|| self.lifted.as_ref().map(Lifted::best_slots).unwrap_or_default());
        slots.iter().map(workday)
    }

    /// The stretches of a row that it may cover, none overlapping another.
    pub fn room(&self, row: Workday) -> Vec<Period> {
        let mut room: Vec<Period> = Vec::new();
        for starts in self.starts(row) {
            let to = self.covering(self.task, row.technician, starts.to).to;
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
            _ => Some(self.lifted.as_ref()?.put(self.target(aim)?)),
        }
    }

    fn is_closed(&self, day: u32) -> bool {
        Load::of(&self.board, self.board.on(Some(day)).shifts()).hours.0 == 0
    }

    fn target(&self, aim: Aim) -> Option<Target> {
        match aim {
            Aim::Start(Workday { technician, day }, start) => {
                // The time alone could name a night shift of the day before, which is not on this row.
                let nearest = self.board.day.shift_at(technician, start);
                let on_row = self.board.on(Some(day)).shifts_of(technician).min_by_key(|&shift| shift != nearest);
                Some(match on_row.filter(|&shift| shift != nearest) {
                    Some(shift) => Target::in_shift(shift, Some(start)),
                    None => Target::new(technician, Some(start)),
                })
            }
            Aim::BestSlot(Workday { technician, day }) => Some(Target::on_day(technician, day)),
            Aim::AnyDay(technician) => Some(Target::new(technician, None)),
            Aim::Day(day) => self.lifted.as_ref()?.target_on(day),
            _ => None,
        }
    }

    fn preview(&self, aim: Aim) -> Option<Slot> {
        self.lifted.as_ref()?.preview(self.target(aim)?)
    }

    /// By technician, and then by time.
    fn spans(&self, day: u32) -> &[Span] {
        let Some((spans, lifted)) = self.spans.get(day as usize).zip(self.lifted.as_ref()) else { return &[] };
        spans.get_or_init(|| {
            let mut spans = lifted.spans_on(day);
            spans.sort_by_key(|span| (span.first.technician, span.starts.from));
            spans
        })
    }

    fn changes_nothing(&self, aim: Aim) -> bool {
        match aim {
            Aim::Nowhere => true,
            Aim::Start(row, start) => self.home().is_some_and(|(home, at)| (home, at.from) == (row, start)),
            Aim::BestSlot(_) | Aim::AnyDay(_) => false,
            Aim::Day(day) => self.is_closed(day),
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

fn workday(slot: &Slot) -> Workday {
    Workday { technician: slot.technician, day: slot.day }
}

fn is_under_way(board: &Board, task: TaskIndex) -> bool {
    let spans_now = board.visit(task).zip(board.scenario.now());
    board.is_past(task) && spans_now.is_some_and(|((_, visit), now)| (visit.start..visit.end).contains(&now))
}
