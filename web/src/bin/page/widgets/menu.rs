//! A button that drops a menu, worked by pointer or keyboard.

use leptos::html::{Button, Div};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, FocusEvent, KeyboardEvent};

use super::Icon;
use super::focus::focus;

#[component]
pub(crate) fn Menu(#[prop(into)] label: Signal<String>, children: ChildrenFn) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let (button, list) = (NodeRef::<Button>::new(), NodeRef::<Div>::new());
    Effect::new(move || focus(list.get().and_then(|list| list.first_element_child())));
    let close = move || {
        focus(button.get_untracked().map(Into::into));
        is_open.set(false);
    };
    let on_key = move |event: KeyboardEvent| {
        let (Some(list), item) = (list.get_untracked(), event_target::<Element>(&event)) else { return };
        match event.key().as_str() {
            "ArrowDown" => focus(item.next_element_sibling().or(list.first_element_child())),
            "ArrowUp" => focus(item.previous_element_sibling().or(list.last_element_child())),
            "Home" => focus(list.first_element_child()),
            "End" => focus(list.last_element_child()),
            "Escape" => close(),
            _ => return,
        }
        event.prevent_default();
        event.stop_propagation();
    };
    let on_button_key = move |event: KeyboardEvent| {
        if event.key() == "ArrowDown" {
            event.prevent_default();
            is_open.set(true);
        }
    };
    let on_leave = move |event: FocusEvent| {
        let menu = event.current_target().map(JsCast::unchecked_into::<Element>);
        if !menu.is_some_and(|menu| menu.contains(event.related_target().as_ref().and_then(JsCast::dyn_ref))) {
            is_open.try_set(false);
        }
    };
    view! {
        // The menu takes the focus of a click, since Safari gives none to a button.
        <div class="menu" tabindex="-1" on:focusout=on_leave>
            <button
                node_ref=button
                aria-haspopup="menu"
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
                on:keydown=on_button_key
            >
                <span>{label}</span>
                {Icon::Chevron.view()}
            </button>
            {move || is_open.get().then(|| view! {
                <div node_ref=list role="menu" aria-label=label on:keydown=on_key on:click=move |_| close()>
                    // Items that changed under the pointer would lose the focus.
                    {untrack(&*children)}
                </div>
            })}
        </div>
    }
}

#[component]
pub(crate) fn MenuItem(
    #[prop(into)] label: String,
    #[prop(into)] hint: String,
    #[prop(optional)] starts_group: bool,
    choose: impl Fn() + 'static,
) -> impl IntoView {
    view! {
        <button role="menuitem" class:starts-group=starts_group tabindex="-1" on:click=move |_| choose()>
            {label}
            <small aria-hidden="true">{hint}</small>
        </button>
    }
}
