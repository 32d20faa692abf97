//! A task's links, which a day keeps in lists of its own, as keys of the task's form.

use fieldday::{Day, Duration, Edit, Precedence, TaskIndex};
use serde_json::{Value, json};

use super::field::{Field, Part, Shape};
use super::kind::Kind;
use super::{is_empty, take, typed};

/// The form's key for each direction of a precedence, with the ends that are the task itself and the other.
const DIRECTIONS: [(&str, &str, &str); 2] = [("after", "then", "first"), ("before", "first", "then")];

/// The key of the field that is wrong, and why.
pub(super) type Complaint = (&'static str, &'static str);
pub(super) const ITSELF: &str = "A task cannot be linked to itself.";

pub(super) fn fields() -> [Field; 4] {
    let precedence = |key, label, other| {
        let least = Part::new("min_gap", "Least gap", Kind::Gap, "0 min");
        let most = Part::new("max_gap", "Longest gap", Kind::Gap, "Any");
        Field::table(key, label, Shape::List, [Part::new(other, "Task", Kind::Task, "").needed(), least, most])
    };
    let group = |key, label| Field::table(key, label, Shape::List, [Part::new("", "", Kind::Task, "Task")]);
    [
        precedence("after", "Waits for", "first"),
        precedence("before", "Followed by", "then"),
        group("same_technician", "Same person as"),
        group("together", "Starts with").hint("All start at once, each with its own technician, or none is done."),
    ]
}

/// Adds a task's links to its keys.
pub(super) fn describe(day: &Day, task: TaskIndex, keys: &mut Value) {
    let id = &*day[task].id;
    for (key, own, _) in DIRECTIONS {
        let links = day.precedences().iter().filter(|link| link.first == task || link.then == task);
        keys[key] = links.map(|link| precedence(day, link)).filter(|link| link[own] == id).collect();
    }
    for (key, groups) in groups(day) {
        let mut others: Vec<_> = groups.iter().filter(|group| group.contains(&task)).flatten().collect();
        others.sort_unstable();
        others.dedup();
        keys[key] = others.into_iter().filter(|&&other| other != task).map(|&other| &*day[other].id).collect();
    }
}

/// Takes the links out of a task's keys, and gives the day's lists as they make them.
pub(super) fn edit(day: &Day, id: &str, keys: &mut Value) -> Result<Option<Edit>, Complaint> {
    let mut lists = json!({});
    for (key, own, other) in DIRECTIONS {
        let Some(wanted) = take(keys, key) else { continue };
        let mut all = match take(&mut lists, "precedences") {
            Some(Value::Array(all)) => all,
            _ => day.precedences().iter().map(|link| precedence(day, link)).collect(),
        };
        all.retain(|link| link[own] != id);
        for mut link in wanted.as_array().into_iter().flatten().cloned() {
            let gap = |key: &str| typed::duration(link[key].as_str()?).ok();
            if link[other] == id {
                return Err((key, ITSELF));
            } else if gap("max_gap").is_some_and(|most| most < gap("min_gap").unwrap_or(Duration(0))) {
                return Err((key, "The longest gap is shorter than the least. Change one of them."));
            }
            link[own] = id.into();
            all.push(link);
        }
        lists["precedences"] = all.into();
    }
    for (key, groups) in groups(day) {
        let Some(wanted) = take(keys, key) else { continue };
        let wanted: Vec<&str> = wanted.as_array().into_iter().flatten().filter_map(Value::as_str).collect();
        if wanted.contains(&id) {
            return Err((key, ITSELF));
        }
        let ids = groups.iter().map(|group| group.iter().map(|&task| &*day[task].id).collect());
        lists[key] = json!(regrouped(ids.collect(), id, &wanted));
    }
    Ok((!is_empty(&lists)).then_some(Edit::Day(lists)))
}

/// The groups, with the task linked to just the `wanted`. Where it keeps none of a group, the others stay linked.
fn regrouped<'a>(mut groups: Vec<Vec<&'a str>>, id: &'a str, wanted: &[&'a str]) -> Vec<Vec<&'a str>> {
    let mut joining = wanted.to_vec();
    groups.retain_mut(|group| {
        if !group.contains(&id) {
            return true;
        }
        let stays = group.iter().any(|other| wanted.contains(other));
        group.retain(|&other| if other == id { stays } else { !stays || wanted.contains(&other) });
        joining.retain(|other| !group.contains(other));
        group.len() > 1
    });
    match groups.iter_mut().find(|group| group.contains(&id)) {
        Some(group) => group.extend(joining),
        None if joining.is_empty() => {}
        None => groups.push([id].into_iter().chain(joining).collect()),
    }
    groups
}

fn groups(day: &Day) -> [(&'static str, &[Vec<TaskIndex>]); 2] {
    [("same_technician", day.same_technician()), ("together", day.together())]
}

fn precedence(day: &Day, link: &Precedence) -> Value {
    let gaps = [Some(link.min_gap).filter(|gap| gap.0 != 0), link.max_gap];
    let [least, most] = gaps.map(|gap| gap.map(|gap| gap.to_string()));
    json!({"first": day[link.first].id, "then": day[link.then].id, "min_gap": least, "max_gap": most})
}
