//! A short tour. It is a bar that covers nothing, and the style sheet rings the part that each stop is about.

use std::sync::LazyLock;

use fieldday_web::examples::Example;
use leptos::html::Button;
use leptos::prelude::*;

use super::pane_bar::Pane;
use super::{before_after, opening};
use crate::state::Store;

struct TourStep {
    part: &'static str,
    title: &'static str,
    text: &'static str,
}

const STOPS: [TourStep; 7] = [
    TourStep {
        part: "headline",
        title: "A plan, with proof",
        text: "The day is planned as soon as it opens. The headline is proven, not guessed: it says how much better any plan could be.",
    },
    TourStep {
        part: "tasks",
        title: "Nothing is dropped in silence",
        text: "Each task that is left out says why, and what would let it in. Click one to see its rules.",
    },
    TourStep {
        part: "map",
        title: "A colour for each technician",
        text: "Click a pin to follow that route in every pane. The map needs no network.",
    },
    TourStep {
        part: "gantt",
        title: "You have the last word",
        text: "Drag a visit to another time or person. The places where it fits are shaded, and you see the cost before you let go.",
    },
    TourStep {
        part: "commands",
        title: "When the day changes",
        text: "Add books a call into the best slot. Day sets the time, replans the rest with few changes, and lists whom to tell.",
    },
    TourStep {
        part: "export",
        title: "Now with your own work",
        text: "Drop your spreadsheet anywhere on this page. Export gives run sheets, calendars, or this planner with the day inside.",
    },
    TourStep {
        part: "days",
        title: "A whole week at once",
        text: "A week is one plan, so each task goes on its best day. Choose a day in the strip, or drag a visit to one. A call is offered the best time of each day.",
    },
];

/// The stop that shows, while the tour is on.
static STOP: LazyLock<ArcRwSignal<Option<usize>>> = LazyLock::new(ArcRwSignal::default);

pub(super) fn start() {
    STOP.set(Some(0));
}

#[component]
pub(super) fn Tour(store: Store, pane: RwSignal<Pane>) -> impl IntoView {
    view! { <Show when=|| STOP.get().is_some()><Bar store pane /></Show> }
}

#[component]
fn Bar(store: Store, pane: RwSignal<Pane>) -> impl IntoView {
    let number = || STOP.get().unwrap_or_default();
    let (stop, is_last) = (move || &STOPS[number()], move || number() + 1 == STOPS.len());
    let open_week = move || opening::open_example(store.shell(), Example::HeatingWeek);
    let lacks_week = move || stop().part == "days" && !store.day().has_several_days();
    let go = move |step| {
        STOP.set(untrack(number).checked_add_signed(step).filter(|&next| next < STOPS.len()));
        // The user's own day makes way only if they ask.
        if untrack(|| lacks_week() && Example::is_synthetic(&store.day())) {
            open_week();
        }
    };
    Effect::new(move || Pane::ALL.into_iter().filter(|it| it.class() == stop().part).for_each(|it| pane.set(it)));
    let next = NodeRef::<Button>::new();
    next.on_load(|next| drop(next.focus()));
    view! {
        <section class="tour" aria-label="Tour" data-part=move || stop().part data-repeats>
            <span class="count">{move || format!("{} of {}", number() + 1, STOPS.len())}</span>
            <p aria-live="polite"><strong>{move || stop().title}". "</strong>{move || stop().text}</p>
            {move || match stop().part {
                "export" => Some(view! { <button class="link" on:click=move |_| before_after::show(store)>"See before and after"</button> }.into_any()),
                "days" => lacks_week().then(|| view! { <button class="link" on:click=move |_| open_week()>"Open an example week"</button> }.into_any()),
                _ => Some(view! { <button class="link" on:click=|_| STOP.set(None)>"Skip the tour"</button> }.into_any()),
            }}
            <button disabled=move || number() == 0 on:click=move |_| go(-1)>"Back"</button>
            <button node_ref=next class="primary" on:click=move |_| go(1)>{move || if is_last() { "Finish" } else { "Next" }}</button>
        </section>
    }
}
