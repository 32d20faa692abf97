//! The Gantt chart: a row for each technician, on a time axis that zooms, or with a cell for each of all days.

mod all_days;
mod bar;
mod drag;
mod now;
mod overlay;
mod row;
mod ruler;
mod scale;
mod toolbar;

use std::ops::Range;

use fieldday::{Edit, TaskIndex, TechnicianIndex};
use fieldday_web::board::Selection;
use fieldday_web::timeline::{linked, neighbour};
use leptos::prelude::*;
use serde_json::json;
use web_sys::{KeyboardEvent, WheelEvent};

use self::all_days::AllDays;
pub(super) use self::drag::Drag;
use self::drag::{Ghosts, Refused, Tip};
use self::now::Now;
use self::overlay::{Links, Windows};
use self::row::{GanttRow, element_id};
use self::ruler::Ruler;
use self::toolbar::Toolbar;
use super::days::turn_day;
use super::forms::apply;
use crate::state::Store;

const ROW_HEIGHT: f64 = 28.0;
const RULER_HEIGHT: f64 = 24.0;
const ZOOM_STEP: f64 = 1.5;

/// The height of a pane that shows so many rows, with its tools.
pub(super) fn full_height(technicians: usize) -> f64 {
    technicians as f64 * ROW_HEIGHT + RULER_HEIGHT + 56.0
}

/// `show` is called when a task is picked up to be placed here, since a narrow window may be showing another pane.
#[component]
pub(super) fn Gantt(show: Callback<()>) -> impl IntoView {
    let drag = Drag::of_workspace();
    let Drag { store, rows, scale, board, .. } = drag;
    let (shows_links, shows_all_days) = (RwSignal::new(true), Memo::new(move |_| store.shown_day().is_none()));
    let count = Memo::new(move |_| store.day().technicians().len());
    let focus = Memo::new(move |_| board.get().on(store.shown_day()).technician_of(store.selection()?));

    let reveal = move |selection: Selection| {
        // What is in hand is followed by its ghost.
        let board = (!drag.is_carrying()).then(|| store.board())?;
        rows.reveal(board.on(store.shown_day()).technician_of(selection)?.0);
        let Selection::Task(task) = selection else { return None };
        board.visit(task).map(|(_, visit)| scale.reveal(visit.start, visit.end))
    };
    let watched = move || (store.selection(), store.shown_day());
    Effect::watch(watched, move |&(selection, _), _, _| untrack(|| reveal(selection?)), false);
    Effect::new(move || {
        if drag.is_carrying() && !drag.is_pressed() {
            show.run(());
            let scroller = rows.scroller.get_untracked();
            request_animation_frame(move || drop(scroller.map(|scroller| scroller.focus())));
        }
    });

    let on_wheel = move |event: WheelEvent| {
        if event.ctrl_key() || event.meta_key() {
            event.prevent_default();
            scale.zoom_by((-event.delta_y().clamp(-40.0, 40.0) / 120.0).exp(), Some(event.client_x().into()));
        }
    };
    let drawn = Memo::new(move |_| rows.drawn(count.get()));
    let sizes = move || {
        let (head, lane) = (scale.head_width(), scale.width());
        format!("--head:{head}px;--row:{ROW_HEIGHT}px;--ruler:{RULER_HEIGHT}px;--lane:{lane}px")
    };
    view! {
        <section class="pane gantt" class:carrying=move || drag.is_carrying() data-testid="gantt" aria-label="Timetable">
            <Toolbar drag shows_links />
            <div
                node_ref=rows.scroller
                class="scroller"
                role="grid"
                tabindex="0"
                aria-label="Technicians and their tasks"
                aria-describedby="timetable-keys"
                aria-rowcount=move || count.get() + 1
                aria-activedescendant=move || focus.get().and(store.selection()).map(element_id)
                on:scroll=move |_| rows.on_scroll()
                on:keydown=move |event| untrack(|| on_key(drag, &event))
                on:pointerdown=move |event| drag.press_chart(&event)
                on:blur=move |_| drag.on_blur()
                on:wheel=on_wheel
            >
                <div class="sheet" class:slim=move || scale.is_slim() style=sizes>
                    <Show when=move || shows_all_days.get() fallback=move || view! { <OneDay drag drawn focus shows_links /> }>
                        <AllDays drag drawn focus />
                    </Show>
                </div>
            </div>
        </section>
        <Tip drag />
        <Refused drag />
    }
}

/// The ruler and the rows of the day on screen. Only the rows that are `drawn` are in the page.
#[component]
fn OneDay(
    drag: Drag,
    drawn: Memo<Range<usize>>,
    focus: Memo<Option<TechnicianIndex>>,
    shows_links: RwSignal<bool>,
) -> impl IntoView {
    let Drag { store, rows, scale, .. } = drag;
    let now = Now::new(store, scale);
    let tied = Memo::new(move |_| match store.selection() {
        Some(Selection::Task(task)) => linked(&store.day(), task),
        _ => Vec::new(),
    });
    let ticks = Memo::new(move |_| scale.ticks());
    let grid = move || ticks.get().into_iter().map(|(_, left)| view! { <i style:left=left></i> }).collect_view();
    view! {
        <Ruler drag now ticks />
        <div class="rows" style:height=move || rows.pixels(store.day().technicians().len()) style:padding-top=move || rows.pixels(drawn.get().start)>
            <For each=move || drawn.get().map(TechnicianIndex) key=|&technician| technician let:technician>
                <GanttRow drag technician tied focus />
            </For>
            <div class="overlay grid" aria-hidden="true">{grid}</div>
            {now.line()}
            <Windows drag />
            <Links drag shows_all=shows_links.read_only() />
            <Ghosts drag />
        </div>
    }
}

fn on_key(drag: Drag, event: &KeyboardEvent) {
    let Drag { store, scale, .. } = drag;
    let go = |across, down| {
        let next = neighbour(store.board().on(store.shown_day()), store.selection(), across, down);
        next.into_iter().for_each(|next| store.select(next))
    };
    let is_on_chart = event.target() == event.current_target();
    match (&*event.key(), store.selection()) {
        _ if !is_on_chart || event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        (_, Some(Selection::Task(task))) if drag.begins_with(event, task) => {}
        ("p" | "P", Some(Selection::Task(task))) if !event.repeat() => toggle_pin(store, task),
        ("d" | "D", _) => turn_day(store, if event.shift_key() { -1 } else { 1 }),
        ("ArrowLeft", _) => go(-1, 0),
        ("ArrowRight", _) => go(1, 0),
        ("ArrowUp", _) => go(0, -1),
        ("ArrowDown", _) => go(0, 1),
        ("+" | "=", _) => scale.zoom_by(ZOOM_STEP, None),
        ("-", _) => scale.zoom_by(1.0 / ZOOM_STEP, None),
        ("0", _) => scale.zoom_by(0.0, None),
        _ => return,
    }
    event.prevent_default();
}

/// Lifts a task's pin, or else pins it where it is.
fn toggle_pin(store: Store, task: TaskIndex) {
    let board = store.board();
    let pin = match board.visit(task) {
        _ if board.is_past(task) => return,
        _ if board.day[task].pin.is_set() => json!(null),
        Some((technician, visit)) => json!({"technician": board.day[technician].id, "start": visit.start}),
        None => return,
    };
    apply(store, Edit::Task(board.day[task].id.clone(), json!({"pin": pin})));
}
