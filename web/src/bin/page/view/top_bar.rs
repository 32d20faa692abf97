//! The day's name, and the commands.

use std::time::Duration;

use fieldday_web::examples::Example;
use fieldday_web::words;
use leptos::prelude::*;

use super::welcome;
use crate::state::{Action, Activity, Export, Shell, Store};
use crate::widgets::{Icon, Logo, Menu, MenuItem};

const LIMIT_SECONDS: [u64; 7] = [5, 10, 30, 60, 300, 900, 3600];

#[component]
pub(super) fn TopBar(shell: Shell, store: Store, title: String, pick: Callback<()>) -> impl IntoView {
    let example = move |example: Example| {
        let hint = format!("Synthetic · {}", welcome::size(example));
        view! { <MenuItem label=example.title() hint choose=move || shell.open_example(example) /> }
    };
    let export = move |what| move || store.send(Action::Export(what));
    view! {
        <header class="top-bar">
            <Logo />
            <h1>{title}</h1>
            {store.day().date().map(|date| view! { <time>{date.to_owned()}</time> })}
            <button on:click=move |_| pick.run(())>"Open"</button>
            <Menu label="Examples">{Example::ALL.map(example)}</Menu>
            <RunControls shell store />
            <Menu label="Export">
                <MenuItem label="Plan (JSON)" hint="Routes, times, and why tasks are left out" choose=export(Export::Plan) />
                <MenuItem label="Day (JSON)" hint="Tasks, technicians and rules" choose=export(Export::Day) />
            </Menu>
        </header>
    }
}

#[component]
fn RunControls(shell: Shell, store: Store) -> impl IntoView {
    let status = move || {
        let progress = store.progress();
        let (seconds, limit) = (progress.elapsed.as_secs(), progress.limit.as_secs());
        match progress.activity {
            Activity::Starting | Activity::Solving => format!("Solving, {} left", length(limit - seconds)),
            Activity::Stopped => format!("Stopped after {}", length(seconds.max(1))),
            Activity::Proven => format!("Proven after {}", length(seconds.max(1))),
        }
    };
    let share = move || {
        let progress = store.progress();
        format!("scaleX({})", progress.elapsed.as_secs_f64() / progress.limit.as_secs_f64().max(1.0))
    };
    let option = move |seconds: u64| {
        view! { <option value=seconds selected=shell.limit.get_untracked().as_secs() == seconds>{length(seconds)}</option> }
    };
    let on_limit = move |event| {
        if let Ok(seconds) = event_target_value(&event).parse() {
            shell.limit.set(Duration::from_secs(seconds));
        }
    };
    view! {
        <span class="run-status">{status}</span>
        <button
            class="run"
            class:primary=move || store.activity() == Activity::Stopped
            on:click=move |_| store.send(if untrack(|| store.is_solving()) { Action::Stop } else { Action::Solve })
        >
            {move || if store.is_solving() { (Icon::Stop.view(), "Stop") } else { (Icon::Play.view(), "Solve") }}
        </button>
        <select aria-label="Time limit" title="Time limit of the next run" on:change=on_limit>
            {LIMIT_SECONDS.map(option)}
        </select>
        <Show when=move || store.is_solving()><div class="run-progress" style:transform=share></div></Show>
    }
}

fn length(seconds: u64) -> String {
    words::duration(fieldday::Duration(seconds as i64))
}
