//! Draws the map, back to front.

use std::collections::HashSet;
use std::f64::consts::TAU;

use fieldday::{LocationIndex, TaskIndex, TechnicianIndex};
use fieldday_web::board::{Selection, hue};
use fieldday_web::camera::Point;
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, CssStyleDeclaration, HtmlCanvasElement};

use super::scene::Scene;
use crate::widgets::Size;

/// The most pixels between grid lines. A square of the grid is as wide as the scale bar.
pub(super) const GRID_PIXELS: f64 = 120.0;
const DIMMED: f64 = 0.25;
const MOST_NAMED: usize = 40;
const NUMBERED_RADIUS: f64 = 8.0;

struct Painter<'a> {
    scene: Scene<'a>,
    pen: CanvasRenderingContext2d,
    /// The style sheet's colours, for the present theme.
    palette: CssStyleDeclaration,
    /// Of a pin.
    radius: f64,
}

impl Scene<'_> {
    pub(super) fn paint(self, canvas: &HtmlCanvasElement) -> Option<()> {
        let (Size { width, height }, density) = (self.size, window().device_pixel_ratio());
        // Setting a canvas's size also clears it.
        canvas.set_width((width * density) as u32);
        canvas.set_height((height * density) as u32);
        let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        pen.set_transform(density, 0.0, 0.0, density, width * density / 2.0, height * density / 2.0).ok()?;
        pen.set_line_join("round");
        let radius = self.pin_radius();
        Painter { scene: self, pen, palette: window().get_computed_style(canvas).ok()??, radius }.paint();
        Some(())
    }
}

