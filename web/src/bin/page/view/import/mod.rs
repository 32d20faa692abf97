//! From spreadsheets to a day: straight on if they are clean, or else by way of the import step.

mod addresses;
mod codes;
mod days;
mod dialog;
mod geocoder;
mod grid;
mod kept;
mod places;
mod questions;
mod step;
mod tables;
mod unplanned;
mod update;

use fieldday::sheets::{Import, Kind, Memory, Update};
use fieldday::{FileKind, InputErrors, InputFile, Origin, ReadDay};
use fieldday_web::addresses::Index;
use gloo::utils::window;
pub(super) use kept::add_kept;
use leptos::prelude::*;
use serde::Deserialize;
use step::Step;
pub(super) use unplanned::{SheetsItem, UnplannedRows};

use super::opening::{open_day, stem};
use crate::state::{ORIGIN, Shell, Store};

const MEMORY_KEY: &str = "fieldday-sheets";

pub(super) fn are_sheets(files: &[InputFile]) -> bool {
    files.iter().all(|file| file.kind() == FileKind::Sheet)
}

/// Files that come while the import step is open join it.
pub(super) fn open(shell: Shell, files: &[InputFile]) -> Result<(), InputErrors> {
    if let Some(step) = Step::current() {
        step.add(shell, files);
        return Ok(());
    }
    let mut import = Import::new(files)?;
    kept::keep_postcodes(shell, files);
    if import.tables().is_empty() {
        return Ok(());
    }
    memory().apply(&mut import);
    if let Some((scenario, origin)) = untrack(|| shell.store().map(|store| (store.scenario(), origin(store)))) {
        Import::resume(&origin).into_iter().for_each(|earlier| import.complete(earlier));
        if origin.is_carried_over() && scenario.now().is_none() {
            import.follow(scenario.day(), &origin);
        }
    }
    kept::add_kept(shell, import, move |import, postcodes| {
        let review = import.review();
        match (review.needs_look(), review.day) {
            (false, Some(read)) => finish(shell, import, read),
            _ => dialog::show(shell, import, postcodes),
        }
    });
    Ok(())
}

/// Gives the latest extract's addresses to the import step. Says whether that is open.
pub(super) fn take_addresses() -> bool {
    let give = |step: &Step| {
        Index::current().into_iter().for_each(|it| step.change(|import| import.set_addresses(it.addresses)))
    };
    Step::current().inspect(give).is_some()
}

/// Reads the open day's sheets again, if that brings any address nearer its door. Else it calls `otherwise`.
pub(super) fn place_anew(store: Store, otherwise: impl FnOnce() + 'static) {
    let (shell, day, origin) = (store.shell(), untrack(|| store.day()), untrack(|| origin(store)));
    let is_rough = day.locations().iter().any(|place| place.approximate);
    let Some(import) = is_rough.then(|| Import::resume(&origin)).flatten() else { return otherwise() };
    let before = import.review().addresses;
    kept::add_kept(shell, import, move |import, postcodes| {
        let review = import.review();
        let is_better = review.addresses.iter().zip(&before).any(|(new, old)| new.precision < old.precision);
        match (review.needs_look(), review.day) {
            _ if !is_better => otherwise(),
            (false, Some(read)) => finish(shell, import, read),
            _ => dialog::show(shell, import, postcodes),
        }
    });
}

/// Whether the import step has mended cells, which another file would discard. If so, it says that.
pub(super) fn turns_away() -> bool {
    const WHY: &str = "That file was not opened, since your mended cells would be lost. Plan the day or cancel first.";
    let step = Step::current().filter(|step| step.is_mended.get_untracked());
    step.inspect(|step| step.refusals.set(vec![WHY.to_owned()])).is_some()
}

/// Shows how sheets were read, so that the planner can change that.
fn reopen(shell: Shell, import: Import) {
    kept::add_kept(shell, import, move |import, postcodes| dialog::show(shell, import, postcodes));
}

/// Opens the day, unless it shares a task with the open one or may join its carried tasks: then the planner chooses.
fn finish(shell: Shell, import: Import, read: ReadDay) {
    let Some(store) = untrack(|| shell.store()) else { return open_anew(shell, &import, read) };
    let (scenario, origin) = untrack(|| (store.scenario(), origin(store)));
    let update = Update::new(scenario.day(), &origin, scenario.schedule(), scenario.now(), read);
    match update.is_related() {
        true => update::show(store, import, update),
        false => open_anew(shell, &import, update.newer().clone()),
    }
}

fn open_anew(shell: Shell, import: &Import, read: ReadDay) {
    let of_tasks = import.tables().iter().find(|table| table.kind() == Some(Kind::Tasks));
    open_day(shell, of_tasks.map_or("day", |table| stem(table.file())), read);
}

pub(super) fn origin(store: Store) -> Origin {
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
