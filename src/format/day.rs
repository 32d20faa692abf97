//! Reads a `fieldday/1` day.
//!
//! A value with an error is replaced by a stand-in so that reading can go on. A day that holds one is never returned.

use super::encoding::decode;
use super::errors::{InputErrors, Source};
use super::fields::Entries;
use super::ids::Ids;
use super::node::Node;
use super::origin::Origin;
use super::places::{self, Positions};
use super::profiles::Profiles;
use super::{DAY_FORMAT, crew, limits, links, tasks, warnings};
use crate::model::{Currency, Day, Profile, Weights};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "format", "name", "date", "identity", "extra", "weights", "locations", "travel", "technicians", "tasks",
    "precedences", "same_technician", "together", "currency", "continuity",
];

/// A day, with what looks like a slip in its file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReadDay {
    /// The day as written.
    pub day: Day,
    /// One message for each thing that is allowed but probably not meant.
    pub warnings: Vec<String>,
    /// What its files held besides the day.
    pub origin: Origin,
}

/// Reads a `fieldday/1` file, in UTF-8 or UTF-16.
///
/// # Errors
///
/// Gives all of the file's errors at once.
pub fn read_day(bytes: &[u8]) -> Result<ReadDay, InputErrors> {
    let text = decode(bytes)?;
    let source = Source::new(&text);
    let root = Node::root(&source)?;
    read_root(&root, root.parse().as_ref())
}

/// `entries` are the root's, if it is an object.
pub(super) fn read_root(root: &Node<'_>, entries: Option<&Entries<'_>>) -> Result<ReadDay, InputErrors> {
    entries.map_or(Ok(()), refuse_other_formats)?;
    let day = root.source.finish(day(root, Vec::new()))?;
    Ok(ReadDay { warnings: warnings::of(&day), day, origin: Origin::default() })
}

/// A file of another kind gets one error, rather than one for each of its keys.
fn refuse_other_formats(entries: &Entries<'_>) -> Result<(), InputErrors> {
    let message = match entries.text("format") {
        _ if entries.has("routes") && !entries.has("tasks") => {
            "this is a plan, not a day. Give the day that it was made from.".to_owned()
        }
        Some(format) if format.starts_with("fieldday-project/") => {
            "this is a project file, not a day. Open it in the page, which can export its day and plan.".to_owned()
        }
        Some(format) if format != DAY_FORMAT => {
            format!("format is {format:?}, but this version reads {DAY_FORMAT:?}. Correct it, or use a newer fieldday.")
        }
        None if !["format", "locations", "technicians", "tasks"].iter().any(|key| entries.has(key)) => {
            format!("this is not a day. A day has \"format\": {DAY_FORMAT:?}, locations, technicians and tasks.")
        }
        _ => return Ok(()),
    };
    Err(InputErrors::one(message))
}

/// `kept` are profiles that hold unless the file has others of their names.
pub(super) fn day(root: &Node<'_>, kept: Vec<Profile>) -> Option<Day> {
    let fields = root.object(KEYS)?;
    match fields.get("format") {
        Some(format) => drop(format.text()),
        None => root.report(format_args!("\"format\" is missing. Add \"format\": {DAY_FORMAT:?}.")),
    }
    let date = fields.optional("date", Node::date);
    root.source.date.set(date.as_ref().and_then(|date| date.parse().ok()));
    root.source.has_bad_date.set(date.is_none() && fields.get("date").is_some());
    let list = |key, most| fields.required(key, |list| list.list(most));

    let listed = list("locations", limits::LOCATIONS);
    let mut profiles = Profiles::read(kept, fields.get("travel"), listed.as_ref().map(Vec::len));
    let mut positions = Positions::default();
    let (locations, location_ids) =
        Ids::read_list("location", listed, places::KEYS, |id, fields| places::location(id, fields, &mut positions));
    let (technicians, technician_ids) =
        Ids::read_list("technician", list("technicians", limits::TECHNICIANS), crew::KEYS, |id, fields| {
            crew::technician(id, fields, &location_ids, &mut profiles)
        });
    if let Some(profile) = profiles.estimate_in_use() {
        positions.require_for(profile);
    }
    let (tasks, task_ids) = Ids::read_list("task", list("tasks", limits::TASKS), tasks::KEYS, |id, fields| {
        tasks::task(id, fields, &location_ids, &technician_ids)
    });

    let excess = limits::too_many_shifts(tasks.len(), &technicians);
    // Lists of shifts that pass the limit by themselves have been refused already.
    excess.iter().filter(|_| root.source.shifts.get() <= limits::SHIFTS).for_each(|message| root.report(message));

    let groups = |key| fields.optional(key, |list| links::groups(list, &task_ids)).unwrap_or_default();
    let continuity = fields.optional("continuity", |list| links::continuity(list, &task_ids, &technician_ids));
    let mut day = Day {
        last_day: 0,
        continuity: continuity.unwrap_or_default(),
        past: None,
        name: fields.name(),
        date,
        identity: fields.optional("identity", Node::text),
        extra: fields.extra(),
        currency: fields.optional("currency", currency),
        weights: fields.optional("weights", weights).unwrap_or_default(),
        precedences: fields
            .optional("precedences", |list| links::precedences(list, &tasks, &task_ids))
            .unwrap_or_default(),
        same_technician: groups("same_technician"),
        together: groups("together"),
        locations,
        profiles: profiles.into_list(),
        technicians,
        tasks,
    };
    if excess.is_none() {
        day.resolve_shifts();
    }
    Some(day)
}

fn currency(node: &Node<'_>) -> Option<Currency> {
    let advice = r#"which is not an ISO 4217 currency code. Write its three letters, such as "GBP", "EUR" or "USD"."#;
    Currency::from_code(&node.text()?).or_else(|| node.refuse(advice))
}

fn weights(node: &Node<'_>) -> Option<Weights> {
    let fields = node.object(&["served", "travel", "distance", "lateness", "skill_gap", "balance"])?;
    let weight = |key, range, default| fields.optional(key, |weight| weight.number(range)).unwrap_or(default);
    let default = Weights::default();
    Some(Weights {
        served: weight("served", limits::AMOUNT, default.served),
        travel: weight("travel", limits::AMOUNT, default.travel),
        distance: weight("distance", limits::AMOUNT, default.distance),
        lateness: weight("lateness", limits::AMOUNT, default.lateness),
        skill_gap: weight("skill_gap", limits::SIGNED_AMOUNT, default.skill_gap),
        balance: weight("balance", limits::AMOUNT, default.balance),
    })
}
