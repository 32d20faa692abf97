//! What a planner must look over after a roll of several days.

use super::super::Scenario;
use super::MIDNIGHT;
use super::outcome::Outcome;
use crate::check::StatedPlan;
use crate::model::{Day, Periods, Task, TaskIndex};

/// A warning names at most this many.
const NAMED: usize = 8;

impl Day {
    /// Sentences on what a [roll](Day::rolled) that moves the horizon on leaves to the planner: tasks that have no time
    /// left, appointments that were missed, and what still holds though it may have been meant for one day.
    pub fn roll_warnings(&self, plan: &StatedPlan) -> Vec<String> {
        let outcome = Outcome::of(self, plan);
        if outcome.moves_on { outcome.warnings() } else { Vec::new() }
    }
}

impl Scenario {
    /// The [`Day::roll_warnings`] of this plan, and who was never told of a change to the day that is dropped.
    pub fn next_day_warnings(&self) -> Vec<String> {
        let mut warnings = self.day.roll_warnings(&self.stated());
        let calls = if self.day.has_later_shifts() { self.calls() } else { Vec::new() };
        let untold = calls.iter().filter(|call| {
            let mut gone = call.changes.iter().filter(|change| change.after.is_none());
            gone.any(|change| change.before.as_ref().is_some_and(|heard| heard.start < MIDNIGHT))
        });
        let untold = untold.map(|call| call.label.clone());
        warnings.extend(warning("Not yet told that a visit of today is off", untold, "Ring them first."));
        warnings
    }
}

impl Outcome<'_> {
    fn warnings(&self) -> Vec<String> {
        let (day, next) = (self.day, self.next_day());
        let carried = (0..day.tasks.len()).map(TaskIndex).filter(|&task| self.is_carried(task)).zip(&next.tasks);
        let carried: Vec<_> = carried.filter(|(_, is)| is.actual.is_none()).collect();
        let tasks = |is_meant: &dyn Fn(TaskIndex, &Task, &Task) -> bool| {
            let meant = carried.iter().filter(|&&(index, is)| is_meant(index, &day[index], is));
            Vec::from_iter(meant.map(|(_, task)| named(&task.id, task.label())))
        };
        let mut waits = vec![false; day.tasks.len()];
        for link in day.precedences.iter().filter(|link| !self.has_served(link)) {
            waits[link.then.0] |= self.finished(link.first).is_none() && self.later_visit(link.first).is_none();
        }
        let off = day.technicians.iter();
        let off = off.filter(|was| was.off_until.is_none() && was.off_from.is_some_and(|off| off < MIDNIGHT));
        [
            (
                "No time is left for",
                tasks(&|_, was, is| has_no_time(is) && !has_no_time(was) && !is.skip),
                "Such a task stays, and is left out until it gets a new window.",
            ),
            (
                "The appointed start has passed for",
                tasks(&|_, was, is| was.appointment.start.is_some() && is.appointment.start.is_none()),
                "Agree another, or it goes wherever its windows allow.",
            ),
            (
                "Skipped, since the appointment breaks a link to a finished task",
                tasks(&|_, was, is| is.skip && !was.skip),
                "Agree another, and bring it back.",
            ),
            ("Still skipped", tasks(&|_, was, _| was.skip), "A skip holds for all of these days."),
            (
                "Planned afresh, since it waits for a task that is not done",
                tasks(&|index, _, _| waits[index.0] && self.later_visit(index).is_some()),
                "Its visit may move or be left out.",
            ),
            (
                "Still off, with no day of return",
                off.map(|who| named(&who.id, who.label())).collect(),
                "Say until when, or they get no work on any of these days.",
            ),
        ]
        .into_iter()
        .filter_map(|(what, names, advice)| warning(what, names, advice))
        .collect()
    }
}

fn has_no_time(task: &Task) -> bool {
    let is_empty = |windows: &Option<Periods>| windows.as_ref().is_some_and(|windows| windows.is_empty());
    task.appointment.start.is_none() && (is_empty(&task.windows) || is_empty(&task.start_windows))
}

fn named(id: &str, label: &str) -> String {
    if label == id { id.to_owned() } else { format!("{label} ({id})") }
}

fn warning(what: &str, names: impl IntoIterator<Item = String>, advice: &str) -> Option<String> {
    let mut names = Vec::from_iter(names);
    let more = names.len().saturating_sub(NAMED);
    names.truncate(NAMED);
    names.extend((more > 0).then(|| format!("and {more} more")));
    let separator = if names.iter().any(|name| name.contains(',')) { "; " } else { ", " };
    (!names.is_empty()).then(|| format!("{what}: {}. {advice}", names.join(separator)))
}
