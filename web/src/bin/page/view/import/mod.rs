//! From spreadsheets to a day: straight on if they are clean, or else by way of the import step.

mod dialog;
mod grid;
mod places;
mod questions;
mod step;
mod unplanned;
mod update;

use std::collections::HashSet;

use fieldday::sheets::{Import, Kind, Memory};
use fieldday::{FileKind, InputErrors, InputFile, Origin, ReadDay};
use gloo::utils::window;
use leptos::prelude::*;
use serde::Deserialize;
use step::Step;
pub(super) use unplanned::{SheetsItem, UnplannedRows};

use super::opening::stem;
use crate::state::{Shell, Store};

const MEMORY_KEY: &str = "fieldday-sheets";
const ORIGIN: &str = "origin";

pub(super) fn are_sheets(files: &[InputFile]) -> bool {
    files.iter().all(|file| file.kind() == FileKind::Sheet)
}

/// Files that come while the import step is open join it.
pub(super) fn open(shell: Shell, files: &[InputFile]) -> Result<(), InputErrors> {
    if let Some(step) = Step::current() {
        step.add(files);
        return Ok(());
    }
    let mut import = Import::new(files)?;
    memory().apply(&mut import);
    if let Some(earlier) = untrack(|| Import::resume(&origin(shell.store()?))) {
        import.complete(earlier);
    }
    let review = import.review();
    match (review.is_clean(), review.day) {
        (true, Some(read)) => finish(shell, import, read),
        _ => dialog::show(shell, import),
    }
    Ok(())
}

/// Opens the day, unless it shares a task with the open one: then the planner chooses.
fn finish(shell: Shell, import: Import, read: ReadDay) {
    let ids: HashSet<&str> = read.day.tasks().iter().map(|task| &*task.id).collect();
    let is_related = |store: &Store| store.day().tasks().iter().any(|task| ids.contains(&*task.id));
    match untrack(|| shell.store().filter(is_related)) {
        Some(store) => update::show(store, import, read),
        None => open_anew(shell, &import, read),
    }
}

fn open_anew(shell: Shell, import: &Import, read: ReadDay) {
    let of_tasks = import.tables().iter().find(|table| table.kind() == Some(Kind::Tasks));
    shell.open_day(of_tasks.map_or("day", |table| stem(table.file())), read);
}

fn origin(store: Store) -> Origin {
    store.with_project(|project| Origin::deserialize(&**project.attachment(ORIGIN)?).ok()).unwrap_or_default()
}

/// Where storage is blocked or full, the questions are simply asked again.
fn memory() -> Memory {
    let stored = window().local_storage().ok().flatten().and_then(|storage| storage.get_item(MEMORY_KEY).ok()?);
    Memory::read(&stored.unwrap_or_default())
}

fn remember(import: &Import) {
    let mut memory = memory();
    memory.learn(import);
    if let Ok(Some(storage)) = window().local_storage() {
        _ = storage.set_item(MEMORY_KEY, &memory.write());
    }
}
