//! What differs between two plans.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::model::{Day, Duration, Period, ShiftIndex, Task, Time};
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
    /// The day of its shift, in a file of several days.
    #[serde(skip)]
    pub day: Option<u32>,
    /// What people call the day on which it starts, in such a file.
    #[serde(skip)]
    day_name: Option<String>,
}

impl Placement {
    /// It has no day until its change is [dated](Change::dated).
    pub(super) fn new(technician: String, label: String, start: Time) -> Self {
        Self { technician, label, start, day: None, day_name: None }
    }

    /// Its start for a sentence: `08:30`, or where there are several days `08:30 on Thu 4 Mar`.
    pub fn time_name(&self) -> String {
        match &self.day_name {
            Some(day) => format!("{} on {day}", minute(self.start).of_day()),
            None => minute(self.start).to_string(),
        }
    }

    fn dated(self, day: &Day, shift: Option<ShiftIndex>) -> Self {
        Self {
            day: Some(shift.map_or(self.start.day(), |shift| day.day_of(shift))),
            day_name: Some(day.day_name(self.start.day())),
            ..self
        }
    }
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
        self.is_only_of_time() || self.place.is_some() || self.slide().is_none_or(|slide| slide > LEEWAY)
    }

    /// Whether it is done in a shift of another day than before.
    pub fn is_to_another_day(&self) -> bool {
        self.both().is_some_and(|(before, after)| before.day != after.day)
    }

    /// The change with the days of its visits, if the file has several.
    pub(super) fn dated(self, day: &Day) -> Self {
        let dated = |placement: Placement| {
            let near = day.find_technician(&placement.technician).map(|who| day.shift_at(who, placement.start));
            let holds = |span: Period| (span.from..=span.to).contains(&placement.start);
            let shift = near.filter(|&shift| day[shift].hours.span().is_some_and(holds));
            placement.dated(day, shift)
        };
        match day.has_several_days() {
            true => Self { before: self.before.map(dated), after: self.after.map(dated), ..self },
            false => self,
        }
    }

    fn both(&self) -> Option<(&Placement, &Placement)> {
        self.before.as_ref().zip(self.after.as_ref())
    }

    fn slide(&self) -> Option<Duration> {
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
        !self.is_only_of_time() || self.slide() > Some(LEEWAY)
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (task, at) = (&self.label, Placement::time_name);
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

/// The same for a sentence, with its day where there are several.
pub(super) fn time_name(day: &Day, time: Time) -> String {
    day.time_name(minute(time))
}

/// ` on Thu 4 Mar`, to follow what is said of a shift. It is empty in a file of one day.
pub(super) fn on_day(day: &Day, shift: ShiftIndex) -> String {
    if day.has_several_days() { format!(" on {}", day.day_name(day.day_of(shift))) } else { String::new() }
}

impl Scenario {
    /// Every visit that has another technician or minute in `later`, in time order.
    pub(super) fn changes_to(&self, later: &Scenario) -> Vec<Change> {
        let is_dated = self.day.has_several_days() || later.day.has_several_days();
        let placement = |day: &Day, (shift, start): (ShiftIndex, Time)| {
            let placement = Placement::new(day[shift].id.clone(), day[shift].label().to_owned(), start);
            if is_dated { placement.dated(day, Some(shift)) } else { placement }
        };
        let change = |task: &Task, before: Option<_>, after: Option<_>| Change {
            task: task.id.clone(),
            label: task.label().to_owned(),
            before: before.map(|visit| placement(&self.day, visit)),
            after: after.map(|visit| placement(&later.day, visit)),
            place: None,
        };
        let mut earlier: HashMap<&str, _> = self.visits_by_task().map(|visit| (&*visit.0.id, visit)).collect();
        let mut changes = Vec::new();
        for (task, new) in later.visits_by_task() {
            let old = earlier.remove(&*task.id).map(|(_, old)| old);
            if !old.is_some_and(|old| self.day[old.0].id == later.day[new.0].id && minute(old.1) == minute(new.1)) {
                changes.push(change(task, old, Some(new)));
            }
        }
        changes.extend(earlier.into_values().map(|(task, old)| change(task, Some(old), None)));
        Change::in_order(changes)
    }

    /// Each task that is done, with its shift and start.
    fn visits_by_task(&self) -> impl Iterator<Item = (&Task, (ShiftIndex, Time))> {
        let routes = self.schedule.routes.iter();
        routes.flat_map(|route| route.visits.iter().map(|visit| (&self.day[visit.task], (route.shift(), visit.start))))
    }
}
