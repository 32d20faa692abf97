//! Offers a new version of the site. The page goes on as it is until the user takes it.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::state::{Shell, host};
use crate::widgets::Icon;

#[component]
pub(super) fn UpdateOffer(shell: Shell) -> impl IntoView {
    let is_offered = RwSignal::new(false);
    spawn_local(async move {
        host::updated().await;
        is_offered.set(true);
    });
    let is_safe = move || shell.store().is_none_or(|store| store.is_saved() && !store.is_solving());
    let remark = move || match shell.store() {
        None => "Reload to start it.",
        Some(_) if is_safe() => "Your work is saved and will come back, but not its steps to undo.",
        Some(_) => "It waits until the plan is finished and saved.",
    };
    view! {
        <Show when=move || is_offered.get()>
            <div class="update" role="status">
                <p><strong>"A new version of fieldday is ready"</strong><small>{remark}</small></p>
                <button class="primary" disabled=move || !is_safe() on:click=|_| drop(window().location().reload())>"Reload"</button>
                {Icon::Close.button("Not now", move || is_offered.set(false))}
            </div>
        </Show>
    }
}
