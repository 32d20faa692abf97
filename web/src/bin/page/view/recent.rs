//! The days kept in this browser, on the first view and in a dialog.

use fieldday_web::saves::Entry;
use fieldday_web::wire;
use fieldday_web::words::{self, count};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::state::Shell;
use crate::widgets::{Dialog, Icon};

const ON_FIRST_VIEW: usize = 3;

/// The latest few, if there are any.
#[component]
pub(super) fn LatestDays(shell: Shell) -> impl IntoView {
    let entries = shell.recent.entries;
    let all = move || {
        if entries.read().len() > ON_FIRST_VIEW {
            format!("All {}…", entries.read().len())
        } else {
            "Delete…".to_owned()
        }
    };
    view! {
        <Show when=move || !entries.read().is_empty()>
            <h2>"Recent days"<button class="link" on:click=move |_| show_recent(shell)>{all}</button></h2>
            <ul class="recent" aria-label="Recent days">
                {move || entries.get().iter().take(ON_FIRST_VIEW).map(|entry| view! { <li>{opener(shell, entry, false)}</li> }).collect_view()}
            </ul>
        </Show>
    }
}

/// The list is read first, so that its rows do not move under a click.
pub(super) fn show_recent(shell: Shell) {
    spawn_local(async move {
        shell.recent.list(None).await;
        shell.show_dialog(move |close| view! { <RecentDays shell close /> });
    });
}

#[component]
fn RecentDays(shell: Shell, close: Callback<()>) -> impl IntoView {
    let recent = shell.recent;
    let is_open = move |entry: &Entry| shell.store().is_some_and(|store| store.autosave().id() == entry.id);
    let closed = move || recent.entries.get().into_iter().filter(|entry| !is_open(entry)).collect::<Vec<_>>();
    let doomed = RwSignal::new(Vec::<Entry>::new());
    let row = move |entry: Entry| {
        let (is_open, label) = (is_open(&entry), format!("Delete {}", entry.title));
        view! {
            <li>
                {opener(shell, &entry, is_open)}
                <button class="tool" aria-label=label title="Delete" disabled=is_open on:click=move |_| doomed.set(vec![entry.clone()])>
                    {Icon::Bin.view()}
                </button>
            </li>
        }
    };
    let question = move || match &doomed.read()[..] {
        [only] => format!("Delete “{}” for good?", only.title),
        all => format!("Delete {} for good?", count(all.len(), "day")),
    };
    let actions = move || {
        if doomed.read().is_empty() {
            let label = if shell.store().is_some() { "Delete all others" } else { "Delete all" };
            let all = view! { <button class="danger" disabled=move || closed().is_empty() on:click=move |_| doomed.set(closed())>{label}</button> };
            return all.into_any();
        }
        let keep = NodeRef::<leptos::html::Button>::new();
        Effect::new(move |_| keep.get().map(|button| button.focus()));
        view! {
            <strong>{question}</strong>
            <button class="danger" on:click=move |_| recent.delete(std::mem::take(&mut doomed.write()))>"Delete"</button>
            // It covers the place of the button that asked, so even a slow second click lands here.
            <button node_ref=keep class="keep" on:click=move |_| doomed.set(Vec::new())>"Keep"</button>
        }
        .into_any()
    };
    view! {
        <Dialog title="Recent days" close width=640>
            <p class="muted">"They are kept in this browser alone. Clearing its site data deletes them; a project file lasts."</p>
            {move || recent.fault.get().map(|fault| view! { <p class="fault" role="alert">{fault}</p> })}
            <Show when=move || !recent.entries.read().is_empty() fallback=|| view! { <p>"No day is kept."</p> }>
                <ul class="recent">{move || recent.entries.get().into_iter().map(row).collect_view()}</ul>
            </Show>
            <div class="actions">{actions}</div>
        </Dialog>
    }
}

fn opener(shell: Shell, entry: &Entry, is_open: bool) -> impl IntoView + use<> {
    let (id, age) = (entry.id.clone(), words::ago(wire::since(entry.saved_at)));
    let open = move |_| {
        shell.close_dialog();
        if !is_open {
            shell.open_recent(id.clone());
        }
    };
    view! {
        <button class="day" on:click=open>
            <strong>{entry.title.clone()}</strong>
            {entry.date.clone().map(|date| view! { <time>{date}</time> })}
            {entry.is_copy.then(|| view! { <span class="badge">"Copy"</span> })}
            <small>{entry.size()}</small>
            <small class="age">{if is_open { "open now".to_owned() } else { age }}</small>
        </button>
    }
}
