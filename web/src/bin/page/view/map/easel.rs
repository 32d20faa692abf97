//! A canvas that is ready for one picture. Pixels count from its centre.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

use fieldday_web::camera::{Camera, Point};
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, CssStyleDeclaration, HtmlCanvasElement};

use crate::widgets::Size;

pub(super) struct Easel {
    pub(super) pen: CanvasRenderingContext2d,
    pub(super) camera: Camera,
    pub(super) size: Size,
    /// The style sheet's colours, for the present theme.
    palette: CssStyleDeclaration,
    /// Those asked for so far. A large plan asks a thousand times, and the browser is slow to answer.
    colours: RefCell<BTreeMap<&'static str, String>>,
}

impl Easel {
    pub(super) fn new(canvas: &HtmlCanvasElement, camera: Camera, size: Size) -> Option<Self> {
        let (Size { width, height }, density) = (size, window().device_pixel_ratio());
        // Setting a canvas's size also clears it.
        canvas.set_width((width * density) as u32);
        canvas.set_height((height * density) as u32);
        let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        pen.set_transform(density, 0.0, 0.0, density, width * density / 2.0, height * density / 2.0).ok()?;
        pen.set_line_join("round");
        let palette = window().get_computed_style(canvas).ok()??;
        (width * height > 0.0).then_some(Self { pen, camera, size, palette, colours: RefCell::default() })
    }

    pub(super) fn colour(&self, name: &'static str) -> String {
        let look_up = || self.palette.get_property_value(name).unwrap_or_default();
        self.colours.borrow_mut().entry(name).or_insert_with(look_up).clone()
    }

    pub(super) fn set_ink(&self, fill: &str, stroke: &str, width: f64) {
        self.pen.set_fill_style_str(fill);
        self.pen.set_stroke_style_str(stroke);
        self.pen.set_line_width(width);
    }

    /// A point's pixel, if a pin there would show.
    pub(super) fn in_view(&self, point: Point) -> Option<Point> {
        let pixel = self.camera.pixel(point);
        (pixel.x.abs() < self.size.width / 2.0 + 12.0 && pixel.y.abs() < self.size.height / 2.0 + 12.0).then_some(pixel)
    }

    /// Begins a path with a pin's outline: a circle, or a diamond where the place is approximate.
    pub(super) fn pin(&self, at: Point, radius: f64, is_approximate: bool) {
        self.pen.begin_path();
        if is_approximate {
            let reach = 1.3 * radius;
            for (x, y) in [(reach, 0.0), (0.0, reach), (-reach, 0.0), (0.0, -reach)] {
                self.pen.line_to(at.x + x, at.y + y);
            }
            self.pen.close_path();
        } else {
            let _ = self.pen.arc(at.x, at.y, radius, 0.0, TAU);
        }
    }

    /// Draws a base: a square, which stands on its corner where the place is approximate.
    pub(super) fn base(&self, at: Point, half: f64, is_approximate: bool) {
        self.set_ink(&self.colour("--surface"), &self.colour("--map-base"), half / 4.0);
        if is_approximate {
            self.pin(at, half, true);
        } else {
            self.pen.begin_path();
            self.pen.rect(at.x - half, at.y - half, 2.0 * half, 2.0 * half);
        }
        self.fill_and_stroke();
    }

    pub(super) fn fill_and_stroke(&self) {
        self.pen.fill();
        self.pen.stroke();
    }
}
