//! Ids, and references to them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::field::Field;
use super::record::Record;
use crate::format::fields::nearest;
use crate::format::sheets::Meaning;
use crate::format::sheets::value::folded;

/// What a reference leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    /// This position in the day's list.
    At(usize),
    Done,
    Cancelled,
    EarlierDay,
    LaterDay,
    SetAside,
}

/// The ids of one kind of table.
pub(super) struct Register<'a> {
    noun: &'static str,
    /// Each with its position, and the row that has it.
    ids: HashMap<String, (usize, Record<'a>)>,
    /// Folded ids and names. One that two rows share leads nowhere.
    loose: HashMap<String, Option<usize>>,
    /// The folded ids and names of rows that are not in the day.
    elsewhere: HashMap<String, Found>,
}

impl<'a> Register<'a> {
    pub(super) fn new(noun: &'static str) -> Self {
        Self { noun, ids: HashMap::new(), loose: HashMap::new(), elsewhere: HashMap::new() }
    }

    pub(super) fn declare(&mut self, id: &str, name: Option<&str>, position: usize, record: Record<'a>) {
        match self.ids.entry(id.to_owned()) {
            Entry::Vacant(free) => _ = free.insert((position, record)),
            Entry::Occupied(taken) => {
                let (first, noun) = (taken.get().1.source(), self.noun);
                let reason = format!("{id:?} is repeated: {first} has it too. Give each {noun} its own id.");
                record.refuse_at::<()>(record.layout.column(record.layout.kind.subject().0), reason, None);
                return;
            }
        }
        for key in name.into_iter().chain([id]).map(folded) {
            let entry = self.loose.entry(key).or_insert(Some(position));
            *entry = entry.filter(|&first| first == position);
        }
    }

    /// Notes a row that is not in the day.
    pub(super) fn pass(&mut self, record: Record, found: Found) {
        let names = record.id().into_iter().chain(record.text(Meaning::Name));
        self.elsewhere.extend(names.map(|name| (folded(name), found)));
    }

    /// By id, or else by a name or another spelling that only one row has.
    pub(super) fn find(&self, text: &str) -> Option<Found> {
        let loosely = || {
            let key = folded(text);
            self.loose.get(&key).copied().flatten().map(Found::At).or(self.elsewhere.get(&key).copied())
        };
        self.ids.get(text).map(|&(position, _)| Found::At(position)).or_else(loosely)
    }

    /// The same for `text`, which is all or a part of a cell. A reference to nothing is refused.
    pub(super) fn follow(&self, field: Field, text: &str) -> Option<Found> {
        self.find(text).or_else(|| {
            let part = if text == field.text() { "is".to_owned() } else { format!("has {text:?}, which is") };
            field.refuse(format_args!("{part} not the id of a {}. {}", self.noun, self.advice(field, text)))
        })
    }

    pub(super) fn advice(&self, field: Field, text: &str) -> String {
        let may_suggest = field.record.layout.log.may_suggest();
        match may_suggest.then(|| nearest(text, self.ids.keys().map(String::as_str))).flatten() {
            Some((meant, true)) => format!("Did you mean {meant:?}?"),
            _ => "Add it, or name one that is listed.".to_owned(),
        }
    }
}
