//! The map: routes and tasks on a canvas that pans and zooms. It needs no network.

mod paint;
mod scene;
mod sites;
mod viewport;

use fieldday_web::board::{Board, Selection};
use fieldday_web::camera::Point;
use fieldday_web::words::{amount, whole};
use gloo::events::EventListener;
use leptos::html::{Canvas, Div};
use leptos::prelude::*;
use web_sys::{Element, PointerEvent};

use self::scene::Scene;
pub(super) use self::sites::Sites;
use self::viewport::{Viewport, ZOOM_STEP};
use crate::state::{Action, Store};
use crate::widgets::{Icon, watch_size};

/// A press that strays less than this many pixels is a click.
const CLICK_SLACK: f64 = 4.0;

#[component]
pub(super) fn Map(store: Store, sites: Sites) -> impl IntoView {
    let (frame, canvas) = (NodeRef::<Div>::new(), NodeRef::<Canvas>::new());
    let (is_earth, sites) = (sites.is_earth, StoredValue::new(sites));
    let viewport = Viewport::new(watch_size(frame), sites);
    let theme = watch_theme();
    Effect::new(move |_| {
        theme.track();
        let (board, sites, size, camera) =
            (store.board(), sites.read_value(), viewport.size.get(), viewport.camera.get());
        Scene { board: &board, sites: &sites, camera, size, selection: store.selection() }.paint(&canvas.get()?)
    });
    let reveal = move |selection| {
        let (board, sites) = (untrack(|| store.board()), sites.read_value());
        match selection {
            Some(Selection::Task(task)) => {
                sites.of(board.day[task].location).into_iter().for_each(|point| viewport.reveal(point))
            }
            Some(Selection::Technician(technician)) => viewport.frame(sites.route(&board, technician)),
            None => viewport.frame(Vec::new()),
        }
    };
    Effect::watch(move || store.selection(), move |&selection, _, _| reveal(selection), false);

    // Where the press began, and where the drag has got to once it is one.
    let press = StoredValue::new(None::<(Point, Option<Point>)>);
    let tip = RwSignal::new(None::<(Point, String)>);
    let under = move |pixel| untrack(|| sites.read_value().under(&store.board(), viewport.camera.get(), pixel));
    let on_down = move |event: PointerEvent| {
        if event.button() == 0 && event.is_primary() {
            let _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
            press.set_value(Some((viewport.pixel(&event), None)));
        }
    };
    let on_move = move |event: PointerEvent| {
        let pixel = viewport.pixel(&event);
        match press.get_value() {
            _ if !event.is_primary() => {}
            Some((began, last)) if last.is_some() || began.distance(pixel) > CLICK_SLACK => {
                let last = last.unwrap_or(began);
                viewport.drag(pixel.x - last.x, pixel.y - last.y);
                press.set_value(Some((began, Some(pixel))));
                tip.set(None);
            }
            _ => tip.set(caption(&untrack(|| store.board()), &under(pixel)).map(|text| (pixel, text))),
        }
    };
    // Clicking a pin again goes on to the next thing on it.
    let on_up = move |_| {
        if let Some((pixel, None)) = press.write_value().take() {
            let (here, selected) = (under(pixel), untrack(|| store.selection()));
            let next = here.iter().position(|&one| Some(one) == selected).map_or(0, |place| (place + 1) % here.len());
            store.send(Action::Select(here.get(next).copied()));
        }
    };

    let scale = Memo::new(move |_| viewport.camera.get().scale_bar(paint::GRID_PIXELS, is_earth));
    let distance = move || match scale.get().0 {
        km @ ..1.0 => format!("{} m", amount(km * 1000.0)),
        km => format!("{} km", amount(km)),
    };
    let tooltip = |(at, text): (Point, String)| view! { <div class="tip" style=format!("--x:{}px;--y:{}px", at.x, at.y)>{text}</div> };
    view! {
        <div node_ref=frame class="pane map" data-testid="map" role="region" aria-label="Map">
            <canvas
                node_ref=canvas
                class:on-pin=move || tip.read().is_some()
                tabindex="0"
                role="img"
                aria-label="Routes and tasks. Arrow keys move the map; plus and minus zoom."
                on:pointerdown=on_down
                on:pointermove=on_move
                on:pointerup=on_up
                on:pointercancel=move |_| press.set_value(None)
                on:pointerleave=move |_| drop(tip.try_set(None))
                on:wheel=move |event| viewport.on_wheel(&event)
                on:keydown=move |event| viewport.on_key(&event)
            ></canvas>
            <div class="map-tools">
                {Icon::Plus.button("Zoom in", move || viewport.zoom(ZOOM_STEP, Point::default()))}
                {Icon::Minus.button("Zoom out", move || viewport.zoom(1.0 / ZOOM_STEP, Point::default()))}
                {Icon::Fit.button("Show every place", move || viewport.fit())}
            </div>
            <div class="scale" style:width=move || format!("{}px", scale.get().1)>{distance}</div>
            <ul class="legend">
                <li><i class="pin"></i>"Planned"</li>
                <li><i class="pin hollow"></i>"Left out"</li>
                <li><i class="pin base"></i>"Base"</li>
            </ul>
            {move || tip.get().map(tooltip)}
        </div>
    }
}

/// Fires when the system changes between light and dark.
fn watch_theme() -> Trigger {
    let changed = Trigger::new();
    let query = window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    StoredValue::new_local(query.map(|query| EventListener::new(&query, "change", move |_| changed.notify())));
    changed
}

fn caption(board: &Board, here: &[Selection]) -> Option<String> {
    let day = &board.day;
    let first = match *here.first()? {
        Selection::Task(task) => {
            format!(
                "{} · {}",
                day[task].label(),
                board.slot(task).map_or("left out", |slot| day[slot.technician].label())
            )
        }
        Selection::Technician(technician) => format!("Base of {}", day[technician].label()),
    };
    Some(if here.len() > 1 { format!("{first}, and {} more", whole(here.len() - 1)) } else { first })
}
