//! What the map shows, and where on the canvas.

use std::collections::HashSet;

use fieldday::{LocationIndex, TaskIndex};
use fieldday_web::board::{Board, Selection};
use fieldday_web::camera::{Camera, Point};

use super::Sites;
use crate::widgets::Size;

pub(super) struct Scene<'a> {
    pub(super) board: &'a Board,
    pub(super) sites: &'a Sites,
    pub(super) camera: Camera,
    pub(super) size: Size,
    pub(super) selection: Option<Selection>,
}

impl Scene<'_> {
    /// Smaller where pins crowd: it follows how many share a small square of the canvas, on average.
    pub(super) fn pin_radius(&self) -> f64 {
        let pixels: Vec<Point> = self.sites.all().filter_map(|point| self.in_view(point)).collect();
        let squares: HashSet<_> =
            pixels.iter().map(|at| ((at.x / 48.0).floor() as i32, (at.y / 48.0).floor() as i32)).collect();
        (6.2 * (squares.len() as f64 / pixels.len().max(1) as f64).sqrt()).clamp(2.4, 5.0)
    }

    /// A point's pixel, if a pin there would show.
    fn in_view(&self, point: Point) -> Option<Point> {
        let pixel = self.camera.pixel(point);
        (pixel.x.abs() < self.size.width / 2.0 + 12.0 && pixel.y.abs() < self.size.height / 2.0 + 12.0).then_some(pixel)
    }

    pub(super) fn place(&self, location: LocationIndex) -> Option<Point> {
        self.in_view(self.sites.of(location)?)
    }

    pub(super) fn pin(&self, task: TaskIndex) -> Option<Point> {
        self.place(self.board.day[task].location)
    }
}
