//! The chart's first row: round times, the names of the selected task's limits, and the label of now.

use std::ops::Range;

use fieldday::{Period, Time};
use fieldday_web::axis::part_labels;
use fieldday_web::words::clock_in;
use leptos::prelude::*;

use super::Drag;
use super::now::Now;
use super::overlay::{Windows, selected_bands};

/// A label is given this many pixels for each letter, and for its padding.
const LETTER_WIDTH: f64 = 6.2;
const PADDING: f64 = 12.0;
const TICK_WIDTH: f64 = 34.0;

#[derive(Clone, PartialEq)]
struct Label {
    text: String,
    is_due: bool,
    place: Range<f64>,
}

#[component]
pub(super) fn Ruler(drag: Drag, now: Now, ticks: Memo<Vec<(Time, String)>>) -> impl IntoView {
    let labels = Memo::new(move |_| labels(drag, now));
    let label = |Label { text, is_due, place }| {
        let style = format!("left:{:.0}px;width:{:.0}px", place.start, place.end - place.start - 1.0);
        view! { <span class:due=is_due style=style>{text}</span> }
    };
    let is_clear = move |&(tick, _): &(Time, String)| {
        let left = drag.scale.pixel(tick) - TICK_WIDTH / 2.0;
        let is_apart = |place: Range<f64>| place.end <= left || left + TICK_WIDTH <= place.start;
        labels.read().iter().map(|label| label.place.clone()).chain(now.place()).all(is_apart)
    };
    let figures = move || if drag.scale.shows_pay() { "Tasks · hours · cost" } else { "Tasks · busy" };
    let tick = move |(tick, left)| view! { <i style:left=left>{clock_in(&drag.store.day(), tick)}</i> };
    view! {
        <div class="ruler" role="row" aria-rowindex="1">
            <div class="head" role="columnheader"><span>"Technician"</span><span>{figures}</span></div>
            <div class="lane" role="columnheader" aria-label="Time">
                <div aria-hidden="true">{move || ticks.get().into_iter().filter(is_clear).map(tick).collect_view()}</div>
                <Windows drag />
                <div class="window-labels" aria-hidden="true">{move || labels.get().into_iter().map(label).collect_view()}</div>
                {now.handle()}
            </div>
        </div>
    }
}

/// Each is as near to the start of its limit as the others allow.
fn labels(drag: Drag, now: Now) -> Vec<Label> {
    let bands = selected_bands(drag);
    let wanted = |(_, period, text): &(_, Period, String)| {
        let left = drag.scale.pixel(period.from);
        left..left + text.chars().count() as f64 * LETTER_WIDTH + PADDING
    };
    let mut places: Vec<_> = bands.iter().map(wanted).collect();
    part_labels(&mut places, now.place(), drag.scale.width());
    let label = |((class, _, text), place): ((&str, _, _), _)| Label { text, is_due: class.ends_with("due"), place };
    bands.into_iter().zip(places).map(label).collect()
}
