//! The form of a task.

use std::sync::Arc;

use fieldday::{Day, Edit, TaskIndex};
use serde_json::{Value, json};

use super::field::{Field, Part, Shape, folded};
use super::kind::Kind;
use super::names::Names;
use super::week::{self, continuity, days};
use super::{Form, Subject, WholeDay, day, is_empty, links, setup};

/// What a task is worth unless it says otherwise.
const USUAL_VALUE: f64 = 1000.0;
/// Unless a cost is typed, each day past a deadline costs this share of the task's worth, as it does in a sheet.
const DAILY_SHARE: f64 = 0.2;

impl Form {
    /// The form of a task, or of a new one.
    pub fn task(day: &Arc<Day>, task: Option<TaskIndex>) -> Self {
        let mut keys = task.map_or(json!({}), |task| day.task_keys(task).into());
        if let Some(task) = task {
            links::describe(day, task, &mut keys);
            continuity::describe(day, task, &mut keys);
        }
        let mut fields = vec![Field::new("name", "Name", Kind::Text, "The customer, or the job"), duration(), place()];
        fields.extend(windows(day, &keys));
        fields.extend((week::has_rota(day) || keys.get("deadline").is_some()).then(|| deadline(day)));
        fields.extend(when_and_who(day));
        fields.extend(keys.get("actual").map(|_| actual(day)));
        fields.extend(folded("Links to other tasks", links::fields()));
        if week::has_rota(day) || !day.continuity().is_empty() {
            fields.extend(folded("Continuity", continuity::fields(day)));
        }
        fields.extend(folded("Who may go, and pins", crew(day)));
        fields.extend(folded("Territory and set-up", [territory("None"), setup::field()]));
        let id = task.is_none().then(id);
        fields.extend(folded("Value, load and notes", worth(day).into_iter().chain(id).chain(notes(&keys))));
        let title = task.map_or("New task".to_owned(), |task| format!("Edit {}", day[task].label()));
        let mut form = Self::new(day, Subject::Task(task), title, fields, &keys);
        form.show_setup();
        form
    }

    pub(super) fn task_edits(&mut self, task: Option<TaskIndex>, mut keys: Value) -> Vec<Edit> {
        let id = match task {
            Some(task) => self.day[task].id.clone(),
            None => self.new_id(&mut keys, |day| Names::tasks(day), "task"),
        };
        if day::time(&keys["actual"]["end"]) < day::time(&keys["actual"]["start"]) {
            self.blame("actual", "It ends before it starts.");
        }
        let setup = self.setup_edit(task, &mut keys);
        if !keys["deadline"].is_null() && keys["deadline"]["cost_per_day"].is_null() {
            let value = keys.get("value").map_or(task.map(|task| self.day[task].value), Value::as_f64);
            let cost = DAILY_SHARE * self.day.worth(value.unwrap_or(USUAL_VALUE));
            keys["deadline"]["cost_per_day"] = ((cost * 100.0).round() / 100.0).into();
        }
        let mut links = Vec::new();
        for edit in [links::edit, continuity::edit] {
            match edit(&self.day, &id, &mut keys) {
                Ok(edit) => links.extend(edit),
                Err((key, message)) => self.blame(key, message),
            }
        }
        // A task whose links alone change is still named, so that the repair looks for a place for it.
        let own = (!links.is_empty() || !is_empty(&keys)).then_some(Edit::Task(id, keys));
        setup.into_iter().chain(own).chain(links).collect()
    }
}

pub(super) fn id() -> Field {
    Field::new("id", "Reference", Kind::Text, "Made for you")
}

pub(super) fn place() -> Field {
    Field::new("location", "Place", Kind::Place, "A known place, a town, or coordinates").needed().wide()
}

pub(super) fn duration() -> Field {
    Field::new("duration", "Takes", Kind::Duration, "45, or 1h30").needed()
}

pub(super) fn skills(label: &str) -> Field {
    let level = Part::new("", "Level", Kind::Whole(0.0..=1e6), "1").presumed();
    Field::table("skills", label, Shape::Map, [Part::new("", "Skill", Kind::Skill, "").needed(), level])
}

/// The user's own data, unless it is too deep for rows of text.
pub(super) fn notes(keys: &Value) -> Option<Field> {
    let is_flat = match &keys["extra"] {
        Value::Object(notes) => notes.values().all(|note| !note.is_object() && !note.is_array()),
        extra => extra.is_null(),
    };
    let parts =
        [Part::new("", "Heading", Kind::Text, "Telephone").needed(), Part::new("", "Text", Kind::Text, "").presumed()];
    is_flat.then(|| Field::table("extra", "Notes", Shape::Map, parts))
}

