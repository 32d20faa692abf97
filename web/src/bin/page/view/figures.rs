//! What lies behind the headline: the parts of the cost and of the objective, and the solver's work.

use fieldday::{Currency, Plan};
use fieldday_web::breakdown::{Row, costs, objective, proof};
use fieldday_web::words::{number, whole};
use leptos::prelude::*;

use crate::state::Store;
use crate::widgets::Icon;

#[component]
pub(super) fn Figures(store: Store) -> impl IntoView {
    let work = move || {
        let progress = store.progress();
        let effort = progress.effort;
        rows(vec![
            (if store.is_solving() { "Phase" } else { "Last phase" }, effort.phase.to_string()),
            ("Workers", whole(progress.solvers)),
            ("Search moves", number(effort.iterations as f64, 0)),
            ("Routes generated", number(effort.routes as f64, 0)),
            ("Branching nodes", number(effort.nodes as f64, 0)),
        ])
    };
    let parts = move |list: fn(&Plan, Option<Currency>) -> Vec<Row>| {
        move || rows(list(&store.board().plan, store.day().currency()))
    };
    view! {
        <button popovertarget="figures">"Breakdown"{Icon::Chevron.view()}</button>
        <div id="figures" class="figures" popover="auto">
            <h3>"What the plan costs"</h3>
            <dl class="parts costs">{parts(costs)}</dl>
            <h3>"What it is worth"</h3>
            <dl class="parts">{parts(objective)}</dl>
            <p>{move || proof(&store.board().plan, store.day().currency())}</p>
            <h3>"The solver"</h3>
            <dl>{work}</dl>
        </div>
    }
}

fn rows(rows: Vec<Row>) -> impl IntoView {
    rows.into_iter().map(|(label, figure)| view! { <div><dt>{label}</dt><dd>{figure}</dd></div> }).collect_view()
}
