//! The time now. A person sets it and reports move it on, so a report that is withdrawn takes its time with it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::{Day, Duration, Time};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Clock {
    set: Option<Time>,
    /// By task, the times of the reports made since then that lie after it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    reports: BTreeMap<String, Time>,
}

impl Clock {
    pub(super) fn at(now: Option<Time>) -> Self {
        Self { set: now, reports: BTreeMap::new() }
    }

    pub(super) fn now(&self) -> Option<Time> {
        self.reports.values().copied().max().max(self.set)
    }

    /// A report on the task says that this time has come.
    pub(super) fn reach(&mut self, task: &str, time: Time) {
        if Some(time) > self.set {
            let reached = self.reports.entry(task.to_owned()).or_default();
            *reached = time.max(*reached);
        }
    }

    /// The same time on the `next` day, which has not begun unless this one has reached it. A report that is gone with
    /// the dropped day can no longer be withdrawn, so its time counts as set.
    pub(super) fn a_day_on(&self, next: &Day) -> Self {
        let nearer = |time: Time| Some(time - Duration::DAY).filter(|&time| time >= Time(0));
        let reported = next.tasks.iter().filter(|task| task.actual.is_some());
        let reports: BTreeMap<_, _> =
            reported.filter_map(|task| Some((task.id.clone(), nearer(*self.reports.get(&task.id)?)?))).collect();
        let gone = self.reports.iter().filter(|(task, _)| !reports.contains_key(*task)).map(|(_, &time)| time);
        Self { set: gone.max().max(self.set).and_then(nearer), reports }
    }

    /// Forgets the reports that `day` no longer has, and holds those that were corrected to their end.
    pub(super) fn follow(&mut self, day: &Day) {
        let ends = day.tasks.iter().filter_map(|task| Some((&task.id, task.actual?.end)));
        let reports = ends.filter_map(|(task, end)| Some((task.clone(), end.min(*self.reports.get(task)?))));
        self.reports = reports.collect();
    }
}
