//! The menus of the top bar. An item that needs a dialog asks for it with `Shell::show_dialog`.

use fieldday::write_project;
use fieldday_web::examples::Example;
use leptos::prelude::*;

use super::forms::{AddItems, DayItems, new_day};
use super::{before_after, credits, opening, tour, welcome};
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
            <MenuItem label="Tour" hint="A minute's look around this screen" choose=tour::start />
            <MenuItem label="Credits and licences" hint="Of the map, the towns and the code" choose=move || credits::show(shell) />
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
            <MenuItem label="Before and after" hint="This plan against your own assignment, or plain insertion" choose=move || before_after::show(store) />
        </Menu>
    }
}
