//! What an edit or a drop would do.

use std::collections::HashSet;
use std::sync::Arc;

use super::change::on_day;
use super::{Change, Figures, Scenario};
use crate::model::{Day, ScheduledRoute, Time};

/// A scenario that could follow another, with what would change. [`Project::accept`](super::Project::accept) takes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proposal {
    /// The day and plan as they would be.
    pub scenario: Scenario,
    /// Every visit that would have another technician or minute, in time order.
    pub changes: Vec<Change>,
    /// What looks like a slip in the day, and did not before.
    pub warnings: Vec<String>,
    /// The figures of the plan as it is.
    pub before: Figures,
    /// Those that it would have.
    pub after: Figures,
    /// The day and time that it was made from.
    origin: (Arc<Day>, Option<Time>),
}

impl Proposal {
    /// How much more the plan would cost, with what is charged for the tasks left out, if the day is in one currency
    /// before and after. A saving is negative.
    pub fn money(&self) -> Option<f64> {
        self.after.money_beyond(&self.before)
    }

    /// Whether accepting it in place of `scenario` would undo no edit.
    pub(super) fn follows(&self, scenario: &Scenario) -> bool {
        Arc::ptr_eq(&self.origin.0, &scenario.day) && self.origin.1 == scenario.now()
    }

    /// Whoever can no longer take a break gets no more tasks, which would be a riddle without a word on it.
    pub(super) fn warn_of_missed_breaks(&mut self) {
        let lost = self.changes.iter().filter(|change| !change.is_only_of_time() || change.is_to_another_day());
        let losers: HashSet<_> = lost
            .filter_map(|change| change.before.as_ref())
            .map(|was| (&*was.technician, was.day.unwrap_or(0)))
            .collect();
        let day = &self.scenario.day;
        let missing = self.scenario.schedule.routes.iter().filter(|route| route.breaks.contains(&None));
        let missing = missing.map(ScheduledRoute::shift).filter(|&shift| {
            let is_off = day[shift].off().is_some_and(|off| !day.has_several_days() || off.day() <= day.day_of(shift));
            !is_off && losers.contains(&(&*day[shift].id, day.day_of(shift)))
        });
        self.warnings.extend(missing.map(|shift| {
            let (who, when) = (day[shift].label(), on_day(day, shift));
            format!("{who} can no longer take a break in time{when}, and so gets no more tasks. Edit their breaks.")
        }));
    }
}

impl Scenario {
    pub(super) fn leading_to(&self, scenario: Scenario) -> Proposal {
        debug_assert_eq!(crate::check::check(&scenario.day, &scenario.stated()).faults, []);
        let [before, after] = [self, &scenario].map(|scenario| Figures::new(&scenario.day, &scenario.plan()));
        let origin = (self.day.clone(), self.now());
        Proposal { changes: self.changes_to(&scenario), warnings: Vec::new(), before, after, scenario, origin }
    }
}
