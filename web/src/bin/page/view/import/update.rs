//! What a newer sheet would change in the open day, and the choice of taking it or opening a new day.

use std::sync::Arc;

use fieldday::sheets::{Differences, Import, Update};
use fieldday::{Edit, ReadDay};
use fieldday_web::words::count;
use leptos::prelude::*;

use crate::state::{Action, Store, Tone};
use crate::view::notices::list;
use crate::widgets::Dialog;

pub(super) fn show(store: Store, import: Import, newer: ReadDay) {
    // What has begun is judged by the plan, which must then stay as it is.
    store.send(Action::Stop);
    let (scenario, origin) = untrack(|| (store.scenario(), super::origin(store)));
    let update = Update::new(scenario.day(), &origin, scenario.schedule(), scenario.now(), newer);
    let offer = Arc::new((import, update));
    store.shell().show_dialog(move |close| {
        let offer = StoredValue::new(offer.clone());
        view! { <Offer store offer close /> }
    });
}

#[component]
fn Offer(store: Store, offer: StoredValue<Arc<(Import, Update)>>, close: Callback<()>) -> impl IntoView {
    let (shell, errors) = (store.shell(), RwSignal::new(Vec::new()));
    let take = move |_| match apply(store, &offer.get_value().1) {
        Ok(()) => close.run(()),
        Err(messages) => errors.set(messages),
    };
    let open_anew = move |_| {
        let (import, update) = &*offer.get_value();
        super::open_anew(shell, import, update.newer().clone());
    };
    let update = &offer.get_value().1;
    let lead = match (untrack(|| store.day()).date(), update.newer().day.date()) {
        (Some(old), Some(new)) if old != new => format!("The open day is {old}, but these sheets are for {new}."),
        _ if update.is_empty() => "These sheets change nothing in the open day.".to_owned(),
        _ => "An update keeps the plan, the pins, your own edits and what has happened today. Undo takes it back."
            .to_owned(),
    };
    let sections = (differences(&update.tasks, "task"), differences(&update.technicians, "technician"));
    view! {
        <Dialog title="A newer sheet" close width=640>
            <p>{lead}</p>
            {sections}
            {move || (!errors.read().is_empty()).then(|| view! { <div class="sentences fault" role="alert">{list(errors.get())}</div> })}
            <div class="actions">
                <button class="import-add" on:click=move |_| super::dialog::show(shell, offer.get_value().0.clone())>"Check the sheets"</button>
                <button on:click=open_anew>"Open as a new day"</button>
                <button class="primary" on:click=take>"Update the open day"</button>
            </div>
        </Dialog>
    }
}

fn apply(store: Store, update: &Update) -> Result<(), Vec<String>> {
    let read = update.apply(&untrack(|| store.day())).map_err(|errors| errors.messages().to_vec())?;
    store.edit(Edit::Replace(Arc::new(read.day)))?;
    store.attach(super::ORIGIN, serde_json::json!(read.origin));
    store.shell().dismiss(Tone::Warning);
    if !read.warnings.is_empty() {
        store.shell().notify(Tone::Warning, "Updated as written, but check", read.warnings);
    }
    Ok(())
}

fn differences(differences: &Differences, noun: &str) -> impl IntoView + use<> {
    let word = |key: &&str| match *key {
        "extra" => "other columns".to_owned(),
        "location" => "place".to_owned(),
        "start_windows" => "arrival".to_owned(),
        key => key.replace('_', " "),
    };
    let changed = differences
        .changed
        .iter()
        .map(|(id, keys)| format!("{id}: {}", keys.iter().map(word).collect::<Vec<_>>().join(", ")));
    let section = |(what, lines): (&str, Vec<String>)| {
        let title = format!("{} {what}", count(lines.len(), noun));
        (!lines.is_empty())
            .then(|| view! { <section class="import-differences"><h3>{title}</h3>{list(lines)}</section> })
    };
    let lists = [
        ("new", differences.new.clone()),
        ("changed", changed.collect()),
        ("gone", differences.gone.clone()),
        ("gone from the sheet, but kept since work has begun", differences.kept.clone()),
    ];
    lists.map(section)
}
