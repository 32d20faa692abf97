//! Above the chart: the keys that apply, the legend and the tools.

use fieldday::Task;
use fieldday_web::timeline::Fill;
use leptos::prelude::*;

use super::ZOOM_STEP;
use super::drag::{Drag, Hint};
use super::row::class;
use crate::widgets::Icon;

#[component]
pub(super) fn Toolbar(drag: Drag, shows_links: RwSignal<bool>) -> impl IntoView {
    let Drag { store, scale, .. } = drag;
    let has_links = move || !(store.day().precedences().is_empty() && store.day().together().is_empty());
    let has = move |is_so: fn(&Task) -> bool| store.day().tasks().iter().any(is_so);
    let pin = move |is_so: fn(&Task) -> bool, icon: Icon, label: &'static str| {
        view! { <li hidden=move || !has(is_so)><b class="pins">{icon.view()}</b>{label}</li> }
    };
    let legend = move || {
        let fills = Fill::legend(&store.day()).into_iter().map(|kind| (class(kind), kind.name()));
        let entries = [("task", "Task")].into_iter().chain(fills).chain([("late", "Late"), ("overtime", "Overtime")]);
        entries.map(|(class, label)| view! { <li><i class=class></i>{label}</li> }).collect_view()
    };
    view! {
        <div class="toolbar" data-repeats>
            <h2>"Timetable"</h2>
            <Hint drag />
            <ul class="legend">
                {pin(|task| task.pin.start.is_some(), Icon::Clock, "Time pinned")}
                {pin(|task| task.pin.technician.is_some(), Icon::Person, "Technician pinned")}
                <li hidden=move || !has(|task| task.appointment.is_set())><i class="task appointed"></i>"Appointment"</li>
                {legend}
            </ul>
            <Show when=has_links><label><input type="checkbox" bind:checked=shows_links />"Links"</label></Show>
            {Icon::Minus.button("Show more hours", move || scale.zoom_by(1.0 / ZOOM_STEP, None))}
            {Icon::Plus.button("Show fewer hours", move || scale.zoom_by(ZOOM_STEP, None))}
            {Icon::Fit.button("Show the whole day", move || scale.zoom_by(0.0, None))}
        </div>
    }
}
