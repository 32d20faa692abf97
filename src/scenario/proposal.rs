//! What an edit or a drop would do.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Change, Figures, Scenario};
use crate::model::{Day, Time};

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
        let lost = self.changes.iter().filter(|change| !change.is_only_of_time());
        let losers: HashSet<&str> = lost.filter_map(|change| Some(&*change.before.as_ref()?.technician)).collect();
        let missing = self.scenario.schedule.routes.iter().filter(|route| route.breaks.contains(&None));
        let missing = missing.map(|route| &self.scenario.day[route.technician]);
        self.warnings.extend(missing.filter(|who| who.off_from.is_none() && losers.contains(&*who.id)).map(|who| {
            format!("{} can no longer take a break in time, and so gets no more tasks. Edit their breaks.", who.label())
        }));
    }
}

impl Scenario {
    pub(super) fn leading_to(&self, scenario: Scenario) -> Proposal {
        debug_assert_eq!(crate::check::check(&scenario.day, &scenario.stated()).faults, []);
        let [before, after] = [self, &scenario].map(|scenario| Figures::of(&scenario.plan()));
        let origin = (self.day.clone(), self.now());
        Proposal { changes: self.changes_to(&scenario), warnings: Vec::new(), before, after, scenario, origin }
    }
}
