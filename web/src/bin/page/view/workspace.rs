//! The screen of an open day.

use leptos::prelude::*;
use web_sys::{Element, MouseEvent};

use super::calls::{CallCard, calls};
use super::days::DayStrip;
use super::details::Details;
use super::forms::{FirstSteps, NowStrip};
use super::gantt::{self, Drag, Gantt};
use super::headline::Headline;
use super::import::UnplannedRows;
use super::map::{Map, Sites};
use super::notices::Notices;
use super::pane_bar::{Pane, PaneBar};
use super::promises::PromiseStrip;
use super::single_file::which_plan;
use super::status_bar::StatusBar;
use super::tasks::Tasks;
use super::top_bar::TopBar;
use super::tour::Tour;
use crate::state::{Action, Store};
use crate::widgets::{Edge, Splitter, focus_next};

/// Where F6 stops: the commands, the strip of days, and then each pane.
const PANES: &str = ".top-bar > .commands > :first-child > button, .days [aria-pressed=true], .panes :is(.scroller, .details, canvas[tabindex])";
/// The timetable gives up its share of this many pixels, so that the strip of days leaves the map enough.
const ROOM_FOR_DAYS: f64 = 70.0;

#[component]
pub(super) fn Workspace(store: Store, pick: Callback<()>) -> impl IntoView {
    let (shell, crew) = (store.shell(), untrack(|| store.day()).technicians().len());
    let has_map = Memo::new(move |_| Sites::new(&store.day()).is_some());
    let strip = if untrack(|| store.day()).has_several_days() { ROOM_FOR_DAYS } else { 0.0 };
    let height = f64::from(gloo::utils::document_element().client_height()) - strip;
    let bottom = RwSignal::new(gantt::full_height(crew).clamp(180.0, (0.42 * height).max(180.0)));
    let (left, right) = (RwSignal::new(300.0), RwSignal::new(300.0));
    let chosen = RwSignal::new(Pane::Map);
    let shown = Memo::new(move |_| match chosen.get() {
        Pane::Map if !has_map.get() => Pane::Timetable,
        pane => pane,
    });
    let open_entry = move |event: MouseEvent| {
        if let Ok(Some(_)) = event_target::<Element>(&event).closest(".entry") {
            chosen.set(Pane::Details);
        }
    };

    Drag::provide(store);
    let calls = calls(store);
    let keys = window_event_listener(leptos::ev::keydown, move |event| match &*event.key() {
        "Escape" => store.send(Action::Select(None)),
        "F6" => {
            event.prevent_default();
            focus_next(PANES, event.shift_key());
        }
        _ => {}
    });
    on_cleanup(move || keys.remove());
    super::roads::use_waiting_extract(store);

    let sizes = move || format!("--left:{}px;--right:{}px;--bottom:{}px", left.get(), right.get(), bottom.get());
    view! {
        <div class="workspace">
            <TopBar store pick />
            <Tour store pane=chosen />
            <Notices shell />
            {which_plan(store)}
            <UnplannedRows store />
            <Headline store />
            <FirstSteps store />
            <NowStrip store />
            <PromiseStrip store />
            <DayStrip store />
            <main class="panes" class:no-map=move || !has_map.get() data-shown=move || shown.get().class() style=sizes on:click=open_entry>
                <Tasks store />
                <Splitter edge=Edge::Left label="Width of the list" size=left />
                {move || has_map.get().then(|| view! { <Map store /> })}
                <Splitter edge=Edge::Right label="Width of the details" size=right />
                <Details store />
                {move || has_map.get().then(|| view! { <Splitter edge=Edge::Bottom label="Height of the timetable" size=bottom /> })}
                <Gantt show=Callback::new(move |()| chosen.set(Pane::Timetable)) />
                <CallCard store calls />
            </main>
            <StatusBar store calls />
            <PaneBar store chosen shown has_map />
        </div>
    }
}
