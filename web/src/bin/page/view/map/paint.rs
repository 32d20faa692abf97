//! Draws a plan over the ground, back to front.

use std::collections::HashSet;

use fieldday::geo::Town;
use fieldday::{LocationIndex, ShiftIndex, TaskIndex, TechnicianIndex};
use fieldday_web::board::{Board, Selection, Shown, hue};
use fieldday_web::camera::Point;
use fieldday_web::words::day_mark;

use super::Sites;
use super::easel::Easel;
use super::names::Names;
use super::roads::RoadLayer;

const DIMMED: f64 = 0.25;
/// The routes of all days are faint, lest they hide the pins.
const FAINT: f64 = 0.3;
/// Places are named while no more than this many are in view.
const MOST_NAMED: usize = 12;
/// With more places than `MOST_PINS` in view, each square of `SQUARE` pixels gets one pin.
const MOST_PINS: usize = 1_000;
const SQUARE: f64 = 4.0;
const NUMBERED_RADIUS: f64 = 8.0;

pub(super) struct Painter<'a> {
    easel: &'a Easel,
    board: &'a Board,
    shown: Shown<'a>,
    sites: &'a Sites,
    /// Without them, routes are straight.
    roads: Option<RoadLayer>,
    /// The pixels of the places in view.
    pixels: Vec<Point>,
    /// Of a pin.
    radius: f64,
}

impl<'a> Painter<'a> {
    pub(super) fn new(easel: &'a Easel, shown: Shown<'a>, sites: &'a Sites, roads: Option<RoadLayer>) -> Self {
        let pixels: Vec<Point> = sites.shown(shown).filter_map(|point| easel.in_view(point)).collect();
        Self { easel, board: shown.board, shown, sites, roads, radius: pin_radius(&pixels), pixels }
    }

    pub(super) fn paint(&self, selection: Option<Selection>, towns: &[&Town]) {
        let (board, shown, pen) = (self.board, self.shown, &self.easel.pen);
        let focus = selection.and_then(|selection| shown.technician_of(selection));
        let others = || board.technicians().filter(|&technician| Some(technician) != focus);
        let opacity = if focus.is_some() { DIMMED } else { 1.0 };
        let left_out = || shown.left_out().iter().copied();
        pen.set_global_alpha(opacity);
        self.hollow_pins(left_out(), "--map-left-out", self.radius - 0.8);
        pen.set_global_alpha(opacity * if shown.day.is_some() { 0.8 } else { FAINT });
        others().flat_map(|who| shown.shifts_of(who)).for_each(|shift| self.route(shift, self.radius * 0.4));
        pen.set_global_alpha(opacity);
        others().for_each(|technician| self.bases(technician, self.radius + 1.0));
        let mut covered = HashSet::new();
        others().for_each(|technician| self.pins(technician, &mut covered));
        self.hollow_pins(left_out().filter(|&task| board.day[task].is_required()), "--bad", self.radius + 2.0);
        pen.set_global_alpha(1.0);
        self.names(towns);
        if let Some(technician) = focus {
            shown.shifts_of(technician).for_each(|shift| self.route(shift, 2.5));
            self.bases(technician, 5.0);
            let tasks: Vec<_> = shown.visits_of(technician).map(|(task, _)| task).collect();
            tasks.into_iter().rev().for_each(|task| self.numbered_pin(task));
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

    fn route(&self, shift: ShiftIndex, width: f64) {
        let Easel { pen, camera, .. } = self.easel;
        if self.board.route(shift).is_some() {
            self.easel.set_ink("transparent", &self.colour_of(shift.technician), width);
            pen.begin_path();
            let on_roads = self.roads.and_then(|roads| roads.route(self.board, shift));
            let mut line = on_roads.unwrap_or_else(|| self.sites.route(self.board, shift));
            line.iter_mut().for_each(|point| *point = camera.pixel(*point));
            line.dedup_by(|at, last| (at.x - last.x).abs() + (at.y - last.y).abs() < 1.5);
            line.iter().for_each(|at| pen.line_to(at.x, at.y));
            pen.stroke();
        }
    }

    /// Where thousands crowd, a pin is not drawn over another in the same small square of those `covered`.
    fn pins(&self, technician: TechnicianIndex, covered: &mut HashSet<(i32, i32)>) {
        let is_crowded = self.pixels.len() > MOST_PINS;
        let pins = self.shown.visits_of(technician).filter_map(|(task, _)| self.pin(task));
        let square = |at: Point| ((at.x / SQUARE).floor() as i32, (at.y / SQUARE).floor() as i32);
        for (drawn, (at, is_approximate)) in pins.filter(|pin| !is_crowded || covered.insert(square(pin.0))).enumerate()
        {
            if drawn == 0 {
                self.easel.set_ink(&self.colour_of(technician), &self.easel.colour("--map-land"), 1.0);
            }
            self.easel.pin(at, self.radius + 0.5, is_approximate);
            self.easel.fill_and_stroke();
        }
    }

    fn bases(&self, technician: TechnicianIndex, half: f64) {
        for (at, is_approximate) in self.shown.bases_of(technician).into_iter().filter_map(|base| self.place(base)) {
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

    /// Its number is its place in the technician's day, or among all days its day. A task not on screen has none.
    fn numbered_pin(&self, task: TaskIndex) {
        let (Some((technician, _)), Some((at, is_approximate))) = (self.shown.visit(task), self.pin(task)) else {
            return;
        };
        let label = match (self.shown.day, self.board.day_of(task)) {
            (None, Some(day)) => day_mark(&self.board.day, day),
            _ => (self.shown.visits_of(technician).take_while(|&(other, _)| other != task).count() + 1).to_string(),
        };
        let (easel, pen) = (self.easel, &self.easel.pen);
        easel.set_ink(&self.colour_of(technician), &easel.colour("--map-land"), 1.5);
        easel.pin(at, NUMBERED_RADIUS + 0.5, is_approximate);
        easel.fill_and_stroke();
        pen.set_fill_style_str(&easel.colour("--surface"));
        pen.set_font("700 10px Inter, system-ui, sans-serif");
        pen.set_text_align("center");
        let _ = pen.fill_text(&label, at.x, at.y + 3.5);
    }
}

/// Smaller where pins crowd: it follows how many share a small square of the canvas, on average.
fn pin_radius(pixels: &[Point]) -> f64 {
    let squares: HashSet<_> =
        pixels.iter().map(|at| ((at.x / 48.0).floor() as i32, (at.y / 48.0).floor() as i32)).collect();
    (6.2 * (squares.len() as f64 / pixels.len().max(1) as f64).sqrt()).clamp(2.4, 5.0)
}
