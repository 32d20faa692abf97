//! The continuity list that a task is in, as keys of its form. Of several, the form has the first.

use fieldday::{Day, Edit, TaskIndex};
use serde_json::{Value, json};

use crate::form::field::{Field, Part, Shape};
use crate::form::kind::Kind;
use crate::form::links::{Complaint, ITSELF};
use crate::form::take;

const OTHERS: &str = "same_customer";
const COST: &str = "new_face";
const KNOWN: &str = "known";

pub(in crate::form) fn fields(day: &Day) -> [Field; 3] {
    let list =
        |key, label, kind, placeholder| Field::table(key, label, Shape::List, [Part::new("", "", kind, placeholder)]);
    [
        Field::new(COST, "Cost of a new face", Kind::Money(day.currency()), "None")
            .hint("For each technician beyond the first."),
        list(KNOWN, "Has met", Kind::Technician, "Technician").hint("If any are listed, everyone else is a new face."),
        list(OTHERS, "Same customer as", Kind::Task, "Task").hint("Name one visit to join all of that customer's."),
    ]
}

/// Adds a task's list to its keys.
pub(in crate::form) fn describe(day: &Day, task: TaskIndex, keys: &mut Value) {
    if let Some(list) = day.continuity().iter().find(|list| list.tasks.contains(&task)) {
        keys[OTHERS] = list.tasks.iter().filter(|&&other| other != task).map(|&other| &*day[other].id).collect();
        keys[KNOWN] = list.known.iter().map(|&who| &*day[who].id).collect();
        keys[COST] = list.cost.into();
    }
}

/// Takes the list out of a task's keys, and gives the day's lists as they make them.
pub(in crate::form) fn edit(day: &Day, id: &str, keys: &mut Value) -> Result<Option<Edit>, Complaint> {
    let [others, cost, known] = [OTHERS, COST, KNOWN].map(|key| take(keys, key));
    if others.is_none() && cost.is_none() && known.is_none() {
        return Ok(None);
    }
    let mut lists = entries(&day.keys().remove("continuity").unwrap_or_default()).to_vec();
    let list_of = |lists: &[Value], task: &Value| lists.iter().position(|list| entries(&list["tasks"]).contains(task));
    let (id, named) = (Value::from(id), others.as_ref().map(entries));
    if named.is_some_and(|named| named.contains(&id)) {
        return Err((OTHERS, ITSELF));
    }
    let mut own = list_of(&lists, &id);
    // A task that names none of its list leaves it, and the others stay together.
    if let Some((position, named)) = own.zip(named)
        && named.iter().all(|task| !entries(&lists[position]["tasks"]).contains(task))
        && let Value::Array(tasks) = &mut lists[position]["tasks"]
        && tasks.len() > 1
    {
        tasks.retain(|task| *task != id);
        own = None;
        if named.is_empty() && [&cost, &known].into_iter().flatten().all(Value::is_null) {
            return Ok(Some(Edit::Day(json!({"continuity": lists}))));
        }
    }
    let joined = named.into_iter().flatten().find_map(|task| list_of(&lists, task));
    let position = own.or(joined).unwrap_or_else(|| {
        lists.push(json!({"tasks": []}));
        lists.len() - 1
    });
    let list = &mut lists[position];
    let mut tasks = entries(&list["tasks"]).to_vec();
    tasks.retain(|task| own.is_none() || *task == id || named.is_none_or(|named| named.contains(task)));
    for task in named.into_iter().flatten().chain([&id]) {
        tasks.extend((!tasks.contains(task)).then(|| task.clone()));
    }
    list["tasks"] = tasks.into();
    for (key, value) in [("cost", cost), ("known", known)] {
        value.into_iter().filter(|value| own.is_some() || !value.is_null()).for_each(|value| list[key] = value);
    }
    match list["cost"] {
        Value::Null if own.is_some() => _ = lists.remove(position),
        Value::Null => return Err((COST, "Say what each further technician costs.")),
        _ => {}
    }
    Ok(Some(Edit::Day(json!({"continuity": lists}))))
}

fn entries(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
