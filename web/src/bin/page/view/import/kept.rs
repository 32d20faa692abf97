//! What is opened once and places all later sheets: tables of postcodes, an extract's addresses, a server's answers.

use fieldday::InputFile;
use fieldday::geo::Postcodes;
use fieldday::sheets::{Import, Meaning, Table};
use fieldday_web::addresses::Index;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::state::{Shelf, Shell, Tone, addresses};

/// Remembers those among the files. They have been read, and are sound.
pub(super) fn keep_postcodes(shell: Shell, files: &[InputFile]) {
    let tables: Vec<InputFile> = files.iter().filter(|file| Postcodes::recognise(&file.bytes)).cloned().collect();
    if tables.is_empty() {
        return;
    }
    let is_alone = tables.len() == files.len();
    spawn_local(async move {
        match Shelf::POSTCODES.keep(&tables).await {
            Ok(()) if is_alone => shell.notify(
                Tone::Note,
                "The postcodes are remembered, and place the rows of later sheets.",
                Vec::new(),
            ),
            Ok(()) => {}
            Err(trouble) => {
                shell.notify(Tone::Error, "The postcodes could not be remembered.", vec![trouble.to_string()])
            }
        }
    });
}

/// Gives the import all that is kept, and calls `then` with it and with the names of the tables of postcodes.
pub(in crate::view) fn add_kept(shell: Shell, mut import: Import, then: impl FnOnce(Import, Vec<String>) + 'static) {
    let has_postcodes = import.tables().iter().any(may_have_postcodes);
    if !has_postcodes && !import.tables().iter().any(|table| table.column(Meaning::Address).is_some()) {
        return then(import, Vec::new());
    }
    let is_still_wanted = shell.begin_opening();
    spawn_local(async move {
        let mut tables = if has_postcodes { Shelf::POSTCODES.read().await } else { Vec::new() };
        if !import.tables().iter().all(|table| is_placed(table) || table.kind().is_none()) {
            addresses::index().await.into_iter().for_each(|index| import.set_addresses(index.addresses));
            import.set_geocoded(addresses::geocoded().await);
        }
        if !tables.is_empty() && import.add(&tables).is_err() {
            tables.clear();
        }
        if is_still_wanted() {
            then(import, tables.into_iter().map(|table| table.name).collect());
        }
    });
}

/// A country's table takes a while to read, so it is read only for sheets that can use it.
fn may_have_postcodes(table: &Table) -> bool {
    let mut columns = [Meaning::Postcode, Meaning::Address, Meaning::Town, Meaning::Site]
        .into_iter()
        .filter_map(|it| table.column(it));
    !is_placed(table) && columns.any(|at| table.values(at).any(|text| text.contains(char::is_numeric)))
}

fn is_placed(table: &Table) -> bool {
    table.column(Meaning::Latitude).is_some_and(|at| table.values(at).count() == table.rows().len())
}

#[component]
pub(super) fn KeptPostcodes(names: Vec<String>) -> impl IntoView {
    let forget = || async { Shelf::POSTCODES.keep_only(&[]).await.is_ok() };
    (!names.is_empty()).then(|| forgettable(format!("Postcodes from {}. ", names.join(", ")), forget))
}

pub(super) fn kept_addresses() -> impl IntoView {
    let source = Index::current().map_or("a server".to_owned(), |index| index.name);
    forgettable(format!("Addresses from {source}, © OpenStreetMap contributors. "), addresses::forget)
}

/// `forget` says whether it could.
fn forgettable<F: Future<Output = bool> + 'static>(sentence: String, forget: fn() -> F) -> impl IntoView {
    let (is_kept, is_asking) = (RwSignal::new(true), RwSignal::new(false));
    let forget = move |_| spawn_local(async move { _ = is_kept.try_set(!forget().await) });
    view! {
        <small hidden=move || !is_kept.get()>
            {sentence}
            <button class="link" on:click=move |_| is_asking.set(!is_asking.get_untracked())>
                {move || if is_asking.get() { "Keep them" } else { "Forget them" }}
            </button>
            <span class="forgetting" hidden=move || !is_asking.get()>
                "Later sheets would need the file again. "
                <button class="link" on:click=forget>"Forget for good"</button>
            </span>
        </small>
    }
}
