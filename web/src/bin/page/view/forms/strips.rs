//! Strips above the panes that say what state the day is in: not yet made, or under way.

use fieldday::{Duration, Edit};
use fieldday_web::form::Form;
use fieldday_web::visit::progress;
use fieldday_web::words::{duration, when};
use leptos::prelude::*;

use super::items::{add_task, add_technician};
use super::{apply, show_form};
use crate::state::{Action, Store};

const STEPS: [Duration; 3] = [Duration(5 * 60), Duration(15 * 60), Duration(3600)];

/// Leads from an empty day to the first technician and task.
#[component]
pub(in crate::view) fn FirstSteps(store: Store) -> impl IntoView {
    let has_crew = move || !store.day().technicians().is_empty();
    let advice = move || match has_crew() {
        false => "Begin with who does the work: their hours, and where they set off from.",
        true => "Now add the work. Each task is planned as you add it, and Solve finds the best order.",
    };
    view! {
        <Show when=move || !has_crew() || store.day().tasks().is_empty()>
            <section class="strip first-steps" aria-label="First steps">
                <strong>{move || if has_crew() { "No tasks yet" } else { "No technicians yet" }}</strong>
                <p>{advice}</p>
                <button class:primary=move || !has_crew() on:click=move |_| add_technician(store)>"Add a technician"</button>
                <button class:primary=has_crew on:click=move |_| add_task(store)>"Add a task"</button>
            </section>
        </Show>
    }
}

/// Shows while the time now is set, and moves it on.
#[component]
pub(in crate::view) fn NowStrip(store: Store) -> impl IntoView {
    let now = Memo::new(move |_| store.board().scenario.now());
    let step = move |step: Duration| {
        let advance = move |_| apply(store, Edit::Now(now.get_untracked().map(|now| now + step)));
        view! { <button data-repeats on:click=advance>"+"{duration(step)}</button> }
    };
    let summary = move || progress(&store.board());
    let is_settled = move || store.is_solving() || store.board().scenario.is_proven();
    view! {
        <Show when=move || now.get().is_some()>
            <section class="strip now" aria-label="During the day">
                <strong data-testid="now">"Now "{move || now.get().map(|now| when(&store.day(), now))}</strong>
                {STEPS.map(step)}
                <button on:click=move |_| show_form(store, Form::now)>"Set…"</button>
                <button on:click=move |_| apply(store, Edit::Now(None))>"Clear"</button>
                <p>{summary}</p>
                <button disabled=is_settled on:click=move |_| store.send(Action::Solve)>"Replan the rest, with few changes"</button>
            </section>
        </Show>
    }
}
