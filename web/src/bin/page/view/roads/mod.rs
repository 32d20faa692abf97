//! Real roads: an extract or a server gives the open day its travel times.

mod dialog;
mod job;
mod server;
mod standing;
mod waiting;

use leptos::prelude::*;
use web_sys::File;

use self::dialog::RoadsDialog;
pub(super) use self::waiting::{drop_abandoned_extracts, drop_if_abandoned, wait_for_day};
use crate::state::Store;

pub(super) fn show_dialog(store: Store) {
    show(store, None);
}

/// Measures the open day, if an extract waits.
pub(super) fn use_extract_now(store: Store) {
    waiting::take().into_iter().for_each(|extract| show(store, Some(extract)));
}

/// Measures the day when it opens or a newer sheet replaces it, if an extract waits for that.
pub(super) fn use_waiting_extract(store: Store) {
    Effect::watch(move || drop(store.day()), move |(), _, _| use_extract_now(store), true);
}

fn show(store: Store, extract: Option<File>) {
    let store = store.live();
    store.shell().show_dialog(move |close| view! { <RoadsDialog store extract=extract.clone() close /> });
}
