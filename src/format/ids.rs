//! Ids, and references to them.

use std::collections::HashMap;

use super::fields::{Fields, nearest};
use super::node::Node;

/// Looking for the nearest id takes a pass over the list, so only a file's first errors get a suggestion.
const SUGGESTIONS: usize = 20;

/// The ids of one list.
pub(super) struct Ids {
    kind: &'static str,
    positions: HashMap<String, usize>,
    /// False if the list could not be read: then no reference to it can be called wrong.
    is_known: bool,
}

impl Ids {
    pub(super) fn new(kind: &'static str, is_known: bool) -> Self {
        Self { kind, positions: HashMap::new(), is_known }
    }

    pub(super) fn insert(&mut self, id: &str, position: usize) {
        self.positions.insert(id.to_owned(), position);
    }

    /// Reads the id of the entry at `position`.
    fn declare(&mut self, node: &Node<'_>, position: usize) -> Option<String> {
        // A number is refused as an id, but references to it are not errors of their own.
        let id = node.text().unwrap_or_else(|| node.quoted());
        let (first, kind) = (*self.positions.entry(id.clone()).or_insert(position), self.kind);
        if first != position {
            node.complain(format_args!("which {kind} number {} has too. Give each {kind} its own id.", first + 1));
        }
        Some(id)
    }

    /// Reads a list of things with ids. `read` gets each one's id and fields.
    pub(super) fn read_list<'a, T>(
        kind: &'static str,
        list: Option<Vec<Node<'a>>>,
        keys: &[&'static str],
        mut read: impl FnMut(String, &Fields<'a>) -> T,
    ) -> (Vec<T>, Self) {
        let mut ids = Self::new(kind, list.is_some());
        let entities = list.iter().flatten().filter_map(|node| node.entity(kind, keys)).enumerate();
        let things = entities.map(|(position, fields)| {
            read(fields.required("id", |id| ids.declare(id, position)).unwrap_or_default(), &fields)
        });
        (things.collect(), ids)
    }

    /// The position of what the node refers to.
    pub(super) fn find(&self, node: &Node<'_>) -> Option<usize> {
        self.find_id(&node.text()?, node)
    }

    /// The position of `id`, which is written at `node`.
    pub(super) fn find_id(&self, id: &str, node: &Node<'_>) -> Option<usize> {
        let position = self.positions.get(id).copied();
        if position.is_none() && self.is_known {
            let suggests = node.source.error_count() < SUGGESTIONS;
            let advice = match suggests.then(|| nearest(id, self.positions.keys().map(String::as_str))).flatten() {
                Some((meant, true)) => format!("Did you mean {meant:?}?"),
                _ => "Add it, or name one that is listed.".to_owned(),
            };
            node.report(format_args!("there is no {} {id:?}. {advice}", self.kind));
        }
        position
    }
}
