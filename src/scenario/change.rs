//! What differs between two plans, and so who must be told.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::StatedPlan;
use crate::model::{Day, Duration, Time};
use crate::problem::LEEWAY;

/// A file may state any time, but one that was told is within this many seconds, so that no sum of them overflows.
pub(super) const FARTHEST: i64 = 1 << 40;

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
}

impl Change {
    /// Whether the same technician does it, at another time.
    pub fn is_only_of_time(&self) -> bool {
        self.both().is_some_and(|(before, after)| before.technician == after.technician)
    }

    /// Whether its customer must be told: the visit is new, gone, or at another time.
    pub fn concerns_customer(&self) -> bool {
        self.is_only_of_time() || self.shift().is_none_or(|shift| shift > LEEWAY)
    }

    fn both(&self) -> Option<(&Placement, &Placement)> {
        self.before.as_ref().zip(self.after.as_ref())
    }

    fn shift(&self) -> Option<Duration> {
        self.both().map(|(before, after)| before.start.max(after.start) - before.start.min(after.start))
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
            (Some(old), Some(new)) if self.is_only_of_time() => {
                write!(out, "{task} moves from {} to {}, with {}.", at(old), at(new), new.label)
            }
            (Some(old), Some(new)) => {
                write!(out, "{task} passes from {} at {} to {} at {}.", old.label, at(old), new.label, at(new))
            }
            (None, None) => write!(out, "{task} stays left out."),
        }
    }
}

/// A time as people say it, without its seconds.
pub(super) fn minute(time: Time) -> Time {
    Time(time.0 - time.0.rem_euclid(60))
}

/// A plan as people were told it. It keeps the names, since an edit may remove their owners from the day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Handout {
    /// How many times a plan of this day has been handed out.
    pub(super) issue: u32,
    pub(super) visits: Vec<ToldVisit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct ToldVisit {
    pub(super) task: String,
    label: String,
    pub(super) placement: Placement,
}

impl Handout {
    pub(super) fn of(day: &Day, plan: &StatedPlan, issue: u32) -> Self {
        let tasks: HashMap<&str, &str> = day.tasks.iter().map(|task| (&*task.id, task.label())).collect();
        let crew: HashMap<&str, &str> = day.technicians.iter().map(|who| (&*who.id, who.label())).collect();
        let label = |labels: &HashMap<&str, &str>, id: &str| labels.get(id).copied().unwrap_or(id).to_owned();
        let visits =
            plan.routes.iter().flat_map(|route| route.visits.iter().map(move |visit| (&route.technician, visit)));
        let visits = visits.map(|(technician, visit)| ToldVisit {
            task: visit.task.clone(),
            label: label(&tasks, &visit.task),
            placement: Placement {
                technician: technician.clone(),
                label: label(&crew, technician),
                start: Time(visit.start.0.clamp(-FARTHEST, FARTHEST)),
            },
        });
        Self { issue, visits: visits.collect() }
    }

    /// Every visit that has another technician or minute in `later`, in time order.
    fn changes_to(&self, later: &Handout) -> Vec<Change> {
        let mut earlier: HashMap<&str, &ToldVisit> = self.visits.iter().map(|visit| (&*visit.task, visit)).collect();
        let change = |named: &ToldVisit, before: Option<&ToldVisit>, after: Option<&ToldVisit>| {
            let [before, after] = [before, after].map(|visit| visit.map(|visit| visit.placement.clone()));
            Change { task: named.task.clone(), label: named.label.clone(), before, after }
        };
        let is_same = |old: &Placement, new: &Placement| {
            old.technician == new.technician && minute(old.start) == minute(new.start)
        };
        let mut changes = Vec::new();
        for new in &later.visits {
            let old = earlier.remove(&*new.task);
            if !old.is_some_and(|old| is_same(&old.placement, &new.placement)) {
                changes.push(change(new, old, Some(new)));
            }
        }
        changes.extend(earlier.into_values().map(|old| change(old, Some(old), None)));
        changes.sort_by_cached_key(|change| {
            (change.after.iter().chain(&change.before).map(|placement| placement.start).min(), change.task.clone())
        });
        changes
    }
}

impl Scenario {
    /// How many times a plan of this day has been handed out.
    pub fn issue(&self) -> u32 {
        self.handout.as_ref().map_or(0, |handout| handout.issue)
    }

    /// What people have not been told since the plan was last handed out: visits that are new, gone, with someone
    /// else, or moved by more than 30 minutes or to an agreed start. What they have themselves begun is not listed.
    pub fn to_tell(&self) -> Vec<Change> {
        let Some(handout) = &self.handout else { return Vec::new() };
        let ids = |keep: fn(&crate::model::Task) -> bool| -> HashSet<&str> {
            self.day.tasks.iter().filter(|task| keep(task)).map(|task| &*task.id).collect()
        };
        let (begun, agreed) = (ids(|task| task.actual.is_some()), ids(|task| task.appointment.start.is_some()));
        let mut changes = handout.changes_to(&self.as_handout(0));
        changes
            .retain(|change| !begun.contains(&*change.task) && (change.is_noticed() || agreed.contains(&*change.task)));
        changes
    }

    /// Every visit that has another technician or minute in `later`.
    pub(super) fn changes_to(&self, later: &Scenario) -> Vec<Change> {
        self.as_handout(0).changes_to(&later.as_handout(0))
    }

    pub(super) fn handed_out(&self) -> Self {
        Self { handout: Some(Arc::new(self.as_handout(self.issue().saturating_add(1)))), ..self.clone() }
    }

    fn as_handout(&self, issue: u32) -> Handout {
        Handout::of(&self.day, &self.stated(), issue)
    }
}
