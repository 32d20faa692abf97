//! Makes the changes that are taken.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde_json::{Map, Value, json};

use super::Update;
use super::change::Target;
use super::values::{COORDINATES, Entry, Subject, Values, group, joined, split};
use crate::format::profiles::{DETOUR, SPEED_KMH};
use crate::format::{InputErrors, List, Origin, Patch, ReadDay, write};
use crate::model::{Day, TaskIndex, Travel};

/// The day's values with the changes made, and the keys of each entry that they touch.
struct Merged<'a> {
    values: Values,
    touched: BTreeMap<(Subject, &'a str), BTreeSet<&'a str>>,
    warnings: Vec<String>,
}

impl Update {
    /// The day with the changes made, for [`Edit::Replace`](crate::Edit::Replace), and its origin from now on.
    ///
    /// # Errors
    ///
    /// Gives all that would be wrong with the day, such as a shift that no longer holds its break.
    pub fn apply(&self, day: &Day) -> Result<ReadDay, InputErrors> {
        let own = Values::of(day);
        let warnings = self.points.iter().flat_map(|it| it.warnings(&self.changes, &own, &self.values)).collect();
        let mut merged = Merged { values: own, touched: BTreeMap::new(), warnings };
        self.changes
            .iter()
            .filter(|change| change.is_taken)
            .for_each(|change| merged.take(&change.target, &self.values));
        merged.forget_absent_technicians();

        let (mut patch, newer) = (Patch::new(day), &self.renamed.day);
        // New entries come in the order of the sheet.
        let sites = newer.locations.iter().map(|place| (List::Locations, Subject::Site, &place.id));
        let crew = newer.technicians.iter().map(|who| (List::Technicians, Subject::Technician, &who.id));
        let tasks = newer.tasks.iter().map(|task| (List::Tasks, Subject::Task, &task.id));
        for (list, subject, id) in sites.chain(crew).chain(tasks) {
            merged.keys(subject, id).map_or(Ok(()), |keys| patch.set(list, id, &keys.into()))?;
        }
        patch.merge(&merged.day_keys(day, newer).into())?;
        self.tasks.gone.iter().try_for_each(|id| patch.remove_task(id))?;
        self.technicians.gone.iter().try_for_each(|id| patch.remove_technician(id))?;

        let ReadDay { day, warnings, .. } = patch.finish()?;
        // What was said of the newer sheet's day, such as a missing wage, need not hold for the merged one.
        let of_day = crate::format::warnings::of(&self.newer.day);
        let of_sheets: Vec<String> = self.newer.warnings.iter().filter(|it| !of_day.contains(it)).cloned().collect();
        let own_warnings = merged.warnings.into_iter().chain(warnings).filter(|it| !of_sheets.contains(it));
        let warnings = of_sheets.iter().cloned().chain(own_warnings).collect();
        Ok(ReadDay { day, warnings, origin: Origin { values: self.stored.clone(), ..self.renamed.origin.clone() } })
    }
}

impl<'a> Merged<'a> {
    /// An entry that is gone stays for now, since the patch removes it with all that names it.
    fn take(&mut self, Target { subject, id, path }: &'a Target, new: &'a Values) {
        match (path, new.entry(*subject, id)) {
            (Some(path), Some(entry)) if self.values.entry(*subject, id).is_some() => {
                self.set(*subject, id, path, entry, new)
            }
            (None, Some(entry)) => entry.keys().for_each(|path| self.set(*subject, id, path, entry, new)),
            _ => {}
        }
    }

    fn set(&mut self, subject: Subject, id: &'a str, path: &'a str, from: &'a Entry, new: &'a Values) {
        let entry = self.values.entry_mut(subject, id);
        match from.get(path) {
            Some(value) => entry.insert(path.to_owned(), value.clone()),
            None => entry.shift_remove(path),
        };
        self.touched.entry((subject, id)).or_default().insert(split(path).0);
        let site = from.get(path).and_then(Value::as_str).filter(|_| ["location", "start", "end"].contains(&path));
        let site = site.filter(|site| self.values.entry(Subject::Site, site).is_none());
        if let Some((site, entry)) = site.and_then(|site| Some((site, new.entry(Subject::Site, site)?))) {
            entry.keys().for_each(|path| self.set(Subject::Site, site, path, entry, new));
        }
    }

