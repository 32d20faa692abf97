//! Writes the names of towns and places where there is room.

use fieldday::geo::Town;
use fieldday_web::camera::{Area, Point};
use fieldday_web::lettering::{Cover, Lettering};

use super::easel::Easel;
use crate::widgets::Size;

/// So many of the towns in view are named even if that covers pins.
const LEADING_TOWNS: usize = 8;
const LINE_HEIGHT: f64 = 12.0;

pub(super) struct Names<'a> {
    easel: &'a Easel,
    lettering: Lettering,
}

impl<'a> Names<'a> {
    pub(super) fn new(easel: &'a Easel, pins: impl Iterator<Item = Point>) -> Self {
        let Size { width, height } = easel.size;
        let mut lettering = Lettering::new(width, height);
        pins.for_each(|pin| lettering.cover(Area::centred(pin, 8.0, 8.0), Cover::Pin));
        // The controls lie over the corners.
        for (x, y, wide, high) in
            [(-0.5, -0.5, 150.0, 42.0), (0.5, -0.5, 44.0, 96.0), (-0.5, 0.5, 135.0, 40.0), (0.5, 0.5, 260.0, 46.0)]
        {
            lettering.cover(Area::centred(Point { x: x * width, y: y * height }, 2.0 * wide, 2.0 * high), Cover::Name);
        }
        easel.pen.set_text_align("center");
        Self { easel, lettering }
    }

    pub(super) fn towns(&mut self, towns: &[&Town]) {
        let shown = towns.iter().filter_map(|town| Some((town, self.easel.in_view(Point::on_sheet(town.position()))?)));
        let shown: Vec<_> = shown.collect();
        let (leading, others) = shown.split_at(shown.len().min(LEADING_TOWNS));
        for (towns, font, colour, most) in
            [(leading, "600 12px", "--map-name", Cover::Pin), (others, "11px", "--map-minor-name", Cover::Nothing)]
        {
            self.set_type(font, colour);
            for &(town, at) in towns {
                let spots = [0.0, -1.0, 1.0].map(|lines| Point { y: at.y + lines * LINE_HEIGHT, ..at });
                let size = self.size_of(town.name);
                let mut place = |most| self.lettering.place(&spots, size, 20.0, most);
                if let Some(spot) = place(Cover::Nothing).or_else(|| place(most)) {
                    self.write(town.name, spot);
                }
            }
        }
    }

    /// Each name goes to one side of its pin.
    pub(super) fn places<'b>(&mut self, places: impl Iterator<Item = (&'b str, Point)>) {
        self.set_type("10.5px", "--text");
        for (name, at) in places {
            let size = self.size_of(name);
            let spots = [1.0, -1.0].map(|side| Point { x: at.x + side * (size.0 / 2.0 + 13.0), ..at });
            if let Some(spot) = self.lettering.place(&spots, size, 1.0, Cover::Nothing) {
                self.write(name, spot);
            }
        }
    }

    fn set_type(&self, font: &str, colour: &'static str) {
        self.easel.pen.set_font(&format!("{font} Inter, system-ui, sans-serif"));
        self.easel.set_ink(&self.easel.colour(colour), &self.easel.colour("--map-land"), 3.0);
    }

    fn size_of(&self, name: &str) -> (f64, f64) {
        (self.easel.pen.measure_text(name).map_or(0.0, |text| text.width()), LINE_HEIGHT)
    }

    fn write(&self, name: &str, Point { x, y }: Point) {
        let _ = self.easel.pen.stroke_text(name, x, y + 4.0).and_then(|()| self.easel.pen.fill_text(name, x, y + 4.0));
    }
}
