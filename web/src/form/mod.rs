//! Forms as data: fields of text, filled from a day's keys and read back into an [`Edit`].
//!
//! The page draws any [`Form`] the same way, and knows nothing of what its fields mean.

mod booking;
mod day;
mod field;
mod kind;
mod links;
mod money;
mod names;
mod place;
mod rates;
mod setup;
mod task;
mod technician;
#[cfg(test)]
mod tests;
mod typed;
mod week;

use std::sync::Arc;

pub use booking::{Call, Terms};
pub use day::blank_day;
pub use field::{Fault, Field, Part};
use fieldday::{Day, Edit, Position, TaskIndex, TechnicianIndex};
pub use kind::{Kind, TICKED};
use names::Names;
pub use names::Suggestion;
use place::{NewPlaces, Place};
pub use rates::Outlook;
use serde_json::{Value, json};
pub use week::times::WholeDay;

use crate::board::Selection;

/// One box of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// Its place in [`Form::fields`].
    pub field: usize,
    /// Its place in [`Field::rows`].
    pub row: usize,
    /// Its place in [`Field::parts`].
    pub part: usize,
}

/// What a form is about. Without an index, it is new.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Subject {
    Task(Option<TaskIndex>),
    Technician(Option<TechnicianIndex>),
    Day,
    MoreDays,
    Rates,
    Call,
    Emergency,
}

/// What the user has typed about one thing of a day.
#[derive(Clone, Debug)]
pub struct Form {
    /// What it is for.
    pub title: String,
    /// The name of the button that sends it.
    pub verb: &'static str,
    /// In the order to show them.
    pub fields: Vec<Field>,
    /// What is wrong, but with no one field.
    pub faults: Vec<String>,
    day: Arc<Day>,
    subject: Subject,
    /// What something new has besides its fields.
    inherited: Value,
}

impl Form {
    fn new(day: &Arc<Day>, subject: Subject, title: impl Into<String>, mut fields: Vec<Field>, keys: &Value) -> Self {
        fields.iter_mut().for_each(|field| field.fill(day, keys));
        let (title, day, inherited) = (title.into(), day.clone(), json!({}));
        let form = Self { title, verb: "Save", fields, faults: Vec::new(), day, subject, inherited };
        Self { verb: if form.is_new() { "Add" } else { "Save" }, ..form }
    }

    /// A time that is typed without a day lies on this one, unless its box has a day already.
    #[must_use]
    pub fn on_day(mut self, number: Option<u32>) -> Self {
        for part in self.fields.iter_mut().flat_map(|field| &mut field.parts) {
            if let Kind::Day(usual) | Kind::DatedTime(usual, _) | Kind::Windows(usual) = &mut part.kind {
                *usual = usual.or(number);
            }
        }
        self
    }

    /// What a box holds. One whose row is gone holds nothing.
    pub fn text(&self, at: Address) -> &str {
        self.fields[at.field].rows.get(at.row).map_or("", |row| &row[at.part])
    }

    /// Takes what is typed in a box.
    pub fn set(&mut self, at: Address, text: String) {
        if let Some(end) = self.follower(at) {
            self.set(end, text.clone());
        }
        let field = &mut self.fields[at.field];
        if let Some(row) = field.rows.get_mut(at.row) {
            (row[at.part], field.fault) = (text, None);
        }
        self.hide_what_is_known();
        self.follow_currency(at);
        if self.address("location") == Some(at) {
            self.show_setup();
        }
    }

    /// The user has left a box: it now shows what was understood, or why nothing was.
    pub fn settle(&mut self, at: Address) {
        match self.kind(at).tidy(&self.day, self.text(at)) {
            Ok(text) if text == self.text(at) => {}
            Ok(text) => self.set(at, text),
            Err(message) => self.fields[at.field].fault = Some(Fault { at: Some((at.row, at.part)), message }),
        }
    }

    /// Gives a field an empty last row.
    pub fn add_row(&mut self, field: usize) {
        let field = &mut self.fields[field];
        field.rows.push(vec![String::new(); field.parts.len()]);
    }

    /// Takes a row out of a field.
    pub fn remove_row(&mut self, field: usize, row: usize) {
        self.fields[field].rows.remove(row);
        self.fields[field].fault = None;
    }

    /// What a box could hold. Once it names something, the user is shown the others.
    pub fn suggestions(&self, at: Address, is_typing: bool) -> Vec<Suggestion> {
        self.kind(at).suggest(&self.day, if is_typing || !self.is_understood(at) { self.text(at) } else { "" })
    }

    /// Whether a box can stay as it is.
    pub fn is_understood(&self, at: Address) -> bool {
        self.kind(at).tidy(&self.day, self.text(at)).is_ok()
    }

