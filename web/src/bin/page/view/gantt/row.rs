//! One technician's row.

use fieldday::{Period, TaskIndex, TechnicianIndex};
use fieldday_web::board::Selection;
use fieldday_web::days::Load;
use fieldday_web::timeline::{Fill, Head, Pay, Row};
use fieldday_web::words::{count, duration, in_hours, period_in};
use leptos::prelude::*;

use super::bar::bar;
use super::drag::{Drag, Slots};
use crate::state::Store;
use crate::view::tint;
use crate::widgets::Icon;

/// `tied` has the tasks that are linked to the selected one, and `focus` the row that the selection is on.
#[component]
pub(super) fn GanttRow(
    drag: Drag,
    technician: TechnicianIndex,
    tied: Memo<Vec<TaskIndex>>,
    focus: Memo<Option<TechnicianIndex>>,
) -> impl IntoView {
    let (Drag { store, board, .. }, selection) = (drag, Selection::Technician(technician));
    // As all days come on screen, the row is about to leave it.
    let row = Memo::new(move |_| Row::new(board.get().on(store.shown_day().or(Some(0))), technician));
    let fills = move || row.read().fills.iter().map(|&(kind, period)| fill(drag, kind, period)).collect_view();
    let bars =
        move || row.read().bars.iter().zip(1..).map(|(data, number)| bar(drag, data, number, tied)).collect_view();
    view! {
        <div
            class="row"
            class:focus=move || focus.get() == Some(technician)
            class:has-room=move || drag.has_room(technician)
            class:aimed=move || drag.is_aimed_at(technician)
            role="row"
            aria-rowindex=technician.0 + 2
            data-technician=move || row.read().head.id.clone()
            style=tint(technician)
        >
            {row_head(store, technician, move || head(&row.read().head))}
            <div class="lane" on:click=move |_| store.select(selection)>{fills}<Slots drag technician />{bars}</div>
        </div>
    }
}

/// What stays in view on the left of a row. A click on it selects the technician.
pub(super) fn row_head(store: Store, technician: TechnicianIndex, content: impl IntoView) -> impl IntoView {
    let selection = Selection::Technician(technician);
    view! {
        <div
            id=element_id(selection)
            class="head"
            role="rowheader"
            aria-selected=move || (store.selection() == Some(selection)).to_string()
            on:click=move |_| store.select(selection)
        >
            {content}
        </div>
    }
}

pub(super) fn element_id(selection: Selection) -> String {
    match selection {
        Selection::Task(task) => format!("bar-{}", task.0),
        Selection::Technician(technician) => format!("head-{}", technician.0),
    }
}

/// The name, and then the tasks and the time spent on them and on driving, against the technician's hours. Where they
/// are paid by the hour, the time is what is paid for. The cost comes last.
fn head(head: &Head) -> impl IntoView + use<> {
    let Load { tasks, busy, hours, .. } = head.load;
    let paid = head.pay.and_then(|pay| pay.paid).filter(|paid| paid.0 > 0).map(|paid| in_hours(paid) + " paid");
    let state = match (tasks, &head.absence) {
        (_, Some(absence)) => absence.clone(),
        (0, None) => "free".to_owned(),
        (tasks, None) if paid.is_some() => tasks.to_string(),
        (tasks, None) => format!("{tasks} · {}", in_hours(busy)),
    };
    // There is no room for the paid hours beside the time at which someone goes off.
    let text = paid.filter(|_| !head.goes_off).into_iter().fold(state, |state, paid| format!("{state} · {paid}"));
    let tasks = count(tasks, "task");
    let mut title = format!("{tasks}; working or driving for {} of {}", duration(busy), duration(hours));
    title.extend(head.pay.and_then(Pay::hours_in_words).map(|paid| format!("; paid for {paid}")));
    let cost = |pay: Pay| view! { <span class="cost" title=format!("Costs {}", pay.cost_in_words())>{pay.brief_cost()}</span> };
    let share = format!("--share:{:.0}%", head.load.percent());
    let lock = || view! { <span role="img" aria-label="Route locked" title="Route locked">{Icon::Lock.view()}</span> };
    view! {
        <span class="name">{head.label.clone()}</span>
        {head.is_locked.then(lock)}
        <span class="workload" title=title style=share>{text}</span>
        {head.pay.map(cost)}
    }
}

/// Its class in the style sheet.
pub(super) fn class(kind: Fill) -> &'static str {
    match kind {
        Fill::Hours => "hours",
        Fill::Off => "off",
        Fill::Overtime => "overtime",
        Fill::Wait => "wait",
        Fill::PaidWait => "wait paid",
        Fill::Drive => "drive",
        Fill::Commute => "commute",
        Fill::Setup => "setup",
        Fill::Break => "break",
        Fill::UnpaidBreak => "break unpaid",
    }
}

fn fill(Drag { store, scale, .. }: Drag, kind: Fill, period: Period) -> impl IntoView {
    let title = format!("{} {}, {}", kind.name(), period_in(&store.day(), period), duration(period.to - period.from));
    view! { <i class=class(kind) style=scale.over(period) title=title aria-hidden="true"></i> }
}
