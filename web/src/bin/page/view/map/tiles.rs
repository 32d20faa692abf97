//! Loads and draws street tiles. Nothing is asked of a server while they are off.

use std::collections::HashMap;
use std::iter::successors;

use fieldday_web::camera::Point;
use fieldday_web::tiles::{Source, Tile};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use web_sys::HtmlImageElement;

use super::easel::Easel;
use super::streets;
use super::viewport::Viewport;

/// Tiles are asked for once the view has rested this long, to spare the server those that fly past.
const REST_MILLISECONDS: u32 = 150;
const MOST_KEPT: usize = 300;

#[derive(Clone, Copy)]
pub(super) struct Tiles {
    source: Memo<Option<Source>>,
    wanted: Memo<Vec<Tile>>,
    pictures: RwSignal<HashMap<Tile, Picture>, LocalStorage>,
}

struct Picture {
    image: HtmlImageElement,
    _ended: [EventListener; 2],
}

impl Picture {
    fn is_loaded(&self) -> bool {
        self.image.complete() && self.image.natural_width() > 0
    }

    fn has_failed(&self) -> bool {
        self.image.complete() && !self.is_loaded()
    }
}

impl Tiles {
    pub(super) fn new(viewport: Viewport, is_earth: Signal<bool>) -> Self {
        let source = Memo::new(move |_| streets::source().filter(|_| is_earth.get()));
        let wanted = Memo::new(move |_| {
            let (camera, size) = (viewport.camera.get(), viewport.size.get());
            source.read().as_ref().map(|_| Tile::in_view(camera, size.width, size.height)).unwrap_or_default()
        });
        let tiles = Self { source, wanted, pictures: RwSignal::new_local(HashMap::new()) };
        Effect::watch(move || source.track(), move |(), _, _| tiles.pictures.write().clear(), false);
        Effect::new(move |_: Option<Option<Timeout>>| {
            source.track();
            (!wanted.read().is_empty()).then(|| Timeout::new(REST_MILLISECONDS, move || tiles.load()))
        });
        tiles
    }

    pub(super) fn credit(self) -> Option<String> {
        self.source.get().map(|source| source.credit)
    }

    pub(super) fn have_failed(self) -> bool {
        let pictures = self.pictures.read();
        self.wanted.read().iter().filter_map(|tile| pictures.get(tile)).any(Picture::has_failed)
    }

    /// Asks for each tile in view that is neither here nor on its way.
    pub(super) fn load(self) {
        let (Some(Some(source)), Some(wanted)) = (self.source.try_get_untracked(), self.wanted.try_get_untracked())
        else {
            return;
        };
        let mut pictures = self.pictures.write();
        let is_full = pictures.len() > MOST_KEPT;
        pictures.retain(|tile, picture| !picture.has_failed() && (!is_full || wanted.contains(tile)));
        for tile in wanted {
            let Ok(image) = HtmlImageElement::new() else { return };
            pictures.entry(tile).or_insert_with(|| {
                let ended =
                    ["load", "error"].map(|name| EventListener::new(&image, name, move |_| self.pictures.notify()));
                image.set_src(&source.address_of(tile));
                Picture { image, _ended: ended }
            });
        }
    }

    /// Draws what has come, with a coarser tile in the place of one that has not. Says whether that fills the view.
    pub(super) fn draw(self, easel: &Easel) -> bool {
        let (wanted, pictures) = (self.wanted.read(), self.pictures.read());
        let loaded = |tile| Some((tile, pictures.get(&tile).filter(|picture| picture.is_loaded())?));
        let draw = |&&tile: &&Tile| {
            let best = successors(Some(tile), Tile::parent).take(4).find_map(loaded);
            best.map(|(held, picture)| easel.tile(tile, held, &picture.image)).is_some()
        };
        !wanted.is_empty() && wanted.iter().filter(draw).count() == wanted.len()
    }
}

impl Easel {
    /// Draws a tile from the picture of one that holds it, toned down so that routes stand out.
    fn tile(&self, tile: Tile, holder: Tile, image: &HtmlImageElement) {
        // Whole pixels leave no seam.
        let corners = |tile: Tile| {
            let [low, high] = [tile.area().low, tile.area().high].map(|corner| self.camera.pixel(corner));
            (
                Point { x: low.x.round(), y: low.y.round() },
                high.x.round() - low.x.round(),
                high.y.round() - low.y.round(),
            )
        };
        let (at, width, height) = corners(tile);
        self.pen.save();
        self.pen.begin_path();
        self.pen.rect(at.x, at.y, width, height);
        self.pen.clip();
        let (at, width, height) = corners(holder);
        let _ = self.pen.draw_image_with_html_image_element_and_dw_and_dh(image, at.x, at.y, width, height);
        for (blend, colour) in
            [("saturation", "--tile-grey"), ("difference", "--tile-negative"), ("source-over", "--tile-wash")]
        {
            let _ = self.pen.set_global_composite_operation(blend);
            self.pen.set_fill_style_str(&self.colour(colour));
            self.pen.fill();
        }
        self.pen.restore();
    }
}
