//! The switch for street tiles, and their settings. Every map follows them, and the browser remembers them.

use std::sync::LazyLock;

use fieldday_web::tiles::Source;
use gloo::storage::{LocalStorage, Storage};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use web_sys::SubmitEvent;

use crate::widgets::{Dialog, Icon};

const KEY: &str = "fieldday-streets/1";

#[derive(Clone, Serialize, Deserialize)]
struct Streets {
    is_on: bool,
    source: Source,
}

static STREETS: LazyLock<ArcRwSignal<Streets>> = LazyLock::new(|| {
    let remembered = has_storage().then(|| LocalStorage::get(KEY).ok()).flatten();
    ArcRwSignal::new(remembered.unwrap_or_else(|| Streets { is_on: false, source: Source::usual(is_on_web()) }))
});

/// Where tiles come from, while they are on.
pub(super) fn source() -> Option<Source> {
    let Streets { is_on, source } = STREETS.get();
    (is_on && source.fault(is_on_web()).is_none()).then_some(source)
}

fn set(streets: Streets) {
    // Where they cannot be stored, they last as long as the page.
    let _ = has_storage().then(|| LocalStorage::set(KEY, &streets));
    STREETS.set(streets);
}

fn has_storage() -> bool {
    matches!(window().local_storage(), Ok(Some(_)))
}

fn is_on_web() -> bool {
    window().location().protocol().is_ok_and(|protocol| protocol.starts_with("http"))
}

#[component]
pub(super) fn StreetSwitch() -> impl IntoView {
    let is_asking = RwSignal::new(false);
    let on_click = move |event: web_sys::MouseEvent| {
        let source = STREETS.get_untracked().source;
        if source.fault(is_on_web()).is_some() {
            event.prevent_default();
            is_asking.set(true);
        } else {
            set(Streets { is_on: event_target_checked(&event), source });
        }
    };
    view! {
        <div class="map-streets">
            <label title="Shows streets from a server on the network">
                <input type="checkbox" role="switch" prop:checked=|| source().is_some() on:click=on_click />
                "Street tiles"
            </label>
            {Icon::Sliders.button("Tile server", move || is_asking.set(true))}
        </div>
        <Show when=move || is_asking.get()><Settings close=Callback::new(move |()| is_asking.set(false)) /></Show>
    }
}

#[component]
fn Settings(close: Callback<()>) -> impl IntoView {
    let Source { address, credit } = STREETS.get_untracked().source;
    let (address, credit, fault) = (RwSignal::new(address), RwSignal::new(credit), RwSignal::new(None));
    let on_submit = move |event: SubmitEvent| {
        event.prevent_default();
        let source = Source { address: address.get_untracked().trim().to_owned(), credit: credit.get_untracked() };
        match source.fault(is_on_web()) {
            None => {
                set(Streets { is_on: true, source });
                close.run(());
            }
            why => fault.set(why),
        }
    };
    let terms = if is_on_web() {
        "OpenStreetMap's own servers are for light use only: for daily work, name your provider's."
    } else {
        "OpenStreetMap's own servers do not serve a page that is opened from a file, so name your provider's."
    };
    view! {
        <Dialog title="Tile server" close>
            <p>"Street tiles come over the network. The server learns which area you look at, and nothing else of the day. " {terms}</p>
            <form id="tile-server" class="stacked" on:submit=on_submit>
                <label class="field">
                    <span>"Address"</span>
                    <input bind:value=address placeholder="https://tiles.example.com/{z}/{x}/{y}.png" spellcheck="false" autofocus />
                </label>
                <label class="field"><span>"Credit to show on the map"</span><input bind:value=credit /></label>
                {move || fault.get().map(|why| view! { <p class="fault" role="alert">{why}</p> })}
            </form>
            <div class="actions">
                <button on:click=move |_| close.run(())>"Cancel"</button>
                <button class="primary" form="tile-server">"Show streets"</button>
            </div>
        </Dialog>
    }
}
