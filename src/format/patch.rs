//! Changes a day in the terms of its file, and reads it again, so that an edit is judged exactly as a file is.

use serde_json::{Map, Value, json};

use super::errors::{InputErrors, Source};
use super::node::Node;
use super::{Origin, ReadDay, day, unlisted, warnings, write};
use crate::model::{Day, TaskIndex, TechnicianIndex, Travel};

impl Day {
    /// A task's keys as a day file has them, less those that hold their default.
    pub fn task_keys(&self, task: TaskIndex) -> Map<String, Value> {
        write::task(self, &self[task]).0
    }

    /// The same for a technician.
    pub fn technician_keys(&self, technician: TechnicianIndex) -> Map<String, Value> {
        write::technician(self, &self[technician]).0
    }

    /// The same for the day as a whole. A travel profile that has matrices is `null` here.
    pub fn keys(&self) -> Map<String, Value> {
        let estimate = |travel: &Travel| match travel {
            Travel::Estimate { speed_kmh, detour } => json!({"speed_kmh": speed_kmh, "detour": detour}),
            Travel::Matrices(_) => Value::Null,
        };
        let travel = self.profiles.iter().map(|profile| (profile.name.clone(), estimate(&profile.travel)));
        let mut keys = write::keys_but_travel(self);
        keys.insert("travel".to_owned(), travel.collect());
        keys
    }
}

/// One of a day's lists of things with ids.
#[derive(Clone, Copy)]
pub(crate) enum List {
    Locations,
    Technicians,
    Tasks,
}

impl List {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Locations => "locations",
            Self::Technicians => "technicians",
            Self::Tasks => "tasks",
        }
    }
}

/// A day that is being changed. Nothing is judged until [`Patch::finish`].
pub(crate) struct Patch<'a> {
    base: &'a Day,
    file: Value,
    warnings: Vec<String>,
}

impl<'a> Patch<'a> {
    pub(crate) fn new(base: &'a Day) -> Self {
        Self { base, file: base.keys().into(), warnings: Vec::new() }
    }

    /// Begins from these keys. Their locations begin with those of `base`, whose matrices they keep.
    pub(crate) fn with_keys(base: &'a Day, file: Value) -> Self {
        Self { base, file, warnings: Vec::new() }
    }

    /// Gives these keys to the entry with this id, which is added if there is none. `null` restores a default.
    pub(crate) fn set(&mut self, list: List, id: &str, keys: &Value) -> Result<(), InputErrors> {
        let keys =
            keys.as_object().ok_or_else(|| InputErrors::one(format!("the keys of {id:?} must be an object.")))?;
        let entries = entries(&mut self.file, list.key());
        let position = entries.iter().position(|entry| entry["id"] == id).unwrap_or_else(|| {
            entries.push(json!({"id": id}));
            entries.len() - 1
        });
        if let Value::Object(entry) = &mut entries[position] {
            entry.extend(keys.iter().filter(|(key, _)| *key != "id").map(|(key, value)| (key.clone(), value.clone())));
        }
        Ok(())
    }

    /// Merges keys into the day itself: objects key by key, anything else whole.
    pub(crate) fn merge(&mut self, keys: &Value) -> Result<(), InputErrors> {
        let lists = [List::Locations, List::Technicians, List::Tasks];
        if !keys.is_object() || lists.iter().any(|list| keys.get(list.key()).is_some()) {
            return Err(InputErrors::one("a day's keys must be an object without locations, technicians or tasks."));
        }
        merge(&mut self.file, keys);
        Ok(())
    }

    /// Removes a task and its links.
    pub(crate) fn remove_task(&mut self, id: &str) -> Result<(), InputErrors> {
        self.remove(List::Tasks, id)?;
        entries(&mut self.file, "precedences").retain(|link| link["first"] != id && link["then"] != id);
        for key in ["same_technician", "together"] {
            entries(&mut self.file, key).retain_mut(|group| {
                let Value::Array(tasks) = group else { return true };
                let before = tasks.len();
                tasks.retain(|task| task != id);
                tasks.len() == before || tasks.len() > 1
            });
        }
        entries(&mut self.file, "continuity").retain_mut(|list| {
            let Value::Array(tasks) = &mut list["tasks"] else { return true };
            let before = tasks.len();
            tasks.retain(|task| task != id);
            tasks.len() == before || !tasks.is_empty()
        });
        Ok(())
    }

    /// Removes a technician and all mention of them. One who has begun a visit stays, as that is fact.
    pub(crate) fn remove_technician(&mut self, id: &str) -> Result<(), InputErrors> {
        let label = |entry: &Value| entry["name"].as_str().or(entry["id"].as_str()).unwrap_or_default().to_owned();
        let who = label(&self.remove(List::Technicians, id)?);
        for task in entries(&mut self.file, List::Tasks.key()) {
            if task["actual"]["technician"] == id {
                let message = format!("{who} has begun {}. Mark them as off instead.", label(task));
                return Err(InputErrors::one(message));
            }
            for fixing in ["appointment", "pin"] {
                if task[fixing]["technician"] == id {
                    self.warnings.push(format!("The {fixing} of {} was with {who}; now anyone may go.", label(task)));
                    task[fixing]["technician"] = Value::Null;
                }
            }
            if let Some(Value::Array(banned)) = task.get_mut("banned") {
                banned.retain(|technician| technician != id);
            }
            if let Some(Value::Object(preferred)) = task.get_mut("preferred") {
                preferred.shift_remove(id);
            }
        }
        for list in entries(&mut self.file, "continuity") {
            if let Some(Value::Array(known)) = list.get_mut("known") {
                known.retain(|technician| technician != id);
            }
        }
        Ok(())
    }

    fn remove(&mut self, list: List, id: &str) -> Result<Value, InputErrors> {
        let entries = entries(&mut self.file, list.key());
        let position = entries.iter().position(|entry| entry["id"] == id);
        let missing = || InputErrors::one(format!("there is no {id:?} among the {}.", list.key()));
        Ok(entries.remove(position.ok_or_else(missing)?))
    }

    /// The changed day, with the warnings that it did not have before.
    pub(crate) fn finish(mut self) -> Result<ReadDay, InputErrors> {
        if let Some(Value::Object(travel)) = self.file.get_mut("travel") {
            travel.retain(|_, profile| !profile.is_null());
        }
        let text = self.file.to_string();
        let source = Source::new(&text);
        let mut day = source.finish(day::day(&Node::root(&source)?, self.base.profiles.clone()))?;
        self.warnings.extend(unlisted::estimate_travel(self.base, &mut day)?);
        let known = warnings::of(self.base);
        self.warnings.extend(warnings::of(&day).into_iter().filter(|warning| !known.contains(warning)));
        Ok(ReadDay { day, warnings: self.warnings, origin: Origin::default() })
    }
}

/// The list under this key, which is made if the file has none.
fn entries<'v>(file: &'v mut Value, key: &str) -> &'v mut Vec<Value> {
    if !file[key].is_array() {
        file[key] = json!([]);
    }
    file[key].as_array_mut().expect("it was just made a list")
}

fn merge(target: &mut Value, patch: &Value) {
    match (target, patch) {
        (Value::Object(target), Value::Object(patch)) => {
            patch.iter().for_each(|(key, value)| merge(target.entry(key).or_insert(Value::Null), value));
        }
        (target, patch) => target.clone_from(patch),
    }
}
