//! What lies behind the headline: the objective's parts, and the solver's work.

use fieldday::Plan;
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
    view! {
        <button popovertarget="figures">"Breakdown"{Icon::Chevron.view()}</button>
        <div id="figures" class="figures" popover="auto">
            <h3>"The plan's score"</h3>
            <dl class="parts">{move || rows(parts(&store.board().plan))}</dl>
            <p>"The ceiling is proven: no plan scores higher, unless it leaves out more required tasks."</p>
            <h3>"The solver"</h3>
            <dl>{work}</dl>
        </div>
    }
}

fn parts(plan: &Plan) -> Vec<(&'static str, String)> {
    let parts = plan.parts;
    let others = [
        ("Preferred technicians", parts.preferred),
        ("Skills to spare", parts.skill_gap),
        ("Driving time", parts.travel),
        ("Distance", parts.distance),
        ("Lateness", parts.lateness),
        ("Overtime", parts.overtime),
        ("Technicians sent out", parts.fixed_cost),
        ("Heavy workloads", parts.balance),
        ("Outsourcing", parts.outsourcing),
    ];
    let shown =
        [("Value of tasks done", parts.served)].into_iter().chain(others.into_iter().filter(|&(_, part)| part != 0.0));
    shown.chain([("Score", plan.objective)]).map(|(label, part)| (label, number(part, 1))).collect()
}

fn rows(rows: Vec<(&'static str, String)>) -> impl IntoView {
    rows.into_iter().map(|(label, figure)| view! { <div><dt>{label}</dt><dd>{figure}</dd></div> }).collect_view()
}
