//! The map's geometry: from positions to a flat sheet, and from the sheet to pixels.

use fieldday::Position;

const EARTH_RADIUS_KM: f64 = 6371.0088;
/// The least and most pixels to a unit of the sheet.
const SCALES: (f64, f64) = (1e-6, 20_000.0);

/// A point on the sheet or on the screen. On both, `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// To the right.
    pub x: f64,
    /// Downwards.
    pub y: f64,
}

impl Point {
    /// Where a position lies on the sheet: Web Mercator for the Earth, in km at the equator.
    pub fn on_sheet(position: Position) -> Self {
        match position {
            Position::Earth { lat, lon } => Self {
                x: EARTH_RADIUS_KM * lon.to_radians(),
                y: -EARTH_RADIUS_KM * lat.clamp(-85.0, 85.0).to_radians().tan().asinh(),
            },
            Position::Plane { x, y } => Self { x, y: -y },
        }
    }

    /// The straight line to another point.
    pub fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

/// What part of the sheet a canvas shows. Pixels count from the canvas's centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    centre: Point,
    /// Pixels to a unit of the sheet.
    scale: f64,
}

impl Camera {
    /// Shows all of the points on a canvas of this size, with a margin.
    pub fn fitting(points: impl Iterator<Item = Point>, width: f64, height: f64) -> Self {
        let corners = points.map(|point| (point, point)).reduce(|(low, high), (Point { x, y }, _)| {
            (Point { x: low.x.min(x), y: low.y.min(y) }, Point { x: high.x.max(x), y: high.y.max(y) })
        });
        let (low, high) = corners.unwrap_or_default();
        let fit = |pixels: f64, extent: f64| (pixels - 48.0).max(20.0) / extent.max(0.5);
        Self {
            centre: Point { x: low.x.midpoint(high.x), y: low.y.midpoint(high.y) },
            scale: fit(width, high.x - low.x).min(fit(height, high.y - low.y)).clamp(SCALES.0, SCALES.1),
        }
    }

    /// Where a point of the sheet is drawn.
    pub fn pixel(self, point: Point) -> Point {
        Point { x: (point.x - self.centre.x) * self.scale, y: (point.y - self.centre.y) * self.scale }
    }

    /// With the sheet dragged by this many pixels.
    pub fn dragged(self, x: f64, y: f64) -> Self {
        Self { centre: Point { x: self.centre.x - x / self.scale, y: self.centre.y - y / self.scale }, ..self }
    }

    /// Closer by a factor, with what is drawn at `fixed` staying there.
    pub fn zoomed(self, factor: f64, fixed: Point) -> Self {
        let scale = (self.scale * factor).clamp(SCALES.0, SCALES.1);
        Self { scale, ..self.dragged(-fixed.x, -fixed.y) }.dragged(fixed.x, fixed.y)
    }

    /// A round distance in km that is at most `most` pixels long at the centre, and its length in pixels.
    pub fn scale_bar(self, most: f64, is_earth: bool) -> (f64, f64) {
        let stretch = if is_earth { (self.centre.y / EARTH_RADIUS_KM).clamp(-4.0, 4.0).cosh() } else { 1.0 };
        let pixels_per_km = self.scale * stretch;
        let longest = most / pixels_per_km;
        let power = 10_f64.powf(longest.log10().floor());
        let km = [5.0 * power, 2.0 * power].into_iter().find(|&km| km <= longest).unwrap_or(power);
        (km, km * pixels_per_km)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let site = Point { x: 3.0, y: 4.0 };
        let camera = Camera::fitting([site, Point::default()].into_iter(), 800.0, 400.0);
        let pointer = camera.pixel(site);
        assert!(camera.zoomed(2.5, pointer).pixel(site).distance(pointer) < 1e-9);
    }

    #[test]
    fn the_scale_bar_is_true_far_from_the_equator() {
        // At 60° north, a degree of longitude is 55.6 km.
        let [west, east] = [10.0, 11.0].map(|lon| Point::on_sheet(Position::Earth { lat: 60.0, lon }));
        let camera = Camera::fitting([west, east].into_iter(), 800.0, 400.0);
        let (km, pixels) = camera.scale_bar(100.0, true);
        assert_eq!(km, 5.0);
        assert!((camera.pixel(west).distance(camera.pixel(east)) * km / pixels - 55.6).abs() < 0.01);
    }
}
