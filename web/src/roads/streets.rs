//! Roads on the map's sheet, by class.

use std::collections::BTreeMap;

use fieldday::geo::{RoadClass, Roads};

use crate::atlas::Layer;
use crate::camera::{Camera, Point};

/// Smaller roads are left out of a picture that has this many corners, which keeps dragging fluid.
const MOST_CORNERS: usize = 40_000;

/// The roads, ready to draw.
pub struct Streets(BTreeMap<RoadClass, Layer>);

impl Streets {
    /// Lays roads on the sheet. Stretches that follow each other become one line.
    pub fn new(roads: &Roads) -> Self {
        let mut lines: Vec<(RoadClass, Vec<[f32; 2]>)> = Vec::new();
        for (class, positions) in roads.lines() {
            let mut points = positions.map(Point::on_sheet).map(|point| [point.x as f32, point.y as f32]).peekable();
            match lines.last_mut() {
                Some((same, line)) if *same == class && line.last() == points.peek() => line.extend(points.skip(1)),
                _ => lines.push((class, points.collect())),
            }
        }
        let mut layers = BTreeMap::<RoadClass, Layer>::new();
        lines.into_iter().for_each(|(class, line)| layers.entry(class).or_default().add(line.into()));
        Self(layers)
    }

    /// The classes worth drawing on a canvas of this size, the largest first, each with its lines in pixels.
    pub fn in_view(&self, camera: Camera, width: f64, height: f64) -> Vec<(RoadClass, Vec<Vec<Point>>)> {
        let (mut classes, mut corners) = (Vec::new(), 0);
        for (&class, layer) in self.0.iter().filter(|&(&class, _)| camera.scale() >= least_scale(class)) {
            let lines = layer.in_view(camera, width, height);
            corners += lines.iter().map(Vec::len).sum::<usize>();
            if corners > MOST_CORNERS && !classes.is_empty() {
                break;
            }
            classes.push((class, lines));
        }
        classes
    }
}

/// In pixels to a km of the sheet. Farther out, such roads are a blur.
fn least_scale(class: RoadClass) -> f64 {
    match class {
        RoadClass::Motorway | RoadClass::Main => 0.0,
        RoadClass::Minor => 2.0,
        RoadClass::Street => 6.0,
        RoadClass::Path => 40.0,
    }
}
