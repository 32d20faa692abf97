//! Promised visits that the plan leaves out: a strip that stays until each is settled, and the ways out of each.

use fieldday::{Proposal, TaskIndex};
use fieldday_web::visit::promise;
use fieldday_web::words::{count, listed, whole};
use leptos::prelude::*;

use super::way_out::way_out;
use crate::state::{Action, Store, Tone};
use crate::widgets::{Dialog, Icon};

const MOST_NAMED: usize = 3;

#[component]
pub(super) fn PromiseStrip(store: Store) -> impl IntoView {
    // The first plans of a run leave out much that the next ones find room for.
    let names = Memo::new(move |shown: Option<&Vec<String>>| {
        let board = store.board();
        let broken = board.scenario.broken_promises().into_iter().map(|task| board.day[task].label().to_owned());
        if store.is_solving() && shown.is_none_or(Vec::is_empty) { Vec::new() } else { broken.collect() }
    });
    let named = move || {
        let names = names.read();
        let more = names.len().checked_sub(MOST_NAMED).filter(|&more| more > 0);
        let first = listed(&names[..names.len().min(MOST_NAMED)]);
        more.map_or(first.clone(), |more| format!("{first} and {} more", whole(more)))
    };
    view! {
        <Show when=move || !names.read().is_empty()>
            <section class="strip promises" aria-label="Promises not kept">
                {Icon::Alert.view()}
                <strong role="status">{move || format!("{} left out", count(names.read().len(), "promised visit"))}</strong>
                <p>{named}</p>
                <button on:click=move |_| show_ways_out(store, None)>"Hand on, move or drop…"</button>
            </section>
        </Show>
    }
}

/// Begins with `task`, or else with the first. The solver stops, so that what is offered stays true.
pub(super) fn show_ways_out(store: Store, task: Option<TaskIndex>) {
    let store = store.live();
    store.send(Action::Stop);
    store.shell().show_dialog(move |close| view! { <WaysOut store task close /> });
}

#[component]
fn WaysOut(store: Store, task: Option<TaskIndex>, close: Callback<()>) -> impl IntoView {
    let broken = Memo::new(move |_| store.scenario().broken_promises());
    let chosen = RwSignal::new(task);
    let shown = move || chosen.get().filter(|task| broken.read().contains(task)).or(broken.read().first().copied());
    let take = Callback::new(move |proposal: Proposal| {
        if let Err(errors) = store.accept(&proposal) {
            store.shell().notify(Tone::Error, "That could not be done. Nothing has changed.", errors);
        }
        if broken.read_untracked().is_empty() {
            close.run(());
        }
    });
    let ways = move || {
        let (task, scenario) = (shown()?, store.scenario());
        let ways = scenario.ways_out(task).into_iter().map(|way| way_out(way, take)).collect_view();
        Some(view! {
            <div class="broken">
                {Icon::Alert.view()}
                <div><strong>{promise(scenario.day(), task)}</strong><p>{move || store.reason(task)}</p></div>
            </div>
            {ways}
        })
    };
    let position = move || broken.read().iter().position(|&task| Some(task) == shown()).unwrap_or_default();
    let skip = move |_| chosen.set(untrack(|| broken.read().iter().cycle().nth(position() + 1).copied()));
    view! {
        <Dialog title="A promised visit is left out" close width=620>
            {ways}
            <div class="actions">
                <small>{move || format!("{} of {}", position() + 1, whole(broken.read().len()))}</small>
                <button hidden=move || broken.read().len() < 2 on:click=skip>"Next visit"</button>
                <button on:click=move |_| close.run(())>"Decide later"</button>
            </div>
        </Dialog>
    }
}
