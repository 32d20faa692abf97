//! The rows of the sheet of tasks, brought up to date with the planner's edits.
//!
//! A cell is worked out from the sheet's values and from the day's. Only where the two differ is it written anew.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::cells::{Column, Version};
use super::values::Values;
use crate::format::Origin;
use crate::format::address::is_elsewhere;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::EXTRA;
use crate::format::sheets::stored::Stored;
use crate::format::sheets::{Import, Kind};
use crate::model::is_address;
use crate::model::{self, Day};

/// What the sheet would say of a day as it is now.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    /// By id, for the tasks that differ from their rows.
    pub(crate) edited: HashMap<String, EditedRow>,
    /// The headers of the columns that were read as prices.
    pub(crate) prices: HashSet<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct EditedRow {
    pub(crate) cells: Vec<String>,
    /// The task's, less the address that it has left and with the name that it has now.
    pub(crate) extra: Option<Value>,
    pub(crate) has_moved: bool,
}

impl Rows {
    pub(crate) fn new(day: &Day, origin: &Origin) -> Self {
        let Some(import) = Import::stored_in(origin) else { return Self::default() };
        let of_tasks = || import.tables.iter().enumerate().filter(|(_, table)| table.kind == Some(Kind::Tasks));
        let prices = of_tasks().flat_map(|(_, table)| &table.columns).filter(|column| column.meaning == Price);
        let mut rows = Self { prices: prices.map(|column| column.header.clone()).collect(), ..Self::default() };
        let (stored, own) = (origin.values.as_deref().and_then(Values::from_stored), Values::of(day));
        if stored.as_ref() == Some(&own) && !origin.is_carried_over() {
            return rows;
        }
        // The first release kept no values, and may have placed rows by postcodes that are no longer at hand.
        let review = import.review();
        let reread = || Some(Values::of(review.day.as_ref().map(|read| &read.day).or(review.draft.as_ref())?));
        let Some(written) = stored.or_else(reread) else { return rows };
        let meaning = |header: &str, rank: usize| {
            let meaning = of_tasks().find_map(|(at, table)| {
                let named = table.columns.iter().zip(review.meanings.get(at)?).filter(|(it, _)| it.header == header);
                named.map(|(_, &meaning)| meaning).nth(rank)
            });
            meaning.unwrap_or(Other)
        };
        let (columns, versions) = (columns(day, origin, meaning), [written, own].map(Version::new));
        let edited =
            day.tasks.iter().filter_map(|task| Some((task.id.clone(), row(task, origin, &columns, &versions)?)));
        rows.edited = edited.collect();
        rows
    }
}

/// `meaning` is given a header, and how many earlier columns have it too.
fn columns<'a>(day: &Day, origin: &'a Origin, meaning: impl Fn(&str, usize) -> Meaning) -> Vec<Column<'a>> {
    let twins = |at: usize| origin.columns[..at].iter().filter(|&header| *header == origin.columns[at]).count();
    let meanings: Vec<Meaning> = origin.columns.iter().enumerate().map(|(at, it)| meaning(it, twins(at))).collect();
    let ids: HashSet<&String> = day.technicians.iter().map(|who| &who.id).collect();
    let column = |(at, (header, &meaning)): (usize, (&'a String, &Meaning))| {
        let alike = |meanings: &[Meaning]| meanings.iter().filter(|&&other| other == meaning).count();
        let note = header.strip_prefix(EXTRA).unwrap_or(header);
        Column {
            header,
            meaning,
            note: if twins(at) == 0 { note.to_owned() } else { format!("{note} ({})", twins(at) + 1) },
            rank: alike(&meanings[..at]),
            is_last: alike(&meanings[at..]) == 1,
            has_ids: origin.cells.values().filter_map(|cells| cells.get(at)).any(|cell| ids.contains(cell)),
            is_idle: meaning == Priority && meanings.contains(&Meaning::Value)
                || meaning == Allowed && meanings.contains(&Banned),
        }
    };
    origin.columns.iter().zip(&meanings).enumerate().map(column).collect()
}

fn row(task: &model::Task, origin: &Origin, columns: &[Column], [old, new]: &[Version; 2]) -> Option<EditedRow> {
    let (id, written) = (&*task.id, origin.cells.get(&task.id)?);
    let (was, is) = old.task(id).zip(new.task(id))?;
    let has_moved = is_elsewhere(&old.place(was), &new.place(is));
    let is_carried = origin.row_keys.earlier.get(id).is_some_and(|earlier| earlier.is_carried);
    let (mut cells, mut extra) = (written.clone(), task.extra.clone());
    for (column, cell) in columns.iter().zip(&mut cells) {
        let [old_note, note] = [was, is].map(|entry| entry.get(&format!("extra/{}", column.note)));
        let is_place =
            matches!(column.meaning, Site | Address | AddressLine | HouseNumber | Postcode | Town | Region | Country)
                || column.meaning == Other && is_address(column.header);
        let is_note_edited = note.is_some() && note != old_note;
        let text = match column.meaning {
            _ if is_note_edited => note.map(super::cells::plain),
            _ if is_place && has_moved => Some(new.whereabouts(is, column, old)),
            Date if is_carried && !new.is_in_shifts && !cell.is_empty() => new.cell(is, column),
            Name => column.rewritten(cell, (old, was), (new, is)),
            _ if note != old_note => Some(String::new()),
            _ => column.rewritten(cell, (old, was), (new, is)),
        };
        let Some(text) = text else { continue };
        if let Some(notes) = extra.as_mut().and_then(Value::as_object_mut).filter(|_| note.is_some() && !is_note_edited)
        {
            match column.meaning {
                Name if !text.is_empty() => notes.insert(column.note.clone(), text.as_str().into()),
                _ => notes.shift_remove(&column.note),
            };
        }
        *cell = text;
    }
    (has_moved || cells != *written).then_some(EditedRow { cells, extra, has_moved })
}
