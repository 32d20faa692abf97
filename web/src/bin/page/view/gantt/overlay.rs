//! What is drawn across the rows: the selected task's windows, and the links between tasks.

use fieldday::{Day, Duration, Period, Task, TechnicianIndex};
use fieldday_web::board::Selection;
use fieldday_web::timeline::{Link, links};
use fieldday_web::words::{clock_in, dated_period, period_in};
use leptos::prelude::*;

use super::{Drag, ROW_HEIGHT};

#[component]
pub(super) fn Windows(drag: Drag) -> impl IntoView {
    let band = move |(class, period, _)| view! { <div class=class style=drag.scale.over(period)></div> };
    view! {
        <div class="overlay windows" aria-hidden="true">
            {move || selected_bands(drag).into_iter().map(band).collect_view()}
        </div>
    }
}

/// Those of other days are left out.
pub(super) fn selected_bands(Drag { store, scale, .. }: Drag) -> Vec<(&'static str, Period, String)> {
    let (Some(Selection::Task(task)), Some(shown)) = (store.selection(), store.shown_day()) else { return Vec::new() };
    let (day, axis) = (store.day(), scale.period());
    let mut bands = day.tasks().get(task.0).map(|task| bands(&day, task)).unwrap_or_default();
    let is_here = |period: &Period| period.from.day() == shown || (period.from <= axis.to && axis.from <= period.to);
    bands.retain(|(_, period, _)| !day.has_several_days() || is_here(period));
    bands
}

/// The class, period and label of each limit on a task's time, in time order.
fn bands(day: &Day, task: &Task) -> Vec<(&'static str, Period, String)> {
    let times = |it: Period| if it.to - it.from > Duration::DAY { dated_period(day, it) } else { period_in(day, it) };
    let mut bands = Vec::new();
    // An appointed start replaces the windows.
    if task.appointment.start.is_none() {
        for (class, name, periods) in
            [("window", "Done within", &task.windows), ("window start", "Starts within", &task.start_windows)]
        {
            let periods = periods.iter().flat_map(|periods| periods.iter());
            bands.extend(periods.map(|&period| (class, period, format!("{name} {}", times(period)))));
        }
    }
    let instants = [
        ("instant", "Appointment", task.appointment.start),
        ("instant", "Pinned", task.pin.start),
        ("instant due", "Due", task.due),
    ];
    for (class, name, time) in instants {
        bands.extend(
            time.map(|time| (class, Period { from: time, to: time }, format!("{name} {}", clock_in(day, time)))),
        );
    }
    bands.sort_by_key(|(_, period, _)| period.from);
    bands
}

/// The selected task's links always show. With `shows_all`, so do the others that join two technicians.
#[component]
pub(super) fn Links(drag: Drag, shows_all: ReadSignal<bool>) -> impl IntoView {
    let Drag { store, scale, board, .. } = drag;
    let links = Memo::new(move |_| links(board.get().on(store.shown_day())));
    let is_selected =
        move |link: &Link| link.ends.iter().any(|&(task, ..)| store.selection() == Some(Selection::Task(task)));
    let is_faint = move |link: &Link| shows_all.get() && link.ends[0].1 != link.ends[1].1 && !is_selected(link);
    let line = move |&Link { ends: [(_, from_row, from), (_, to_row, to)], is_together }: &Link| {
        let y = |row: TechnicianIndex| (row.0 as f64 + 0.5) * ROW_HEIGHT;
        view! { <line class:together=is_together x1=scale.left(from) y1=y(from_row) x2=scale.left(to) y2=y(to_row) /> }
    };
    view! {
        <svg class="overlay links" aria-hidden="true">
            <marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto">
                <path d="M0 0 8 4 0 8z" />
            </marker>
            <marker id="dot" viewBox="0 0 6 6" refX="3" refY="3" markerWidth="6" markerHeight="6" markerUnits="userSpaceOnUse">
                <circle cx="3" cy="3" r="3" />
            </marker>
            {move || links.read().iter().filter(|link| is_faint(link)).map(line).collect_view()}
        </svg>
        <svg class="overlay links selected" aria-hidden="true">
            {move || links.read().iter().filter(|link| is_selected(link)).map(line).collect_view()}
        </svg>
    }
}
