//! Says what tomorrow inherits from today, and opens it as a project of its own.

use fieldday::sheets::{Import, carry_over, join_next_day};
use fieldday::{Project, ReadDay};
use fieldday_web::next_day::Handover;
use fieldday_web::roads::KeptRoads;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::import::{add_kept, origin};
use super::notices::list;
use super::opening::identified;
use crate::state::{Action, ORIGIN, Store, Tone};
use crate::widgets::Dialog;

pub(super) fn show_next_day(store: Store) {
    store.send(Action::Stop);
    let carried = untrack(|| carry_over(&store.day(), &origin(store), store.scenario().next_day()));
    let show = move |next: ReadDay, is_reread| {
        store.shell().show_dialog(move |close| view! { <NextDay store next=next.clone() is_reread close /> });
    };
    let Some(import) = Import::resume_for_next_day(&carried) else { return show(carried, false) };
    add_kept(store.shell(), import, move |import, _| {
        match import.read().and_then(|sheets| join_next_day(&carried, sheets)) {
            Ok(joined) => show(joined, true),
            Err(errors) => {
                let mut next = carried;
                let why = errors.messages().first().cloned().unwrap_or_default();
                next.warnings.push(format!("Today's sheets could not be read for the next day: {why}"));
                show(next, false);
            }
        }
    });
}

/// `is_reread` says that today's sheets gave the next day's hours and absences.
#[component]
fn NextDay(store: Store, next: ReadDay, is_reread: bool, close: Callback<()>) -> impl IntoView {
    let Handover { heading, mut remarks, carried } = Handover::of(&untrack(|| store.scenario()), &next.day, is_reread);
    remarks.extend(next.warnings.first().filter(|_| !is_reread).cloned());
    remarks.push("Today stays among the recent days.".to_owned());
    let title = next.day.date().map_or("Next day".to_owned(), |date| format!("Next day: {date}"));
    let (has_tasks, names) = (!carried.is_empty(), list(carried));
    let next = StoredValue::new(next);
    let with_sheets = move |_| {
        untrack(|| open(store, next.get_value()));
        let picker = document().query_selector("input[type=file]").ok().flatten();
        picker.into_iter().for_each(|picker| picker.unchecked_into::<HtmlElement>().click());
    };
    view! {
        <Dialog title close>
            <div class="judgement"><h2>{heading}</h2></div>
            <div class="sentences">{list(remarks)}</div>
            <details class="sentences" hidden=!has_tasks><summary>"Which tasks"</summary>{names}</details>
            <div class="actions">
                <button on:click=move |_| close.run(())>"Cancel"</button>
                <button on:click=with_sheets>"Open it and add its sheets…"</button>
                <button class="primary" on:click=move |_| untrack(|| open(store, next.get_value()))>"Open the next day"</button>
            </div>
        </Dialog>
    }
}

fn open(store: Store, ReadDay { day, origin, warnings, .. }: ReadDay) {
    let (today, stem, shell) = (store.day(), store.stem(), store.shell());
    let stem = match today.date().zip(day.date()) {
        Some((old, new)) if stem.contains(old) => stem.replace(old, new),
        Some((_, new)) => format!("{stem}-{new}"),
        None => format!("{stem}-next"),
    };
    let mut project = Project::from(store.scenario().moved_on(identified(day)));
    project.attach(ORIGIN, serde_json::json!(origin));
    if let Some(roads) = store.with_project(|today| today.attachment(KeptRoads::KEY).cloned()) {
        project.attach(KeptRoads::KEY, (*roads).clone());
    }
    let next = shell.open_project(stem, project);
    if !warnings.is_empty() {
        shell.notify(Tone::Warning, "Planned as written, but check", warnings);
    }
    if !today.has_later_shifts() {
        next.send(Action::Solve);
    }
}
