//! The rest of a scenario's day, compiled when first needed.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use serde_json::value::RawValue;

use super::Scenario;
use crate::format::write_day;
use crate::model::{Day, Schedule, TaskIndex};
use crate::past::{Cut, Split};
use crate::problem::Problem;
use crate::routes::{ReferencePlan, Stability};

pub(super) struct Compiled {
    pub(super) split: Split,
    /// Of `split.rest`.
    pub(super) problem: Arc<Problem>,
}

fn is_of(problem: &Problem, split: &Split) -> bool {
    std::ptr::eq(problem.day(), &*split.rest) || *problem.day() == *split.rest
}

/// Remembers the last problem, whose tables of travel an edit seldom changes. All versions of a day share one, so a
/// long history holds one problem and not hundreds.
#[derive(Clone, Debug, Default)]
pub(super) struct Compiler {
    problem: Arc<Mutex<Option<Arc<Problem>>>>,
    /// The solvers of one run share it.
    stability: Arc<Mutex<Option<Arc<Stability>>>>,
    /// The days last written, newest last: while it is solved, a day is saved again and again.
    written: Arc<Mutex<Vec<WrittenDay>>>,
}

type WrittenDay = (Weak<Day>, Box<RawValue>);

const MOST_WRITTEN_DAYS: usize = 3;

impl Compiler {
    pub(super) fn compile(&self, day: &Arc<Day>, from: &Schedule, cut: Cut) -> Compiled {
        let split = Split::new(day, from, cut);
        Compiled { problem: self.problem(&split), split }
    }

    /// A problem in which at least the tasks that `may_move` can go to any shift, and whether all can. Where the last
    /// problem is not of this very day, that takes a small part of the time, and the last one is kept.
    pub(super) fn problem_for_moves(&self, split: &Split, may_move: &[bool]) -> (Arc<Problem>, bool) {
        let last = self.problem.lock().unwrap_or_else(PoisonError::into_inner).clone();
        match last {
            Some(last) if is_of(&last, split) => (last, true),
            last => match last.and_then(|last| last.for_moves(split.rest.clone(), &split.remaining, may_move)) {
                Some(problem) => (Arc::new(problem), false),
                None => (self.problem(split), true),
            },
        }
    }

    pub(super) fn problem(&self, split: &Split) -> Arc<Problem> {
        let mut last = self.problem.lock().unwrap_or_else(PoisonError::into_inner);
        let problem = match last.take() {
            Some(last) if is_of(&last, split) => last,
            Some(last) => Arc::new(last.for_edited(split.rest.clone())),
            None => Arc::new(Problem::new(split.rest.clone())),
        };
        *last = Some(problem.clone());
        problem
    }

    pub(super) fn write(&self, day: &Arc<Day>) -> Box<RawValue> {
        let mut written = self.written.lock().unwrap_or_else(PoisonError::into_inner);
        let text = match written.iter().position(|(known, _)| known.as_ptr() == Arc::as_ptr(day)) {
            Some(position) => written.remove(position).1,
            None => RawValue::from_string(write_day(day)).expect("a written day is JSON"),
        };
        if written.len() == MOST_WRITTEN_DAYS {
            written.remove(0);
        }
        written.push((Arc::downgrade(day), text.clone()));
        text
    }

    pub(super) fn stability(&self, problem: &Arc<Problem>, reference: ReferencePlan) -> Option<Arc<Stability>> {
        let mut last = self.stability.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last.take().filter(|last| Arc::ptr_eq(&last.plain, problem) && last.reference == reference);
        *last = known.or_else(|| Stability::new(problem, reference).map(Arc::new));
        last.clone()
    }
}

impl Scenario {
    /// Does now the slow part of the first edit, drag or booking: a second or so on a large day.
    pub fn prepare(&self) {
        self.compiled();
    }

    /// The tasks whose visits are fact, and can no longer be moved.
    pub fn past(&self) -> Vec<TaskIndex> {
        let split = self.split();
        self.task_indices().filter(|&task| split.is_past(task)).collect()
    }

    pub(super) fn cut(&self) -> Cut {
        Cut::at(self.now())
    }

    pub(super) fn compiled(&self) -> Compiled {
        self.compiler.compile(&self.day, &self.schedule, self.cut())
    }

    pub(super) fn split(&self) -> Split {
        Split::new(&self.day, &self.schedule, self.cut())
    }
}
