//! What the browser keeps of a project, and the rule by which no tab overwrites another's work.

use fieldday::{Project, write_project};
use serde::{Deserialize, Serialize};

use crate::words::count;

/// Of [`Entry`] and [`Save`]. The project file inside has a version of its own.
const VERSION: u32 = 1;

/// Names one save among all that any tab makes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    /// Drawn at random each time that a project is opened.
    pub writer: String,
    count: u32,
}

/// A line in the list of recent days.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    version: u32,
    /// What the project is kept under.
    pub id: String,
    /// What its downloads are named after.
    pub stem: String,
    /// The day's name, or else the stem.
    pub title: String,
    /// The day's date.
    pub date: Option<String>,
    tasks: usize,
    technicians: usize,
    scenarios: usize,
    /// Whether it began as a copy of what another tab had open.
    pub is_copy: bool,
    /// In milliseconds since 1970.
    pub saved_at: f64,
    /// Of the save that wrote it.
    pub stamp: Stamp,
}

impl Entry {
    /// `None` for what this version cannot read.
    pub fn read(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok().filter(|entry: &Self| entry.version == VERSION)
    }

    /// As it is kept.
    pub fn write(&self) -> String {
        serde_json::json!(self).to_string()
    }

    /// `305 tasks · 30 technicians · 2 scenarios`.
    pub fn size(&self) -> String {
        let scenarios =
            if self.scenarios > 1 { format!(" · {}", count(self.scenarios, "scenario")) } else { String::new() };
        format!("{} · {}{scenarios}", count(self.tasks, "task"), count(self.technicians, "technician"))
    }
}

/// A project on its way to or from storage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Save {
    /// Its line in the list.
    pub entry: Entry,
    /// What its writer found under its id on opening it.
    pub over: Option<Stamp>,
    /// The project file.
    pub file: String,
}

impl Save {
    /// `None` for what this version cannot read.
    pub fn read(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok().filter(|save: &Self| save.entry.version == VERSION)
    }

    /// As it is kept while it waits.
    pub fn write(&self) -> String {
        serde_json::to_string(self).expect("its keys are text")
    }

    /// The entry to write, given the one now `stored` under its id: its own, or that of a copy where it would replace
    /// work that its writer has not seen. `None` if the same writer has already stored this or a later save.
    pub fn entry_over(&self, stored: Option<&str>) -> Option<Entry> {
        let (entry, Stamp { writer, count }) = (self.entry.clone(), &self.entry.stamp);
        match stored.map(|text| Entry::read(text).map(|stored| stored.stamp)) {
            None => Some(entry),
            Some(Some(stored)) if stored.writer == *writer => (stored.count < *count).then_some(entry),
            Some(stored @ Some(_)) if stored == self.over => Some(entry),
            Some(_) => Some(Entry { id: format!("{writer}-{count}"), is_copy: true, ..entry }),
        }
    }
}

/// One opening of a project: where it saves, and what it may replace.
#[derive(Clone, Debug)]
pub struct Writer {
    /// What the project is kept under.
    pub id: String,
    is_copy: bool,
    last: Stamp,
    over: Option<Stamp>,
}

impl Writer {
    /// Of a project that is not kept yet. `name` must be new.
    pub fn new(name: String, is_copy: bool) -> Self {
        Self { id: name.clone(), is_copy, last: Stamp { writer: name, count: 0 }, over: None }
    }

    /// Goes on from what is stored. `name` must be new.
    pub fn after(name: String, stored: &Entry) -> Self {
        Self { id: stored.id.clone(), over: Some(stored.stamp.clone()), ..Self::new(name, stored.is_copy) }
    }

    /// Takes the place of one whose last save never reached storage.
    pub fn resuming(Save { entry, over, .. }: &Save) -> Self {
        Self { id: entry.id.clone(), is_copy: entry.is_copy, last: entry.stamp.clone(), over: over.clone() }
    }

    /// Its next save.
    pub fn save(&mut self, stem: &str, project: &Project, saved_at: f64) -> Save {
        self.last.count += 1;
        let day = project.scenario().day();
        let entry = Entry {
            version: VERSION,
            id: self.id.clone(),
            stem: stem.to_owned(),
            title: day.name().unwrap_or(stem).to_owned(),
            date: day.date().map(str::to_owned),
            tasks: day.tasks().len(),
            technicians: day.technicians().len(),
            scenarios: project.scenarios().len(),
            is_copy: self.is_copy,
            saved_at,
            stamp: self.last.clone(),
        };
        Save { entry, over: self.over.clone(), file: write_project(project) }
    }

    /// Follows a save to where it was written. Returns whether that is a new copy.
    pub fn follow(&mut self, id: String) -> bool {
        let has_forked = id != self.id;
        (self.id, self.is_copy) = (id, self.is_copy || has_forked);
        has_forked
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use fieldday::read_day;

    use super::*;

    #[derive(Default)]
    struct Storage(BTreeMap<String, String>);

    impl Storage {
        fn put(&mut self, save: &Save) -> Option<Entry> {
            let entry = save.entry_over(self.0.get(&save.entry.id).map(String::as_str))?;
            self.0.insert(entry.id.clone(), entry.write());
            Some(entry)
        }
    }

    fn save(writer: &mut Writer) -> Save {
        let day = br#"{"format": "fieldday/1", "locations": [], "technicians": [], "tasks": []}"#;
        writer.save("day", &Project::new(read_day(day).unwrap().day), 0.0)
    }

    #[test]
    fn of_two_tabs_the_later_to_save_gets_a_copy_and_keeps_to_it() {
        for first in 0..2 {
            let (mut storage, mut one) = (Storage::default(), Writer::new("a".to_owned(), false));
            let stored = storage.put(&save(&mut one)).unwrap();
            let mut tabs = [one, Writer::after("b".to_owned(), &stored)];
            let forks = [first, 1 - first, first, 1 - first].map(|tab| {
                let written = storage.put(&save(&mut tabs[tab])).unwrap();
                tabs[tab].follow(written.id)
            });
            assert_eq!(forks, [false, true, false, false]);
            assert_eq!((storage.0.len(), &*tabs[first].id, tabs[1 - first].is_copy), (2, "a", true));
        }
    }

    #[test]
    fn a_save_that_waited_is_written_once_and_never_over_a_later_one() {
        let (mut storage, mut writer) = (Storage::default(), Writer::new("a".to_owned(), false));
        let (early, late) = (save(&mut writer), Save::read(&save(&mut writer).write()).unwrap());
        assert_eq!([&late, &late, &early].map(|save| storage.put(save).is_some()), [true, false, false]);
        assert_eq!(storage.put(&save(&mut Writer::resuming(&late))).unwrap().id, "a");
    }

    #[test]
    fn what_a_newer_version_wrote_is_not_replaced() {
        let save = save(&mut Writer::new("a".to_owned(), false));
        let newer = Entry { version: VERSION + 1, ..save.entry.clone() }.write();
        assert_eq!(save.entry_over(Some(&newer)).unwrap().id, "a-1");
    }
}
