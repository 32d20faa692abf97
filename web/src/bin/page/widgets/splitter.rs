//! The handle that resizes a pane.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

const LEAST: f64 = 140.0;
const KEY_STEP: f64 = 24.0;

/// The edge of the window that a pane lies against.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edge {
    Left,
    Right,
    Bottom,
}

/// `size` is the pane's width or height, in pixels.
#[component]
pub(crate) fn Splitter(edge: Edge, label: &'static str, size: RwSignal<f64>) -> impl IntoView {
    let (class, orientation, share, [grow, shrink]) = match edge {
        Edge::Left => ("splitter left", "vertical", 0.4, ["ArrowRight", "ArrowLeft"]),
        Edge::Right => ("splitter right", "vertical", 0.4, ["ArrowLeft", "ArrowRight"]),
        Edge::Bottom => ("splitter bottom", "horizontal", 0.75, ["ArrowUp", "ArrowDown"]),
    };
    let room = move || {
        let page = gloo::utils::document_element();
        f64::from(if edge == Edge::Bottom { page.client_height() } else { page.client_width() })
    };
    let resize = move |wanted: f64| size.set(wanted.min(share * room()).max(LEAST));
    let on_move = move |event: PointerEvent| {
        if event_target::<Element>(&event).has_pointer_capture(event.pointer_id()) {
            resize(match edge {
                Edge::Left => event.client_x().into(),
                Edge::Right => room() - f64::from(event.client_x()),
                Edge::Bottom => room() - f64::from(event.client_y()),
            });
        }
    };
    let on_key = move |event: KeyboardEvent| match event.key() {
        key if key == grow => resize(size.get_untracked() + KEY_STEP),
        key if key == shrink => resize(size.get_untracked() - KEY_STEP),
        _ => {}
    };
    view! {
        <div
            class=class
            role="separator"
            tabindex="0"
            aria-label=label
            aria-orientation=orientation
            aria-valuenow=move || (100.0 * size.get() / room()).round()
            on:pointerdown=|event| drop(event_target::<Element>(&event).set_pointer_capture(event.pointer_id()))
            on:pointermove=on_move
            on:keydown=on_key
        ></div>
    }
}
