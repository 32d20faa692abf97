//! The list of tasks left out, with their reasons, and beside it the list of those planned.

use fieldday::TaskIndex;
use fieldday_web::board::{Selection, Shown};
use fieldday_web::facts::{deadline, place};
use fieldday_web::words::{self, whole};
use leptos::prelude::*;
use serde_json::Value;
use web_sys::KeyboardEvent;

use super::gantt::Drag;
use crate::state::{Activity, ORIGIN, Store};
use crate::widgets::{Icon, Rows};

const ROW_HEIGHT: f64 = 64.0;

#[component]
pub(super) fn Tasks(store: Store) -> impl IntoView {
    let (query, shows_planned) = (RwSignal::new(String::new()), RwSignal::new(false));
    let left_out = Memo::new(move |_| found(store, &query.read(), left_out(store.board().on(store.shown_day()))));
    // A search looks through all days.
    let searched = Memo::new(move |_| store.shown_day().filter(|_| query.read().trim().is_empty()));
    let planned = Memo::new(move |_| found(store, &query.read(), planned(store.board().on(searched.get()))));
    let listed = Memo::new(move |_| if shows_planned.get() { planned.get() } else { left_out.get() });
    let (rows, drag) = (Rows::new(ROW_HEIGHT, 0.0), Drag::of_workspace());
    let selected_row = move || listed.read().iter().position(|&task| store.selection() == Some(Selection::Task(task)));
    Effect::watch(move || store.selection(), move |_, _, _| untrack(selected_row).map(|row| rows.reveal(row)), false);
    Effect::watch(move || (query.track(), shows_planned.track()), move |_, _, _| rows.reveal(0), false);
    // Another day has another order.
    Effect::watch(move || store.shown_day(), move |_, _, _| rows.reveal(untrack(selected_row).unwrap_or(0)), false);

    let on_key = move |event: KeyboardEvent| {
        let (now, last) = untrack(|| (selected_row(), listed.read().len().saturating_sub(1)));
        let row = match event.key().as_str() {
            "ArrowDown" => now.map_or(0, |row| (row + 1).min(last)),
            "ArrowUp" => now.map_or(0, |row| row.saturating_sub(1)),
            "Home" => 0,
            "End" => last,
            "Enter" | " " => {
                event.prevent_default();
                return now.map(|row| listed.read_untracked()[row]).into_iter().for_each(|task| drag.pick_up(task));
            }
            _ => return,
        };
        event.prevent_default();
        listed.read_untracked().get(row).into_iter().for_each(|&task| store.select(Selection::Task(task)));
    };
    let tab = move |label: &'static str, is_planned: bool, tasks: Memo<Vec<TaskIndex>>| {
        let is_shown = move || (shows_planned.get() == is_planned).to_string();
        view! {
            <button aria-pressed=is_shown on:click=move |_| shows_planned.set(is_planned)>
                {label}" "<span class="count">{move || whole(tasks.read().len())}</span>
            </button>
        }
    };
    let drawn = Memo::new(move |_| rows.drawn(listed.read().len()));
    let why_empty = move || match (store.activity(), query.read().trim().is_empty(), shows_planned.get()) {
        (Activity::Starting, ..) => "Waiting for the first plan.",
        (_, false, false) => "No task left out matches.",
        (_, false, true) => "No planned task matches.",
        (_, true, false) => "Nothing is left out.",
        (_, true, true) if !store.board().plan.routes.is_empty() => "Nothing is planned on this day.",
        (_, true, true) => "Nothing is planned.",
    };
    let scope = move || {
        let (board, day) = (store.board(), store.shown_day()?);
        let (shown, name) = (board.on(Some(day)), board.day.day_name(day));
        let here = listed.read().iter().filter(|&&task| shown.has_task(task)).count();
        (board.day.has_several_days() && !listed.read().is_empty()).then(|| {
            match (shows_planned.get(), searched.get()) {
                (false, _) => {
                    format!("{} of these could go on {name}", if here > 0 { whole(here) } else { "None".to_owned() })
                }
                (true, Some(_)) => format!("On {name}. A search looks in all days."),
                (true, None) => "On all days".to_owned(),
            }
        })
    };
    view! {
        <section class="pane tasks" class:aimed=move || drag.is_over_left_out() data-testid="left-out" aria-label="Tasks">
            <div class="tabs">{tab("Left out", false, left_out)}{tab("Planned", true, planned)}</div>
            <label class="search">
                {Icon::Search.view()}
                <input
                    type="search"
                    aria-label="Search tasks"
                    placeholder="Search in any column"
                    on:input=move |event| query.set(event_target_value(&event))
                />
            </label>
            {move || scope().map(|scope| view! { <p class="scope">{scope}</p> })}
            <p class="empty" hidden=move || !listed.read().is_empty()>{why_empty}</p>
            <div
                node_ref=rows.scroller
                class="scroller"
                role="listbox"
                tabindex="0"
                aria-label=move || if shows_planned.get() { "Planned tasks" } else { "Tasks left out" }
                aria-activedescendant=move || selected_row().map(|row| element_id(listed.read()[row]))
                on:scroll=move |_| rows.on_scroll()
                on:keydown=on_key
            >
                <div style:height=move || rows.pixels(listed.read().len()) style:padding-top=move || rows.pixels(drawn.get().start)>
                    {store.per_day(move |store| view! {
                        <For each=move || store.own(listed.read()[drawn.get()].to_vec()) key=|&task| task let:task>
                            <Entry store task height=rows.pixels(1) />
                        </For>
                    })}
                </div>
            </div>
        </section>
    }
}

