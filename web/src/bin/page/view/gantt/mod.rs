//! The Gantt chart: a row for each technician, on a time axis that zooms.

mod overlay;
mod row;
mod scale;

use fieldday::{TechnicianIndex, Time};
use fieldday_web::board::Selection;
use fieldday_web::timeline::{linked, neighbour};
use fieldday_web::words::clock;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, WheelEvent};

use self::overlay::{Links, Windows};
use self::row::{GanttRow, element_id};
use self::scale::{HEAD_WIDTH, Scale};
use crate::state::Store;
use crate::widgets::{Icon, Rows};

const ROW_HEIGHT: f64 = 28.0;
const RULER_HEIGHT: f64 = 24.0;
const ZOOM_STEP: f64 = 1.5;
const LEGEND: [(&str, &str); 6] = [
    ("task", "Task"),
    ("drive", "Drive"),
    ("wait", "Wait"),
    ("break", "Break"),
    ("late", "Late"),
    ("overtime", "Overtime"),
];

/// The height of a pane that shows so many rows, with its tools.
pub(super) fn full_height(technicians: usize) -> f64 {
    technicians as f64 * ROW_HEIGHT + RULER_HEIGHT + 56.0
}

#[component]
pub(super) fn Gantt(store: Store) -> impl IntoView {
    let count = Memo::new(move |_| store.day().technicians().len());
    let rows = Rows::new(ROW_HEIGHT, RULER_HEIGHT);
    let scale = Scale::new(store, rows);
    let shows_links = RwSignal::new(true);
    let has_links = move || !(store.day().precedences().is_empty() && store.day().together().is_empty());
    let tied = Memo::new(move |_| match store.selection() {
        Some(Selection::Task(task)) => linked(&store.day(), task),
        _ => Vec::new(),
    });

    let reveal = move |selection: Selection| {
        let board = store.board();
        rows.reveal(board.technician_of(selection)?.0);
        let Selection::Task(task) = selection else { return None };
        board.visit(task).map(|(_, visit)| scale.reveal(visit.start, visit.end))
    };
    Effect::watch(move || store.selection(), move |&selection, _, _| untrack(|| reveal(selection?)), false);

    let on_key = move |event: KeyboardEvent| {
        let go = |across, down| {
            untrack(|| neighbour(&store.board(), store.selection(), across, down))
                .into_iter()
                .for_each(|next| store.select(next))
        };
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => go(-1, 0),
            "ArrowRight" => go(1, 0),
            "ArrowUp" => go(0, -1),
            "ArrowDown" => go(0, 1),
            "+" | "=" => scale.zoom_by(ZOOM_STEP, None),
            "-" => scale.zoom_by(1.0 / ZOOM_STEP, None),
            "0" => scale.zoom_by(0.0, None),
            _ => return,
        }
        event.prevent_default();
    };
    let on_wheel = move |event: WheelEvent| {
        if event.ctrl_key() || event.meta_key() {
            event.prevent_default();
            scale.zoom_by((-event.delta_y().clamp(-40.0, 40.0) / 120.0).exp(), Some(event.client_x().into()));
        }
    };

    let drawn = Memo::new(move |_| rows.drawn(count.get()));
    let ticks = Memo::new(move |_| scale.ticks());
    let marks = move |label: fn(Time) -> Option<String>| {
        move || {
            ticks
                .get()
                .into_iter()
                .map(|tick| view! { <i style:left=scale.left(tick)>{label(tick)}</i> })
                .collect_view()
        }
    };
    let sizes = move || {
        format!("--head:{HEAD_WIDTH}px;--row:{ROW_HEIGHT}px;--ruler:{RULER_HEIGHT}px;--lane:{}px", scale.width())
    };
    view! {
        <section class="pane gantt" data-testid="gantt" aria-label="Timetable">
            <div class="toolbar">
                <h2>"Timetable"</h2>
                <ul class="legend">{LEGEND.map(|(class, label)| view! { <li><i class=class></i>{label}</li> })}</ul>
                {move || has_links().then(|| view! { <label><input type="checkbox" bind:checked=shows_links />"Links"</label> })}
                {Icon::Minus.button("Show more hours", move || scale.zoom_by(1.0 / ZOOM_STEP, None))}
                {Icon::Plus.button("Show fewer hours", move || scale.zoom_by(ZOOM_STEP, None))}
                {Icon::Fit.button("Show the whole day", move || scale.zoom_by(0.0, None))}
            </div>
            <div
                node_ref=rows.scroller
                class="scroller"
                role="grid"
                tabindex="0"
                aria-label="Technicians and their tasks"
                aria-rowcount=count
                aria-activedescendant=move || store.focus().and(store.selection()).map(element_id)
                on:scroll=move |_| rows.on_scroll()
                on:keydown=on_key
                on:wheel=on_wheel
            >
                <div class="sheet" style=sizes>
                    <div class="ruler" aria-hidden="true">
                        <div class="head"><span>"Technician"</span><span>"Tasks · busy"</span></div>
                        <div class="lane">{marks(|tick| Some(clock(tick)))}<Windows store scale /></div>
                    </div>
                    <div class="rows" style:height=move || rows.pixels(count.get()) style:padding-top=move || rows.pixels(drawn.get().start)>
                        {store.per_day(move |store| view! {
                            <For each=move || store.own(drawn.get()).map(TechnicianIndex) key=|&technician| technician let:technician>
                                <GanttRow store scale technician tied />
                            </For>
                        })}
                        <div class="overlay grid" aria-hidden="true">{marks(|_| None)}</div>
                        <Windows store scale />
                        <Links store scale shows_all=shows_links.read_only() />
                    </div>
                </div>
            </div>
        </section>
    }
}
