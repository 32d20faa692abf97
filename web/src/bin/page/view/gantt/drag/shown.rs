//! What is drawn while a task is in hand.

use fieldday::{Period, TechnicianIndex};
use fieldday_web::board::Workday;
use fieldday_web::hand::Aim;
use leptos::prelude::*;

use super::super::{ROW_HEIGHT, RULER_HEIGHT};
use super::Drag;

impl Drag {
    /// Whether a row has a slot for the task in hand.
    pub(in super::super) fn has_room(self, technician: TechnicianIndex) -> bool {
        self.hand.get().zip(self.row(technician)).is_some_and(|(hand, row)| hand.has_room(row))
    }

    /// The same for a cell of all days.
    pub(in super::super) fn has_slot(self, cell: Workday) -> bool {
        self.free_days.read().contains(&cell)
    }

    /// The same for anyone on a day.
    pub(crate) fn has_room_on(self, day: u32) -> bool {
        self.free_days.read().iter().any(|cell| cell.day == day)
    }

    pub(crate) fn is_aimed_at_day(self, day: u32) -> bool {
        self.aim.get() == Aim::Day(day)
    }

    /// The cell that a drop is meant for, and whether it would be refused.
    pub(in super::super) fn landing(self) -> Option<(Workday, bool)> {
        let forecast = self.forecast.read();
        let forecast = forecast.as_ref()?;
        Some((self.aim.get().workday().or(forecast.ghosts.first().map(|&(row, _)| row))?, forecast.breaks_rule))
    }

    /// A technician's row, unless all days are shown.
    fn row(self, technician: TechnicianIndex) -> Option<Workday> {
        self.store.shown_day().map(|day| Workday { technician, day })
    }

    pub(in super::super) fn is_aimed_at(self, technician: TechnicianIndex) -> bool {
        self.aim.get().workday().is_some_and(|row| row.technician == technician)
    }
}

/// Shades where on a row the task may lie, and underlines where it may start.
#[component]
pub(in super::super) fn Slots(drag: Drag, technician: TechnicianIndex) -> impl IntoView {
    let band = move |class: &'static str, period| view! { <i class=class style=drag.scale.over(period) aria-hidden="true"></i> };
    move || {
        let (hand, row) = (drag.hand.get()?, drag.row(technician)?);
        let room = hand.room(row).into_iter().map(|period| band("slot", period));
        Some(room.chain(hand.starts(row).map(|period| band("slot-starts", period))).collect_view())
    }
}

#[component]
pub(in super::super) fn Ghosts(drag: Drag) -> impl IntoView {
    let ghosts = move || {
        let forecast = drag.forecast.get()?;
        let ghost = |&(row, period): &(Workday, Period)| {
            let style = format!("{};--index:{}", drag.scale.over(period), row.technician.0);
            view! { <i class="ghost" class:bad=forecast.breaks_rule style=style></i> }
        };
        Some(
            forecast.ghosts.iter().filter(|(row, _)| Some(row.day) == drag.store.shown_day()).map(ghost).collect_view(),
        )
    };
    view! { <div class="overlay ghosts" aria-hidden="true">{ghosts}</div> }
}

/// The place and cost of a drop, beside the pointer or the ghost, and read out as they change.
#[component]
pub(in super::super) fn Tip(drag: Drag) -> impl IntoView {
    let place = move || {
        let (x, y) = drag.anchor.get();
        let top = drag.rows.scroller.get().map_or(0.0, |scroller| scroller.get_bounding_client_rect().top());
        // Above the first rows, it would hide the ruler and the keys.
        let is_below = (top..top + RULER_HEIGHT + 2.0 * ROW_HEIGHT).contains(&y);
        format!("--x:{x}px;--y:{y}px;--side:{}", if is_below { 1 } else { -1 })
    };
    let words = move || {
        let (label, forecast) = (drag.hand.get()?.label().to_owned(), drag.forecast.get()?);
        Some(view! {
            <p><strong>{label}</strong>": "{forecast.place}". "</p>
            <p class:fault=forecast.breaks_rule>{forecast.cost}"."</p>
        })
    };
    view! {
        <div class="forecast" class:shown=move || drag.is_carrying() aria-live="polite" aria-atomic="true" style=place>
            {words}
        </div>
    }
}
