//! How good the plan is, at a glance: the gap, the main figures, and the chart of plan and bound.

use fieldday_web::board::{Board, Selection};
use fieldday_web::words::{self, count, whole};
use leptos::prelude::*;

use super::figures::Figures;
use crate::state::{Activity, Store};
use crate::widgets::Icon;

/// From here on, a percentage tells a planner nothing.
const WIDE_GAP: f64 = 1.0;

#[component]
pub(super) fn Headline(store: Store) -> impl IntoView {
    let has_plan = Memo::new(move |_| store.activity() != Activity::Starting);
    let waiting = || view! { <div class="verdict"><h2>"Making a first plan…"</h2></div> };
    view! {
        <section class="headline" aria-label="Summary of the plan">
            <Show when=move || has_plan.get() fallback=waiting>
                <Verdict store />
                <dl class="stats">{move || stats(&store.board())}</dl>
                <Chart store />
                <Figures store />
            </Show>
        </section>
    }
}

#[component]
fn Verdict(store: Store) -> impl IntoView {
    let is_proven = move || store.activity() == Activity::Proven;
    let is_edited = move || store.progress().solvers == 0;
    let missing = Memo::new(move |_| store.board().missing().count());
    let closeness = move || {
        let plan = &store.board().plan;
        match (plan.gap, plan.bound) {
            _ if is_proven() => "The best possible plan".to_owned(),
            (Some(gap @ ..WIDE_GAP), _) => format!("Within {} of the best possible", words::gap(gap)),
            (None, Some(bound)) => {
                format!("Within {} points of the best possible", words::score(bound - plan.objective))
            }
            (_, None) if is_edited() && plan.routes.is_empty() => "Nothing is planned yet".to_owned(),
            (_, None) if is_edited() => "Not yet measured against the best".to_owned(),
            _ => "The best plan found so far".to_owned(),
        }
    };
    let remark = move || match (store.activity(), store.board().plan.bound) {
        (Activity::Proven, _) => "Proven: no plan of this day scores higher",
        _ if store.board().plan.gap.is_some_and(|gap| gap >= WIDE_GAP) => "The proven ceiling is still far above it",
        (Activity::Stopped, Some(_)) => "Proven so far; more time may narrow it",
        (Activity::Stopped, None) if store.board().plan.routes.is_empty() => "Solve to make a plan",
        (Activity::Stopped, None) if is_edited() => "Solve again to prove how close it is to the best",
        (Activity::Stopped, None) => "How close it is to the best is not yet known",
        (_, Some(_)) => "Proven so far, and still closing in",
        (_, None) => "Working out how close it is to the best",
    };
    let show_missing = move |_| {
        let first = untrack(|| store.board()).missing().next();
        first.into_iter().for_each(|task| store.select(Selection::Task(task)));
    };
    let gap = move || store.board().plan.gap;
    view! {
        <div class="verdict" class:proven=move || is_proven() && missing.get() == 0>
            <h2 data-testid=move || gap().map(|_| "gap") data-value=gap>{closeness}</h2>
            <Show when=move || { missing.get() > 0 } fallback=move || view! { <p>{remark}</p> }>
                <button class="incomplete" on:click=show_missing>
                    {Icon::Alert.view()}
                    {move || format!("Incomplete: {} left out", count(missing.get(), "required task"))}
                </button>
            </Show>
        </div>
    }
}

fn stats(board: &Board) -> impl IntoView + use<> {
    let stat = |label: &'static str, figure: String, rest: String, is_bad: bool| {
        view! { <div class:bad=is_bad><dt>{label}</dt><dd>{figure}<small>{rest}</small></dd></div> }
    };
    let out_of = |label, part, all| stat(label, whole(part), format!(" of {}", whole(all)), false);
    let (day, late, overtime) = (&board.day, board.late_count(), board.total(|totals| totals.overtime));
    let has_overtime = day.technicians().iter().any(|who| who.overtime.is_some());
    (
        out_of("Tasks", board.total(|totals| totals.tasks), day.tasks().len()),
        out_of("Technicians", board.plan.routes.len(), day.technicians().len()),
        stat("Driving", words::rough_duration(board.total(|totals| totals.driving)), String::new(), false),
        stat("Late", whole(late), String::new(), late > 0),
        has_overtime.then(|| stat("Overtime", words::rough_duration(overtime), String::new(), false)),
    )
}

#[component]
fn Chart(store: Store) -> impl IntoView {
    let lines = Memo::new(move |_| store.history().read().lines());
    let (objective, bound) = (move || store.board().plan.objective, move || store.board().plan.bound);
    view! {
        <div class="chart">
            <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label="The plan's score and its ceiling, over time">
                <polygon points=move || lines.read().gap.clone() />
                <polyline class="bound" points=move || lines.read().bound.clone() />
                <polyline class="plan" points=move || lines.read().plan.clone() />
            </svg>
            <dl>
                <dt class="bound" title="It is proven that no plan scores higher">"Ceiling"</dt>
                <dd data-testid=move || bound().map(|_| "bound") data-value=bound>
                    {move || bound().map_or("–".to_owned(), words::score)}
                </dd>
                <dt class="plan" title="The value of the tasks done, less the costs">"This plan"</dt>
                <dd data-testid="objective" data-value=objective>{move || words::score(objective())}</dd>
            </dl>
        </div>
    }
}