impl Painter<'_> {
    fn paint(&self) {
        let Scene { board, selection, .. } = self.scene;
        let focus = selection.and_then(|selection| board.technician_of(selection));
        let others = || board.technicians().filter(|&technician| Some(technician) != focus);
        let opacity = if focus.is_some() { DIMMED } else { 1.0 };
        self.grid();
        self.pen.set_global_alpha(opacity);
        self.hollow_pins(board.left_out.iter().copied(), "--map-left-out", self.radius - 0.8);
        self.pen.set_global_alpha(opacity * 0.8);
        others().for_each(|technician| self.route(technician, self.radius * 0.4));
        self.pen.set_global_alpha(opacity);
        others().for_each(|technician| self.bases(technician, self.radius + 1.0));
        others().for_each(|technician| self.pins(technician));
        self.hollow_pins(board.missing(), "--bad", self.radius + 2.0);
        self.pen.set_global_alpha(1.0);
        self.place_names();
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

    fn colour(&self, name: &str) -> String {
        self.palette.get_property_value(name).unwrap_or_default()
    }

    fn colour_of(&self, technician: TechnicianIndex) -> String {
        format!("oklch({} {})", self.colour("--strong"), hue(technician))
    }

    fn set_ink(&self, fill: &str, stroke: &str, width: f64) {
        self.pen.set_fill_style_str(fill);
        self.pen.set_stroke_style_str(stroke);
        self.pen.set_line_width(width);
    }

    fn circle(&self, at: Point, radius: f64) {
        self.pen.begin_path();
        let _ = self.pen.arc(at.x, at.y, radius, 0.0, TAU);
    }

    fn grid(&self) {
        let Scene { camera, sites, size: Size { width, height }, .. } = self.scene;
        let (_, step) = camera.scale_bar(GRID_PIXELS, sites.is_earth);
        let origin = camera.pixel(sites.all().next().unwrap_or_default());
        let lines = |origin: f64, length: f64| {
            let first = (origin + length / 2.0).rem_euclid(step);
            (0..=(length / step.max(1.0)) as u32)
                .map(move |line| (first + f64::from(line) * step).round() - length / 2.0)
        };
        self.pen.set_fill_style_str(&self.colour("--map-grid"));
        lines(origin.x, width).for_each(|x| self.pen.fill_rect(x, -height / 2.0, 1.0, height));
        lines(origin.y, height).for_each(|y| self.pen.fill_rect(-width / 2.0, y, width, 1.0));
    }

    /// One ring for each pixel that has any of the tasks, since many may share a place.
    fn hollow_pins(&self, tasks: impl Iterator<Item = TaskIndex>, colour: &str, radius: f64) {
        self.set_ink("transparent", &self.colour(colour), if radius > self.radius { 2.0 } else { 1.0 });
        let mut drawn = HashSet::new();
        for at in tasks.filter_map(|task| self.scene.pin(task)).filter(|at| drawn.insert((at.x as i32, at.y as i32))) {
            self.circle(at, radius);
            self.pen.stroke();
        }
    }

    fn route(&self, technician: TechnicianIndex, width: f64) {
        let Scene { board, sites, camera, .. } = self.scene;
        if board.route(technician).is_some() {
            self.set_ink("transparent", &self.colour_of(technician), width);
            self.pen.begin_path();
            sites
                .route(board, technician)
                .into_iter()
                .map(|point| camera.pixel(point))
                .for_each(|at| self.pen.line_to(at.x, at.y));
            self.pen.stroke();
        }
    }

    fn pins(&self, technician: TechnicianIndex) {
        self.set_ink(&self.colour_of(technician), &self.colour("--map-land"), 1.0);
        for at in self.scene.board.tasks_of(technician).iter().filter_map(|&task| self.scene.pin(task)) {
            self.circle(at, self.radius + 0.5);
            self.pen.fill();
            self.pen.stroke();
        }
    }

    fn bases(&self, technician: TechnicianIndex, half: f64) {
        let who = &self.scene.board.day[technician];
        self.set_ink(&self.colour("--surface"), &self.colour("--map-base"), half / 4.0);
        for at in [who.start, who.end].into_iter().filter_map(|base| self.scene.place(base?)) {
            self.pen.fill_rect(at.x - half, at.y - half, 2.0 * half, 2.0 * half);
            self.pen.stroke_rect(at.x - half, at.y - half, 2.0 * half, 2.0 * half);
        }
    }

    /// Names the places in view, if they are few, leaving out any name that would cover a pin or another name.
    fn place_names(&self) {
        let day = &self.scene.board.day;
        let places = (0..day.locations().len())
            .map(LocationIndex)
            .filter_map(|location| Some((location, self.scene.place(location)?)));
        let places: Vec<_> = places.take(MOST_NAMED + 1).collect();
        if places.len() > MOST_NAMED {
            return;
        }
        self.pen.set_font("11px Inter, system-ui, sans-serif");
        self.set_ink(&self.colour("--muted"), &self.colour("--map-land"), 3.0);
        // The left, right and middle height of each line of the canvas that is taken.
        let mut taken: Vec<_> = places.iter().map(|(_, at)| (at.x - 6.0, at.x + 6.0, at.y)).collect();
        // The buttons and the legend lie over the canvas.
        let is_clear =
            |x: f64, y: f64| x.abs() < self.scene.size.width / 2.0 - 44.0 && y < self.scene.size.height / 2.0 - 40.0;
        for (location, at) in places {
            let Some(name) = &day[location].name else { continue };
            let width = self.pen.measure_text(name).map_or(0.0, |text| text.width());
            let is_free = |&x: &f64| {
                !taken.iter().any(|&(left, right, y)| x < right && left < x + width && (y - at.y).abs() < 13.0)
            };
            if let Some(x) = [at.x + 14.0, at.x - 14.0 - width]
                .into_iter()
                .filter(|&x| is_clear(x, at.y) && is_clear(x + width, at.y))
                .find(is_free)
            {
                taken.push((x, x + width, at.y));
                let _ =
                    self.pen.stroke_text(name, x, at.y + 4.0).and_then(|()| self.pen.fill_text(name, x, at.y + 4.0));
            }
        }
    }

    /// Draws nothing for a task that is left out.
    fn numbered_pin(&self, task: TaskIndex) {
        let (Some(slot), Some(at)) = (self.scene.board.slot(task), self.scene.pin(task)) else { return };
        self.set_ink(&self.colour_of(slot.technician), &self.colour("--map-land"), 1.5);
        self.circle(at, NUMBERED_RADIUS + 0.5);
        self.pen.fill();
        self.pen.stroke();
        self.pen.set_fill_style_str(&self.colour("--surface"));
        self.pen.set_font("700 10px Inter, system-ui, sans-serif");
        self.pen.set_text_align("center");
        let _ = self.pen.fill_text(&(slot.order + 1).to_string(), at.x, at.y + 3.5);
    }
}
