//! Two plans of one day side by side, on maps that move together.

use std::sync::Arc;

use fieldday::geo::Town;
use fieldday_web::board::Board;
use leptos::prelude::*;

use super::Sites;
use super::easel::Easel;
use super::paint::Painter;
use super::sheet::sheet;
use super::viewport::Viewport;

/// It is nothing for a day without coordinates.
#[component]
pub(crate) fn MapPair(before: Arc<Board>, after: Signal<Arc<Board>>) -> impl IntoView {
    let sites = Sites::new(&before.day)?;
    let (viewport, is_earth) = (Viewport::new(Signal::stored(sites.all().collect())), Signal::stored(sites.is_earth));
    let sites = StoredValue::new(sites);
    let map = |viewport, label, board: Signal<Arc<Board>>| {
        let paint = move |easel: &Easel, towns: &[&Town]| {
            let board = board.get();
            let shown = board.on((!board.day.has_several_days()).then_some(0));
            Painter::new(easel, shown, &sites.read_value(), None).paint(None, towns)
        };
        view! { <div class="place-map">{sheet(viewport, is_earth, label, paint, |_| (), |_| ())}</div> }
    };
    let maps =
        (map(viewport, "The routes before.", Signal::stored(before)), map(viewport.twin(), "The routes after.", after));
    Some(view! { <div class="map-pair">{maps}</div> })
}
