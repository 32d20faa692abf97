//! The rows of the sheets that are not in the open day, and the way back to them.

use std::sync::Arc;

use fieldday::KeptRow;
use fieldday::sheets::Import;
use fieldday_web::words::count;
use leptos::prelude::*;
use serde::Deserialize;
use serde_json::Value;

use crate::state::{ORIGIN, Store};
use crate::view::notices::list;
use crate::widgets::MenuItem;

type Attached = Option<Arc<Value>>;

/// The project changes with each plan found, but its origin seldom does, and is large.
fn attached_origin(store: Store) -> Memo<Attached> {
    Memo::new_with_compare(
        move |_| store.with_project(|project| project.attachment(ORIGIN).cloned()),
        |old, new| old.map(|it| it.as_ref().map(Arc::as_ptr)) != new.map(|it| it.as_ref().map(Arc::as_ptr)),
    )
}

fn reopen(store: Store) {
    if let Some(import) = Import::resume(&untrack(|| super::origin(store))) {
        super::reopen(store.shell(), import);
    }
}

#[component]
pub(in crate::view) fn SheetsItem(store: Store) -> impl IntoView {
    let has_sheets = untrack(|| attached_origin(store).get()).is_some_and(|origin| origin["import"].is_string());
    has_sheets.then(|| view! { <MenuItem label="Check the sheets" hint="Columns, answers and cells, as they were read" choose=move || reopen(store) /> })
}

#[component]
pub(in crate::view) fn UnplannedRows(store: Store) -> impl IntoView {
    let origin = attached_origin(store);
    let group = move |key: &'static str, title: fn(usize) -> String, action: &'static str| {
        move || {
            let rows = Vec::<KeptRow>::deserialize(&origin.get()?[key]).ok()?;
            let line = |row: KeptRow| {
                format!("{}{}: {}", row.source, row.id.map(|id| format!(", {id}")).unwrap_or_default(), row.reason)
            };
            let lines: Vec<String> = rows.into_iter().map(line).collect();
            (!lines.is_empty()).then(|| {
                view! {
                    <div class="unplanned-rows">
                        <details><summary>{title(lines.len())}</summary>{list(lines)}</details>
                        <button class="link" on:click=move |_| reopen(store)>{action}</button>
                    </div>
                }
            })
        }
    };
    (
        group("set_aside", |rows| format!("{} set aside, and not planned", count(rows, "row")), "Mend"),
        group("backlog", |rows| format!("{} in the backlog, for other days", count(rows, "task")), "Choose other days"),
    )
}
