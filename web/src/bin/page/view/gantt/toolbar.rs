//! Above the chart: the keys that apply, the legend and the tools.

use fieldday::Task;
use fieldday_web::timeline::Fill;
use fieldday_web::words::day_title;
use leptos::prelude::*;

use super::ZOOM_STEP;
use super::drag::{Drag, Hint};
use super::row::class;
use crate::widgets::Icon;

#[component]
pub(super) fn Toolbar(drag: Drag, shows_links: RwSignal<bool>) -> impl IntoView {
    let Drag { store, scale, .. } = drag;
    let is_one_day = move || store.shown_day().is_some();
    let has_links =
        move || is_one_day() && !(store.day().precedences().is_empty() && store.day().together().is_empty());
    let has = move |is_so: fn(&Task) -> bool| store.day().tasks().iter().any(is_so);
    let pin = move |is_so: fn(&Task) -> bool, icon: Icon, label: &'static str| {
        view! { <li hidden=move || !(is_one_day() && has(is_so))><b class="pins">{icon.view()}</b>{label}</li> }
    };
    let legend = move || {
        let fills = Fill::legend(&store.day()).into_iter().map(|kind| (class(kind), kind.name()));
        let entries: Vec<_> = match is_one_day() {
            true => [("task", "Task")]
                .into_iter()
                .chain(fills)
                .chain([("late", "Late"), ("overtime", "Overtime")])
                .collect(),
            false => vec![("task", "Task, with the drive to it"), ("late", "Late"), ("off", "Off")],
        };
        entries.into_iter().map(|(class, label)| view! { <li><i class=class></i>{label}</li> }).collect_view()
    };
    let title = move || match store.shown_day() {
        None => "All days".to_owned(),
        Some(day) if store.day().has_several_days() => day_title(&store.day(), day),
        Some(_) => "Timetable".to_owned(),
    };
    let tool = move |icon: Icon, [hours, days]: [&'static str; 2], factor: f64| {
        move || icon.button(if is_one_day() { hours } else { days }, move || scale.zoom_by(factor, None))
    };
    view! {
        <div class="toolbar" data-repeats>
            <h2>{title}</h2>
            <Hint drag />
            <ul class="legend">
                {pin(|task| task.pin.start.is_some(), Icon::Clock, "Time pinned")}
                {pin(|task| task.pin.technician.is_some(), Icon::Person, "Technician pinned")}
                <li hidden=move || !has(|task| task.appointment.is_set())><i class="task appointed"></i>"Appointment"</li>
                {legend}
            </ul>
            <Show when=has_links><label><input type="checkbox" bind:checked=shows_links />"Links"</label></Show>
            {tool(Icon::Minus, ["Show more hours", "Show more days"], 1.0 / ZOOM_STEP)}
            {tool(Icon::Plus, ["Show fewer hours", "Show fewer days"], ZOOM_STEP)}
            {tool(Icon::Fit, ["Show the whole day", "Fit the days to the pane"], 0.0)}
        </div>
    }
}
