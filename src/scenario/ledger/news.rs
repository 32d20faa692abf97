//! What each technician's papers must say of earlier ones.

use std::collections::{BTreeMap, HashMap};

use super::super::{Change, Scenario};
use super::{Entry, Person};

/// For one technician, whom the day may no longer have.
#[derive(Clone, Debug, Default)]
pub(crate) struct News {
    pub(crate) label: String,
    /// How many breaks they had.
    pub(crate) breaks: u8,
    /// What they have yet to hear.
    pub(crate) changes: Vec<Change>,
    /// The visits that they have been told to drop, and have not got back.
    pub(crate) dropped: Vec<Change>,
}

impl Scenario {
    /// By id, for each technician who has a call due or has lost a visit.
    pub(crate) fn crew_news(&self) -> BTreeMap<String, News> {
        let (mut all, visits) = (BTreeMap::<String, News>::new(), Entry::all(&self.day, &self.stated()));
        let planned: HashMap<&str, &Entry> = visits.iter().map(|visit| (&*visit.task, visit)).collect();
        for old in self.ledger.iter().flat_map(|ledger| &ledger.dropped) {
            let new = planned.get(&*old.task).copied();
            if new.is_none_or(|new| new.assignment() != old.assignment()) {
                let news = all.entry(old.placement.technician.clone()).or_default();
                (news.label, news.breaks) = (old.placement.label.clone(), old.breaks);
                news.dropped.push(old.change(Some(old), new).dated(&self.day));
            }
        }
        for call in self.calls() {
            let Person::Technician(id) = call.person else { continue };
            let news = all.entry(id).or_default();
            news.breaks = call.withdrawn.iter().map(|old| old.breaks).fold(news.breaks, u8::max);
            (news.label, news.changes) = (call.label, call.changes);
        }
        all
    }
}
