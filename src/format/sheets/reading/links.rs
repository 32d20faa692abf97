//! Reads which tasks wait for others.

use super::field::Field;
use super::register::Found;
use super::tasks::Work;
use crate::format::loops;
use crate::format::sheets::Meaning;
use crate::model::{Duration, Precedence, TaskIndex};

pub(super) fn precedences(work: &Work) -> Vec<Precedence> {
    let mut links = Vec::new();
    for (then, record) in work.records.iter().enumerate() {
        let Some(field) = record.field(Meaning::After) else { continue };
        let mut firsts: Vec<usize> = Vec::new();
        for first in ids(field, work).into_iter().filter_map(|id| awaited(field, id, work)) {
            if !firsts.contains(&first) {
                firsts.push(first);
            }
        }
        let link =
            |first| Precedence { first: TaskIndex(first), then: TaskIndex(then), min_gap: Duration(0), max_gap: None };
        links.extend(firsts.into_iter().map(link));
    }
    for found in loops::impossible(&work.list, &links) {
        let Precedence { first, then, .. } = links[found[0]];
        let why = format!("makes a loop: {:?} itself waits for this task. Remove one link.", work.list[first.0].id);
        work.records[then.0].field(Meaning::After).and_then(|field| field.refuse::<()>(why));
    }
    links
}

/// An id may hold a separator, so the cell is split no further than it takes to find tasks.
fn ids<'a>(field: Field<'a>, work: &Work) -> Vec<&'a str> {
    let mut ids = vec![field.text()];
    for separators in [&[';', '\n'][..], &[',', '|', '+'], &[' ']] {
        let split = |id: &'a str| {
            let parts: Vec<&str> = id.split(separators).map(str::trim).filter(|part| !part.is_empty()).collect();
            let is_list = separators != [' '] || parts.iter().all(|part| work.ids.find(part).is_some());
            if is_list && work.ids.find(id).is_none() { parts } else { vec![id] }
        };
        ids = ids.into_iter().flat_map(split).collect();
    }
    ids
}

fn awaited(field: Field, id: &str, work: &Work) -> Option<usize> {
    match work.ids.follow(field, id)? {
        Found::At(position) => return Some(position),
        Found::Done => {}
        Found::Cancelled => field.warn("names a task that is cancelled, so this one does not wait for it."),
        Found::EarlierDay => field.warn("names a task of an earlier day, which is taken to be done."),
        Found::LaterDay => field.refuse(format_args!("has {id:?}, which is for a later day. Move one of the two."))?,
        Found::SetAside => field.refuse(format_args!("has {id:?}, whose row is set aside."))?,
    }
    None
}
