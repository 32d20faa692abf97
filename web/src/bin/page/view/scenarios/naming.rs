//! Asks for a scenario's name.

use leptos::prelude::*;
use web_sys::{FocusEvent, HtmlInputElement, SubmitEvent};

use crate::state::{Action, Store};
use crate::widgets::Dialog;

const LONGEST_NAME: usize = 60;

/// For the scenario at `renamed`, or else for a copy of the open one.
#[component]
pub(super) fn Naming(store: Store, renamed: Option<usize>, close: Callback<()>) -> impl IntoView {
    let mut taken = untrack(|| super::names(store));
    let unused = (2..).map(|number| format!("Scenario {number}")).find(|name| !taken.contains(name));
    let name = RwSignal::new(renamed.map(|position| taken.remove(position)).or(unused).unwrap_or_default());
    let fault = RwSignal::new(None::<&str>);
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        let name = name.get_untracked().trim().to_owned();
        if name.is_empty() {
            fault.set(Some("Give it a name."));
        } else if taken.contains(&name) {
            fault.set(Some("Another scenario has that name. Choose a different one."));
        } else {
            store.send(match renamed {
                Some(position) => Action::Rename(position, name),
                None => Action::Branch(name),
            });
            close.run(());
        }
    };
    let select_all = |event: FocusEvent| event_target::<HtmlInputElement>(&event).select();
    let (title, verb) = if renamed.is_some() { ("Rename the scenario", "Rename") } else { ("New scenario", "Create") };
    view! {
        <Dialog title close width=420>
            <form class="naming" on:submit=submit>
                <label class="field">
                    <span>"Name"</span>
                    <input
                        autofocus
                        maxlength=LONGEST_NAME
                        value=name.get_untracked()
                        aria-invalid=move || fault.get().map(|_| "true")
                        on:focus=select_all
                        on:input=move |event| name.set(event_target_value(&event))
                    />
                </label>
                {move || fault.get().map(|fault| view! { <p class="fault" role="alert">{fault}</p> })}
                <div class="actions">
                    <button type="button" on:click=move |_| close.run(())>"Cancel"</button>
                    <button class="primary">{verb}</button>
                </div>
            </form>
        </Dialog>
    }
}
