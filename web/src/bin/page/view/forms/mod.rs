//! Edits that are typed or clicked: forms, booking, and the controls for during the day.

mod booking;
mod commands;
mod fields;
mod items;
mod picker;
mod place;
mod rates;
mod strips;

use fieldday::{Edit, Project, Scenario};
use fieldday_web::form::{Form, blank_day};
use leptos::prelude::*;
use web_sys::SubmitEvent;

pub(super) use self::commands::{task_commands, technician_commands, visit_report};
use self::fields::Fields;
pub(super) use self::items::{AddItems, DayItems};
pub(super) use self::rates::RatesOffer;
pub(super) use self::strips::{FirstSteps, NowStrip};
use crate::state::{Action, Shell, Store, Tone};
use crate::widgets::Dialog;

/// Opens a day with nothing in it.
pub(super) fn new_day(shell: Shell) {
    shell.open_project("New day", Project::new(super::opening::identified(blank_day())));
}

/// Shows a form of the day on screen. It is filled once, so no plan that is found meanwhile disturbs it.
fn show_form(store: Store, make: impl FnOnce(&Scenario) -> Form) {
    let store = store.live();
    let form = make(&untrack(|| store.scenario())).on_day(untrack(|| store.shown_day()));
    store.shell().show_dialog(move |close| form_dialog(store, form.clone(), close));
}

fn form_dialog(store: Store, form: Form, close: Callback<()>) -> impl IntoView {
    let (title, verb) = (form.title.clone(), form.verb);
    let fields = Fields::new(store, form);
    let on_submit = move |event: SubmitEvent| {
        event.prevent_default();
        let asked = fields.form.write().edit();
        let Some(edit) = asked else { return fields.show_first_fault() };
        let is_edit = edit != Edit::All(Vec::new());
        if is_edit && let Err(messages) = store.edit(edit) {
            fields.form.write().refuse(&messages);
            return fields.show_first_fault();
        }
        fields.form.read_untracked().added().into_iter().for_each(|added| store.select(added));
        if is_edit && fields.form.read_untracked().leads_to_solving() {
            store.send(Action::SolveWithinStep);
        }
        close.run(());
    };
    view! {
        <Dialog title close>
            <form id="form" on:submit=on_submit>{fields.view()}{rates::outlook(fields)}</form>
            <div class="actions" on:mousedown=|event| event.prevent_default()>
                <button on:click=move |_| close.run(())>"Cancel"</button>
                <button class="primary" form="form">{verb}</button>
            </div>
        </Dialog>
    }
}

/// Makes an edit that has no form in which to show a refusal.
pub(super) fn apply(store: Store, edit: Edit) {
    if let Err(messages) = store.edit(edit) {
        store.shell().notify(Tone::Error, "That could not be done. Nothing has changed.", messages);
    }
}
