//! Sends the addresses that are still open to a server that the planner names, once they have seen what is sent.

use fieldday::geo::{Geocoded, Geocoder, Service};
use gloo::storage::{LocalStorage as Remembered, Storage};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::SubmitEvent;

use super::step::Step;
use crate::state::addresses;
use crate::state::http::{Asking, converse};
use crate::view::notices::list;

const KEY: &str = "fieldday-geocoder/1";

#[component]
pub(super) fn GeocoderForm(step: Step) -> impl IntoView {
    let is_storable = window().local_storage().is_ok_and(|storage| storage.is_some());
    let remembered = is_storable.then(|| Remembered::get::<(Service, String)>(KEY).ok()).flatten();
    let (service, url) = remembered.unwrap_or((Service::Photon, String::new()));
    let (service, url, cache) = (RwSignal::new(service), RwSignal::new(url), RwSignal::new(Geocoded::default()));
    spawn_local(async move { _ = cache.try_set(addresses::geocoded().await) });
    let (share, fault) = (RwSignal::new(None::<f64>), RwSignal::new(None::<String>));
    let asking = StoredValue::new_local(None::<Asking>);

    let prepared = move || {
        let review = step.review.read();
        let open: Vec<String> =
            review.addresses.iter().filter(|it| it.doubt.is_some()).map(|it| it.text.clone()).collect();
        Geocoder::new(service.get(), &url.read(), &open, cache.get())
    };
    let send = move |event: SubmitEvent| {
        event.prevent_default();
        let mut geocoder = match untrack(prepared) {
            Ok(geocoder) => geocoder,
            Err(error) => return fault.set(Some(error.to_string())),
        };
        // Where it cannot be stored, it is typed again.
        let _ = is_storable.then(|| Remembered::set(KEY, (service.get_untracked(), url.get_untracked())));
        let signal = asking.write_value().insert(Asking::new()).signal();
        share.set(Some(0.0));
        fault.set(None);
        spawn_local(async move {
            let outcome = converse(&mut geocoder, &signal, |done| _ = share.try_set(Some(done))).await;
            // What was answered before a fault or a stop is kept too, and is not sent again.
            addresses::keep_geocoded(geocoder.cache()).await;
            if !share.is_disposed() {
                share.set(None);
                fault.set(outcome.err().filter(|_| !signal.aborted()));
                cache.set(geocoder.cache().clone());
                step.change(|import| import.set_geocoded(geocoder.cache().clone()));
            }
        });
    };
    let notice = move || {
        let geocoder = prepared().ok()?;
        let sentence = match geocoder.unsent() {
            [] => "This server has been asked about all of them.".to_owned(),
            _ => geocoder.notice(),
        };
        Some(
            view! { <details class="import-notes"><summary>{sentence}</summary>{list(geocoder.unsent().to_vec())}</details> },
        )
    };
    let option =
        |&own: &Service| view! { <option prop:selected=move || service.get() == own>{own.to_string()}</option> };
    let choose = move |event| {
        let chosen = Service::ALL.iter().find(|own| own.to_string() == event_target_value(&event));
        chosen.into_iter().for_each(|&chosen| service.set(chosen));
    };
    let is_working = move || share.read().is_some();
    view! {
        <details class="import-geocoder">
            <summary>"Ask a geocoding server"</summary>
            <form on:submit=send>
                <label class="field">
                    <span>"Kind"</span>
                    <select disabled=is_working on:change=choose>{Service::ALL.iter().map(option).collect_view()}</select>
                </label>
                <label class="field">
                    <span>"Its address"</span>
                    <input bind:value=url disabled=is_working placeholder="https://geocoder.example.com" spellcheck="false" required />
                </label>
                <button hidden=is_working>"Send the addresses"</button>
                <Show when=is_working>
                    <progress aria-label="Asking the server" value=move || share.get()></progress>
                    <button type="button" on:click=move |_| asking.set_value(None)>"Stop asking"</button>
                </Show>
            </form>
            {notice}
            {move || fault.get().map(|why| view! { <p class="fault" role="alert">"Not all were asked about: "{why}</p> })}
        </details>
    }
}
