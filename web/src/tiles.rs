//! Street tiles: where they come from, and which of them a view needs.

use serde::{Deserialize, Serialize};

use crate::camera::{Area, Camera, Point, WORLD};

const TILE_PIXELS: f64 = 256.0;
const DEEPEST: f64 = 19.0;
const OPENSTREETMAP: &str = "tile.openstreetmap.org/";

/// A server of raster tiles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// With `{z}`, `{x}` and `{y}` in it.
    pub address: String,
    /// What its owner asks to have shown on the map.
    pub credit: String,
}

impl Source {
    /// What a page offers at first. OpenStreetMap's servers may only be used by a page that has a web address.
    pub fn usual(is_on_web: bool) -> Self {
        let address = if is_on_web { format!("https://{OPENSTREETMAP}{{z}}/{{x}}/{{y}}.png") } else { String::new() };
        Self { address, credit: "© OpenStreetMap contributors".to_owned() }
    }

    /// Why it cannot be used, and what to do.
    pub fn fault(&self, is_on_web: bool) -> Option<&'static str> {
        let address = self.address.to_lowercase();
        if !["https://", "http://"].iter().any(|scheme| address.starts_with(scheme)) {
            Some("Give an address that begins with https:// or http://.")
        } else if !["{z}", "{x}", "{y}"].iter().all(|blank| self.address.contains(blank)) {
            Some("The address must have {z}, {x} and {y} in it, for the zoom, column and row of a tile.")
        } else if address.contains(OPENSTREETMAP) && !is_on_web {
            Some("OpenStreetMap's own servers do not serve a page that is opened from a file. Name another server.")
        } else if self.credit.trim().is_empty() {
            Some("Give the credit that the server's owner asks for.")
        } else {
            None
        }
    }

    /// Where to get a tile. Addresses that spread over servers by `{s}`, or offer sharper tiles by `{r}`, work too.
    pub fn address_of(&self, Tile { zoom, column, row }: Tile) -> String {
        let numbered = [("{z}", zoom), ("{x}", column), ("{y}", row)].into_iter();
        let plain = self.address.replace("{s}", "a").replace("{r}", "");
        numbered.fold(plain, |address, (blank, number)| address.replace(blank, &number.to_string()))
    }
}

/// One square of the world, which has `2^zoom` of them to a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tile {
    zoom: u32,
    column: u32,
    row: u32,
}

impl Tile {
    /// Those on a canvas of this size, at the zoom whose pixels are nearest to its own.
    pub fn in_view(camera: Camera, width: f64, height: f64) -> Vec<Self> {
        let zoom = (camera.scale() * WORLD / TILE_PIXELS).log2().round().clamp(0.0, DEEPEST) as u32;
        let (count, Area { low, high }) = (1_u32 << zoom, camera.area(width, height));
        let place = |on_sheet: f64| (on_sheet / WORLD + 0.5) * f64::from(count);
        let span = |from, to| place(from) as u32..(place(to).ceil() as u32).min(count);
        let row = |row| span(low.x, high.x).map(move |column| Self { zoom, column, row });
        span(low.y, high.y).flat_map(row).collect()
    }

    /// The coarser tile that it is a quarter of.
    pub fn parent(&self) -> Option<Self> {
        Some(Self { zoom: self.zoom.checked_sub(1)?, column: self.column / 2, row: self.row / 2 })
    }

    /// Where it lies on the sheet.
    pub fn area(self) -> Area {
        let edge = |number: u32| (f64::from(number) / f64::from(1_u32 << self.zoom) - 0.5) * WORLD;
        let corner = |step| Point { x: edge(self.column + step), y: edge(self.row + step) };
        Area { low: corner(0), high: corner(1) }
    }
}

#[cfg(test)]
mod tests {
    use fieldday::Position;

    use super::*;

    #[test]
    fn a_view_asks_for_the_tiles_under_it_and_none_off_the_world() {
        let london = Point::on_sheet(Position::Earth { lat: 51.5074, lon: -0.1278 });
        let camera = Camera::fitting([london].into_iter(), 800.0, 400.0);
        let camera = camera.zoomed(TILE_PIXELS * 1024.0 / WORLD / camera.scale(), Point::default());
        let [tile] = Tile::in_view(camera, 1.0, 1.0)[..] else { panic!("one pixel has one tile") };
        assert_eq!(Source::usual(true).address_of(tile), "https://tile.openstreetmap.org/10/511/340.png");
        assert!(tile.area().meets(Area { low: london, high: london }));
        assert_eq!(Tile::in_view(camera.zoomed(1e-9, Point::default()), 800.0, 400.0).len(), 1);
        assert_eq!(Tile::in_view(camera.dragged(1e9, 0.0), 800.0, 400.0), []);
    }

    #[test]
    fn a_source_needs_a_whole_address_and_a_credit_and_a_file_may_not_use_openstreetmap() {
        let source = |address: &str, credit: &str| Source { address: address.to_owned(), credit: credit.to_owned() };
        assert_eq!(Source::usual(true).fault(true), None);
        assert!(Source::usual(true).fault(false).unwrap().contains("opened from a file"));
        assert_eq!(source("http://maps.test/{z}/{y}/{x}", "Us").fault(false), None);
        assert!(source("maps.test/{z}/{x}/{y}", "Us").fault(true).unwrap().contains("https://"));
        assert!(source("https://maps.test/{z}/{x}", "Us").fault(true).unwrap().contains("{y}"));
        assert!(source("https://maps.test/{z}/{x}/{y}", " ").fault(true).unwrap().contains("credit"));
    }
}
