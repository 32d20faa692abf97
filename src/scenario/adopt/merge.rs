//! Merges two versions of a day with the one that they both came from, key by key of the day file.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde_json::{Map, Value};

use super::super::Scenario;
use super::lists::{entries, merged_continuity, merged_links, merged_shifts};
use crate::format::{InputErrors, List, Patch};
use crate::model::Day;

pub(super) type Keys = Map<String, Value>;

/// The keys of a task that a booking sets. They are taken as one.
const BOOKING: [&str; 6] = ["appointment", "start_windows", "required", "windows", "pin", "skip"];
/// The keys that say what has happened or been agreed.
const FACTS: [&str; 6] = ["appointment", "start_windows", "required", "actual", "off_from", "off_until"];
const LISTS: [List; 3] = [List::Locations, List::Technicians, List::Tasks];
const LINKS: [&str; 3] = ["precedences", "same_technician", "together"];

pub(super) struct Merge<'a> {
    pub(super) base: &'a Keys,
    pub(super) main: &'a Scenario,
    pub(super) copy: &'a Scenario,
    /// The tasks whose visits are fact in the main scenario.
    pub(super) past: &'a HashSet<&'a str>,
}

impl Merge<'_> {
    /// The merged day, the tasks that the main scenario has added or booked since, and warnings. Where both changed a
    /// value the copy's is taken, unless it is about a report, a booking or an absence.
    pub(super) fn day(&self) -> Result<(Day, HashSet<String>, Vec<String>), InputErrors> {
        let [main, copy] = [self.main, self.copy].map(|scenario| Value::from(scenario.day.keys()));
        let base = Value::from(self.base.clone());
        // The matrices are the copy's where it measured them, or where the main day has nothing that they lack.
        let is_measured =
            |day: &Value| day["travel"].as_object().map(|all| all.values().filter(|it| it.is_null()).count());
        let has_copied_travel = is_measured(&copy) != is_measured(&base)
            || ["locations", "travel"].iter().all(|key| main[key] == base[key]);

        let mut file = merged(&base, &main, &copy);
        for key in LINKS {
            file[key] = merged_links([&base, &main, &copy].map(|day| entries(day, key)));
        }
        file["continuity"] = merged_continuity([&base, &main, &copy].map(|day| entries(day, "continuity")));
        let (mut rebooked, mut removed, mut warnings) = (HashSet::new(), Vec::new(), Vec::new());
        for list in LISTS {
            let [old, own, new] = [&base, &main, &copy].map(|day| by_id(day, list));
            let order =
                if has_copied_travel && matches!(list, List::Locations) { [&copy, &main] } else { [&main, &copy] };
            let (mut seen, mut all) = (HashSet::new(), Vec::new());
            for id in order.into_iter().flat_map(|day| entries(day, list.key())).map(id).filter(|&id| seen.insert(id)) {
                let [old, own, new] = [&old, &own, &new].map(|entries| entries.get(id).copied());
                let is_task = matches!(list, List::Tasks);
                let is_booked = is_task && own.is_some_and(|own| old.is_none_or(|old| is_rebooked(old, own)));
                let is_fact = is_task && self.past.contains(id);
                if is_booked && new.is_none_or(|new| own.is_some_and(|own| old.is_some() || own != new)) {
                    rebooked.insert(id.to_owned());
                }
                if old.is_some() && (own.is_none() || (new.is_none() && !is_booked && !is_fact)) {
                    removed.push((list, id));
                }
                all.push(match (own, new) {
                    (Some(own), Some(new)) => entry(old.unwrap_or(own), own, new, is_booked, is_fact),
                    _ => own.or(new).cloned().unwrap_or_default(),
                });
            }
            file[list.key()] = all.into();
        }

        let travel = if has_copied_travel { self.copy } else { self.main };
        let mut patch = Patch::with_keys(&travel.day, file);
        for (list, id) in removed.into_iter().rev() {
            match list {
                List::Locations => {}
                List::Tasks => patch.remove_task(id)?,
                List::Technicians => warnings.extend(self.remove_technician(&mut patch, id)?),
            }
        }
        let contradiction = |errors: InputErrors| {
            let said = errors.messages().iter().map(|error| format!("with the changes of both, {error}"));
            InputErrors::new(said.collect())
        };
        let mut read = patch.finish().map_err(contradiction)?;
        self.main.keep_visits_whole(&mut read.day);
        warnings.extend(read.warnings);
        Ok((read.day, rebooked, warnings))
    }

    /// One who has begun a visit since cannot go, and is off from now instead. That gives a warning.
    fn remove_technician(&self, patch: &mut Patch<'_>, id: &str) -> Result<Option<String>, InputErrors> {
        let begun = |scenario: &Scenario| {
            let technician = scenario.day.find_technician(id)?;
            scenario.may_remove(technician).is_err().then(|| (scenario.day[technician].clone(), scenario.now()))
        };
        let Some((who, now)) = begun(self.main).or_else(|| begun(self.copy)) else {
            return patch.remove_technician(id).map(|()| None);
        };
        let routes = self.main.plan().routes.into_iter().filter(|route| route.technician == id);
        let ends = routes.flat_map(|route| route.visits).filter(|visit| visit.past).map(|visit| visit.end);
        let off = ends.max().max(now).unwrap_or_default();
        // An absence that is over must not grow to take in the work done since.
        let earlier = who.off_from.filter(|_| who.off_until.is_none_or(|until| until > off));
        let keys = serde_json::json!({"off_from": earlier.map_or(off, |was| was.min(off)), "off_until": null});
        patch.set(List::Technicians, id, &keys)?;
        Ok(Some(format!("{} has begun their day, and so is off from now on instead of removed.", who.label())))
    }
}

