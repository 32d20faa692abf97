//! One technician's row.

use fieldday::{Period, TaskIndex, Technician, TechnicianIndex, Totals};
use fieldday_web::board::Selection;
use fieldday_web::timeline::{Bar, Fill, Row};
use fieldday_web::words::{self, count, duration};
use leptos::prelude::*;

use super::scale::Scale;
use crate::state::Store;
use crate::view::tint;

/// `tied` has the tasks that are linked to the selected one.
#[component]
pub(super) fn GanttRow(
    store: Store,
    scale: Scale,
    technician: TechnicianIndex,
    tied: Memo<Vec<TaskIndex>>,
) -> impl IntoView {
    let (day, selection) = (store.day(), Selection::Technician(technician));
    let row = Memo::new(move |_| Row::new(&store.board(), technician));
    let fills = move || row.read().fills.iter().map(|&(kind, period)| fill(scale, kind, period)).collect_view();
    let bars = move || {
        row.read().bars.iter().zip(1..).map(|(&data, number)| bar(store, scale, data, number, tied)).collect_view()
    };
    view! {
        <div
            class="row"
            class:focus=move || store.focus() == Some(technician)
            role="row"
            aria-rowindex=technician.0 + 1
            data-technician=day[technician].id.clone()
            style=tint(technician)
        >
            <div
                id=element_id(selection)
                class="head"
                role="rowheader"
                aria-selected=move || (store.selection() == Some(selection)).to_string()
                on:click=move |_| store.select(selection)
            >
                <span class="name">{day[technician].label().to_owned()}</span>
                {move || workload(&store.day()[technician], row.read().totals)}
            </div>
            <div class="lane" on:click=move |_| store.select(selection)>{fills}{bars}</div>
        </div>
    }
}

pub(super) fn element_id(selection: Selection) -> String {
    match selection {
        Selection::Task(task) => format!("bar-{}", task.0),
        Selection::Technician(technician) => format!("head-{}", technician.0),
    }
}

/// The tasks, and the time spent on them and on driving, against the technician's hours.
fn workload(who: &Technician, totals: Totals) -> impl IntoView + use<> {
    let (busy, hours) = (totals.work + totals.driving, who.hours.length());
    let text = match totals.tasks {
        0 if who.hours.is_empty() => "absent".to_owned(),
        0 => "free".to_owned(),
        tasks => format!("{tasks} · {} h", words::number(busy.minutes() / 60.0, 1)),
    };
    let title =
        format!("{}; working or driving for {} of {}", count(totals.tasks, "task"), duration(busy), duration(hours));
    let share = format!("--share:{:.0}%", (100.0 * busy.minutes() / hours.minutes().max(1.0)).min(100.0));
    view! { <span class="workload" title=title style=share>{text}</span> }
}

fn fill(scale: Scale, kind: Fill, period: Period) -> impl IntoView {
    let (class, name) = match kind {
        Fill::Hours => ("hours", "Hours"),
        Fill::Overtime => ("overtime", "Overtime"),
        Fill::Wait => ("wait", "Wait"),
        Fill::Drive => ("drive", "Drive"),
        Fill::Break => ("break", "Break"),
    };
    let title = format!("{name} {}, {}", words::period(period), duration(period.to - period.from));
    view! { <i class=class style=scale.over(period) title=title aria-hidden="true"></i> }
}

fn bar(store: Store, scale: Scale, bar: Bar, number: usize, tied: Memo<Vec<TaskIndex>>) -> impl IntoView {
    let (day, selection, is_late) = (store.day(), Selection::Task(bar.task), bar.lateness.0 > 0);
    let task = &day[bar.task];
    let late = if is_late { format!(", {} late", duration(bar.lateness)) } else { String::new() };
    let title = format!("{}, {}{late}", task.label(), words::period(bar.period));
    let late_share =
        (100.0 * bar.lateness.minutes() / (bar.period.to - bar.period.from).minutes().max(0.01)).min(100.0);
    view! {
        <div
            id=element_id(selection)
            class="task"
            class:is-late=is_late
            class:fixed=task.pin.is_set() || task.appointment.is_set()
            class:tied=move || tied.read().contains(&bar.task)
            role="gridcell"
            data-number=number
            data-task=task.id.clone()
            aria-label=title.clone()
            aria-selected=move || (store.selection() == Some(selection)).to_string()
            title=title
            style=format!("{};--late:{late_share:.0}%", scale.over(bar.period))
            on:click=move |event| {
                event.stop_propagation();
                store.select(selection);
            }
        >
            <span>{task.label().to_owned()}</span>
        </div>
    }
}
