//! The difference between what people heard and the plan, as the calls that would make it good.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::super::{Change, Scenario};
use super::{Entry, Ledger, is_among};
use crate::model::{Day, phone};

/// Someone who is told of visits.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Person {
    /// The technician with this id. The day may no longer have them.
    Technician(String),
    /// The customer of the task with this id. In a visit for several it is that of the first task.
    Customer(String),
}

/// All that one person has yet to hear. [`Project::mark_told`](crate::Project::mark_told) records that they have.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Call {
    /// Whom to ring.
    pub person: Person,
    /// The name of the technician or of the task, or else the id.
    pub label: String,
    /// Their number, if the day's `extra` has or had one.
    pub phone: Option<String>,
    /// From what they last heard to the plan, soonest first. A customer has one for each task of their visit.
    pub changes: Vec<Change>,
    /// The visits that it tells them of.
    pub(super) said: Vec<Entry>,
    /// Those that it takes back.
    pub(super) withdrawn: Vec<Entry>,
}

impl Call {
    fn to(person: Person, label: &str, phone: &Option<String>) -> Self {
        let (changes, said, withdrawn) = Default::default();
        Self { person, label: label.to_owned(), phone: phone.clone(), changes, said, withdrawn }
    }
}

/// The plan as it stands.
struct Present<'a> {
    day: &'a Day,
    visits: &'a [Entry],
    by_task: HashMap<&'a str, &'a Entry>,
    /// Those at a reported visit know of it.
    reported: HashSet<&'a str>,
    /// The tasks of the days that are not handed out. Only those who have heard of one are told what became of it.
    held_back: HashSet<&'a str>,
}

impl Ledger {
    pub(super) fn calls(&self, scenario: &Scenario) -> Vec<Call> {
        let visits = &Entry::all(&scenario.day, &scenario.stated());
        let reported = scenario.day.tasks.iter().filter(|task| task.actual.is_some()).map(|task| &*task.id).collect();
        let (day, by_task) = (&*scenario.day, visits.iter().map(|visit| (&*visit.task, visit)).collect());
        let later = scenario.schedule.routes.iter().filter(|route| !is_among(day, route, self.days));
        let held_back = later.flat_map(|route| &route.visits).map(|visit| &*day[visit.task].id).collect();
        let present = Present { day, visits, by_task, reported, held_back };
        let (mut crew, mut customers) = (self.to_technicians(&present), self.to_customers(&present));
        let tasks: HashMap<&str, _> = day.tasks.iter().map(|task| (&*task.id, task)).collect();
        let people: HashMap<&str, _> = day.technicians.iter().map(|who| (&*who.id, who)).collect();
        // Names and numbers are those of the day, for whoever it still has.
        for call in crew.iter_mut().chain(&mut customers) {
            call.changes.sort_by_key(Change::soonest);
            for change in &mut call.changes {
                tasks.get(&*change.task).inspect(|task| task.label().clone_into(&mut change.label));
                if let Some(before) = &mut change.before {
                    people.get(&*before.technician).inspect(|who| who.label().clone_into(&mut before.label));
                }
            }
            call.changes = call.changes.drain(..).map(|change| change.dated(day)).collect();
            let contact = match &call.person {
                Person::Technician(id) => {
                    people.get(&**id).map(|who| (who.label(), who.extra.as_ref().and_then(phone)))
                }
                Person::Customer(id) => tasks.get(&**id).map(|task| (task.label(), day.phone(task))),
            };
            if let Some((label, phone)) = contact {
                (call.label, call.phone) = (label.to_owned(), phone.or(call.phone.take()));
            }
        }
        crew.sort_by(|a, b| a.label.cmp(&b.label));
        customers.sort_by_key(|call| call.changes.iter().map(Change::soonest).min());
        crew.into_iter().chain(customers).collect()
    }

