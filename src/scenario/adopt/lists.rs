//! Merges the lists of a day whose entries have no ids. Each function takes the old list, the main one and the copy's.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::{Value, json};

pub(super) fn entries<'a>(object: &'a Value, key: &str) -> &'a [Value] {
    object[key].as_array().map_or(&[], Vec::as_slice)
}

/// What either has added is added, and what either has removed is removed.
pub(super) fn merged_links([old, own, new]: [&[Value]; 3]) -> Value {
    let [was, ours, theirs] = [old, own, new].map(|links| links.iter().collect::<HashSet<_>>());
    let kept = new.iter().filter(|link| ours.contains(link) || !was.contains(link));
    kept.chain(own.iter().filter(|link| !was.contains(link) && !theirs.contains(link))).cloned().collect()
}

/// The copy's shifts on each day on which it has changed them, and the main one's on the others.
pub(super) fn merged_shifts([old, own, new]: [&[Value]; 3]) -> Value {
    if old == own || old == new {
        return if old == own { new } else { own }.into();
    }
    let [was, mut ours, theirs] = [old, own, new].map(|shifts| {
        let mut days = BTreeMap::<_, Vec<&Value>>::new();
        shifts.iter().for_each(|shift| days.entry(shift["day"].as_u64()).or_default().push(shift));
        days
    });
    for day in was.keys().chain(theirs.keys()).filter(|day| was.get(day) != theirs.get(day)) {
        ours.insert(*day, theirs.get(day).cloned().unwrap_or_default());
    }
    ours.into_values().flatten().cloned().collect()
}

/// A list that both have changed is still one list, or its cost would be charged twice.
pub(super) fn merged_continuity([old, own, new]: [&[Value]; 3]) -> Value {
    if old == own || old == new {
        return if old == own { new } else { own }.into();
    }
    let [(ours, added), (theirs, copied)] = [own, new].map(|lists| successors(old, lists));
    let kept = old.iter().zip(ours).zip(theirs).filter_map(|((old, own), new)| {
        let (own, new) = (own?, new?);
        let [tasks, known] = ["tasks", "known"].map(|key| merged_links([old, own, new].map(|list| entries(list, key))));
        let cost = &if new["cost"] == old["cost"] { own } else { new }["cost"];
        Some(json!({"tasks": tasks, "cost": cost, "known": known}))
    });
    let mut seen = HashSet::new();
    kept.chain(copied.into_iter().chain(added).filter(|list| seen.insert(*list)).cloned()).collect()
}

/// What each `old` list has become among `lists`, told by a task that they share, and the lists that are new.
fn successors<'a>(old: &[Value], lists: &'a [Value]) -> (Vec<Option<&'a Value>>, Vec<&'a Value>) {
    let mut holders = HashMap::<&Value, Vec<usize>>::new();
    for (position, list) in old.iter().enumerate() {
        entries(list, "tasks").iter().for_each(|task| holders.entry(task).or_default().push(position));
    }
    let (mut successors, mut added) = (vec![None; old.len()], Vec::new());
    for list in lists {
        let sharing = entries(list, "tasks").iter().filter_map(|task| holders.get(task)).flatten().copied();
        let free = || sharing.clone().filter(|&position| successors[position].is_none());
        match free().find(|&position| old[position] == *list).or_else(|| free().next()) {
            Some(position) => successors[position] = Some(list),
            None => added.push(list),
        }
    }
    (successors, added)
}