fn windows(day: &Day, keys: &Value) -> [Field; 2] {
    let example = days::by_dates(day, "Any day, or Mon–Wed, or Tue 8-12; Fri", "Any day, or day 0–2, or day 1 8-12");
    let example = if keys["start_windows"].is_null() { example } else { "Those on which it may start" };
    match week::has_rota(day) {
        true => [
            Field::new("windows", "Days it may go", Kind::Windows(None), example)
                .hint("With times, the whole task lies within them.")
                .wide(),
            Field::new("start_windows", "Starts within", Kind::Windows(None), "Any time").wide(),
        ],
        false => [
            Field::new("windows", "Done within", Kind::Periods, "Any time, or 8-12, 14-17"),
            Field::new("start_windows", "Starts within", Kind::Periods, "Any time"),
        ],
    }
}

fn deadline(day: &Day) -> Field {
    let parts = [
        Part::new("day", "Last day", Kind::Day(None), "None").needed(),
        Part::new("cost_per_day", "Cost of each day late", Kind::Money(day.currency()), "A fifth of its value"),
    ];
    Field::table("deadline", "Deadline", Shape::One, parts)
}

fn when_and_who(day: &Day) -> [Field; 4] {
    let due = |placeholder| Field::new("due", "Due by", Kind::instant(day, WholeDay::End), placeholder);
    [
        match week::has_rota(day) {
            true => due("No time").hint("It may end later, at a cost for each minute."),
            false => due("No deadline").hint("It may end later, at a cost."),
        },
        Field::new("required", "Required", Kind::Flag, "").hint("Other tasks make way for it."),
        fixing(day, "appointment", "Appointment")
            .hint("Agreed with the customer: who comes, when, or both. It overrides skills and windows."),
        skills("Needs"),
    ]
}

fn fixing(day: &Day, key: &str, label: &str) -> Field {
    let with = Part::new("technician", "With", Kind::Technician, "Anyone");
    let at = Part::new("start", "At", Kind::instant(day, WholeDay::Refused), "Any time");
    Field::table(key, label, Shape::One, [with, at])
}

fn actual(day: &Day) -> Field {
    let time = || Kind::instant(day, WholeDay::Refused);
    let parts = [
        Part::new("technician", "By", Kind::Technician, "").needed(),
        Part::new("start", "Started", time(), "").needed(),
        Part::new("end", "Ended, or will", time(), "").needed(),
        Part::new("under_way", "Under way", Kind::Flag, ""),
        Part::new("failed", "Failed", Kind::Flag, ""),
    ];
    Field::table("actual", "What happened", Shape::One, parts)
}

pub(super) fn territory(placeholder: &'static str) -> Field {
    Field::new("territory", "Territory", Kind::Territory, placeholder).hint("Only those who cover it may go.")
}

fn crew(day: &Day) -> [Field; 3] {
    let who = |label| Part::new("", label, Kind::Technician, "Technician").needed();
    let bonus = Part::new("", "Bonus", Kind::Money(day.currency()), "100").presumed();
    [
        fixing(day, "pin", "Pinned").hint("Your own choice. It makes the task required, and waives no rule."),
        Field::table("preferred", "Preferred", Shape::Map, [who("Technician"), bonus]),
        Field::table("banned", "Not by", Shape::List, [who("")]),
    ]
}

fn worth(day: &Day) -> [Field; 4] {
    let money = Kind::Money(day.currency());
    let value = match day.currency().filter(|_| day.worth(1.0) != 1.0) {
        Some(currency) => Field::new("value", "Value", Kind::AMOUNT, "1000")
            .hint(format!("A value of 1,000 is worth {}.", currency.exact(day.worth(1000.0)))),
        None => Field::new("value", "Value", money.clone(), "1000").hint("What doing it is worth."),
    };
    [
        value,
        Field::new("outsource_cost", "Cost if left out", money, "0"),
        Field::new("lateness_weight", "Lateness counts", Kind::AMOUNT, "1")
            .hint("Times the day's cost of a late minute."),
        Field::new("load", "Load", Kind::COUNT, "0").hint("Its share of a technician's capacity."),
    ]
}
