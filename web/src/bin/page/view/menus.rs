//! The menus of the top bar. An item that needs a dialog asks for it with `Shell::show_dialog`.

use fieldday_web::examples::Example;
use leptos::prelude::*;

use super::calls::show_calls;
use super::forms::{AddItems, DayItems, new_day};
use super::next_day::show_next_day;
use super::recent::show_recent;
use super::{advanced, before_after, credits, opening, tour, welcome};
use crate::state::{Action, Store, download_project};
use crate::widgets::{Menu, MenuItem};

#[component]
pub(super) fn FileMenu(store: Store) -> impl IntoView {
    let shell = store.shell();
    let example = move |example: Example| {
        let hint = format!("Synthetic example · {}", welcome::size(example));
        view! { <MenuItem label=example.title() hint starts_group={example == Example::ALL[0]} choose=move || opening::open_example(shell, example) /> }
    };
    let save = move || untrack(|| store.with_project(|project| download_project(&store.stem(), project)));
    view! {
        <Menu label="File">
            <MenuItem label="New day" hint="Start from nothing" choose=move || new_day(shell) />
            <MenuItem label="Recent days" hint="Open or delete the days kept in this browser" choose=move || show_recent(shell) />
            <MenuItem label="Save project file" hint="Day, plan, pins and scenarios, to open again" choose=save />
            <super::import::SheetsItem store />
            <MenuItem label="Roads" hint="Real travel times, from a map extract or a server" choose=move || super::roads::show_dialog(store) />
            <super::units::UnitItem />
            <MenuItem label="Advanced settings" hint="The method, seed and workers of the solver" choose=move || advanced::show(shell) />
            <MenuItem label="Close day" hint="It stays among the recent days" choose=move || shell.close_project() />

            {Example::ALL.map(example)}
            <MenuItem label="Tour" hint="A minute's look around this screen" starts_group=true choose=tour::start />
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

            <MenuItem label="Hand out" hint="Mark this plan as told to the crew and customers" starts_group=true choose=move || store.send(Action::HandOut(None)) />
            {first_days(store)}
            <MenuItem label="Whom to tell" hint="What people have yet to hear" choose=move || show_calls(store) />
            <MenuItem label="Before and after" hint="This plan against your own assignment, or plain insertion" starts_group=true choose=move || before_after::show(store) />
            <MenuItem label="Next day" hint=if store.day().has_later_shifts() { "Close the first day, and keep the plan for the rest" } else { "Carry over what is left" } choose=move || show_next_day(store) />
        </Menu>
    }
}

/// The item that hands out the days up to the one on screen, while later ones are still free to change.
fn first_days(store: Store) -> Option<impl IntoView> {
    let (day, told) = (store.day(), store.scenario().days_handed_out());
    let last = store.shown_day().filter(|&last| told <= last && last + 1 < day.day_count())?;
    let label = format!("Hand out up to {}", day.day_name(last));
    Some(
        view! { <MenuItem label hint="Later days stay free to change" choose=move || store.send(Action::HandOut(Some(last))) /> },
    )
}
