//! How good the plan is, at a glance: the headline, the main figures, and the chart of plan and bound.

use fieldday_web::board::Selection;
use fieldday_web::summary::{Stat, promises_left_out, stats};
use fieldday_web::words::unit;
use leptos::prelude::*;

use super::figures::Figures;
use crate::state::{Activity, Store};
use crate::widgets::Icon;

#[component]
pub(super) fn Headline(store: Store) -> impl IntoView {
    let has_plan = Memo::new(move |_| store.activity() != Activity::Starting);
    let waiting = || view! { <div class="verdict"><h2>"Making a first plan…"</h2></div> };
    let stat = |Stat { label, figure, rest, is_bad }| {
        view! { <div class:bad=is_bad><dt>{label}</dt><dd>{figure}<small>{rest}</small></dd></div> }
    };
    view! {
        <section class="headline" aria-label="Summary of the plan">
            <Show when=move || has_plan.get() fallback=waiting>
                <Verdict store />
                <dl class="stats">{move || stats(&store.board(), &store.headline()).into_iter().map(stat).collect_view()}</dl>
                <Chart store />
                <Figures store />
            </Show>
        </section>
    }
}

#[component]
fn Verdict(store: Store) -> impl IntoView {
    let is_edited = move || store.progress().solvers == 0;
    let is_blank = move || is_edited() && store.board().plan.routes.is_empty() && store.board().plan.bound.is_none();
    let lead = move || if is_blank() { "Nothing is planned yet".to_owned() } else { store.headline().lead(unit()) };
    let claim = Memo::new(move |_| store.headline().claim(unit()));
    let missed = Memo::new(move |_| promises_left_out(&store.board(), store.headline().missed));
    let remark = move || match (store.is_solving(), claim.read().is_some()) {
        _ if store.headline().is_proven && store.day().has_several_days() => "Proven: no plan of these days is better",
        _ if store.headline().is_proven => "Proven: no plan of this day is better",
        (true, true) => "Proven so far, and still closing in",
        (true, false) => "Working out how close it is to the best",
        (false, true) => "Proven so far; more time may narrow it",
        _ if is_blank() => "Solve to make a plan",
        _ if is_edited() => "Solve again to prove how close it is to the best",
        _ => "How close it is to the best is not yet known",
    };
    let show_missed = move |_| {
        let (board, shown) = untrack(|| (store.board(), store.shown_day()));
        if let Some(task) = board.first_promise_left_out() {
            store.select(Selection::Task(task));
            store.show_day(shown.and(board.day_missed(task)).or(shown));
        }
    };
    let (gap, cost_gap) = (move || store.board().plan.gap, move || store.board().plan.cost_gap);
    view! {
        <div class="verdict" class:proven=move || store.headline().is_proven && missed.read().is_none()>
            <h2 data-testid=move || gap().map(|_| "gap") data-value=gap>
                <span data-testid="cost" data-value=move || store.board().plan.cost>{lead}</span>
                {move || claim.read().is_some().then_some("; ")}
                <span class="claim" data-testid=move || cost_gap().map(|_| "cost_gap") data-value=cost_gap>{claim}</span>
            </h2>
            <Show when=move || missed.read().is_some() fallback=move || view! { <p>{remark}</p> }>
                <button class="incomplete" on:click=show_missed>{Icon::Alert.view()}{missed}</button>
            </Show>
        </div>
    }
}

/// The hooks on the legend hold the plan file's figures, whatever unit their text is in.
#[component]
fn Chart(store: Store) -> impl IntoView {
    let lines = Memo::new(move |_| store.history().read().lines());
    let legend = Memo::new(move |_| store.headline().legend(unit()));
    let is_about_work = Memo::new(move |_| store.headline().is_about_work);
    let by_kind = move |work: &'static str, cost: &'static str| move || if is_about_work.get() { work } else { cost };
    let (objective, bound) = (move || store.board().plan.objective, move || store.board().plan.bound);
    let label = by_kind("The plan's work and its ceiling, over time", "The plan's cost and its floor, over time");
    let meaning = by_kind(
        "It is proven that no plan is worth more",
        "It is proven that no plan whose work is worth as much costs less",
    );
    view! {
        <div class="chart" class:falling=move || !is_about_work.get()>
            <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label=label>
                <polygon points=move || lines.read().gap.clone() />
                <polyline class="bound" points=move || lines.read().bound.clone() />
                <polyline class="plan" points=move || lines.read().plan.clone() />
            </svg>
            <dl>
                <dt class="bound" title=meaning>{by_kind("Ceiling", "Floor")}</dt>
                <dd data-testid=move || bound().map(|_| "bound") data-value=bound>
                    {move || legend.get().1.unwrap_or_else(|| "–".to_owned())}
                </dd>
                <dt class="plan">"This plan"</dt>
                <dd data-testid="objective" data-value=objective>{move || legend.get().0}</dd>
            </dl>
        </div>
    }
}
