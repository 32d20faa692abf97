//! What differs between two plans.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::model::{Duration, Task, Time};
use crate::routes::LEEWAY;

/// Who does a task, and when.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Placement {
    /// The technician's id.
    pub technician: String,
    /// Their name, or else their id.
    pub label: String,
    /// When the task starts.
    pub start: Time,
}

/// A task whose visit differs between two plans. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The task's id. The later day may no longer have it.
    pub task: String,
    /// Its name, or else its id.
    pub label: String,
    /// Its visit in the earlier plan.
    pub before: Option<Placement>,
    /// Its visit in the later plan.
    pub after: Option<Placement>,
    /// Where it is now, if people have heard of another place.
    pub place: Option<String>,
}

impl Change {
    /// Whether the same technician does it, at another time.
    pub fn is_only_of_time(&self) -> bool {
        self.both().is_some_and(|(before, after)| before.technician == after.technician)
    }

    /// Whether its customer must be told: the visit is new, gone, or at another time or place.
    pub fn concerns_customer(&self) -> bool {
        self.is_only_of_time() || self.place.is_some() || self.shift().is_none_or(|shift| shift > LEEWAY)
    }

    fn both(&self) -> Option<(&Placement, &Placement)> {
        self.before.as_ref().zip(self.after.as_ref())
    }

    fn shift(&self) -> Option<Duration> {
        self.both().map(|(before, after)| before.start.max(after.start) - before.start.min(after.start))
    }

    pub(super) fn soonest(&self) -> Option<Time> {
        self.after.iter().chain(&self.before).map(|placement| placement.start).min()
    }

    pub(super) fn in_order(mut changes: Vec<Self>) -> Vec<Self> {
        changes.sort_by(|a, b| (a.soonest(), &a.task).cmp(&(b.soonest(), &b.task)));
        changes
    }

    /// Whether it is more than a slide of a few minutes.
    pub(super) fn is_noticed(&self) -> bool {
        !self.is_only_of_time() || self.shift() > Some(LEEWAY)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (task, at) = (&self.label, |placement: &Placement| minute(placement.start));
        match (&self.before, &self.after) {
            (None, Some(new)) => write!(out, "{task} goes to {}, at {}.", new.label, at(new)),
            (Some(old), None) => write!(out, "{task} is no longer done by {} at {}.", old.label, at(old)),
            (Some(old), Some(new)) if self.is_only_of_time() && at(old) == at(new) => {
                write!(out, "{task} stays at {}, with {}.", at(new), new.label)
            }
            (Some(old), Some(new)) if self.is_only_of_time() => {
                write!(out, "{task} moves from {} to {}, with {}.", at(old), at(new), new.label)
            }
            (Some(old), Some(new)) => {
                write!(out, "{task} passes from {} at {} to {} at {}.", old.label, at(old), new.label, at(new))
            }
            (None, None) => write!(out, "{task} stays left out."),
        }?;
        self.place.iter().try_for_each(|place| write!(out, " Its place is now {place}."))
    }
}

/// A time as people say it, without its seconds.
pub(super) fn minute(time: Time) -> Time {
    Time(time.0 - time.0.rem_euclid(60))
}

impl Scenario {
    /// Every visit that has another technician or minute in `later`, in time order.
    pub(super) fn changes_to(&self, later: &Scenario) -> Vec<Change> {
        let mut earlier: HashMap<&str, _> = self.placements().map(|visit| (&*visit.0.id, visit)).collect();
        let change = |task: &Task, before, after| Change {
            task: task.id.clone(),
            label: task.label().to_owned(),
            before,
            after,
            place: None,
        };
        let mut changes = Vec::new();
        for (task, new) in later.placements() {
            let old = earlier.remove(&*task.id).map(|(_, old)| old);
            if !old
                .as_ref()
                .is_some_and(|old| old.technician == new.technician && minute(old.start) == minute(new.start))
            {
                changes.push(change(task, old, Some(new)));
            }
        }
        changes.extend(earlier.into_values().map(|(task, old)| change(task, Some(old), None)));
        Change::in_order(changes)
    }

    fn placements(&self) -> impl Iterator<Item = (&Task, Placement)> {
        self.schedule.routes.iter().flat_map(|route| {
            let who = &self.day[route.technician];
            route.visits.iter().map(|visit| {
                let (technician, label) = (who.id.clone(), who.label().to_owned());
                (&self.day[visit.task], Placement { technician, label, start: visit.start })
            })
        })
    }
}
