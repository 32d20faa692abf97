//! The strip of days: how full each is, and which is on screen. A task can be dropped on one.

use fieldday_web::days::{Tile, tiles};
use fieldday_web::words::{rough_hours, whole};
use leptos::html::Nav;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use super::gantt::Drag;
use crate::state::{Activity, Store};
use crate::widgets::Icon;

/// It is nothing for a file of one day.
#[component]
pub(super) fn DayStrip(store: Store) -> impl IntoView {
    let is_wanted = Memo::new(move |_| store.day().has_several_days());
    move || is_wanted.get().then(|| view! { <Strip store /> })
}

#[component]
fn Strip(store: Store) -> impl IntoView {
    let (drag, strip) = (Drag::of_workspace(), NodeRef::<Nav>::new());
    let tiles = Memo::new(move |_| tiles(&store.board()));
    Effect::new(move |_| {
        let shown = store.shown_day().map_or("all".to_owned(), |day| day.to_string());
        let strip = strip.get()?;
        let button: HtmlElement = strip.query_selector(&format!("[data-day='{shown}']")).ok()??.unchecked_into();
        if strip.matches(":focus-within").ok()? {
            _ = button.focus();
        }
        let days = button.parent_element()?;
        let least = button.offset_left() + button.offset_width() - days.client_width();
        days.set_scroll_left(days.scroll_left().max(least).min(button.offset_left()));
        Some(())
    });
    let on_key = move |event: KeyboardEvent| {
        match &*event.key() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => turn_day(store, -1),
            "ArrowRight" => turn_day(store, 1),
            "Home" => store.show_day(None),
            "End" => store.show_day(Some(untrack(|| store.day()).day_count() - 1)),
            _ => return,
        }
        event.prevent_default();
    };
    view! {
        <nav node_ref=strip class="days" class:carrying=move || drag.is_carrying() data-testid="days" aria-label="Days" on:keydown=on_key>
            <DayButton store tiles day=None />
            <div on:pointerdown=move |event| drag.press_chart(&event)>
                <For each=move || 0..store.day().day_count() key=|&day| day let:day>
                    <DayButton store tiles day=Some(day) />
                </For>
            </div>
        </nav>
    }
}

/// Only the button of the day on screen is a stop for Tab. The arrows go on from there.
#[component]
fn DayButton(store: Store, tiles: Memo<Vec<Tile>>, day: Option<u32>) -> impl IntoView {
    let (drag, place) = (Drag::of_workspace(), day.map_or(0, |day| day as usize + 1));
    let tile = Memo::new(move |_| tiles.read().get(place).cloned().unwrap_or_default());
    let is_shown = move || store.shown_day() == day;
    view! {
        <button
            class:closed=move || tile.read().is_closed()
            class:has-room=move || day.is_some_and(|day| drag.has_room_on(day))
            class:aimed=move || day.is_some_and(|day| drag.is_aimed_at_day(day))
            data-day=day.map_or("all".to_owned(), |day| day.to_string())
            tabindex=move || if is_shown() { 0 } else { -1 }
            aria-pressed=move || is_shown().to_string()
            aria-current=move || tile.read().is_today.then_some("date")
            title=move || tile.read().to_string()
            on:click=move |_| store.show_day(day)
        >
            {move || face(tile.get(), store.activity() != Activity::Starting)}
        </button>
    }
}

/// The style sheet leaves out what is `spare` where there is little room.
fn face(tile: Tile, has_plan: bool) -> impl IntoView {
    let is_closed = tile.is_closed();
    let Tile { name, brief_name, load, missed, is_today } = tile;
    let missed = (has_plan && missed > 0).then(|| {
        view! { <span class="badge bad">{Icon::Alert.view()}{whole(missed)}<span class="spare">" missed"</span></span> }
    });
    let driving = rough_hours(load.driving);
    let figures = (has_plan && !is_closed).then(|| {
        view! {
            <span class="share">{load.share()}<span class="spare">" full"</span></span>
            <span class="driving">{driving}<span class="spare">" driving"</span></span>
        }
    });
    view! {
        <span class="face">
            <strong><span class="long">{name}</span><span class="brief">{brief_name}</span></strong>
            {is_today.then(|| view! { <span class="today">"Today"</span> })}
            {missed}
            <small>{figures}{is_closed.then(|| view! { <span class="long">"Nobody works"</span> })}</small>
            <i style=format!("--share:{:.0}%", load.percent())></i>
        </span>
    }
}

/// Shows the next day, or with -1 the one before. All days come between the last and the first.
pub(super) fn turn_day(store: Store, direction: i64) {
    let (shown, count) = untrack(|| (store.shown_day(), store.day().day_count()));
    let next = (i64::from(shown.unwrap_or(count)) + direction).rem_euclid(i64::from(count) + 1) as u32;
    store.show_day((next < count).then_some(next));
}
