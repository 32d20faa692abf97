//! Draws a plan over the ground, back to front.

use std::collections::HashSet;

use fieldday::geo::Town;
use fieldday::{LocationIndex, TaskIndex, TechnicianIndex};
use fieldday_web::board::{Board, Selection, hue};
use fieldday_web::camera::Point;

use super::Sites;
use super::easel::Easel;
use super::names::Names;
use super::roads::RoadLayer;

const DIMMED: f64 = 0.25;
/// Places are named while no more than this many are in view.
const MOST_NAMED: usize = 12;
const NUMBERED_RADIUS: f64 = 8.0;

pub(super) struct Painter<'a> {
    easel: &'a Easel,
    board: &'a Board,
    sites: &'a Sites,
    /// Without them, routes are straight.
    roads: Option<RoadLayer>,
    /// The pixels of the places in view.
    pixels: Vec<Point>,
    /// Of a pin.
    radius: f64,
}

impl<'a> Painter<'a> {
    pub(super) fn new(easel: &'a Easel, board: &'a Board, sites: &'a Sites, roads: Option<RoadLayer>) -> Self {
        let pixels: Vec<Point> = sites.all().filter_map(|point| easel.in_view(point)).collect();
        Self { easel, board, sites, roads, radius: pin_radius(&pixels), pixels }
    }

    pub(super) fn paint(&self, selection: Option<Selection>, towns: &[&Town]) {
        let (board, pen) = (self.board, &self.easel.pen);
        let focus = selection.and_then(|selection| board.technician_of(selection));
        let others = || board.technicians().filter(|&technician| Some(technician) != focus);
        let opacity = if focus.is_some() { DIMMED } else { 1.0 };
        pen.set_global_alpha(opacity);
        self.hollow_pins(board.left_out.iter().copied(), "--map-left-out", self.radius - 0.8);
        pen.set_global_alpha(opacity * 0.8);
        others().for_each(|technician| self.route(technician, self.radius * 0.4));
        pen.set_global_alpha(opacity);
        others().for_each(|technician| self.bases(technician, self.radius + 1.0));
        others().for_each(|technician| self.pins(technician));
        self.hollow_pins(board.missing(), "--bad", self.radius + 2.0);
        pen.set_global_alpha(1.0);
        self.names(towns);
        if let Some(technician) = focus {
            self.route(technician, 2.5);
            self.bases(technician, 5.0);
            board.tasks_of(technician).iter().rev().for_each(|&task| self.numbered_pin(task));
        }
        if let Some(Selection::Task(task)) = selection {
            self.hollow_pins([task].into_iter(), "--text", NUMBERED_RADIUS + 3.5);
            self.hollow_pins([task].into_iter(), "--text", 4.0);
            self.numbered_pin(task);
        }
    }

    /// A location's pixel, if it is in view, and whether it is approximate.
    fn place(&self, location: LocationIndex) -> Option<(Point, bool)> {
        Some((self.easel.in_view(self.sites.of(location)?)?, self.board.day[location].approximate))
    }

    fn pin(&self, task: TaskIndex) -> Option<(Point, bool)> {
        self.place(self.board.day[task].location)
    }

    fn colour_of(&self, technician: TechnicianIndex) -> String {
        format!("oklch({} {})", self.easel.colour("--strong"), hue(technician))
    }

    /// One ring for each pixel that has any of the tasks, since many may share a place.
    fn hollow_pins(&self, tasks: impl Iterator<Item = TaskIndex>, colour: &'static str, radius: f64) {
        self.easel.set_ink("transparent", &self.easel.colour(colour), if radius > self.radius { 2.0 } else { 1.0 });
        let mut drawn = HashSet::new();
        for (at, is_approximate) in tasks.filter_map(|task| self.pin(task)) {
            if drawn.insert((at.x as i32, at.y as i32)) {
                self.easel.pin(at, radius, is_approximate);
                self.easel.pen.stroke();
            }
        }
    }

    fn route(&self, technician: TechnicianIndex, width: f64) {
        let Easel { pen, camera, .. } = self.easel;
        if self.board.route(technician).is_some() {
            self.easel.set_ink("transparent", &self.colour_of(technician), width);
            pen.begin_path();
            let on_roads = self.roads.and_then(|roads| roads.route(self.board, technician));
            let mut line = on_roads.unwrap_or_else(|| self.sites.route(self.board, technician));
            line.iter_mut().for_each(|point| *point = camera.pixel(*point));
            line.dedup_by(|at, last| (at.x - last.x).abs() + (at.y - last.y).abs() < 1.5);
            line.iter().for_each(|at| pen.line_to(at.x, at.y));
            pen.stroke();
        }
    }

    fn pins(&self, technician: TechnicianIndex) {
        self.easel.set_ink(&self.colour_of(technician), &self.easel.colour("--map-land"), 1.0);
        for (at, is_approximate) in self.board.tasks_of(technician).iter().filter_map(|&task| self.pin(task)) {
            self.easel.pin(at, self.radius + 0.5, is_approximate);
            self.easel.fill_and_stroke();
        }
    }

    fn bases(&self, technician: TechnicianIndex, half: f64) {
        let who = &self.board.day[technician];
        let other_end = who.end.filter(|_| who.end != who.start);
        for (at, is_approximate) in [who.start, other_end].into_iter().filter_map(|base| self.place(base?)) {
            self.easel.base(at, half, is_approximate);
        }
    }

    fn names(&self, towns: &[&Town]) {
        let (day, mut names) = (&self.board.day, Names::new(self.easel, self.pixels.iter().copied()));
        names.towns(towns);
        if self.pixels.len() <= MOST_NAMED || (towns.is_empty() && self.pixels.len() <= 3 * MOST_NAMED) {
            let named = |location: LocationIndex| Some((day[location].name.as_deref()?, self.place(location)?.0));
            names.places((0..day.locations().len()).map(LocationIndex).filter_map(named));
        }
    }

    /// Draws nothing for a task that is left out.
    fn numbered_pin(&self, task: TaskIndex) {
        let (Some(slot), Some((at, is_approximate))) = (self.board.slot(task), self.pin(task)) else { return };
        let (easel, pen) = (self.easel, &self.easel.pen);
        easel.set_ink(&self.colour_of(slot.technician), &easel.colour("--map-land"), 1.5);
        easel.pin(at, NUMBERED_RADIUS + 0.5, is_approximate);
        easel.fill_and_stroke();
        pen.set_fill_style_str(&easel.colour("--surface"));
        pen.set_font("700 10px Inter, system-ui, sans-serif");
        pen.set_text_align("center");
        let _ = pen.fill_text(&(slot.order + 1).to_string(), at.x, at.y + 3.5);
    }
}

/// Smaller where pins crowd: it follows how many share a small square of the canvas, on average.
fn pin_radius(pixels: &[Point]) -> f64 {
    let squares: HashSet<_> =
        pixels.iter().map(|at| ((at.x / 48.0).floor() as i32, (at.y / 48.0).floor() as i32)).collect();
    (6.2 * (squares.len() as f64 / pixels.len().max(1) as f64).sqrt()).clamp(2.4, 5.0)
}
