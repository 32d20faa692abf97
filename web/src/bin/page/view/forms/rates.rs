//! The way to "What does it cost you?", and what that form says under its fields.

use fieldday_web::form::{Form, Outlook};
use leptos::prelude::*;

use super::fields::Fields;
use super::show_form;
use crate::state::Store;
use crate::widgets::Icon;

pub(super) fn show_rates(store: Store) {
    show_form(store, |scenario| Form::rates(scenario.day()));
}

/// It stands among the day's sums, where it takes no room from the plan and needs no dismissing.
#[component]
pub(in crate::view) fn RatesOffer(store: Store) -> impl IntoView {
    view! {
        <Show when=move || store.day().currency().is_none() && !store.day().technicians().is_empty()>
            <section class="rates-offer" aria-label="Money">
                <button on:click=move |_| show_rates(store)>{Form::RATES}</button>
                <small>"Three figures put this plan in money."</small>
            </section>
        </Show>
    }
}

pub(super) fn outlook(fields: Fields) -> impl IntoView {
    let outlook = Memo::new(move |_| fields.form.read().outlook().filter(|it| *it != Outlook::default()));
    let draw = |Outlook { assumptions, warnings }| {
        let warning = |text: String| view! { <p class="warning">{Icon::Alert.view()}<span>{text}</span></p> };
        view! {
            {warnings.into_iter().map(warning).collect_view()}
            <ul>{assumptions.into_iter().map(|text| view! { <li>{text}</li> }).collect_view()}</ul>
        }
    };
    view! { <div class="outlook" aria-live="polite">{move || outlook.get().map(draw)}</div> }
}
