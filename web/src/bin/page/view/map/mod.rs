//! The map: routes and tasks on a canvas that pans and zooms. It needs no network.

mod easel;
mod ground;
mod names;
mod paint;
mod pair;
mod places;
mod roads;
mod sheet;
mod sites;
mod streets;
mod tiles;
mod viewport;

use std::sync::Arc;

use fieldday::geo::Town;
use fieldday_web::board::{Board, Selection};
use fieldday_web::camera::Point;
use fieldday_web::words::whole;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;

use self::easel::Easel;
use self::paint::Painter;
pub(super) use self::pair::MapPair;
pub(super) use self::places::{Mark, MarkKind, PlaceMap};
use self::roads::RoadLayer;
use self::sheet::sheet;
pub(super) use self::sites::Sites;
use self::streets::StreetSwitch;
use self::viewport::Viewport;
use crate::state::{Action, Store};

const MILLISECONDS_TO_PAINT: u32 = 40;

#[component]
pub(super) fn Map(store: Store) -> impl IntoView {
    let sites = Memo::new(move |_| Sites::new(&store.day()).unwrap_or_default());
    let is_earth = Memo::new(move |_| sites.read().is_earth);
    let viewport = Viewport::new(Signal::derive(move || sites.read().all().collect()));
    let (roads, painted) = (RoadLayer::new(store), board_to_paint(store));
    let paint = move |easel: &Easel, towns: &[&Town]| {
        roads.paint(easel);
        Painter::new(easel, painted.read().on(store.shown_day()), &sites.read(), Some(roads))
            .paint(store.selection(), towns);
    };
    let reveal = move |selection| {
        let board = store.board();
        match selection {
            Some(Selection::Task(task)) => {
                let point = sites.read().of(board.day[task].location);
                point.into_iter().for_each(|point| viewport.reveal(point));
            }
            Some(Selection::Technician(technician)) => {
                let route = |shift| roads.route(&board, shift).unwrap_or_else(|| sites.read().route(&board, shift));
                viewport.frame(board.on(store.shown_day()).shifts_of(technician).flat_map(route).collect());
            }
            None => viewport.frame(Vec::new()),
        }
    };
    Effect::watch(move || store.selection(), move |&selection, _, _| untrack(|| reveal(selection)), false);
    // On another day, the selected technician is somewhere else.
    let follow =
        move || store.selection().filter(|it| matches!(it, Selection::Technician(_))).map(|it| reveal(Some(it)));
    Effect::watch(move || store.shown_day(), move |_, _, _| untrack(follow), false);

    let tip = RwSignal::new(None::<(Point, String)>);
    let under = move |pixel| {
        let camera = viewport.camera.get();
        sites.read().under(store.board().on(store.shown_day()), camera, pixel)
    };
    let hover = move |pixel: Option<Point>| {
        let captioned = |pixel| untrack(|| Some((pixel, caption(&store.board(), &under(pixel))?)));
        tip.try_set(pixel.and_then(captioned));
    };
    // Clicking a pin again goes on to the next thing on it.
    let click = move |pixel| {
        let (here, selected) = untrack(|| (under(pixel), store.selection()));
        let next = here.iter().position(|&one| Some(one) == selected).map_or(0, |place| (place + 1) % here.len());
        store.send(Action::Select(here.get(next).copied()));
    };

    let tooltip = |(at, text): (Point, String)| view! { <div class="tip" style=format!("--x:{}px;--y:{}px", at.x, at.y)>{text}</div> };
    view! {
        <div class="pane map" class:on-pin=move || tip.read().is_some() data-testid="map" role="region" aria-label="Map">
            {sheet(viewport, is_earth.into(), "Routes and tasks.", paint, click, hover)}
            <Show when=move || is_earth.get()><StreetSwitch /></Show>
            <ul class="legend">
                <li><i class="pin"></i>"Planned"</li>
                <li><i class="pin hollow"></i>"Left out"</li>
                <li><i class="pin base"></i>"Base"</li>
                <Show when=move || store.day().locations().iter().any(|location| location.approximate)>
                    <li><i class="pin approximate"></i>"Approximate place"</li>
                </Show>
            </ul>
            {move || tip.get().map(tooltip)}
        </div>
    }
}

/// The board on screen. A better plan of a run is painted a frame after the other panes have it, so that a gesture
/// never waits for both.
fn board_to_paint(store: Store) -> Memo<Arc<Board>> {
    let (due, timer) = (RwSignal::new(untrack(|| store.board())), StoredValue::new_local(None));
    let choose = move |last: Option<&Arc<Board>>| {
        let board = store.board();
        let can_wait = !Arc::ptr_eq(&due.read(), &board) && untrack(|| store.is_solving());
        match last.filter(|last| can_wait && Arc::ptr_eq(&last.day, &board.day)) {
            Some(last) => {
                timer.set_value(Some(Timeout::new(MILLISECONDS_TO_PAINT, move || _ = due.try_set(board))));
                Arc::clone(last)
            }
            None => board,
        }
    };
    Memo::new_with_compare(choose, |old, new| old.zip(new).is_none_or(|(old, new)| !Arc::ptr_eq(old, new)))
}

fn caption(board: &Board, here: &[Selection]) -> Option<String> {
    let day = &board.day;
    let first = match *here.first()? {
        Selection::Task(task) => {
            let who = board.visit(task).map_or("left out", |(technician, _)| day[technician].label());
            let when =
                board.day_of(task).filter(|_| day.has_several_days()).map(|it| format!(" · {}", day.day_name(it)));
            let doubt = if day[day[task].location].approximate { " · approximate place" } else { "" };
            format!("{} · {who}{}{doubt}", day[task].label(), when.unwrap_or_default())
        }
        Selection::Technician(technician) => format!("Base of {}", day[technician].label()),
    };
    Some(if here.len() > 1 { format!("{first}, and {} more", whole(here.len() - 1)) } else { first })
}