#[component]
fn Entry(store: Store, task: TaskIndex, height: String) -> impl IntoView {
    let (day, drag) = (store.day(), Drag::of_workspace());
    let is_left_out = move || store.board().slot(task).is_none();
    let is_elsewhere = move || is_left_out() && !store.board().on(store.shown_day()).has_task(task);
    let is_missed = move || store.board().misses_deadline(task);
    let promise = move || match store.day()[task].is_required() {
        true => Some("Required"),
        false => (store.day().has_several_days() && store.board().breaks_promise(task)).then_some("Booked"),
    };
    let due = day[task].deadline.map(|rule| {
        let text = u32::try_from(rule.day).map_or("Overdue".to_owned(), |which| format!("By {}", day.day_name(which)));
        view! { <span class="badge" class:bad=is_missed title=format!("Deadline: {}", deadline(&day, rule))>{text}</span> }
    });
    view! {
        <div
            id=element_id(task)
            class="entry"
            class:elsewhere=is_elsewhere
            role="option"
            style:height=height
            aria-selected=move || (store.selection() == Some(Selection::Task(task))).to_string()
            on:pointerdown=move |event| drag.press_entry(&event, task)
            on:click=move |_| store.select(Selection::Task(task))
        >
            <div>
                <strong>{day[task].label().to_owned()}</strong>
                {move || promise().map(|promise| view! { <span class="badge" class:bad=is_left_out>{promise}</span> })}
                {due}
                <small>{words::duration(day[task].duration)}</small>
            </div>
            <p>{move || is_elsewhere().then(|| view! { <em>"Not on this day. "</em> })}{move || remark(store, task)}</p>
        </div>
    }
}

fn element_id(task: TaskIndex) -> String {
    format!("entry-{}", task.0)
}

/// Who does a task, when and where; or why nobody does.
fn remark(store: Store, task: TaskIndex) -> String {
    let board = store.board();
    let Some((who, visit)) = board.visit(task) else { return store.reason(task) };
    let day = &board.day;
    format!("{} at {}\n{}", day[who].label(), words::at(day, visit.start), place(day, day[task].location))
}

/// Those that could go on the day on screen come first. Then required ones, those that fall due, and the most valuable.
fn left_out(shown: Shown) -> Vec<TaskIndex> {
    let day = &shown.board.day;
    let rank = |index: TaskIndex| {
        let (task, is_here) = (&day[index], shown.has_task(index));
        let is_missed = shown.board.breaks_promise(index) || shown.board.misses_deadline(index);
        (!is_here, !task.is_required(), task.skip, !(day.has_several_days() && is_missed))
    };
    let mut tasks: Vec<_> = shown.board.left_out.iter().map(|&task| (rank(task), task)).collect();
    tasks.sort_by(|one, other| one.0.cmp(&other.0).then(day[other.1].value.total_cmp(&day[one.1].value)));
    tasks.into_iter().map(|(_, task)| task).collect()
}

fn planned(shown: Shown) -> Vec<TaskIndex> {
    shown.board.tasks().filter(|&task| shown.visit(task).is_some()).collect()
}

/// The tasks that have every word of the query in their id, name, place, skills, remark, or any cell of their row.
fn found(store: Store, query: &str, mut tasks: Vec<TaskIndex>) -> Vec<TaskIndex> {
    let (day, query) = (store.day(), query.trim().to_lowercase());
    if store.activity() == Activity::Starting {
        tasks.clear();
    } else if !query.is_empty() {
        let origin = untrack(|| store.with_project(|project| project.attachment(ORIGIN).cloned()));
        tasks.retain(|&index| {
            let task = &day[index];
            let mut text =
                format!("{} {} {} {}", task.id, task.label(), place(&day, task.location), remark(store, index));
            text.extend(task.skills.keys().flat_map(|skill| [" ", skill]));
            let cells = origin.as_ref().map(|origin| &origin["cells"][&task.id]);
            cells
                .into_iter()
                .chain(&task.extra)
                .chain(&day[task.location].extra)
                .for_each(|value| add_texts(&mut text, value));
            let text = text.to_lowercase();
            query.split_whitespace().all(|word| text.contains(word))
        });
    }
    tasks
}

fn add_texts(text: &mut String, value: &Value) {
    match value {
        Value::String(own) => text.extend([" ", own]),
        Value::Number(number) => text.extend([" ", &number.to_string()]),
        Value::Array(values) => values.iter().for_each(|value| add_texts(text, value)),
        Value::Object(entries) => entries.values().for_each(|value| add_texts(text, value)),
        Value::Null | Value::Bool(_) => {}
    }
}
