//! The rows of the master. Each says that a sum over routes is at most a limit, and holds for every plan.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::route::Route;
use super::scope::{Presence, Scope};
use crate::pricing::Stop;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Row {
    /// A class drives no more routes than it has members.
    Class(usize),
    /// A task is done at most once.
    Task(usize),
    /// A task is done no more than the one that it needs.
    Needs { task: usize, needed: usize },
    /// Of a same-technician pair, `inside` is not done by one of `classes` while `outside` is done by another.
    Same { inside: usize, outside: usize, classes: Arc<[usize]> },
    /// A subset-row cut: at most one route does two of the three. Visits count only while a route stays in `memory`.
    Triple { tasks: [Stop; 3], memory: Arc<[Stop]> },
}

impl Row {
    pub(super) fn limit(&self, scope: &Scope) -> f64 {
        match *self {
            Self::Class(class) => scope.counts[class] as f64,
            Self::Needs { .. } => 0.0,
            Self::Task(_) | Self::Same { .. } | Self::Triple { .. } => 1.0,
        }
    }

    /// Whether the row holds and has a use in this scope.
    pub(super) fn applies(&self, scope: &Scope) -> bool {
        match *self {
            Self::Class(class) => scope.counts[class] > 0,
            Self::Needs { task, needed } => scope.is_open(task) && scope.tasks[needed].presence == Presence::Free,
            Self::Task(_) | Self::Same { .. } | Self::Triple { .. } => self.tasks().all(|task| scope.is_open(task)),
        }
    }

    /// A route that visits none of these is not in the row, unless it is a class's.
    pub(super) fn tasks(&self) -> impl Iterator<Item = usize> {
        let tasks = match *self {
            Self::Class(_) => [None; 3],
            Self::Task(task) => [Some(task), None, None],
            Self::Needs { task: a, needed: b } | Self::Same { inside: a, outside: b, .. } => [Some(a), Some(b), None],
            Self::Triple { tasks, .. } => tasks.map(|task| Some(task as usize)),
        };
        tasks.into_iter().flatten()
    }

    /// What each visit of `class` to one of the row's tasks adds to it. A triple counts visits in pairs instead.
    pub(super) fn per_visit(&self, class: usize, visited: usize) -> f64 {
        match self {
            Self::Class(_) | Self::Triple { .. } => 0.0,
            Self::Task(_) => 1.0,
            Self::Needs { task, .. } if visited == *task => 1.0,
            Self::Needs { .. } => -1.0,
            Self::Same { inside, classes, .. } => f64::from(classes.contains(&class) == (visited == *inside)),
        }
    }

    pub(super) fn coefficient(&self, route: &Route) -> f64 {
        match self {
            Self::Class(class) => f64::from(route.class == *class),
            Self::Triple { tasks, memory } => {
                let (mut armed, mut pairs) = (false, 0);
                for stop in route.stops.iter() {
                    if tasks.contains(stop) {
                        (pairs, armed) = (pairs + u32::from(armed), !armed);
                    } else {
                        armed = armed && memory.binary_search(stop).is_ok();
                    }
                }
                pairs.into()
            }
            _ => self.tasks().map(|task| route.visits(task) as f64 * self.per_visit(route.class, task)).sum(),
        }
    }
}
