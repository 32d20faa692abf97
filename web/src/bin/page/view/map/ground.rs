//! What lies under the pins with no network: land, towns, borders and water, or a grid on a plane.

use std::f64::consts::TAU;

use fieldday::geo::Town;
use fieldday_web::atlas::{Atlas, Layer};
use fieldday_web::camera::Point;
use web_sys::CanvasWindingRule;

use super::easel::Easel;
use crate::widgets::Size;

/// The most pixels between grid lines. A square of the grid is as wide as the scale bar.
pub(super) const GRID_PIXELS: f64 = 120.0;
/// How far from a corner of the shore its rounding may begin, in km of the sheet.
const ROUNDING: f64 = 0.8;
const MOST_TOWNS: usize = 600;
const MOST_RINGS: f64 = 6.0;

impl Easel {
    /// The towns that a picture may show, the most important first.
    pub(super) fn towns(&self) -> Vec<&'static Town> {
        // A town just out of view may reach into it.
        let view = self.camera.area(self.size.width + 200.0, self.size.height + 200.0);
        let ((north, west), (south, east)) = (view.low.degrees(), view.high.degrees());
        Town::within(south..=north, west..=east).take(MOST_TOWNS).collect()
    }

    pub(super) fn earth(&self, towns: &[&Town]) {
        let (atlas, Size { width, height }) = (Atlas::bundled(), self.size);
        self.set_ink(&self.colour("--map-land"), &self.colour("--map-border"), 1.2);
        self.pen.fill_rect(-width / 2.0, -height / 2.0, width, height);
        self.built_up(towns);
        self.trace(&atlas.borders, 0.0);
        self.pen.stroke();

        // Water comes last, to cover the borders at sea and the towns' overhang.
        self.set_ink(&self.colour("--map-water"), &self.colour("--map-shore"), 1.0);
        self.trace(&atlas.coasts, ROUNDING);
        self.pen.rect(-width, -height, 2.0 * width, 2.0 * height);
        self.water();
        self.trace(&atlas.lakes, 2.0 * ROUNDING);
        self.water();
    }

    pub(super) fn grid(&self) {
        let Size { width, height } = self.size;
        let (_, step) = self.camera.scale_bar(GRID_PIXELS, false);
        let origin = self.camera.pixel(Point::default());
        let lines = |origin: f64, length: f64| {
            let first = (origin + length / 2.0).rem_euclid(step);
            (0..=(length / step.max(1.0)) as u32)
                .map(move |line| (first + f64::from(line) * step).round() - length / 2.0)
        };
        self.pen.set_fill_style_str(&self.colour("--map-grid"));
        lines(origin.x, width).for_each(|x| self.pen.fill_rect(x, -height / 2.0, 1.0, height));
        lines(origin.y, height).for_each(|y| self.pen.fill_rect(-width / 2.0, y, width, 1.0));
    }

    /// A soft disc for each town, about as wide as its people would need.
    fn built_up(&self, towns: &[&Town]) {
        self.pen.set_fill_style_str(&self.colour("--map-town"));
        for town in towns {
            let centre = Point::on_sheet(town.position());
            let (at, radius) = (self.camera.pixel(centre), town.radius().km() * centre.stretch() * self.camera.scale());
            let rings = (radius / 4.0).clamp(1.0, MOST_RINGS) as u32;
            // From the outside in, each ring adds an equal step of the colour.
            for left in (1..=rings).rev().map(f64::from) {
                self.pen.set_global_alpha(1.0 / left);
                self.pen.begin_path();
                let _ = self.pen.arc(at.x, at.y, radius * (0.4 + 0.9 * left / f64::from(rings)), 0.0, TAU);
                self.pen.fill();
            }
        }
    }

    fn water(&self) {
        self.pen.fill_with_canvas_winding_rule(CanvasWindingRule::Evenodd);
        self.pen.stroke();
    }

    /// Begins a path with a layer's lines.
    fn trace(&self, layer: &Layer, rounding: f64) {
        let rounding = rounding * self.camera.scale();
        self.pen.begin_path();
        for line in layer.in_view(self.camera, self.size.width, self.size.height) {
            if rounding < 2.0 {
                self.pen.move_to(line[0].x, line[0].y);
                line[1..].iter().for_each(|at| self.pen.line_to(at.x, at.y));
            } else {
                self.rounded_ring(&line[1..], rounding);
            }
        }
    }

    fn rounded_ring(&self, corners: &[Point], rounding: f64) {
        for (index, &corner) in corners.iter().enumerate() {
            let towards = |step: usize| {
                let next = corners[(index + step) % corners.len()];
                let share = (rounding / corner.distance(next)).min(0.5);
                Point { x: corner.x + share * (next.x - corner.x), y: corner.y + share * (next.y - corner.y) }
            };
            let (from, to) = (towards(corners.len() - 1), towards(1));
            if index == 0 {
                self.pen.move_to(from.x, from.y);
            }
            self.pen.line_to(from.x, from.y);
            self.pen.quadratic_curve_to(corner.x, corner.y, to.x, to.y);
        }
        self.pen.close_path();
    }
}
