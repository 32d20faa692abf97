//! The rows of the master. Each says that a sum over routes is at most a limit, and holds for every plan.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::exact::subproblem::{Presence, Route, Subproblem};
use crate::problem::TaskId;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Row {
    /// A class drives no more routes than it has shifts.
    Class(usize),
    /// A task is done at most once.
    Task(usize),
    /// A task is done only if the one that it needs is done too.
    Needs { task: usize, needed: usize },
    /// Of a same-technician pair, `inside` is not done by one of `classes` while `outside` is done by another.
    Same { inside: usize, outside: usize, classes: Arc<[usize]> },
    /// The duty set aside for the routes of a pool is within it, or else the excess is paid for.
    Duty(usize),
    /// Of these tasks of a continuity list, each one done beyond the first `free` costs a face.
    Faces { list: usize, tasks: Arc<[TaskId]>, free: u32 },
    /// A subset-row cut: at most one route does two of the three. Visits count only while a route stays in `memory`.
    Subset { tasks: [TaskId; 3], memory: Arc<[TaskId]> },
}

impl Row {
    /// The seconds in a unit of a duty row. It keeps coefficients near 1, and as a power of two it keeps them exact.
    pub(crate) const DUTY_UNIT: f64 = 8192.0;

    pub(super) fn limit(&self, subproblem: &Subproblem) -> f64 {
        match *self {
            Self::Class(class) => subproblem.counts[class] as f64,
            Self::Duty(pool) => f64::from(subproblem.duty_left[pool].unwrap_or(0)) / Self::DUTY_UNIT,
            Self::Needs { .. } => 0.0,
            Self::Faces { free, .. } => free.into(),
            Self::Task(_) | Self::Same { .. } | Self::Subset { .. } => 1.0,
        }
    }

    /// Whether the row holds and has a use in this subproblem.
    pub(super) fn applies(&self, subproblem: &Subproblem) -> bool {
        match *self {
            Self::Class(class) => subproblem.counts[class] > 0,
            Self::Duty(pool) => subproblem.duty_left[pool].is_some(),
            Self::Needs { task, needed } => {
                subproblem.is_open(task) && subproblem.tasks[needed].presence == Presence::Free
            }
            // The faces that branching has settled are charged to the subproblem, and must not be charged twice.
            Self::Faces { list, .. } => subproblem.faces_of(list).next().is_none(),
            Self::Task(_) | Self::Same { .. } | Self::Subset { .. } => {
                self.tasks().all(|task| subproblem.is_open(task))
            }
        }
    }

    /// A route that visits none of these is not in the row, unless it is the row of a class or of a pool.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = usize> {
        let tasks = match *self {
            Self::Class(_) | Self::Duty(_) | Self::Faces { .. } => [None; 3],
            Self::Task(task) => [Some(task), None, None],
            Self::Needs { task: a, needed: b } | Self::Same { inside: a, outside: b, .. } => [Some(a), Some(b), None],
            Self::Subset { tasks, .. } => tasks.map(|task| Some(task as usize)),
        };
        let listed = if let Self::Faces { tasks, .. } = self { &tasks[..] } else { &[] };
        tasks.into_iter().flatten().chain(listed.iter().map(|&task| task as usize))
    }

    /// What each visit of `class` to one of the row's tasks adds to it. A subset-row cut counts pairs instead.
    pub(crate) fn per_visit(&self, class: usize, visited: usize) -> f64 {
        match self {
            Self::Class(_) | Self::Duty(_) | Self::Subset { .. } => 0.0,
            Self::Task(_) | Self::Faces { .. } => 1.0,
            Self::Needs { task, .. } if visited == *task => 1.0,
            Self::Needs { .. } => -1.0,
            Self::Same { inside, classes, .. } => f64::from(classes.contains(&class) == (visited == *inside)),
        }
    }

    /// It is not for a duty row, in which a route has the duty that is set aside for it.
    pub(crate) fn coefficient(&self, route: &Route) -> f64 {
        match self {
            Self::Class(class) => f64::from(route.class == *class),
            Self::Subset { tasks, memory } => {
                let (mut is_odd, mut pairs) = (false, 0);
                for task in route.tasks.iter() {
                    if tasks.contains(task) {
                        (pairs, is_odd) = (pairs + u32::from(is_odd), !is_odd);
                    } else {
                        is_odd = is_odd && memory.binary_search(task).is_ok();
                    }
                }
                pairs.into()
            }
            _ => self.tasks().map(|task| route.visits(task) as f64 * self.per_visit(route.class, task)).sum(),
        }
    }
}
