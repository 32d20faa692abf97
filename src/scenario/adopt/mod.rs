//! Adopting a copy: its changes are carried onto the main scenario as that is now, not as it was when they parted.

mod lists;
mod merge;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use merge::{Keys, Merge};
use serde::{Deserialize, Serialize};

use super::{Proposal, Scenario, ids};
use crate::check::StatedPlan;
use crate::format::InputErrors;
use crate::model::{ScheduledRoute, ShiftIndex, TaskIndex, Time};
use crate::past::Cut;

/// The main scenario as it was when a copy was made of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Fork {
    /// Its day, less the matrices.
    day: Keys,
    now: Option<Time>,
    /// The keys under which the copy has attached data of its own since.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    attached: BTreeSet<String>,
}

impl Fork {
    pub(super) fn of(main: &Scenario) -> Self {
        Self { day: main.day.keys(), now: main.now(), attached: BTreeSet::new() }
    }

    /// For a copy from an older file, which does not say where it began.
    fn presumed(main: &Scenario, copy: &Scenario) -> Self {
        let attached = copy.attachments.keys().cloned().collect();
        Self { day: merge::presumed_base(main.day.keys(), &copy.day.keys()), now: main.now(), attached }
    }

    pub(super) fn note_attachment(&mut self, key: &str) {
        self.attached.insert(key.to_owned());
    }
}

impl Scenario {
    /// This main scenario with the copy's changes and plan.
    pub(super) fn adoption_of(&self, copy: &Scenario) -> Result<Proposal, InputErrors> {
        let fork = copy.fork.clone().unwrap_or_else(|| Arc::new(Fork::presumed(self, copy)));
        let copy = &copy.with_own_ids(&fork.day, &self.day);
        let clock = if self.now() == fork.now && copy.now() > self.now() { &copy.clock } else { &self.clock };
        let past: HashSet<&str> = self.past().into_iter().map(|task| &*self.day[task].id).collect();
        let merge = Merge { base: &fork.day, main: self, copy, past: &past };
        let (day, rebooked, warnings) = merge.day()?;

        let mut clock = clock.clone();
        clock.follow(&day);
        let plan = self.plan_with(copy, |task| past.contains(task) || rebooked.contains(task));
        let is_as_copied = day == *copy.day && clock.now() == copy.now() && ids::resolve(&day, &plan) == *copy.schedule;
        let has_same_past =
            copy.now() > self.now() || copy.past().iter().all(|&task| past.contains(&*copy.day[task].id));
        let mut next = if is_as_copied && has_same_past {
            copy.clone()
        } else {
            let all = || (0..).map(TaskIndex).zip(&day.tasks);
            let wanted: Vec<_> = all().filter(|(_, task)| rebooked.contains(&task.id)).map(|(task, _)| task).collect();
            // What the crew did is what the main plan had, whatever the copy's plan had for that time.
            let to_come = all().filter(|(_, task)| clock.now() == self.now() && !past.contains(&*task.id));
            let cut = Cut { ruled_out: to_come.map(|(task, _)| task).collect(), ..Cut::at(clock.now()) };
            self.repaired_at(cut, Arc::new(day), &plan, &wanted)
        };
        let own = copy.attachments.iter().filter(|(key, _)| fork.attached.contains(*key));
        next.attachments =
            self.attachments.iter().chain(own).map(|(key, value)| (key.clone(), value.clone())).collect();
        next.ledger = if copy.issue() > self.issue() { copy } else { self }.ledger.clone();
        // A copy may be planned with no regard for changes, but the main plan goes on having it.
        next.change_cost = if copy.change_cost > 0.0 { copy.change_cost } else { self.change_cost };
        let mut proposal = self.leading_to(Self { clock, ..next });
        proposal.warnings = warnings;
        Ok(proposal)
    }

    /// The copy's plan, with this one's begun breaks and its visits of the tasks that are `own`.
    fn plan_with(&self, copy: &Scenario, is_own: impl Fn(&str) -> bool) -> StatedPlan {
        let mut plan = copy.stated();
        plan.routes.iter_mut().for_each(|route| route.visits.retain(|visit| !is_own(&visit.task)));
        let positions: HashMap<_, usize> = copy.schedule.routes.iter().map(|route| copy.turn(route)).zip(0..).collect();
        for (mut own, scheduled) in self.stated().routes.into_iter().zip(&self.schedule.routes) {
            own.visits.retain(|visit| is_own(&visit.task));
            let Some(route) = positions.get(&self.turn(scheduled)).map(|&position| &mut plan.routes[position]) else {
                plan.routes.push(own);
                continue;
            };
            let has_begun = |start: Option<Time>| start.is_some() && start < self.now();
            for (start, own) in route.breaks.iter_mut().zip(own.breaks) {
                if has_begun(own) || has_begun(*start) {
                    *start = own;
                }
            }
            route.visits.extend(own.visits);
            route.visits.sort_by_key(|visit| visit.start);
        }
        plan
    }

    /// What tells a route's shift in any version of the day: whose it is, its day, and how many of theirs begin earlier
    /// on that day. Its position in their list does not.
    fn turn(&self, route: &ScheduledRoute) -> (&str, u32, usize) {
        let (day, shift) = (&self.day, route.shift());
        let is_earlier = |&other: &ShiftIndex| {
            day.day_of(other) == day.day_of(shift)
                && (day[other].hours.span(), other) < (day[shift].hours.span(), shift)
        };
        (&day[route.technician].id, day.day_of(shift), day.shifts_of(route.technician).filter(is_earlier).count())
    }
}