    fn to_technicians(&self, present: &Present<'_>) -> Vec<Call> {
        let heard: HashMap<_, _> = self.visits.iter().map(|entry| (entry.assignment(), entry)).collect();
        let last_told: HashMap<&str, &Entry> =
            self.dropped.iter().chain(&self.visits).map(|entry| (&*entry.task, entry)).collect();
        let mut calls = BTreeMap::new();
        let mut tell = |about: &Entry, change: Change, is_theirs: bool| {
            let (id, label) = (&about.placement.technician, &about.placement.label);
            let new_call = || Call::to(Person::Technician(id.clone()), label, &about.technician_phone);
            let call = calls.entry(id.clone()).or_insert_with(new_call);
            call.changes.push(change);
            if is_theirs { &mut call.said } else { &mut call.withdrawn }.push(about.clone());
        };
        for new in present.visits.iter().filter(|new| !present.reported.contains(&*new.task)) {
            let old = heard.get(&new.assignment()).copied();
            if old.map_or(!present.held_back.contains(&*new.task), |old| new.is_news(old, present.day)) {
                let another = || last_told.get(&*new.task).copied().filter(|old| old.assignment() != new.assignment());
                tell(new, new.change(old.or_else(another), Some(new)), true);
            }
        }
        for old in &self.visits {
            let new = present.by_task.get(&*old.task).copied();
            if new.is_none_or(|new| new.assignment() != old.assignment()) {
                tell(old, new.unwrap_or(old).change(Some(old), new), false);
            }
        }
        calls.into_values().collect()
    }

    fn to_customers(&self, present: &Present<'_>) -> Vec<Call> {
        let heard: HashMap<&str, &Entry> = self.customers().iter().map(|entry| (&*entry.task, entry)).collect();
        let planned = |entry: &Entry| -> Vec<&Entry> {
            entry.visit().iter().filter_map(|task| present.by_task.get(&**task).copied()).collect()
        };
        let mut calls = BTreeMap::new();
        for new in present.visits {
            let halves = planned(new);
            if halves[0].task != new.task || halves.iter().any(|half| present.reported.contains(&*half.task)) {
                continue;
            }
            let olds: Vec<_> = halves.iter().map(|half| heard.get(&*half.task).copied()).collect();
            let is_news = |(half, old): (&&Entry, &Option<&Entry>)| {
                old.is_some_and(|old| half.is_news(old, present.day) || half.is_stranger(old))
            };
            let is_new = olds.iter().all(Option::is_none) && !present.held_back.contains(&*new.task);
            if is_new || halves.iter().zip(&olds).any(is_news) {
                let mut call = Call::to(Person::Customer(new.task.clone()), &new.label, &new.phone);
                call.changes = halves.iter().zip(olds).map(|(half, old)| half.change(old, Some(half))).collect();
                call.said = halves.into_iter().cloned().collect();
                calls.insert(&new.task, call);
            }
        }
        for old in self.customers().iter().filter(|old| planned(old).is_empty()) {
            let first = &old.visit()[0];
            let new_call = || Call::to(Person::Customer(first.clone()), &old.label, &old.phone);
            let call = calls.entry(first).or_insert_with(new_call);
            call.changes.push(old.change(Some(old), None));
            call.withdrawn.push(old.clone());
        }
        calls.into_values().collect()
    }
}

impl Scenario {
    /// Whom to tell since the plan was handed out: the technicians by name, and then the customers, soonest first.
    ///
    /// Everyone hears of a visit that is new, gone, on another day or at another place, and of a start that is more
    /// than 30 minutes from what they last heard, or was agreed, or leaves its window. A technician also hears of a
    /// visit that passes to or from them, and a customer of another technician where one is or was promised. Nobody
    /// hears of a visit that they are at, by a report. A technician's one call is about all of their shifts.
    pub fn calls(&self) -> Vec<Call> {
        self.ledger.as_ref().map(|ledger| ledger.calls(self)).unwrap_or_default()
    }

    /// The [`calls`](Scenario::calls) as one change for each task, in time order.
    pub fn to_tell(&self) -> Vec<Change> {
        let mut by_task: HashMap<String, Change> = HashMap::new();
        for change in self.calls().into_iter().flat_map(|call| call.changes) {
            by_task.entry(change.task.clone()).or_insert(change);
        }
        Change::in_order(by_task.into_values().collect())
    }
}
