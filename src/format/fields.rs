//! JSON objects: their known, unknown, missing and repeated keys.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use super::limits;
use super::node::Node;

/// An id or key is cut to this many characters where it names a place, since each value under it has a copy.
const NAMED: usize = 200;

/// An object's entries as written: in order, with any repeats, and up to one past the limit.
pub(super) struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Entries<'a> {
    pub(super) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(written, _)| written == key)
    }

    pub(super) fn written(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(written, _)| written == key).map(|(_, value)| value.get())
    }

    pub(super) fn text(&self, key: &str) -> Option<String> {
        serde_json::from_str(self.written(key)?).ok()
    }
}

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
            if self.0.len() > limits::ENTRIES {
                while map.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
                break;
            }
        }
        Ok(self)
    }
}

impl<'a> Node<'a> {
    /// An object with keys of the user's choosing.
    pub(super) fn entries(&self) -> Option<Vec<(String, Self)>> {
        if self.source.is_full() {
            return None;
        }
        let Entries(written) = self.parse().or_else(|| self.refuse("but must be an object, in { }."))?;
        if written.len() > limits::ENTRIES {
            self.report(format_args!("has more keys than the limit of {}. Remove some.", limits::ENTRIES));
            return None;
        }
        let mut seen = HashSet::new();
        let mut entries = Vec::with_capacity(written.len());
        for (key, raw) in &written {
            let name = beginning(key).escape_debug();
            let path = if self.path.is_empty() { name.to_string() } else { format!("{}.{name}", self.path) };
            let value = self.child(raw, path);
            match seen.insert(key) {
                true => entries.push((key.clone(), value)),
                false => value.complain(format_args!("but the key {key:?} is given twice. Keep one.")),
            }
        }
        Some(entries)
    }

    /// The sound entries of an object with keys of the user's choosing.
    pub(super) fn map<K: Ord, V>(&self, read: impl Fn(String, &Self) -> Option<(K, V)>) -> Option<BTreeMap<K, V>> {
        Some(self.entries()?.into_iter().filter_map(|(key, value)| read(key, &value)).collect())
    }

    /// An object that may have any keys besides those that are read.
    pub(super) fn open_object(&self) -> Option<Fields<'a>> {
        Some(Fields { entries: self.entries()?, node: self.clone(), misspelt: Vec::new() })
    }

    /// An object that has no keys but the `known`.
    pub(super) fn object(&self, known: &[&'static str]) -> Option<Fields<'a>> {
        self.open_object().map(|fields| fields.only(known))
    }

    /// A location, a technician or a task. From here on, messages name it by its id.
    pub(super) fn entity(&self, kind: &str, known: &[&'static str]) -> Option<Fields<'a>> {
        let named = match self.parse::<Entries<'_>>().and_then(|entries| entries.text("id")) {
            Some(id) => Self { owner: format!("{kind} {:?}", beginning(&id)).into(), path: String::new(), ..*self },
            None => self.clone(),
        };
        named.open_object().map(|fields| fields.only(known))
    }
}

/// An object with the format's keys. A key that holds `null` counts as left out.
pub(super) struct Fields<'a> {
    pub(super) node: Node<'a>,
    entries: Vec<(String, Node<'a>)>,
    /// Keys that were reported as misspelt, and so are not reported again as missing.
    misspelt: Vec<&'static str>,
}

impl<'a> Fields<'a> {
    fn only(mut self, known: &[&'static str]) -> Self {
        let unknown = self.entries.iter().filter(|(key, _)| !known.contains(&key.as_str()));
        for (key, value) in unknown.take_while(|(_, value)| !value.source.is_full()) {
            let message = match nearest(key, known.iter().copied()) {
                Some((meant, true)) => {
                    self.misspelt.push(meant);
                    format!("unknown key {key:?}. Did you mean {meant:?}?")
                }
                far => format!(
                    "unknown key {key:?}; the nearest is {:?}. {}The keys are: {}.",
                    far.unwrap_or_default().0,
                    if known.contains(&"extra") { "Data of your own goes in \"extra\". " } else { "" },
                    known.join(", "),
                ),
            };
            value.source.report(value.written, format!("{}: {message}", self.node.place()));
        }
        self
    }

    pub(super) fn get(&self, key: &str) -> Option<&Node<'a>> {
        self.written(key).filter(|value| !value.is_null())
    }

    fn written(&self, key: &str) -> Option<&Node<'a>> {
        self.entries.iter().find(|(written, _)| written == key).map(|(_, value)| value)
    }

    /// The entries whose keys are not among these.
    pub(super) fn besides(&self, keys: &[&str]) -> impl Iterator<Item = (&str, &Node<'a>)> {
        self.entries.iter().map(|(key, value)| (key.as_str(), value)).filter(|(key, _)| !keys.contains(key))
    }

    pub(super) fn optional<T>(&self, key: &str, read: impl FnOnce(&Node<'a>) -> Option<T>) -> Option<T> {
        self.get(key).and_then(read)
    }

    pub(super) fn required<T>(&self, key: &str, read: impl FnOnce(&Node<'a>) -> Option<T>) -> Option<T> {
        if self.get(key).is_none() && !self.misspelt.contains(&key) {
            self.node.report(format_args!("{key:?} is missing. Add it."));
        }
        self.optional(key, read)
    }

    pub(super) fn flag(&self, key: &str) -> bool {
        self.optional(key, Node::flag).unwrap_or(false)
    }

    pub(super) fn name(&self) -> Option<String> {
        self.optional("name", Node::text)
    }

    pub(super) fn extra(&self) -> Option<Value> {
        self.written("extra").and_then(Node::any)
    }
}

fn beginning(name: &str) -> &str {
    name.char_indices().nth(NAMED).map_or(name, |(end, _)| &name[..end])
}

/// The known word most like the written one, and whether it is near enough to be what was meant.
pub(super) fn nearest<'k>(written: &str, known: impl Iterator<Item = &'k str>) -> Option<(&'k str, bool)> {
    let plain = |word: &str| word.chars().take(64).collect::<String>().to_lowercase();
    let written = plain(written);
    let likeness = known.map(|word| {
        let plain = plain(word);
        (strsim::normalized_damerau_levenshtein(&written, &plain) + strsim::jaro_winkler(&written, &plain), word)
    });
    let (likeness, word) = likeness.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1)))?;
    Some((word, likeness >= 1.35))
}
