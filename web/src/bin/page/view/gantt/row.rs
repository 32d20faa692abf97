//! One technician's row.

use fieldday::{Period, TaskIndex, TechnicianIndex};
use fieldday_web::board::Selection;
use fieldday_web::timeline::{Fill, Head, Row};
use fieldday_web::words::{self, clock, count, duration};
use leptos::prelude::*;

use super::bar::bar;
use super::drag::{Drag, Slots};
use super::scale::Scale;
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
    let (Drag { store, scale, board, .. }, selection) = (drag, Selection::Technician(technician));
    let row = Memo::new(move |_| Row::new(&board.get(), technician));
    let fills = move || row.read().fills.iter().map(|&(kind, period)| fill(scale, kind, period)).collect_view();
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
            <div
                id=element_id(selection)
                class="head"
                role="rowheader"
                aria-selected=move || (store.selection() == Some(selection)).to_string()
                on:click=move |_| store.select(selection)
            >
                {move || head(&row.read().head)}
            </div>
            <div class="lane" on:click=move |_| store.select(selection)>{fills}<Slots drag technician />{bars}</div>
        </div>
    }
}

pub(super) fn element_id(selection: Selection) -> String {
    match selection {
        Selection::Task(task) => format!("bar-{}", task.0),
        Selection::Technician(technician) => format!("head-{}", technician.0),
    }
}

/// The name, and then the tasks and the time spent on them and on driving, against the technician's hours.
fn head(head: &Head) -> impl IntoView + use<> {
    let (busy, hours) = (head.totals.work + head.totals.driving, head.hours.unwrap_or_default());
    let text = match (head.totals.tasks, head.off_from) {
        (0, _) if head.hours.is_none() => "absent".to_owned(),
        (_, Some(time)) => format!("off from {}", clock(time)),
        (0, None) => "free".to_owned(),
        (tasks, None) => format!("{tasks} · {} h", words::number(busy.minutes() / 60.0, 1)),
    };
    let tasks = count(head.totals.tasks, "task");
    let title = format!("{tasks}; working or driving for {} of {}", duration(busy), duration(hours));
    let share = format!("--share:{:.0}%", (100.0 * busy.minutes() / hours.minutes().max(1.0)).min(100.0));
    let lock = || view! { <span role="img" aria-label="Route locked" title="Route locked">{Icon::Lock.view()}</span> };
    view! {
        <span class="name">{head.label.clone()}</span>
        {head.is_locked.then(lock)}
        <span class="workload" title=title style=share>{text}</span>
    }
}

fn fill(scale: Scale, kind: Fill, period: Period) -> impl IntoView {
    let (class, name) = match kind {
        Fill::Hours => ("hours", "Hours"),
        Fill::Off => ("off", "Off"),
        Fill::Overtime => ("overtime", "Overtime"),
        Fill::Wait => ("wait", "Wait"),
        Fill::Drive => ("drive", "Drive"),
        Fill::Break => ("break", "Break"),
    };
    let title = format!("{name} {}, {}", words::period(period), duration(period.to - period.from));
    view! { <i class=class style=scale.over(period) title=title aria-hidden="true"></i> }
}
