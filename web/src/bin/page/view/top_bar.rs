//! The day's name, and the commands.

use std::time::Duration;

use fieldday_web::words;
use leptos::prelude::*;

use super::export::ExportMenu;
use super::menus::{AddMenu, DayMenu, FileMenu};
use super::scenarios::ScenarioMenu;
use super::undo::UndoButtons;
use crate::state::{Action, Activity, Store};
use crate::widgets::{Icon, Logo};

const LIMIT_SECONDS: [u64; 7] = [5, 10, 30, 60, 300, 900, 3600];

#[component]
pub(super) fn TopBar(store: Store, pick: Callback<()>) -> impl IntoView {
    let title = Memo::new(move |_| store.day().name().map_or_else(|| store.stem(), str::to_owned));
    Effect::new(move || document().set_title(&format!("{} · fieldday", title.read())));
    view! {
        <header class="top-bar">
            <Logo />
            <h1 title=title>{title}</h1>
            {move || store.day().date().map(|date| view! { <time>{date.to_owned()}</time> })}
            <ScenarioMenu store />
            <div class="commands">
                <FileMenu store />
                <button on:click=move |_| pick.run(())>"Open"</button>
                <UndoButtons store />
                <AddMenu store />
                <DayMenu store />
            </div>
            <RunControls store />
            <ExportMenu store />
        </header>
    }
}

#[component]
fn RunControls(store: Store) -> impl IntoView {
    let shell = store.shell();
    let status = move || {
        let progress = store.progress();
        let (seconds, limit) = (progress.elapsed.as_secs(), progress.limit.as_secs());
        match progress.activity {
            Activity::Starting | Activity::Solving => format!("Solving, {} left", length(limit - seconds)),
            _ if progress.solvers == 0 => String::new(),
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
