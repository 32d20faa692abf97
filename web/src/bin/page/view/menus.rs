//! The menus of the top bar. An item that needs a dialog asks for it with `Shell::show_dialog`.

use fieldday::{write_day, write_plan, write_project};
use fieldday_web::examples::Example;
use leptos::prelude::*;

use super::forms::{AddItems, DayItems, new_day};
use super::{opening, welcome};
use crate::state::{Action, Store, download};
use crate::widgets::{Menu, MenuItem};

const JSON: &str = "application/json";

#[component]
pub(super) fn FileMenu(store: Store) -> impl IntoView {
    let shell = store.shell();
    let example = move |example: Example| {
        let hint = format!("Synthetic example · {}", welcome::size(example));
        view! { <MenuItem label=example.title() hint choose=move || opening::open_example(shell, example) /> }
    };
    let save = move || {
        let file = untrack(|| store.with_project(write_project));
        download(&format!("{}-project.json", store.stem()), JSON, file.as_bytes());
    };
    view! {
        <Menu label="File">
            <MenuItem label="New day" hint="Start from nothing" choose=move || new_day(shell) />
            <MenuItem label="Save project file" hint="Day, plan, pins and scenarios, to open again" choose=save />
            <MenuItem label="Roads" hint="Real travel times, from a map extract or a server" choose=move || super::roads::show_dialog(store) />

            {Example::ALL.map(example)}
        </Menu>
    }
}

#[component]
pub(super) fn AddMenu(store: Store) -> impl IntoView {
    view! { <Menu label="Add"><AddItems store /></Menu> }
}

#[component]
pub(super) fn DayMenu(store: Store) -> impl IntoView {
    view! {
        <Menu label="Day">
            <DayItems store />

            <MenuItem label="Hand out" hint="Mark this plan as told to the crew and customers" choose=move || store.send(Action::HandOut) />
        </Menu>
    }
}

#[component]
pub(super) fn ExportMenu(store: Store) -> impl IntoView {
    let plan = move || {
        let name = format!("{}-plan.json", store.stem());
        store.with_explained_plan(move |_, plan| download(&name, JSON, write_plan(&plan).as_bytes()));
    };
    let day = move || download(&format!("{}.json", store.stem()), JSON, write_day(&untrack(|| store.day())).as_bytes());
    view! {
        <Menu label="Export">
            <MenuItem label="Plan (JSON)" hint="Routes, times, and why tasks are left out" choose=plan />
            <MenuItem label="Day (JSON)" hint="Tasks, technicians and rules" choose=day />
        </Menu>
    }
}
