//! Reads what ties tasks to each other.

use std::collections::HashSet;

use super::crew::amount;
use super::ids::Ids;
use super::node::Node;
use super::{limits, loops};
use crate::model::{Continuity, Duration, Precedence, Task, TaskIndex, TechnicianIndex};

/// A message names at most this many tasks of a loop.
const NAMED_IN_A_LOOP: usize = 12;

pub(super) fn precedences(list: &Node<'_>, tasks: &[Task], ids: &Ids) -> Option<Vec<Precedence>> {
    let nodes = list.list(limits::LINKS)?;
    let (links, nodes): (Vec<_>, Vec<_>) = nodes.iter().filter_map(|node| Some((precedence(node, ids)?, node))).unzip();
    for found in loops::impossible(tasks, &links) {
        let id = |link: usize| format!("{:?}", tasks[links[link].first.0].id);
        let mut names: Vec<String> = found.iter().take(NAMED_IN_A_LOOP).map(|&link| id(link)).collect();
        if found.len() > NAMED_IN_A_LOOP {
            names.push(format!("{} more", found.len() - NAMED_IN_A_LOOP));
        }
        nodes[found[0]].report(format_args!(
            "{}, then {} again is a loop, so each would have to start after itself. Remove one of its precedences.",
            names.join(", then "),
            id(found[0]),
        ));
    }
    Some(links)
}

fn precedence(node: &Node<'_>, ids: &Ids) -> Option<Precedence> {
    let fields = node.object(&["first", "then", "min_gap", "max_gap"])?;
    let [first, then] = ["first", "then"].map(|key| fields.required(key, |node| ids.find(node)).map(TaskIndex));
    let written = |key| fields.get(key).map(Node::quoted);
    // A gap is named by its tasks, which says more than its place in the list.
    let gap_node = |key: &str| {
        let ends = written("first").zip(written("then"));
        let owner = ends.map(|(first, then)| format!("precedence of {first} before {then}"));
        let owner = owner.unwrap_or_else(|| node.place()).into();
        fields.get(key).map(|gap| Node { owner, path: key.to_owned(), ..*gap })
    };
    let min_gap = gap_node("min_gap").map_or(Some(Duration(0)), |node| node.gap());
    let max_gap = gap_node("max_gap").and_then(|node| match node.gap()? {
        gap if Some(gap) < min_gap => node.refuse(format_args!(
            "which is below its min_gap of {}. Raise the one or lower the other.",
            written("min_gap").as_deref().unwrap_or("0")
        )),
        gap => Some(gap),
    });
    Some(Precedence { first: first?, then: then?, min_gap: min_gap?, max_gap })
}

/// The lists of `same_technician` or `together`.
pub(super) fn groups(list: &Node<'_>, ids: &Ids) -> Option<Vec<Vec<TaskIndex>>> {
    list.each(limits::LINKS, |group| {
        if !group.written.starts_with('[') {
            return group.refuse("but must be a list of task ids, as in [[\"a\", \"b\"], [\"c\", \"d\"]].");
        }
        each_once(group, ids, TaskIndex)
    })
}

pub(super) fn continuity(list: &Node<'_>, tasks: &Ids, crew: &Ids) -> Option<Vec<Continuity>> {
    list.each(limits::LINKS, |entry| {
        let fields = entry.object(&["tasks", "cost", "known"])?;
        let known = fields.optional("known", |list| each_once(list, crew, TechnicianIndex)).unwrap_or_default();
        let tasks = fields.required("tasks", |list| each_once(list, tasks, TaskIndex));
        let (tasks, cost) = tasks.zip(fields.required("cost", amount))?;
        Some(Continuity { tasks, cost, known })
    })
}

fn each_once<Index>(list: &Node<'_>, ids: &Ids, index: fn(usize) -> Index) -> Option<Vec<Index>> {
    let mut seen = HashSet::new();
    list.each(limits::TASKS, |node| match ids.find(node)? {
        position if seen.insert(position) => Some(index(position)),
        _ => node.refuse("which is in this list twice. Keep one."),
    })
}
