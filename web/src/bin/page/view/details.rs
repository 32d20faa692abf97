//! The selected task or technician: their part in the plan, and their rules.

use fieldday::{TaskIndex, TechnicianIndex, Time};
use fieldday_web::board::{Selection, Shown};
use fieldday_web::facts::{Facts, Line, day_facts, route_facts, task_rules, technician_rules, visit_facts};
use fieldday_web::words::{clock_in, day_title};
use leptos::prelude::*;

use super::forms::{RatesOffer, task_commands, technician_commands, visit_report};
use super::tint;
use crate::state::{Action, Store};
use crate::widgets::Icon;

#[component]
pub(super) fn Details(store: Store) -> impl IntoView {
    let pane = NodeRef::<leptos::html::Aside>::new();
    let selection = Memo::new(move |_| store.selection());
    Effect::watch(
        move || selection.track(),
        move |(), _, _| pane.get_untracked().map(|pane| pane.set_scroll_top(0)),
        false,
    );
    let content = store.per_day(|store| {
        let selection = Memo::new(move |_| store.selection());
        move || match selection.get() {
            Some(Selection::Task(task)) => task_details(store, task).into_any(),
            Some(Selection::Technician(technician)) => technician_details(store, technician).into_any(),
            None => day_details(store).into_any(),
        }
    });
    view! { <aside node_ref=pane class="pane details" tabindex="0" aria-label="Details">{content}</aside> }
}

/// `Thu 4 Mar` or `All days`. A file of one day has no need to say.
fn shown_title(store: Store) -> Option<String> {
    let day = store.day();
    day.has_several_days().then(|| store.shown_day().map_or("All days".to_owned(), |shown| day_title(&day, shown)))
}

fn day_details(store: Store) -> impl IntoView {
    let title = move || shown_title(store).unwrap_or("Whole day".to_owned());
    view! {
        <header><div><small>{title}</small><h2>"The plan in sum"</h2></div></header>
        {live(store, day_facts)}
        <RatesOffer store />
        <p class="hint">"Choose a task or a technician, in any pane, to see their times and rules."</p>
    }
}

fn task_details(store: Store, task: TaskIndex) -> impl IntoView {
    let day = store.day();
    // Once the day is under way, the crew's reports matter more than the plan's times, and come first.
    let is_under_way = Memo::new(move |_| store.board().scenario.now().is_some());
    view! {
        {header(store, "Task", &day[task].id, day[task].label(), Selection::Task(task))}
        {task_commands(store, task)}
        {move || is_under_way.get().then(|| visit_report(store, task))}
        <Show when=move || store.board().slot(task).is_none()>
            <p class="reason" class:bad=store.day()[task].is_required()>
                <strong>"Left out. "</strong>
                {move || store.reason(task)}
            </p>
        </Show>
        {live(store, move |shown| visit_facts(shown.board, task))}
        {move || (!is_under_way.get()).then(|| visit_report(store, task))}
        <h3>"Rules"</h3>
        {list(store, task_rules(&day, task))}
    }
}

fn technician_details(store: Store, technician: TechnicianIndex) -> impl IntoView {
    let day = store.day();
    let stops = Memo::new(move |_| {
        let board = store.board();
        let visits = board.on(store.shown_day()).visits_of(technician);
        // Each has its day only where they must be told apart.
        let day_of = |task| board.day_of(task).filter(|_| store.shown_day().is_none());
        visits.map(|(task, visit)| (day_of(task), task, visit.start)).collect::<Vec<_>>()
    });
    let stop = move |&(_, task, start): &(_, TaskIndex, Time)| {
        view! { <li><time>{clock_in(&store.day(), start)}</time>{link(store, Selection::Task(task))}</li> }
    };
    let of_day = move |stops: &[(Option<u32>, TaskIndex, Time)]| {
        view! {
            {stops[0].0.map(|which| view! { <h4>{day_title(&store.day(), which)}</h4> })}
            <ol class="stops" style=tint(technician)>{stops.iter().map(stop).collect_view()}</ol>
        }
    };
    view! {
        {header(store, "Technician", &day[technician].id, day[technician].label(), Selection::Technician(technician))}
        {technician_commands(store, technician)}
        {super::export::technician_papers(store, technician)}
        {move || shown_title(store).map(|title| view! { <h3>{title}</h3> })}
        {live(store, move |shown| route_facts(shown, technician))}
        {move || stops.get().chunk_by(|one, other| one.0 == other.0).map(of_day).collect_view()}
        <h3>"Rules"</h3>
        {list(store, technician_rules(&day, technician))}
    }
}

fn header(store: Store, kind: &str, id: &str, label: &str, selection: Selection) -> impl IntoView + use<> {
    let (kind, label) = (if id == label { kind.to_owned() } else { format!("{kind} {id}") }, label.to_owned());
    let colour = move || store.board().on(None).technician_of(selection).map(tint);
    view! {
        <header class:tinted=move || colour().is_some() style=colour>
            <div><small>{kind}</small><h2>{label}</h2></div>
            {Icon::Close.button("Clear the selection", move || store.send(Action::Select(None)))}
        </header>
    }
}

/// Facts that follow the plan.
fn live(store: Store, facts: impl Fn(Shown) -> Facts + Send + Sync + 'static) -> impl IntoView {
    let facts = Memo::new(move |_| facts(store.board().on(store.shown_day())));
    move || list(store, facts.get())
}

fn list(store: Store, facts: Facts) -> impl IntoView {
    let line =
        move |line: Line| view! { <dd>{line.subject.map(|subject| (link(store, subject), " "))}{line.text}</dd> };
    let fact = move |(label, lines): (&'static str, Vec<Line>)| {
        (view! { <dt>{label}</dt> }, lines.into_iter().map(line).collect_view())
    };
    view! { <dl class="facts">{facts.0.into_iter().map(fact).collect_view()}</dl> }
}

fn link(store: Store, subject: Selection) -> impl IntoView {
    let day = store.day();
    let label = match subject {
        Selection::Task(task) => day[task].label(),
        Selection::Technician(technician) => day[technician].label(),
    };
    view! { <button class="link" on:click=move |_| store.select(subject)>{label.to_owned()}</button> }
}
