//! What each technician and customer last heard. Whom to tell is the difference between that and the plan.

mod calls;
mod entry;
#[cfg(feature = "sheets")]
mod news;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use calls::{Call, Person};
pub(super) use entry::Entry;
#[cfg(feature = "sheets")]
pub(crate) use news::News;
use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::check::StatedPlan;
use crate::format::InputErrors;
use crate::model::{Day, ScheduledRoute, TechnicianIndex, Time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Ledger {
    /// How many times everyone has been brought up to date.
    pub(super) issue: u32,
    /// What the technicians heard. Two may each have heard that a task is theirs.
    visits: Vec<Entry>,
    /// What the customers heard, at most once for a task. A file that lacks it has one hand-out in `visits`.
    customers: Option<Vec<Entry>>,
    /// The visits that technicians have been told to drop, which their calendars may still hold.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    dropped: Vec<Entry>,
    /// How many of the first days are handed out, unless all are. Nobody has heard of the later ones as such.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) days: Option<u32>,
}

impl Ledger {
    /// Everyone has heard this plan.
    pub(super) fn of(day: &Day, plan: &StatedPlan) -> Self {
        let visits = Entry::all(day, plan);
        Self { issue: 1, customers: Some(visits.clone()), visits, dropped: Vec::new(), days: None }
    }

    /// As read from a project file. Where that has only a hand-out, places and numbers are taken from the day.
    pub(super) fn opened(mut self, day: &Day) -> Result<Self, InputErrors> {
        if let Some(entry) = self.entries().find(|entry| !entry.is_timed()) {
            let task = &entry.task;
            return Err(InputErrors::one(format!(
                "handed_out: the start of {task:?} is no time. Open an earlier copy."
            )));
        }
        if self.customers.is_none() {
            Entry::complete(&mut self.visits, day);
            self.customers = Some(self.visits.clone());
        }
        Ok(self)
    }

    fn customers(&self) -> &[Entry] {
        self.customers.as_deref().unwrap_or_default()
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.visits.iter().chain(self.customers()).chain(&self.dropped)
    }

    /// Records that these calls were made. Nothing changes that they did not say.
    fn record(&mut self, calls: &[Call]) {
        let (to_crew, to_customers): (Vec<_>, Vec<_>) =
            calls.iter().partition(|call| matches!(call.person, Person::Technician(_)));
        let said = |calls: &[&Call]| calls.iter().flat_map(|call| &call.said).cloned().collect::<Vec<_>>();

        let (new, old) = (said(&to_crew), to_crew.iter().flat_map(|call| &call.withdrawn));
        let outdated: HashSet<_> = new.iter().chain(old.clone()).map(Entry::assignment).collect();
        [&mut self.visits, &mut self.dropped]
            .into_iter()
            .for_each(|entries| entries.retain(|entry| !outdated.contains(&entry.assignment())));
        self.dropped.extend(old.cloned());
        self.visits.extend(new);

        let (new, old) = (said(&to_customers), to_customers.iter().flat_map(|call| &call.withdrawn));
        let outdated: HashSet<_> = new.iter().chain(old).map(|entry| &*entry.task).collect();
        let customers = self.customers.get_or_insert_default();
        customers.retain(|entry| !outdated.contains(&*entry.task));
        customers.extend(new);
    }

    /// What people have heard of the days after the first, counted from the next. `came` gives, by task, the technician
    /// who was there on the day that is dropped: they and the customer know of that, whatever they had heard.
    pub(super) fn a_day_on(&self, came: &HashMap<&str, &str>) -> Self {
        let left = |entries: &[Entry], knows: &dyn Fn(&Entry) -> bool| {
            Vec::from_iter(entries.iter().filter(|entry| !knows(entry)).filter_map(Entry::a_day_on))
        };
        let was_there = |entry: &Entry| came.get(&*entry.task) == Some(&&*entry.placement.technician);
        Self {
            issue: self.issue,
            visits: left(&self.visits, &was_there),
            customers: Some(left(self.customers(), &|entry| came.contains_key(&*entry.task))),
            dropped: left(&self.dropped, &|_| false),
            days: self.days.map(|days| days.saturating_sub(1)),
        }
    }

    /// Takes the latest names and numbers from `day`, for those whom `next` lacks and who must still be rung.
    pub(super) fn remember_contacts(ledger: &mut Arc<Self>, day: &Day, next: &Day) {
        let tasks: HashSet<&str> = next.tasks.iter().map(|task| &*task.id).collect();
        let crew: HashSet<&str> = next.technicians.iter().map(|who| &*who.id).collect();
        let leaving_tasks = day.tasks.iter().filter(|task| !tasks.contains(&*task.id));
        let leaving_tasks: HashMap<&str, _> = leaving_tasks.map(|task| (&*task.id, task)).collect();
        let leaving_crew = day.technicians.iter().map(|who| &*who.id).zip(0..);
        let leaving_crew: HashMap<&str, usize> = leaving_crew.filter(|(who, _)| !crew.contains(who)).collect();
        if leaving_tasks.is_empty() && leaving_crew.is_empty() {
            return;
        }
        let Self { visits, customers, .. } = Arc::make_mut(ledger);
        for entry in visits.iter_mut().chain(customers.iter_mut().flatten()) {
            if let Some(task) = leaving_tasks.get(&*entry.task) {
                entry.name_customer(day, task);
            }
            if let Some(&who) = leaving_crew.get(&*entry.placement.technician) {
                entry.name_technician(day, TechnicianIndex(who));
            }
        }
    }
}

impl Scenario {
    /// How many times a plan of this day has been handed out, or everyone has been told of its changes.
    pub fn issue(&self) -> u32 {
        self.ledger.as_ref().map_or(0, |ledger| ledger.issue)
    }

    /// How many of its first days are handed out. A visit of a later day calls for no call, and changes at no cost.
    pub fn days_handed_out(&self) -> u32 {
        self.ledger.as_ref().map_or(0, |ledger| ledger.days.unwrap_or(u32::MAX).min(self.day.day_count()))
    }

    /// The ledger once everyone has heard the plan of so many days, and of those that were handed out before.
    pub(super) fn ledger_for(&self, days: u32) -> Ledger {
        let days = Some(days.max(self.days_handed_out())).filter(|&days| days < self.day.day_count());
        let Some(ledger) = &self.ledger else {
            let mut plan = self.stated();
            let mut is_told = self.schedule.routes.iter().map(|route| is_among(&self.day, route, days));
            plan.routes.retain(|_| is_told.next() == Some(true));
            return Ledger { days, ..Ledger::of(&self.day, &plan) };
        };
        let wider = Self { ledger: Some(Arc::new(Ledger { days, ..Ledger::clone(ledger) })), ..self.clone() };
        wider.ledger_after(&wider.calls(), true)
    }

    /// The ledger after these calls. The last call that was due makes a new issue.
    pub(super) fn ledger_after(&self, calls: &[Call], is_new_issue: bool) -> Ledger {
        let Some(mut ledger) = self.ledger.as_deref().cloned() else { return Ledger::of(&self.day, &self.stated()) };
        ledger.record(calls);
        ledger.issue = ledger.issue.saturating_add((is_new_issue || ledger.calls(self).is_empty()).into());
        ledger
    }

    /// Entry `i` is the visit of task `i` that people count on: by whoever heard last, at its customer's time.
    pub(super) fn told(&self) -> Option<Vec<Option<(TechnicianIndex, Time)>>> {
        let ledger = self.ledger.as_ref()?;
        let crew: HashMap<&str, usize> = self.day.technicians.iter().map(|who| &*who.id).zip(0..).collect();
        let starts: HashMap<&str, Time> =
            ledger.customers().iter().map(|entry| (&*entry.task, entry.placement.start)).collect();
        // A customer may have been moved to a day that its technician has yet to hear of.
        let moved = ledger.customers().iter().filter(|_| ledger.days.is_some());
        let visits = moved.chain(&ledger.visits).filter_map(|entry| {
            let who = TechnicianIndex(*crew.get(&*entry.placement.technician)?);
            Some((&*entry.task, (who, starts.get(&*entry.task).copied().unwrap_or(entry.placement.start))))
        });
        let visits: HashMap<&str, _> = visits.collect();
        Some(self.day.tasks.iter().map(|task| visits.get(&*task.id).copied()).collect())
    }

    /// The latest start that anyone has heard for each task.
    pub(super) fn told_starts(&self) -> HashMap<&str, Time> {
        let mut starts = HashMap::new();
        for entry in self.ledger.iter().flat_map(|ledger| ledger.visits.iter().chain(ledger.customers())) {
            let start = starts.entry(&*entry.task).or_default();
            *start = entry.placement.start.max(*start);
        }
        starts
    }
}

/// Whether the route is of one of so many first days. Without a number, all are.
fn is_among(day: &Day, route: &ScheduledRoute, days: Option<u32>) -> bool {
    days.is_none_or(|days| day.day_of(route.shift()) < days)
}
