//! The set-up of a place, which is a field of each task there.

use fieldday::{Edit, LocationIndex, TaskIndex};
use serde_json::{Value, json};

use super::field::Field;
use super::kind::Kind;
use super::names::Names;
use super::{Form, Subject, take, typed};

pub(super) fn field() -> Field {
    Field::new("setup", "Set-up at its place", Kind::Duration, "None")
        .hint("Parking or signing in. It holds for every task there.")
}

impl Form {
    /// Until a set-up is typed, the box shows that of the place chosen. A new place takes over that of the old one.
    pub(super) fn show_setup(&mut self) {
        let (Subject::Task(task), Some(at), Some(place)) =
            (self.subject, self.address("setup"), self.address("location"))
        else {
            return;
        };
        let place = Names::places(&self.day).find(self.text(place)).ok().flatten().map(LocationIndex);
        let place = place.or(task.map(|task| self.day[task].location));
        let setup = place.map(|place| self.day[place].setup).filter(|setup| setup.0 > 0);
        if !self.fields[at.field].is_changed() {
            self.fields[at.field].fill(&self.day, &json!({"setup": setup.map(|setup| setup.to_string())}));
        }
    }

    /// Takes the set-up out of a task's keys, and gives it to the place that they lead to.
    pub(super) fn setup_edit(&self, task: Option<TaskIndex>, keys: &mut Value) -> Option<Edit> {
        take(keys, "setup");
        let at = self.address("setup")?;
        let id = keys["location"].as_str().or(task.map(|task| &*self.day[self.day[task].location].id))?;
        let setup = typed::duration(self.text(at)).unwrap_or_default();
        let is_wanted = match self.day.locations().iter().find(|place| place.id == id) {
            Some(place) => self.fields[at.field].is_changed() && place.setup != setup,
            None => setup.0 > 0,
        };
        is_wanted.then(|| Edit::Location(id.to_owned(), json!({"setup": setup.to_string()})))
    }
}
