//! Reads tasks.

use std::collections::BTreeMap;

use super::clock::NOT_A_DAY;
use super::crew::{amount, skills};
use super::fields::Fields;
use super::ids::Ids;
use super::limits;
use super::node::Node;
use crate::model::{Actual, Deadline, Duration, Fixing, LocationIndex, Task, TechnicianIndex};

#[rustfmt::skip]
pub(super) const KEYS: &[&str] = &[
    "id", "name", "extra", "location", "duration", "windows", "start_windows", "value", "required", "due",
    "lateness_weight", "skills", "load", "banned", "preferred", "outsource_cost", "appointment", "pin", "skip",
    "actual", "territory", "deadline",
];
pub(super) const DEFAULT_VALUE: f64 = 1000.0;

pub(super) fn task(id: String, fields: &Fields<'_>, locations: &Ids, crew: &Ids) -> Task {
    let fixed = |key| fields.optional(key, |node| fixing(node, crew)).unwrap_or_default();
    let banned = |list: &Node<'_>| list.each(limits::ENTRIES, |node| crew.find(node).map(TechnicianIndex));
    let bonus = |id: String, node: &Node<'_>| crew.find_id(&id, node).map(TechnicianIndex).zip(amount(node));
    Task {
        id,
        name: fields.name(),
        location: LocationIndex(fields.required("location", |node| locations.find(node)).unwrap_or(0)),
        duration: fields.required("duration", Node::duration).unwrap_or_default(),
        windows: fields.optional("windows", Node::windows),
        start_windows: fields.optional("start_windows", Node::windows),
        value: fields.optional("value", amount).unwrap_or(DEFAULT_VALUE),
        required: fields.flag("required"),
        due: fields.optional("due", Node::instant),
        lateness_weight: fields.optional("lateness_weight", amount).unwrap_or(1.0),
        deadline: fields.optional("deadline", deadline),
        skills: fields.optional("skills", skills).unwrap_or_default(),
        load: fields.optional("load", |node| node.whole(limits::COUNT)).unwrap_or(0),
        territory: fields.optional("territory", Node::text),
        banned: fields.optional("banned", banned).unwrap_or_default(),
        preferred: fields.optional("preferred", |node| node.map(bonus)).unwrap_or_default(),
        outsource_cost: fields.optional("outsource_cost", amount).unwrap_or(0.0),
        appointment: fixed("appointment"),
        pin: fixed("pin"),
        skip: fields.flag("skip"),
        actual: fields.optional("actual", |node| actual(node, crew)),
        extra: fields.extra(),
    }
}

/// A task with every default, for the readers of other formats to fill in.
pub(super) fn plain(id: String, location: LocationIndex, duration: Duration) -> Task {
    Task {
        id,
        name: None,
        location,
        duration,
        windows: None,
        start_windows: None,
        value: DEFAULT_VALUE,
        required: false,
        due: None,
        lateness_weight: 1.0,
        deadline: None,
        skills: BTreeMap::new(),
        load: 0,
        territory: None,
        banned: Vec::new(),
        preferred: BTreeMap::new(),
        outsource_cost: 0.0,
        appointment: Fixing::default(),
        pin: Fixing::default(),
        skip: false,
        actual: None,
        extra: None,
    }
}

fn deadline(node: &Node<'_>) -> Option<Deadline> {
    let fields = node.object(&["day", "cost_per_day"])?;
    let day = fields.required("day", |node| {
        match node.as_number().map_or_else(|| node.refuse(NOT_A_DAY), |_| node.number(limits::DEADLINE))? {
            day if day.fract() == 0.0 => Some(day as i32),
            _ => node.refuse("but must be a whole number of days from the day's date."),
        }
    });
    let (day, cost_per_day) = day.zip(fields.required("cost_per_day", amount))?;
    Some(Deadline { day, cost_per_day })
}

fn fixing(node: &Node<'_>, crew: &Ids) -> Option<Fixing> {
    let fields = node.object(&["technician", "start"])?;
    Some(Fixing {
        technician: fields.optional("technician", |node| crew.find(node)).map(TechnicianIndex),
        start: fields.optional("start", Node::instant),
    })
}

fn actual(node: &Node<'_>, crew: &Ids) -> Option<Actual> {
    let fields = node.object(&["technician", "start", "end", "failed", "under_way"])?;
    let technician = fields.required("technician", |node| crew.find(node)).map(TechnicianIndex);
    let (start, failed) = (fields.required("start", Node::instant), fields.flag("failed"));
    let end = fields.required("end", |node| match (start, node.instant()?) {
        (Some(start), end) if end < start => node.refuse(format_args!("before its start at {start}. Correct one.")),
        (_, end) => Some(end),
    });
    let under_way = fields.flag("under_way");
    if failed && under_way {
        return node.refuse("both failed and under way. Take one of them out.");
    }
    Some(Actual { technician: technician?, start: start?, end: end?, failed, under_way })
}
