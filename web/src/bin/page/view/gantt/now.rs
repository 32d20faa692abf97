//! The line for now. Moving it is one edit, made when the pointer or the key is let go.

use std::ops::Range;

use fieldday::{Duration, Edit, Period, Time};
use fieldday_web::hand::{round, step};
use fieldday_web::words::clock_in;
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::scale::Scale;
use crate::state::Store;
use crate::view::forms::apply;

const HOUR: Duration = Duration(3600);
const HANDLE_WIDTH: f64 = 70.0;

#[derive(Clone, Copy)]
pub(super) struct Now {
    store: Store,
    scale: Scale,
    /// The time now, if it lies on the day on screen.
    set: Memo<Option<Time>>,
    /// Where the line is while it is being moved.
    draft: RwSignal<Option<Time>>,
}

impl Now {
    pub(super) fn new(store: Store, scale: Scale) -> Self {
        let set = move |_: Option<&_>| {
            store.scenario().now().filter(|&now| store.board().on(store.shown_day()).has_time(now))
        };
        Self { store, scale, set: Memo::new(set), draft: RwSignal::new(None) }
    }

    fn get(self) -> Option<Time> {
        self.draft.get().or(self.set.get())
    }

    /// The pixels of the ruler that its label covers.
    pub(super) fn place(self) -> Option<Range<f64>> {
        let left = (self.scale.pixel(self.get()?) - HANDLE_WIDTH / 2.0).clamp(0.0, self.scale.width() - HANDLE_WIDTH);
        Some(left..left + HANDLE_WIDTH)
    }

    /// The line across the rows, and the shade on all before it.
    pub(super) fn line(self) -> impl IntoView {
        let past = move || self.get().map(|now| view! { <i class="before-now" style:width=self.scale.left(now)></i> });
        view! { <div class="overlay" aria-hidden="true">{past}</div> }
    }

    /// Its label on the ruler, by which it is moved.
    pub(super) fn handle(self) -> impl IntoView {
        let now = move || self.get().unwrap_or_default();
        let ends = move || {
            let Period { from, to } = self.scale.period();
            Period { from: from.max(Time(0)).min(now()), to: to.max(now()) }
        };
        let move_to = move |time: Time| self.draft.set(Some(time.clamp(ends().from, ends().to)));
        let pressed_at = StoredValue::new(None);
        let on_press = move |event: PointerEvent| {
            if event.button() == 0 && event_target::<Element>(&event).set_pointer_capture(event.pointer_id()).is_ok() {
                pressed_at.set_value(Some((event.client_x(), self.scale.time_at(event.client_x().into()) - now())));
            }
        };
        let on_move = move |event: PointerEvent| {
            if let Some((_, offset)) = pressed_at.get_value().filter(|&(x, _)| x != event.client_x()) {
                move_to(round(self.scale.time_at(event.client_x().into()) - offset));
            }
        };
        let let_go = move || {
            pressed_at.try_set_value(None);
            self.draft.try_write().and_then(|mut draft| draft.take())
        };
        let commit = move || {
            if let Some(time) = let_go().filter(|&time| Some(time) != self.set.get_untracked()) {
                apply(self.store, Edit::Now(Some(time)));
            }
        };
        let on_key = move |event: KeyboardEvent| {
            match &*event.key() {
                "ArrowLeft" | "ArrowDown" => move_to(step(now(), -1)),
                "ArrowRight" | "ArrowUp" => move_to(step(now(), 1)),
                "PageDown" => move_to(now() - HOUR),
                "PageUp" => move_to(now() + HOUR),
                "Escape" if let_go().is_some() => {}
                _ => return,
            }
            event.prevent_default();
            event.stop_propagation();
            self.scale.reveal(now(), now());
        };
        view! {
            <Show when=move || self.set.read().is_some()>
                <div
                    class="now"
                    role="slider"
                    tabindex="0"
                    title="Drag to change the time now"
                    aria-label="Time now"
                    aria-valuemin=move || ends().from.0
                    aria-valuemax=move || ends().to.0
                    aria-valuenow=move || now().0
                    aria-valuetext=move || clock_in(&self.store.day(), now())
                    style=move || self.place().map(|place| format!("left:{:.1}px;width:{HANDLE_WIDTH}px", place.start))
                    on:pointerdown=on_press
                    on:pointermove=on_move
                    on:pointerup=move |_| commit()
                    on:pointercancel=move |_| _ = let_go()
                    on:keydown=on_key
                    on:keyup=move |_| commit()
                    on:blur=move |_| _ = let_go()
                >
                    {move || format!("Now {}", clock_in(&self.store.day(), now()))}
                </div>
            </Show>
        }
    }
}
