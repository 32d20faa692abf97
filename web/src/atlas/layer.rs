//! Lines of one kind, and the little of them that a view needs.

use crate::camera::{Area, Camera, Point};

/// The segments of a line are passed over in runs of this many.
const RUN: usize = 32;
/// In pixels: the least that is drawn, and how far a view reaches past the canvas so that no cut shows.
const LEAST_DETAIL: f64 = 1.5;
const MARGIN: f64 = 50.0;

/// Lines on the sheet. A ring ends where it began.
#[derive(Default)]
pub struct Layer {
    lines: Vec<Line>,
}

struct Line {
    points: Box<[[f32; 2]]>,
    area: Area,
    /// Entry `i` is around `run(i)`.
    runs: Box<[Area]>,
}

impl Layer {
    pub(crate) fn add(&mut self, points: Box<[[f32; 2]]>) {
        let count = points.len().saturating_sub(1).div_ceil(RUN);
        let runs: Box<[Area]> =
            (0..count).filter_map(|index| Area::around(run(&points, index).iter().map(point))).collect();
        if let Some(area) = runs.iter().copied().reduce(Area::joined) {
            self.lines.push(Line { points, area, runs });
        }
    }

    /// The lines in pixels. Each takes short cuts where that cannot be seen, so a ring encloses the same part of the view.
    pub fn in_view(&self, camera: Camera, width: f64, height: f64) -> Vec<Vec<Point>> {
        let (width, height) = (width + 2.0 * MARGIN, height + 2.0 * MARGIN);
        let (view, canvas) = (camera.area(width, height), Area::centred(Point::default(), width, height));
        let shows = |area: Area| area.meets(view) && area.side() * camera.scale() > LEAST_DETAIL;
        let trace = |line: &Line| {
            let runs = line.runs.iter().enumerate().flat_map(|(index, &area)| {
                let points = run(&line.points, index);
                &points[if shows(area) { 1 } else { points.len() - 1 }..]
            });
            thinned(line.points[..1].iter().chain(runs).map(|at| camera.pixel(point(at))), canvas)
        };
        self.lines.iter().filter(|line| shows(line.area)).map(trace).collect()
    }

    pub(super) fn encloses(&self, at: Point) -> bool {
        let ray = Area { low: at, high: Point { x: f64::INFINITY, ..at } };
        let around = self.lines.iter().filter(|line| line.area.meets(Area { low: at, high: at }));
        let runs = around.flat_map(|line| {
            let met = line.runs.iter().enumerate().filter(|(_, area)| area.meets(ray));
            met.map(|(index, _)| run(&line.points, index))
        });
        is_inside(at, runs.flat_map(|points| points.windows(2)).map(|ends| (point(&ends[0]), point(&ends[1]))))
    }
}

/// Whether a ray to the right crosses an odd number of the segments.
pub(super) fn is_inside(at: Point, segments: impl Iterator<Item = (Point, Point)>) -> bool {
    let crosses = |(from, to): &(Point, Point)| {
        (from.y > at.y) != (to.y > at.y) && at.x < from.x + (to.x - from.x) * (at.y - from.y) / (to.y - from.y)
    };
    segments.filter(crosses).count() % 2 == 1
}

/// Each run begins with the last point of the one before.
fn run(points: &[[f32; 2]], index: usize) -> &[[f32; 2]] {
    &points[index * RUN..points.len().min((index + 1) * RUN + 1)]
}

fn point(&[x, y]: &[f32; 2]) -> Point {
    Point { x: x.into(), y: y.into() }
}

/// Drops each corner that is next to the one before, or that lies with both of its neighbours to one side of the canvas.
fn thinned(pixels: impl Iterator<Item = Point>, canvas: Area) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for pixel in pixels {
        if let [.., before, corner] = kept[..] {
            let is_near = (corner.x - before.x).abs() + (corner.y - before.y).abs() < LEAST_DETAIL;
            if is_near || Area::around([before, corner, pixel]).is_some_and(|area| !area.meets(canvas)) {
                kept.pop();
            }
        }
        kept.push(pixel);
    }
    kept
}
