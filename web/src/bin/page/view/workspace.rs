//! The screen of an open day.

use leptos::prelude::*;

use super::details::Details;
use super::gantt::{self, Gantt};
use super::headline::Headline;
use super::map::{Map, Sites};
use super::notices::Notices;
use super::tasks::Tasks;
use super::top_bar::TopBar;
use crate::state::{Action, Opened, Shell, Store};
use crate::widgets::{Edge, Splitter};

#[component]
pub(super) fn Workspace(shell: Shell, opened: Opened, pick: Callback<()>) -> impl IntoView {
    let title = opened.day.name().unwrap_or(&opened.stem).to_owned();
    document().set_title(&format!("{title} · fieldday"));
    let has_map = Sites::new(&opened.day).is_some();
    let height = f64::from(gloo::utils::document_element().client_height());
    let bottom =
        RwSignal::new(gantt::full_height(opened.day.technicians().len()).clamp(180.0, (0.42 * height).max(180.0)));
    let (left, right) = (RwSignal::new(300.0), RwSignal::new(300.0));

    let store = Store::new(shell, opened);
    store.send(Action::Solve);
    let keys = window_event_listener(leptos::ev::keydown, move |event| {
        if event.key() == "Escape" {
            store.send(Action::Select(None));
        }
    });
    on_cleanup(move || keys.remove());

    let sizes = move || format!("--left:{}px;--right:{}px;--bottom:{}px", left.get(), right.get(), bottom.get());
    view! {
        <div class="workspace">
            <TopBar shell store title pick />
            <Notices shell />
            <Headline store />
            <main class="panes" class:no-map=!has_map style=sizes>
                <Tasks store />
                <Splitter edge=Edge::Left label="Width of the list" size=left />
                {has_map.then(|| view! { <Map store /> })}
                <Splitter edge=Edge::Right label="Width of the details" size=right />
                <Details store />
                {has_map.then(|| view! { <Splitter edge=Edge::Bottom label="Height of the timetable" size=bottom /> })}
                <Gantt store />
            </main>
        </div>
    }
}