    /// Where the place of this text is, and what the user should know of it.
    pub fn place(&self, text: &str) -> Option<(Option<Position>, String)> {
        let place = Place::read(&self.day, text).ok()?;
        Some((place.position(&self.day), place.remark(&self.day)))
    }

    /// Whether a place can be chosen on a map.
    pub fn has_map(&self) -> bool {
        place::takes_new_places(&self.day)
    }

    /// Puts a point of the map in a box.
    pub fn set_position(&mut self, at: Address, position: Position) {
        self.set(at, place::clicked(&self.day, self.text(at), position));
    }

    /// The edit that it asks for, which names only the keys that were changed. Without one, the faults say why.
    pub fn edit(&mut self) -> Option<Edit> {
        let (mut keys, mut edits) = self.read()?;
        edits.extend(take(&mut keys, "now").map(|now| Edit::Now(day::time(&now))));
        match self.subject {
            Subject::Task(task) => edits.extend(self.task_edits(task, keys)),
            Subject::Technician(who) => edits.extend(self.technician_edits(who, keys)),
            Subject::Day => edits.extend(day::edits(keys)),
            Subject::MoreDays => edits.extend(self.more_days_edits(&keys)),
            Subject::Rates => edits.extend(self.rates_edit(&keys)),
            Subject::Call | Subject::Emergency => return None,
        }
        self.fields.iter().all(|field| field.fault.is_none()).then_some(Edit::All(edits))
    }

    /// Shows why the day refused the edit, beside the field that each message is about.
    pub fn refuse(&mut self, messages: &[String]) {
        self.faults.clear();
        for message in messages {
            let about = |field: &Field| field.complaint(message);
            match self.fields.iter().enumerate().find_map(|(index, field)| Some((index, about(field)?))) {
                Some((index, message)) => self.fields[index].fault = Some(Fault { at: None, message }),
                None => self.faults.push(message.clone()),
            }
        }
    }

    /// What the form has added, once its edit is made. Whatever is added comes last in its list.
    pub fn added(&self) -> Option<Selection> {
        match self.subject {
            Subject::Task(None) => Some(Selection::Task(TaskIndex(self.day.tasks().len()))),
            Subject::Technician(None) => Some(Selection::Technician(TechnicianIndex(self.day.technicians().len()))),
            _ => None,
        }
    }

    fn is_new(&self) -> bool {
        !matches!(self.subject, Subject::Task(Some(_)) | Subject::Technician(Some(_)) | Subject::Day)
    }

    fn kind(&self, at: Address) -> &Kind {
        &self.fields[at.field].parts[at.part].kind
    }

    /// The first box of the field with this key.
    fn address(&self, key: &str) -> Option<Address> {
        self.fields.iter().position(|field| field.key() == key).map(|field| Address { field, row: 0, part: 0 })
    }

    fn blame(&mut self, key: &str, message: impl Into<String>) {
        if let Some(at) = self.address(key) {
            self.fields[at.field].fault = Some(Fault { at: None, message: message.into() });
        }
    }

    /// The keys to send, and the edits that add their places.
    fn read(&mut self) -> Option<(Value, Vec<Edit>)> {
        let (is_new, mut keys, mut places) = (self.is_new(), self.inherited.clone(), NewPlaces::default());
        self.faults.clear();
        for field in &mut self.fields {
            field.fault = None;
            if !field.is_hidden && (is_new || field.is_changed() || !field.is_filled()) {
                match field.read(&self.day, &mut places) {
                    Ok(value) if field.is_changed() || !value.is_null() => {
                        *field.path.iter().fold(&mut keys, |keys, key| &mut keys[key]) = value;
                    }
                    Ok(_) => {}
                    Err(fault) => field.fault = Some(fault),
                }
            }
        }
        self.fields.iter().all(|field| field.fault.is_none()).then(|| (keys, places.edits().collect()))
    }

    /// The id of something new: as typed, or else one that is free.
    fn new_id(&mut self, keys: &mut Value, names: fn(&Day) -> Names<'_>, noun: &str) -> String {
        let day = self.day.clone();
        let names = names(&day);
        let Some(Value::String(id)) = take(keys, "id") else {
            return names.free_id(|number| format!("{noun}-{number}"), &[]);
        };
        if names.position(&id).is_some() {
            self.blame("id", format!("Another {noun} has the reference “{id}”. Change it, or leave it empty."));
        }
        id
    }
}

fn take(keys: &mut Value, key: &str) -> Option<Value> {
    keys.as_object_mut()?.shift_remove(key)
}

fn is_empty(keys: &Value) -> bool {
    keys.as_object().is_none_or(serde_json::Map::is_empty)
}