/// A task, technician or location that both have.
fn entry(old: &Value, own: &Value, new: &Value, is_booked: bool, is_fact: bool) -> Value {
    let mut entry = if is_fact { own.clone() } else { merged(old, own, new) };
    // The two ends of an absence are one fact.
    for keys in [&["actual"][..], &["off_from", "off_until"]] {
        let has_own = keys.iter().any(|&key| own[key] != old[key] || (key == "actual" && !own[key].is_null()));
        keys.iter().for_each(|&key| entry[key] = if has_own { &own[key] } else { &new[key] }.clone());
    }
    if [old, own, new].iter().all(|who| who["shifts"].is_array()) {
        entry["shifts"] = merged_shifts([old, own, new].map(|who| entries(who, "shifts")));
    }
    BOOKING.iter().filter(|_| is_booked).for_each(|&key| entry[key] = own[key].clone());
    entry.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
    entry
}

fn is_rebooked(old: &Value, own: &Value) -> bool {
    BOOKING.iter().any(|&key| old[key] != own[key])
}

/// What only one changed is taken from that one. Objects that both changed are merged key by key.
fn merged(old: &Value, own: &Value, new: &Value) -> Value {
    match (own, new) {
        _ if new == old => own.clone(),
        (Value::Object(ours), Value::Object(theirs)) if own != old => {
            let keys = ours.keys().chain(theirs.keys().filter(|key| !ours.contains_key(*key)));
            let values = keys.map(|key| (key.clone(), merged(&old[key], &own[key], &new[key])));
            values.filter(|(_, value)| !value.is_null()).collect()
        }
        _ => new.clone(),
    }
}

fn id(entry: &Value) -> &str {
    entry["id"].as_str().unwrap_or_default()
}

fn by_id(day: &Value, list: List) -> HashMap<&str, &Value> {
    entries(day, list.key()).iter().map(|entry| (id(entry), entry)).collect()
}

/// A base by which the copy changed all that differs, but for facts, and the main day added what the copy lacks.
pub(super) fn presumed_base(main: Keys, copy: &Keys) -> Keys {
    let (mut base, copy) = (main, Value::from(copy.clone()));
    for list in LISTS {
        let copied = by_id(&copy, list);
        let Some(Value::Array(entries)) = base.get_mut(list.key()) else { continue };
        entries.retain_mut(|entry| {
            let Some(new) = copied.get(id(entry)) else { return false };
            let known: Vec<_> = FACTS.into_iter().filter(|&key| !entry[key].is_null()).collect();
            known.into_iter().for_each(|key| entry[key] = new[key].clone());
            true
        });
    }
    base
}

impl Scenario {
    /// This copy, with other ids for the things that it added under ids which `main` has since given to other things.
    pub(super) fn with_own_ids(&self, base: &Keys, main: &Day) -> Self {
        let mut day = self.day.clone();
        let [base, own, copy] = [base.clone(), main.keys(), self.day.keys()].map(Value::from);
        let mut moved = HashSet::new();
        for list in LISTS {
            let [old, own, new] = [&base, &own, &copy].map(|day| by_id(day, list));
            for (position, entry) in entries(&copy, list.key()).iter().enumerate() {
                let is_another = |other: &&Value| {
                    ["name", "location", "lat", "lon", "x", "y"].iter().any(|&key| other[key] != entry[key])
                        || entry["location"].as_str().is_some_and(|place| moved.contains(place))
                };
                if old.contains_key(id(entry)) || !own.get(id(entry)).is_some_and(is_another) {
                    continue;
                }
                let is_free = |id: &String| !own.contains_key(&**id) && !new.contains_key(&**id);
                let free = (2..).map(|number| format!("{}-{number}", id(entry))).find(is_free).unwrap_or_default();
                let day = Arc::make_mut(&mut day);
                match list {
                    List::Locations => {
                        moved.insert(id(entry));
                        day.locations[position].id = free;
                    }
                    List::Technicians => day.technicians[position].id = free,
                    List::Tasks => day.tasks[position].id = free,
                }
            }
        }
        Self { day, ..self.clone() }
    }
}
