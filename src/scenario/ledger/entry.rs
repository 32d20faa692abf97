//! One visit as someone heard of it. It keeps names and numbers, since an edit may remove their owners from the day.

use std::collections::HashMap;
use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::super::change::{Change, Placement, minute};
use crate::check::StatedPlan;
use crate::model::{Day, Duration, Position, Task, TechnicianIndex, Time, phone};
use crate::routes::LEEWAY;

/// A file may state any time, but one that was told is within this many seconds, so that no sum of them overflows.
const FARTHEST: i64 = 1 << 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::scenario) struct Entry {
    pub(super) task: String,
    pub(super) label: String,
    pub(super) placement: Placement,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    place: Option<Place>,
    /// The start was agreed to the minute.
    #[serde(default, skip_serializing_if = "Not::not")]
    is_agreed: bool,
    /// The first and the last start of the window that it was promised in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    window: Option<(Time, Time)>,
    /// The customer was promised this technician.
    #[serde(default, skip_serializing_if = "Not::not")]
    is_promised: bool,
    /// The tasks that make one visit with it, itself included. Empty in a visit for one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    joint: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) phone: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) technician_phone: Option<String>,
    /// How many breaks the technician has in its shift, each of which is an event in their calendar.
    #[serde(default)]
    pub(super) breaks: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Place {
    label: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    address: String,
    coordinates: Option<(f64, f64)>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_approximate: bool,
}

impl Place {
    fn of(day: &Day, task: &Task) -> Self {
        let place = &day[task.location];
        let coordinates = place.position.map(|position| match position {
            Position::Earth { lat: first, lon: second } | Position::Plane { x: first, y: second } => (first, second),
        });
        let label = place.name.as_ref().unwrap_or(&place.id).clone();
        Self { label, address: day.address(task), coordinates, is_approximate: place.approximate }
    }

    /// A place that is only renamed is still the same, and so is an address whose door has since been found.
    fn is_elsewhere(&self, was: &Self) -> bool {
        let has_moved = self.coordinates.zip(was.coordinates).map_or(self.label != was.label, |(at, was)| at != was);
        let is_found = was.is_approximate && !was.address.is_empty() && self.address == was.address;
        has_moved && !is_found || self.has_other_address(was)
    }

    fn has_other_address(&self, was: &Self) -> bool {
        !self.address.is_empty() && self.address != was.address
    }
}

impl Entry {
    /// The visits of a plan, which may be of another version of the day.
    pub(super) fn all(day: &Day, plan: &StatedPlan) -> Vec<Self> {
        let visits = plan.routes.iter().flat_map(|route| route.visits.iter().map(move |visit| (route, visit)));
        let entries = visits.map(|(route, visit)| {
            let (technician, start) = (route.technician.clone(), Time(visit.start.0.clamp(-FARTHEST, FARTHEST)));
            Self {
                task: visit.task.clone(),
                label: visit.task.clone(),
                placement: Placement::new(technician.clone(), technician, start),
                place: None,
                is_agreed: false,
                window: None,
                is_promised: false,
                joint: Vec::new(),
                phone: None,
                technician_phone: None,
                breaks: 0,
            }
        });
        let mut entries: Vec<Self> = entries.collect();
        Self::complete(&mut entries, day);
        entries
    }

    /// Adds what the day knows to entries that have only a task, a technician and a start.
    pub(super) fn complete(entries: &mut [Self], day: &Day) {
        let tasks: HashMap<&str, &Task> = day.tasks.iter().map(|task| (&*task.id, task)).collect();
        let crew: HashMap<&str, usize> = day.technicians.iter().map(|who| &*who.id).zip(0..).collect();
        let joint_visits = day.joint_visits();
        let joint = joint_visits.iter().flat_map(|tasks| tasks.iter().map(move |&task| (&*day[task].id, tasks)));
        let joint: HashMap<&str, _> = joint.collect();
        for entry in entries {
            if let Some(&who) = crew.get(&*entry.placement.technician) {
                entry.name_technician(day, TechnicianIndex(who));
            }
            let Some(&task) = tasks.get(&*entry.task) else { continue };
            let (start, promised) = (entry.placement.start, task.appointment.technician);
            let windows = [(&task.start_windows, Duration(0)), (&task.windows, task.duration)];
            let around = windows.into_iter().filter_map(|(windows, length)| {
                let window = windows.as_ref()?.iter().find(|window| (window.from..=window.to).contains(&start))?;
                Some((window.from, start.max(window.to - length)))
            });
            entry.name_customer(day, task);
            entry.place = Some(Place::of(day, task));
            entry.is_agreed = task.appointment.start == Some(start);
            entry.window = around.reduce(|one, other| (one.0.max(other.0), one.1.min(other.1)));
            entry.is_promised = promised.is_some_and(|who| day[who].id == entry.placement.technician);
            let halves = joint.get(&*task.id).into_iter().copied().flatten();
            entry.joint = halves.map(|&half| day[half].id.clone()).collect();
        }
    }

    pub(super) fn name_customer(&mut self, day: &Day, task: &Task) {
        (self.label, self.phone) = (task.label().to_owned(), day.phone(task));
    }

    pub(super) fn name_technician(&mut self, day: &Day, technician: TechnicianIndex) {
        let (who, shift) = (&day[technician], day.shift_at(technician, self.placement.start));
        (self.placement.label, self.technician_phone) = (who.label().to_owned(), who.extra.as_ref().and_then(phone));
        self.breaks = day[shift].breaks.len().try_into().unwrap_or(u8::MAX);
    }

    /// The same counted from the next day, unless it is of the day before that.
    pub(super) fn a_day_on(&self) -> Option<Self> {
        let mut entry = self.clone();
        entry.placement.start = entry.placement.start - Duration::DAY;
        entry.window = self.window.map(|(from, to)| (from - Duration::DAY, to - Duration::DAY));
        (entry.placement.start >= Time(0)).then_some(entry)
    }

    pub(super) fn is_timed(&self) -> bool {
        (-FARTHEST..=FARTHEST).contains(&self.placement.start.0)
    }

    /// Its technician and its task.
    pub(super) fn assignment(&self) -> (&str, &str) {
        (&self.placement.technician, &self.task)
    }

    /// The tasks of its visit. The first stands for them all.
    pub(super) fn visit(&self) -> &[String] {
        if self.joint.is_empty() { std::slice::from_ref(&self.task) } else { &self.joint }
    }

    /// Whether someone who heard `old` has the wrong time or place. A slide of half an hour is no news, unless it
    /// breaks an agreed start, leaves the promised window or, among several days, passes midnight.
    pub(super) fn is_news(&self, old: &Self, day: &Day) -> bool {
        let (start, was) = (self.placement.start, old.placement.start);
        let leaves_window = old.window.is_some_and(|(from, to)| start < from || to < start);
        let is_strict = self.is_agreed || old.is_agreed || leaves_window;
        start.max(was) - start.min(was) > LEEWAY
            || (is_strict && minute(start) != minute(was))
            || (day.has_several_days() && start.day() != was.day())
            || self.new_place(old).is_some()
    }

    /// Whether a customer who heard `old` expects someone else, and was or is promised who comes.
    pub(super) fn is_stranger(&self, old: &Self) -> bool {
        (self.is_promised || old.is_promised) && self.placement.technician != old.placement.technician
    }

    fn new_place(&self, old: &Self) -> Option<String> {
        let (place, was) =
            self.place.as_ref().zip(old.place.as_ref()).filter(|(place, was)| place.is_elsewhere(was))?;
        Some(match place.coordinates {
            _ if place.has_other_address(was) => place.address.clone(),
            Some((first, second)) if place.label == was.label => format!("{} ({first:.5}, {second:.5})", place.label),
            _ => place.label.clone(),
        })
    }

    /// The change from one entry to another of the same visit. `self` is one of them, and names it.
    pub(super) fn change(&self, before: Option<&Self>, after: Option<&Self>) -> Change {
        let place = after.zip(before).and_then(|(new, old)| new.new_place(old));
        let [before, after] = [before, after].map(|entry| entry.map(|entry| entry.placement.clone()));
        Change { task: self.task.clone(), label: self.label.clone(), before, after, place }
    }
}
