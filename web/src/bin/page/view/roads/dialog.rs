//! The choice of an extract or a server, and the progress of the work.

use fieldday_web::roads::Source;
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::{File, HtmlInputElement, SubmitEvent};

use super::job::Job;
use super::server::Server;
use super::standing::standing;
use crate::state::{Shell, Store};
use crate::view::opening::open_chosen;
use crate::widgets::Dialog;

/// Given an extract, it sets to work at once. It closes when the day has its times.
#[component]
pub(super) fn RoadsDialog(store: Store, extract: Option<File>, close: Callback<()>) -> impl IntoView {
    let job = Job::new(store, close);
    extract.into_iter().for_each(|extract| untrack(|| job.measure(Source::Extract(extract))));
    let is_working = Memo::new(move |_| job.progress.read().is_some());
    let stage = move || job.progress.get().map(|progress| format!("{}…", progress.stage));
    let share = move || job.progress.get().map_or(0.0, |progress| progress.share);
    let fault = |why| view! { <p class="fault" role="alert">"The day is unchanged: "{why}</p> };
    view! {
        <Dialog title="Roads" close=Callback::new(move |()| job.leave())>
            <fieldset class="roads-choices" disabled=is_working>
                {standing(store, job)}
                <ExtractChoice shell=store.shell() />
                <ServerChoice job />
            </fieldset>
            {move || job.fault.get().map(fault)}
            <div class="actions">
                <Show when=move || is_working.get()>
                    <label class="roads-progress"><span>{stage}</span><progress value=share></progress></label>
                </Show>
                <button on:click=move |_| job.leave()>{move || if is_working.get() { "Cancel" } else { "Done" }}</button>
            </div>
        </Dialog>
    }
}

#[component]
fn ExtractChoice(shell: Shell) -> impl IntoView {
    let picker = NodeRef::<Input>::new();
    let on_pick = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        input.files().into_iter().for_each(|files| open_chosen(shell, files));
        input.set_value("");
    };
    view! {
        <section>
            <h3>"From an OpenStreetMap extract"</h3>
            <p>
                "An .osm.pbf of your region, up to 1 GB, such as "
                <a href="https://download.geofabrik.de" target="_blank">"Geofabrik's"</a>
                ". It gives times by car, by bicycle and on foot, draws the roads, and finds street addresses. It stays on this computer."
            </p>
            <input node_ref=picker type="file" accept=".pbf" aria-label="Extract" hidden on:change=on_pick />
            <button on:click=move |_| picker.get_untracked().iter().for_each(|picker| picker.click())>"Choose an extract"</button>
        </section>
    }
}

#[component]
fn ServerChoice(job: Job) -> impl IntoView {
    let Server { address, table_limit } = Server::remembered();
    let (address, table_limit) = (RwSignal::new(address), RwSignal::new(table_limit.to_string()));
    let on_submit = move |event: SubmitEvent| {
        event.prevent_default();
        let table_limit = table_limit.read_untracked().parse::<f64>().map_or(0, |limit| limit as usize);
        job.ask(&Server { address: address.get_untracked(), table_limit });
    };
    view! {
        <section>
            <h3>"From an OSRM server"</h3>
            <p>"The server is sent the coordinates of the day's places, and nothing else."</p>
            <form class="roads-server" on:submit=on_submit>
                <label class="field">
                    <span>"Address"</span>
                    <input bind:value=address placeholder="https://osrm.example.com" spellcheck="false" required />
                </label>
                <label class="field">
                    <span>"Places at a time"</span>
                    <input bind:value=table_limit type="number" min="2" required />
                </label>
                <button>"Ask the server"</button>
            </form>
        </section>
    }
}
