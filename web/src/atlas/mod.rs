//! The world's coasts, lakes and borders, for the map. `assets/atlas` says where they come from.

mod layer;
mod read;

use std::sync::LazyLock;

use fieldday::Position;

pub use self::layer::Layer;
use crate::camera::Point;

/// The bundled outlines, on the map's sheet.
pub struct Atlas {
    /// Rings: land is what lies inside an odd number of them.
    pub coasts: Layer,
    /// Rings, likewise.
    pub lakes: Layer,
    /// Lines between countries. They go on at sea.
    pub borders: Layer,
}

impl Atlas {
    /// It is unpacked at the first call.
    pub fn bundled() -> &'static Self {
        static ATLAS: LazyLock<Atlas> = LazyLock::new(|| {
            read::atlas(include_bytes!("../../../assets/atlas/atlas.bin")).expect("the bundled atlas is whole")
        });
        &ATLAS
    }

    /// Whether a position is drawn on neither sea nor lake.
    pub fn is_land(&self, position: Position) -> bool {
        let point = Point::on_sheet(position);
        self.coasts.encloses(point) && !self.lakes.encloses(point)
    }
}

#[cfg(test)]
mod tests {
    use super::layer::is_inside;
    use super::*;
    use crate::camera::Camera;

    const LAND: [(f64, f64); 5] = [(45.76, 4.84), (50.68, -1.3), (-33.87, 151.1), (40.78, -73.965), (1.35, 103.82)];
    /// The Solent, Lake Geneva, the Caspian, Lake Michigan and the Atlantic.
    const WATER: [(f64, f64); 5] = [(50.76, -1.17), (46.45, 6.55), (42.0, 50.5), (43.5, -87.0), (30.0, -40.0)];

    fn places() -> impl Iterator<Item = (Position, bool)> {
        let all = LAND.map(|place| (place, true)).into_iter().chain(WATER.map(|place| (place, false)));
        all.map(|((lat, lon), is_land)| (Position::Earth { lat, lon }, is_land))
    }

    /// With a position in the middle of 800 by 400 pixels, and this many km of the sheet to either side.
    fn camera(position: Position, km: f64) -> Camera {
        let Point { x, y } = Point::on_sheet(position);
        Camera::fitting([Point { x: x - km, y }, Point { x: x + km, y }].into_iter(), 800.0, 400.0)
    }

    #[test]
    fn known_places_are_land_or_water_and_are_drawn_so_at_any_zoom() {
        let atlas = Atlas::bundled();
        for (position, is_land) in places() {
            assert_eq!(atlas.is_land(position), is_land, "{position:?}");
            for km in [0.5, 10.0, 100.0] {
                let is_in = |layer: &Layer| {
                    let rings = layer.in_view(camera(position, km), 800.0, 400.0);
                    is_inside(
                        Point::default(),
                        rings.iter().flat_map(|ring| ring.windows(2)).map(|ends| (ends[0], ends[1])),
                    )
                };
                assert_eq!(is_in(&atlas.coasts) && !is_in(&atlas.lakes), is_land, "{position:?} at {km} km");
            }
        }
    }

    #[test]
    fn a_view_draws_a_small_part_of_the_points() {
        for km in [10.0, 300.0, 3000.0, 20_000.0] {
            let camera = camera(Position::Earth { lat: 55.0, lon: 10.0 }, km);
            let points = Atlas::bundled().coasts.in_view(camera, 800.0, 400.0).concat().len();
            assert!((1..40_000).contains(&points), "{points} points at {km} km");
        }
    }

    #[test]
    fn a_border_passes_pas_de_la_casa() {
        let camera = camera(Position::Earth { lat: 42.542, lon: 1.734 }, 10.0);
        let points = Atlas::bundled().borders.in_view(camera, 800.0, 400.0).concat();
        assert!(points.iter().any(|pixel| pixel.distance(Point::default()) < camera.scale()));
    }
}
