//! A modal window. It is open for as long as it is in the view.

use leptos::html;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::Icon;

/// `close` is asked for by Escape and by the corner button. A last child of class `actions` stays in sight.
#[component]
pub(crate) fn Dialog(
    #[prop(into)] title: String,
    #[prop(into)] close: Callback<()>,
    #[prop(default = 560)] width: u32,
    children: Children,
) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move || drop(dialog.get().map(|dialog| dialog.show_modal())));
    // Closing it before it leaves the page gives the focus back to what had it.
    on_cleanup(move || dialog.try_get_untracked().flatten().iter().for_each(|dialog| dialog.close()));
    let on_cancel = move |event: web_sys::Event| {
        // A file picker inside it sends its own `cancel`.
        if event.target() == event.current_target() {
            event.prevent_default();
            close.run(());
        }
    };
    view! {
        <dialog
            node_ref=dialog
            aria-label=title.clone()
            style=format!("--width:{width}px")
            on:cancel=on_cancel
            on:keydown=|event: KeyboardEvent| event.stop_propagation()
        >
            <header><h2>{title.clone()}</h2>{Icon::Close.button("Close", move || close.run(()))}</header>
            <div class="dialog-body">{children()}</div>
        </dialog>
    }
}