    /// A row may name someone whom the planner has removed.
    fn forget_absent_technicians(&mut self) {
        let crew: HashSet<String> = self.values.entries(Subject::Technician).map(|(id, _)| id.clone()).collect();
        for &(subject, id) in self.touched.keys().filter(|(subject, _)| *subject == Subject::Task) {
            self.values.entry_mut(subject, id).retain(|path, value| {
                let (who, is_sent) = match split(path) {
                    ("banned" | "preferred", who) => (who, false),
                    ("appointment" | "pin", Some("technician")) => (value.as_str(), true),
                    ("actual", _) => (value["technician"].as_str(), true),
                    _ => (None, false),
                };
                let Some(who) = who.filter(|who| !crew.contains(*who)) else { return true };
                self.warnings.extend(
                    is_sent
                        .then(|| format!("the row of {id:?} names {who:?}, who is not in the day, so anyone may go.")),
                );
                false
            });
        }
    }

    /// What the day file gets for an entry, if that has changed.
    fn keys(&self, subject: Subject, id: &str) -> Option<Map<String, Value>> {
        let (touched, entry) = self.touched.get(&(subject, id)).zip(self.values.entry(subject, id))?;
        let mut keys = Map::new();
        for &key in touched.iter().filter(|&&key| key != "after") {
            match joined(entry, key) {
                position if key == "position" => {
                    keys.extend(COORDINATES.map(|key| (key.to_owned(), position[key].clone())))
                }
                value => _ = keys.insert(key.to_owned(), value),
            }
        }
        Some(keys)
    }

    fn day_keys(&self, day: &Day, newer: &Day) -> Map<String, Value> {
        let empty = Entry::new();
        let entry = self.values.entry(Subject::Day, "").unwrap_or(&empty);
        let mut keys: Map<String, Value> =
            ["name", "date", "extra", "currency"].map(|key| (key.to_owned(), joined(entry, key))).into_iter().collect();
        // A `null` would be kept as the day's own data.
        keys.retain(|key, value| key != "extra" || !value.is_null() || day.extra.is_some());
        let weights = write::weights(Default::default()).0.into_iter();
        let weights =
            weights.map(|(name, usual)| (entry.get(&format!("weights/{name}")).cloned().unwrap_or(usual), name));
        keys.insert("weights".to_owned(), weights.map(|(weight, name)| (name, weight)).collect());
        keys.insert("travel".to_owned(), travel(entry, day, newer));
        keys.insert("precedences".to_owned(), self.precedences(day));
        keys.insert("continuity".to_owned(), self.continuity(entry, day));
        for (key, groups) in [("same_technician", &day.same_technician), ("together", &day.together)] {
            keys.insert(key.to_owned(), self.groups(entry, key, day, groups));
        }
        keys
    }

    fn has_task(&self, id: &str) -> bool {
        self.values.entry(Subject::Task, id).is_some()
    }

    /// The day's own links come first, in their order.
    fn precedences(&self, day: &Day) -> Value {
        let is_renewed = |id: &str| self.touched.get(&(Subject::Task, id)).is_some_and(|keys| keys.contains("after"));
        let kept = day.precedences.iter().filter(|link| !is_renewed(&day[link.then].id));
        let mut links: Vec<Value> = kept.map(|link| write::precedence(day, link).0.into()).collect();
        for (then, entry) in self.values.entries(Subject::Task).filter(|(id, _)| is_renewed(id)) {
            let awaited =
                entry.iter().filter_map(|(path, gaps)| Some((path.strip_prefix("after/")?, gaps.as_array()?)));
            for (first, gaps) in awaited.filter(|(first, _)| self.has_task(first)) {
                links.extend(gaps.iter().map(
                    |it| json!({"first": first, "then": then, "min_gap": it["min_gap"], "max_gap": it["max_gap"]}),
                ));
            }
        }
        links.into()
    }

