//! All days at once: a row for each technician, with a bar of load for each day.

use std::ops::Range;

use fieldday::{TaskIndex, TechnicianIndex};
use fieldday_web::board::{Selection, Workday};
use fieldday_web::days::{Cell, Piece, WeekHead, cells};
use fieldday_web::timeline::Stage;
use fieldday_web::words::{brief_day, day_title};
use leptos::prelude::*;

use super::Drag;
use super::row::{element_id, row_head};
use crate::view::tint;
use crate::widgets::Icon;

/// A narrower cell shows its load as one bar, since its tasks would be too small to take hold of.
const LEAST_WIDTH_FOR_TASKS: f64 = 96.0;

/// Only the rows that are `drawn` are in the page, and `focus` is the one that the selection is on.
#[component]
pub(super) fn AllDays(drag: Drag, drawn: Memo<Range<usize>>, focus: Memo<Option<TechnicianIndex>>) -> impl IntoView {
    let Drag { store, rows, scale, .. } = drag;
    let is_wide = Memo::new(move |_| scale.day_width() >= LEAST_WIDTH_FOR_TASKS);
    let limits = Memo::new(move |_| {
        let day = store.day();
        let crew = || day.technicians().iter();
        [crew().any(|who| who.contracted.total().0 > 0), crew().any(|who| !who.max_total_duty.is_empty())]
    });
    let column = move |which: u32| {
        let day = store.day();
        let name = if is_wide.get() { day_title(&day, which) } else { brief_day(&day, which) };
        let open = move |_| store.show_day(Some(which));
        view! { <div role="columnheader" title=day_title(&day, which) on:click=open>{name}</div> }
    };
    view! {
        <div class="all-days" class:wide=is_wide data-testid="all-days" role="rowgroup">
            <div class="ruler" role="row" aria-rowindex="1">
                <div class="head" role="columnheader">
                    <span>"Technician"</span>
                    <span class="duty">
                        <span>"Hours"</span>
                        <span hidden=move || !limits.get()[0]>"Contract"</span>
                        <span hidden=move || !limits.get()[1]>"Most"</span>
                    </span>
                </div>
                <div class="cells">{move || (0..store.day().day_count()).map(column).collect_view()}</div>
            </div>
            <div class="rows" style:height=move || rows.pixels(store.day().technicians().len()) style:padding-top=move || rows.pixels(drawn.get().start)>
                <For each=move || drawn.get().map(TechnicianIndex) key=|&technician| technician let:technician>
                    <WeekRow drag technician focus is_wide limits />
                </For>
            </div>
        </div>
    }
}

/// `limits` says whether anyone has contracted hours, and whether anyone has a most.
#[component]
fn WeekRow(
    drag: Drag,
    technician: TechnicianIndex,
    focus: Memo<Option<TechnicianIndex>>,
    is_wide: Memo<bool>,
    limits: Memo<[bool; 2]>,
) -> impl IntoView {
    let Drag { store, board, .. } = drag;
    let week = Memo::new(move |_| WeekHead::new(&board.get(), technician));
    let days = Memo::new(move |_| cells(&board.get(), technician));
    // Each of these changes for few rows at a time, so the others are not drawn again.
    let selected = Memo::new(move |_| match store.selection() {
        Some(Selection::Task(task)) if focus.get() == Some(technician) => Some(task),
        _ => None,
    });
    let landing = Memo::new(move |_| drag.landing().filter(|(row, _)| row.technician == technician));
    let cells = move || {
        let draw = |(day, data): (u32, &Cell)| {
            let here = Workday { technician, day };
            let breaks_rule = landing.get().filter(|&(row, _)| row == here).map(|(_, breaks_rule)| breaks_rule);
            cell(drag, here, data, is_wide.get(), selected.get(), breaks_rule)
        };
        (0..).zip(days.read().iter()).map(draw).collect_view()
    };
    view! {
        <div
            class="row"
            class:focus=move || focus.get() == Some(technician)
            role="row"
            aria-rowindex=technician.0 + 2
            data-technician=move || week.read().id.clone()
            style=tint(technician)
        >
            {row_head(store, technician, move || head(week.get(), limits.get()))}
            <div class="cells">{cells}</div>
        </div>
    }
}

fn head(week: WeekHead, [has_contracts, has_most]: [bool; 2]) -> impl IntoView {
    view! {
        <span class="name">{week.label}</span>
        <span class="duty" role="img" aria-label=week.words.clone() title=week.words>
            <span class="workload" style=format!("--share:{:.0}%", week.percent)>{week.duty}</span>
            <span hidden=!has_contracts class:short=week.is_short>{week.is_short.then(|| Icon::Alert.view())}{week.contracted}</span>
            <span hidden=!has_most>{week.most}</span>
        </span>
    }
}

/// `breaks_rule` is set where the task in hand is aimed. The cell of the selected task always shows its tasks.
fn cell(
    drag: Drag,
    here: Workday,
    cell: &Cell,
    is_wide: bool,
    selected: Option<TaskIndex>,
    breaks_rule: Option<bool>,
) -> impl IntoView + use<> {
    let shows_tasks = is_wide || cell.pieces.iter().any(|piece| Some(piece.bar.task) == selected);
    let pieces = cell.pieces.iter().filter(|_| shows_tasks).map(|it| piece(drag, it, selected == Some(it.bar.task)));
    let is_idle = cell.load.hours.0 == 0 && cell.pieces.is_empty();
    let text = match (&cell.absence, cell.load.tasks) {
        (Some(absence), _) if is_idle => absence.clone(),
        (_, 0) => "free".to_owned(),
        (_, tasks) => format!("{tasks} · {}", cell.load.share()),
    };
    view! {
        <div
            class="cell"
            class:idle=is_idle
            class:off=cell.is_off
            class:has-room=move || drag.has_slot(here)
            class:aimed=breaks_rule.is_some()
            class:bad=breaks_rule == Some(true)
            role="gridcell"
            data-day=here.day
            title=cell.to_string()
            on:click=move |_| drag.store.show_day(Some(here.day))
        >
            <div class="load" class:whole=!shows_tasks class:has-late=cell.pieces.iter().any(|piece| piece.is_late)>
                <div style=format!("width:{:.1}%", cell.load.percent())>{pieces.collect_view()}</div>
            </div>
            <span>{text}</span>
        </div>
    }
}

/// A click on it goes on to its cell, which opens the day.
fn piece(drag: Drag, Piece { bar, length, is_late }: &Piece, is_selected: bool) -> impl IntoView + use<> {
    let task = bar.task;
    view! {
        <i
            id=element_id(Selection::Task(task))
            class="task"
            class:past=bar.stage != Stage::Planned
            class:is-late=*is_late
            class:appointed=bar.appointment.is_set()
            class:selected=is_selected
            role="img"
            data-task=bar.id.clone()
            aria-label=bar.to_string()
            title=bar.to_string()
            style=format!("flex-grow:{};--late:100%", length.0.max(1))
            on:pointerdown=move |event| drag.press_piece(&event, task)
            on:click=move |_| drag.store.select(Selection::Task(task))
        ></i>
    }
}
