//! The selected task or technician: their part in the plan, and their rules.

use fieldday::{Duration, Metres, Period, TaskIndex, TechnicianIndex};
use fieldday_web::board::{Board, Selection};
use fieldday_web::facts::{Facts, Line, if_any, task_rules, technician_rules};
use fieldday_web::timeline::{Fill, Pay};
use fieldday_web::words::{self, amount, clock, count, duration};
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

fn day_details(store: Store) -> impl IntoView {
    view! {
        <header><div><small>"Whole day"</small><h2>"The plan in sum"</h2></div></header>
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
        {live(store, move |board| visit_facts(board, task))}
        {move || (!is_under_way.get()).then(|| visit_report(store, task))}
        <h3>"Rules"</h3>
        {list(store, task_rules(&day, task))}
    }
}

fn technician_details(store: Store, technician: TechnicianIndex) -> impl IntoView {
    let day = store.day();
    let stops = Memo::new(move |_| {
        store.board().visits_of(technician).map(|(task, visit)| (task, visit.start)).collect::<Vec<_>>()
    });
    let stop = move |(task, start)| view! { <li><time>{clock(start)}</time>{link(store, Selection::Task(task))}</li> };
    view! {
        {header(store, "Technician", &day[technician].id, day[technician].label(), Selection::Technician(technician))}
        {technician_commands(store, technician)}
        {super::export::technician_papers(store, technician)}
        {live(store, move |board| route_facts(board, technician))}
        <ol class="stops" style=tint(technician)>{move || stops.get().into_iter().map(stop).collect_view()}</ol>
        <h3>"Rules"</h3>
        {list(store, technician_rules(&day, technician))}
    }
}

fn header(store: Store, kind: &str, id: &str, label: &str, selection: Selection) -> impl IntoView + use<> {
    let (kind, label) = (if id == label { kind.to_owned() } else { format!("{kind} {id}") }, label.to_owned());
    let colour = move || store.board().technician_of(selection).map(tint);
    view! {
        <header class:tinted=move || colour().is_some() style=colour>
            <div><small>{kind}</small><h2>{label}</h2></div>
            {Icon::Close.button("Clear the selection", move || store.send(Action::Select(None)))}
        </header>
    }
}

fn day_facts(board: &Board) -> Facts {
    let mut facts = Facts::default();
    facts.add("Planned", [count(board.total(|totals| totals.tasks), "task")]);
    facts.add("Working", [duration(board.total(|totals| totals.work))]);
    facts.add("Driving", [drive(board.total(|totals| totals.driving), board.total(|totals| totals.distance))]);
    facts.add("Commute", own_time(board.total(|totals| totals.commute)));
    facts.add("Set-up", if_any(board.total(|totals| totals.setup)));
    facts.add("Waiting", if_any(board.total(|totals| totals.waiting)));
    let crew = board.day.is_costed().then(|| board.technicians()).into_iter().flatten();
    facts.add("Paid hours", if_any(crew.filter_map(|who| Pay::of(board, who)?.paid).sum()));
    let lateness = if_any(board.total(|totals| totals.lateness));
    facts.add("Late", lateness.map(|total| format!("{}, {total} in all", count(board.late_count(), "task"))));
    facts.add("Overtime", if_any(board.total(|totals| totals.overtime)));
    facts.add("On the road", board.work().map(words::period));
    facts
}

fn visit_facts(board: &Board, task: TaskIndex) -> Facts {
    let mut facts = Facts::default();
    if let Some((who, visit)) = board.visit(task) {
        facts.add("Technician", [Line::about(Selection::Technician(who), "")]);
        facts.add("When", [words::period(Period { from: visit.start, to: visit.end })]);
        facts.add("Late by", if_any(visit.lateness));
        facts.add("Drive there", [drive(visit.drive.duration, visit.drive.distance)]);
        facts.add("Commute", own_time(visit.drive.commute));
        let wait = wait(board, who, visit.wait);
        facts.add("Waits", wait.map(|wait| format!("{wait}, arriving at {}", clock(visit.arrival))));
        facts.add("Sets up", visit.setup.iter().map(|part| words::period(Period { from: part.start, to: part.end })));
    }
    facts
}

fn route_facts(board: &Board, technician: TechnicianIndex) -> Facts {
    let (mut facts, route, who) = (Facts::default(), board.route(technician), &board.day[technician]);
    facts.add("Today", route.is_none().then(|| "No tasks".to_owned()));
    let pay = Pay::of(board, technician).filter(|pay| route.is_some() || pay.cost > 0.0);
    facts.add("Cost", pay.map(Pay::cost_in_words));
    facts.add("Paid hours", pay.and_then(Pay::hours_in_words));
    let Some(route) = route else { return facts };
    let totals = route.totals;
    facts.add("On the road", [words::period(Period { from: route.leave, to: route.back })]);
    facts.add("Working", [format!("{}, {}", duration(totals.work), count(totals.tasks, "task"))]);
    facts.add("Driving", [drive(totals.driving, totals.distance)]);
    facts.add("Commute", own_time(totals.commute));
    facts.add("Set-up", if_any(totals.setup));
    facts.add("Waiting", wait(board, technician, totals.waiting));
    let rest = |(kind, period)| words::period(period) + if kind == Fill::UnpaidBreak { ", unpaid" } else { "" };
    facts.add("Breaks", Fill::breaks(who, route).into_iter().map(rest));
    facts.add("On duty", who.max_duty.map(|most| format!("{} of at most {}", duration(totals.duty), duration(most))));
    facts.add("Late by", if_any(totals.lateness));
    facts.add("Overtime", if_any(totals.overtime));
    facts.add("Load", (totals.load > 0).then(|| amount(totals.load as f64)));
    facts
}

fn own_time(commute: Duration) -> Option<String> {
    if_any(commute).map(|commute| format!("{commute} of that, unpaid"))
}

fn wait(board: &Board, who: TechnicianIndex, length: Duration) -> Option<String> {
    if_any(length).map(|wait| if board.day[who].cost_per_hour > 0.0 { wait + ", paid" } else { wait })
}

/// A matrix without distances gives 0, which is not worth showing.
fn drive(time: Duration, distance: Metres) -> String {
    if distance.0 > 0 { format!("{}, {}", duration(time), words::km(distance.km())) } else { duration(time) }
}

/// Facts that follow the plan.
fn live(store: Store, facts: impl Fn(&Board) -> Facts + Send + Sync + 'static) -> impl IntoView {
    let facts = Memo::new(move |_| facts(&store.board()));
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