    /// A list of the sheet that shares a task with one that the day keeps joins it, so that no face is charged twice.
    fn continuity(&self, entry: &Entry, day: &Day) -> Value {
        let ids = |ids: &Value| {
            ids.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect::<Vec<_>>()
        };
        let own: HashSet<String> = day.continuity.iter().map(|list| group(day, &list.tasks).to_string()).collect();
        let mut listed: Vec<_> =
            entry.iter().filter_map(|(path, list)| Some((path.strip_prefix("continuity/")?, list))).collect();
        listed.sort_by_key(|(tasks, _)| !own.contains(*tasks));
        let (mut lists, mut list_of) = (Vec::<(BTreeSet<String>, &Value, BTreeSet<String>)>::new(), HashMap::new());
        for (tasks, list) in listed {
            let is_own = own.contains(tasks);
            let tasks: Vec<String> = serde_json::from_str(tasks).unwrap_or_default();
            let joined = tasks.iter().find_map(|id| list_of.get(id).copied()).filter(|_| !is_own);
            let position = joined.unwrap_or(lists.len());
            lists.extend(joined.is_none().then(|| (BTreeSet::new(), list, BTreeSet::new())));
            list_of.extend(tasks.iter().filter(|_| is_own).map(|id| (id.clone(), position)));
            let (members, terms, known) = &mut lists[position];
            members.extend(tasks.into_iter().filter(|id| self.has_task(id)));
            known.extend(
                ids(&list["known"]).into_iter().filter(|id| self.values.entry(Subject::Technician, id).is_some()),
            );
            *terms = list;
        }
        let lists = lists.into_iter().filter(|(tasks, ..)| !tasks.is_empty());
        lists.map(|(tasks, terms, known)| json!({"tasks": tasks, "cost": terms["cost"], "known": known})).collect()
    }

    fn groups(&self, entry: &Entry, key: &str, day: &Day, own: &[Vec<TaskIndex>]) -> Value {
        let paths: Vec<String> = own.iter().map(|tasks| format!("{key}/{}", group(day, tasks))).collect();
        let kept = own.iter().zip(&paths).filter(|(_, path)| entry.contains_key(*path));
        let kept = kept.map(|(tasks, _)| tasks.iter().map(|&task| &*day[task].id).collect::<Vec<_>>());
        let known: HashSet<&String> = paths.iter().collect();
        let added = entry
            .iter()
            .filter(|(path, _)| split(path).0 == key && !known.contains(path))
            .filter_map(|(_, ids)| ids.as_array());
        let added =
            added.map(|ids| ids.iter().filter_map(Value::as_str).filter(|id| self.has_task(id)).collect::<Vec<_>>());
        kept.chain(added.filter(|ids| ids.len() > 1)).collect()
    }
}

/// The day's estimates with the changes made, and those of the newer sheet that the day lacks.
fn travel(entry: &Entry, day: &Day, newer: &Day) -> Value {
    let estimate = |speed_kmh: f64, detour: f64| json!({"speed_kmh": speed_kmh, "detour": detour});
    let own = day.profiles.iter().filter(|profile| matches!(profile.travel, Travel::Estimate { .. }));
    let own = own.map(|it| {
        (&it.name, entry.get(&format!("travel/{}", it.name)).cloned().unwrap_or(estimate(SPEED_KMH, DETOUR)))
    });
    let lacking = newer.profiles.iter().filter(|profile| day.profiles.iter().all(|own| own.name != profile.name));
    let lacking = lacking.filter_map(|profile| match profile.travel {
        Travel::Estimate { speed_kmh, detour } => Some((&profile.name, estimate(speed_kmh, detour))),
        Travel::Matrices(_) => None,
    });
    own.chain(lacking).collect()
}
