//! Draws the store, and sends it actions. It holds no rule of planning.

mod advanced;
mod before_after;
mod calls;
mod credits;
mod days;
mod details;
mod export;
mod figures;
mod forms;
mod gantt;
mod headline;
mod import;
mod indexing;
mod map;
mod menus;
mod next_day;
mod notices;
mod opening;
mod pane_bar;
mod promises;
mod recent;
mod roads;
mod saving;
mod scenarios;
mod single_file;
mod status_bar;
mod tasks;
mod top_bar;
mod tour;
mod undo;
mod units;
mod update;
mod way_out;
mod welcome;
mod workspace;

use fieldday::TechnicianIndex;
use fieldday_web::board::hue;
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::{DragEvent, HtmlInputElement};

use self::update::UpdateOffer;
use self::welcome::Welcome;
use self::workspace::Workspace;
use crate::state::Shell;

#[component]
pub(crate) fn App() -> impl IntoView {
    let shell = Shell::new();
    shell.resume(move || single_file::open_carried(shell));
    roads::drop_abandoned_extracts(shell);
    let picker = NodeRef::<Input>::new();
    let pick = Callback::new(move |()| picker.get_untracked().iter().for_each(|picker| picker.click()));
    let on_pick = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        input.files().into_iter().for_each(|files| opening::open_chosen(shell, files));
        // Else the same file, once mended, would not count as a change.
        input.set_value("");
    };

    // Each element that a drag crosses sends an enter and then a leave.
    let entered = RwSignal::new(0_u32);
    let has_files =
        |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(leptos::ev::dragenter, move |event| *entered.write() += u32::from(has_files(&event)));
    window_event_listener(leptos::ev::dragleave, move |_| entered.update(|count| *count = count.saturating_sub(1)));
    window_event_listener(leptos::ev::dragover, |event| event.prevent_default());
    window_event_listener(leptos::ev::drop, move |event| {
        event.prevent_default();
        entered.set(0);
        event
            .data_transfer()
            .and_then(|data| data.files())
            .into_iter()
            .for_each(|files| opening::open_chosen(shell, files));
    });

    view! {
        <input node_ref=picker type="file" aria-label="Files to open" multiple hidden on:change=on_pick />
        // A list of at most one, so that each project gets views of its own.
        <For each=move || shell.store().zip(Some(units::chosen())) key=|&shown| shown let((store, _))>
            <Workspace store pick />
        </For>
        <Show when=move || shell.store().is_none() && !shell.recent.is_resuming.get()>
            <Welcome shell pick />
        </Show>
        <Show when=move || shell.store().is_none() && shell.recent.is_resuming.get()>
            <p class="loading">"Bringing back your day…"</p>
        </Show>
        <For each=move || shell.dialog() key=|&(number, _)| number children=|(_, draw)| draw() />
        <indexing::Indexing />
        <UpdateOffer shell />
        <div class="drop-veil" hidden=move || entered.get() == 0>"Drop the day's files to open them"</div>
    }
}

/// The style that gives an element a technician's colour.
fn tint(technician: TechnicianIndex) -> String {
    format!("--hue:{}", hue(technician))
}
