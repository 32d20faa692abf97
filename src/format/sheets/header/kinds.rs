//! Tells what each table lists: by its name, or else by its columns.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::meanings;
use super::phrases::nouns;
use super::words::words;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::{Kind, Table};

/// Gives a kind to each table, but for those whose kind the planner has chosen.
pub(in crate::format::sheets) fn classify(tables: &mut [Table]) {
    for table in tables.iter_mut().filter(|table| !table.is_kind_chosen) {
        let (by_name, by_columns) = (by_name(table), by_columns(table));
        let is_unseen = table.is_hidden && by_name.is_none() && by_columns != Some(Kind::Sites);
        table.assume(by_name.or(by_columns).filter(|_| !is_unseen));
    }
    if !tables.iter().any(|table| table.kind == Some(Kind::Tasks)) {
        promote_to_tasks(tables);
    }
    let mut unnamed: Vec<usize> = (0..tables.len()).filter(|&index| could_be_absences(&tables[index])).collect();
    unnamed.sort_by_key(|&index| {
        (!has_word(&tables[index], "from"), tables[index].rows.len(), tables[index].columns.len())
    });
    for index in unnamed {
        if let Some(kind) = absences_of(&tables[index], tables) {
            tables[index].assume(Some(kind));
        }
    }
}

/// The kinds that a name suggests, and whether it says nothing else.
fn suggested(name: &str) -> (Vec<Kind>, bool) {
    let words = words(name);
    let says = |kind: Kind| nouns(kind).iter().any(|noun| words.contains(noun));
    let kinds: Vec<Kind> = match (words.contains(&"unavailable"), says(Kind::Tasks), says(Kind::Technicians)) {
        (true, true, false) => vec![Kind::TasksUnavailable],
        (true, _, true) => vec![Kind::TechniciansUnavailable],
        (true, ..) => vec![Kind::TechniciansUnavailable, Kind::TasksUnavailable],
        _ => [Kind::Tasks, Kind::Technicians, Kind::Sites].into_iter().filter(|&kind| says(kind)).collect(),
    };
    let is_noun = |word: &&str| kinds.iter().any(|&kind| nouns(kind).contains(word));
    let is_all = words.iter().all(|word| is_noun(word) || ["filler", "digit", "day"].contains(word));
    let is_sure = is_all && (kinds.len() == 1 || words.contains(&"unavailable"));
    (kinds, is_sure)
}

/// A name that says just a kind is believed, so that a missing column is an error. Any other needs the columns too.
fn by_name(table: &Table) -> Option<Kind> {
    table.names().find_map(|name| {
        let (kinds, is_sure) = suggested(name);
        let suited = kinds.iter().copied().find(|&kind| has_needed(kind, &meanings(table, kind)));
        suited.or(kinds.first().copied().filter(|&kind| is_sure && known(table, kind) >= 2))
    })
}

fn known(table: &Table, kind: Kind) -> usize {
    meanings(table, kind).iter().filter(|&&meaning| meaning != Other).count()
}

fn has_needed(kind: Kind, meanings: &[Meaning]) -> bool {
    let has = |any: &[Meaning]| meanings.iter().any(|meaning| any.contains(meaning));
    match kind {
        Kind::Tasks => has(&[Duration]) && has(&[Latitude, Coordinates, Site, Postcode, Town, Address]),
        Kind::Technicians => has(&[Id]) && (has(&[Start]) && has(&[End]) || has(&[Hours])),
        Kind::Sites => has(&[Id, Postcode, Town]) && has(&[Latitude, Coordinates]),
        Kind::TechniciansUnavailable => has(&[Technician]),
        Kind::TasksUnavailable => has(&[Task]) && has(&[From, To, Hours]),
    }
}

fn by_columns(table: &Table) -> Option<Kind> {
    let suits = |&kind: &Kind| {
        let is_short = kind != Kind::TasksUnavailable || known(table, kind) + 1 >= table.columns.len();
        is_short && has_needed(kind, &meanings(table, kind))
    };
    let kinds = [Kind::Tasks, Kind::Technicians, Kind::Sites, Kind::TasksUnavailable].into_iter();
    kinds.filter(suits).min_by_key(|&kind| Reverse(known(table, kind)))
}

/// A day needs tasks, so the table most like them is taken for them, and its errors say what it lacks.
fn promote_to_tasks(tables: &mut [Table]) {
    let merit = |table: &Table| {
        let is_named = table.names().any(|name| suggested(name).0.contains(&Kind::Tasks));
        let has_duration = meanings(table, Kind::Tasks).contains(&Duration);
        let is_free =
            table.kind.is_none_or(|kind| known(table, Kind::Tasks) > known(table, kind) && by_name(table).is_none());
        let is_likely = !table.is_kind_chosen && !table.is_hidden && known(table, Kind::Tasks) >= 2;
        (is_likely && (has_duration || is_free || is_named && by_name(table).is_none()))
            .then(|| (has_duration, is_named, known(table, Kind::Tasks)))
    };
    if let Some(table) = tables.iter_mut().filter(|table| merit(table).is_some()).max_by_key(|table| merit(table)) {
        table.assume(Some(Kind::Tasks));
    }
}

fn has_word(table: &Table, word: &str) -> bool {
    table.columns.iter().any(|column| words(&column.header).contains(&word))
}

/// Technicians and their absences have the same columns: an id, two times and a place.
fn could_be_absences(table: &Table) -> bool {
    table.kind == Some(Kind::Technicians)
        && !table.is_kind_chosen
        && by_name(table).is_none()
        && table.column(Skills).is_none()
}

/// Rows about those whom another table lists are their absences.
fn absences_of(table: &Table, tables: &[Table]) -> Option<Kind> {
    let ids = |table: &Table| -> HashSet<String> {
        let columns = [Id, Name].into_iter().filter_map(|meaning| table.column(meaning));
        columns.flat_map(|column| table.values(column)).map(str::to_lowercase).collect()
    };
    let own = ids(table);
    let is_listed_in = |kind: Kind| {
        let others = tables.iter().filter(|other| other.kind == Some(kind) && other.headers() != table.headers());
        others.map(ids).any(|listed| 2 * own.intersection(&listed).count() >= own.len())
    };
    match () {
        () if is_listed_in(Kind::Technicians) => Some(Kind::TechniciansUnavailable),
        () if is_listed_in(Kind::Tasks)
            && has_word(table, "from")
            && !has_word(table, "technician")
            && table.columns.len() <= 4 =>
        {
            Some(Kind::TasksUnavailable)
        }
        () => None,
    }
}
