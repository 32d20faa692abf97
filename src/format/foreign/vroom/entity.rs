//! Jobs and vehicles as they are written, and what becomes of the keys that are not modelled.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde_json::{Map, Value};

use crate::format::fields::{Entries, Fields};
use crate::format::limits;
use crate::format::node::Node;
use crate::model::Duration;

/// The most warnings that a file gets from this reader.
const NOTES: usize = 20;

/// Warnings, each of which is given once however often it applies.
#[derive(Default)]
pub(super) struct Notes(BTreeSet<String>);

impl Notes {
    pub(super) fn add(&mut self, warning: impl Into<String>) {
        self.0.insert(warning.into());
    }

    pub(super) fn into_warnings(self) -> impl Iterator<Item = String> {
        let more = self.0.len().saturating_sub(NOTES);
        self.0.into_iter().take(NOTES).chain((more > 0).then(|| format!("there are {more} more such warnings.")))
    }
}

/// A job, a vehicle or the file itself.
pub(super) struct Entity<'a> {
    kind: &'static str,
    pub(super) id: String,
    pub(super) fields: Fields<'a>,
}

impl<'a> Entity<'a> {
    pub(super) fn root(node: &Node<'a>) -> Option<Self> {
        Some(Self { kind: "file", id: String::new(), fields: node.open_object()? })
    }

    /// From here on, messages name each by its id.
    pub(super) fn list(kind: &'static str, nodes: Option<Vec<Node<'a>>>) -> Vec<Self> {
        let mut seen = HashSet::new();
        let entities = nodes.into_iter().flatten().filter_map(|node| {
            let named = match node.parse::<Entries<'_>>().and_then(|entries| entries.written("id")) {
                Some(id) => Node { owner: format!("{kind} {id:.60}").into(), path: String::new(), ..node },
                None => node,
            };
            let fields = named.open_object()?;
            let id = fields.required("id", |id| match name(id)? {
                name if seen.insert(name.clone()) => Some(name),
                _ => id.refuse(format_args!("which another {kind} has too. Give each {kind} its own id.")),
            });
            Some(Self { kind, id: id.unwrap_or_default(), fields })
        });
        entities.collect()
    }

    pub(super) fn description(&self) -> Option<String> {
        self.fields.optional("description", Node::text).filter(|text| !text.is_empty())
    }

    pub(super) fn skills(&self) -> BTreeMap<String, u32> {
        let skills = self.fields.optional("skills", |list| list.each(limits::TASKS, name));
        skills.into_iter().flatten().map(|skill| (skill, 1)).collect()
    }

    /// Every key but the `modelled`. Those that are not known to be `harmless` get a warning.
    pub(super) fn extra(&self, modelled: &[&str], harmless: &[&str], notes: &mut Notes) -> Option<Value> {
        let mut extra = Map::new();
        for (key, value) in self.fields.besides(modelled) {
            if !harmless.contains(&key) {
                let kind = self.kind;
                notes.add(format!(
                    "a {kind}'s key {key:?} is not in VROOM's API. It is kept in \"extra\", and changes nothing."
                ));
            }
            extra.extend(value.any().map(|value| (key.to_owned(), value)));
        }
        (!extra.is_empty()).then_some(Value::Object(extra))
    }
}

/// An id or a skill, which VROOM writes as a whole number of up to 64 bits.
pub(super) fn name(node: &Node<'_>) -> Option<String> {
    let digits = node.written.strip_suffix(".0").unwrap_or(node.written);
    let name = digits.parse::<u64>().ok().map(|number| number.to_string()).or_else(|| node.parse());
    name.or_else(|| node.refuse("but must be a whole number that is not negative."))
}

pub(super) fn seconds(node: &Node<'_>) -> Option<Duration> {
    node.whole(0..=limits::SECONDS as u32).map(|seconds| Duration(seconds.into()))
}
