//! The line under the panes: what the last step changed, whom to tell, and whether all is saved.
//! Its height is fixed, so that nothing moves when it speaks.

use std::sync::Arc;

use fieldday_web::calls::Calls;
use fieldday_web::outcome::Outcome;
use fieldday_web::words::count;
use leptos::prelude::*;

use super::calls::CallCount;
use super::notices::list;
use super::saving::SavedState;
use crate::state::Store;
use crate::widgets::{Dialog, Icon};

#[component]
pub(super) fn StatusBar(store: Store, calls: Memo<Calls>) -> impl IntoView {
    view! {
        <footer class="status-bar">
            <p class="outcome" data-testid="outcome" aria-live="polite">
                {move || store.outcome().map(|outcome| line(store, outcome))}
            </p>
            <CallCount store calls />
            <SavedState store />
        </footer>
    }
}

fn line(store: Store, outcome: Arc<Outcome>) -> impl IntoView {
    let (summary, warning) = (outcome.summary.clone(), outcome.warnings.first().cloned());
    let lists = [(outcome.changes.len(), "change"), (outcome.warnings.len(), "warning")];
    let lists: Vec<_> = lists.into_iter().filter(|&(many, _)| many > 0).map(|(many, noun)| count(many, noun)).collect();
    let show = move |_| {
        let outcome = outcome.clone();
        store.shell().show_dialog(move |close| details(&outcome, close));
    };
    view! {
        <span>{summary}</span>
        {warning.map(|warning| view! { <span class="warning">{Icon::Alert.view()}{warning}</span> })}
        {(!lists.is_empty()).then(|| view! { <button class="link" on:click=show>"Show "{lists.join(" and ")}</button> })}
    }
}

fn details(outcome: &Outcome, close: Callback<()>) -> impl IntoView + use<> {
    let section = |title: &'static str, lines: &[String]| {
        (!lines.is_empty())
            .then(|| view! { <section class="sentences"><h3>{title}</h3>{list(lines.to_vec())}</section> })
    };
    let sections = (section("Check", &outcome.warnings), section("Visits", &outcome.changes));
    view! { <Dialog title="What changed" close>{sections}</Dialog> }
}
