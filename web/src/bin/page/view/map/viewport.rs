//! Moving about the map.

use fieldday_web::camera::{Camera, Point};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, WheelEvent};

use crate::widgets::{Size, watch_size};

pub(super) const ZOOM_STEP: f64 = 1.6;
const KEY_STEP: f64 = 60.0;

/// The part of the sheet that the canvas shows.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    /// The element that the canvas fills.
    pub(super) frame: NodeRef<Div>,
    pub(super) size: ReadSignal<Size>,
    /// Where the user has moved to. Until then, the view follows the pane's size.
    moved: RwSignal<Option<Camera>>,
    /// A route that fills the view for now. It gives way when the selection is cleared or the user moves.
    framed: RwSignal<Option<Vec<Point>>>,
    pub(super) camera: Memo<Camera>,
}

impl Viewport {
    /// It shows all of the points until the user moves.
    pub(super) fn new(points: Signal<Vec<Point>>) -> Self {
        let frame = NodeRef::new();
        let size = watch_size(frame);
        let (moved, framed) = (RwSignal::new(None), RwSignal::new(None::<Vec<Point>>));
        let camera = Memo::new(move |_| {
            let Size { width, height } = size.get();
            match (framed.get(), moved.get()) {
                (Some(points), _) => Camera::fitting(points.into_iter(), width, height).zoomed(0.85, Point::default()),
                (None, Some(camera)) => camera,
                (None, None) => Camera::fitting(points.get().into_iter(), width, height),
            }
        });
        Self { frame, size, moved, framed, camera }
    }

    /// For a second canvas of the same size, which moves with this one.
    pub(super) fn twin(self) -> Self {
        Self { frame: NodeRef::new(), ..self }
    }

    pub(super) fn drag(self, x: f64, y: f64) {
        self.move_to(Some(self.camera.get_untracked().dragged(x, y)));
    }

    pub(super) fn zoom(self, factor: f64, fixed: Point) {
        self.move_to(Some(self.camera.get_untracked().zoomed(factor, fixed)));
    }

    /// Stays as it is when the points change.
    pub(super) fn hold(self) {
        self.drag(0.0, 0.0);
    }

    pub(super) fn fit(self) {
        self.move_to(None);
    }

    fn move_to(self, camera: Option<Camera>) {
        self.framed.set(None);
        self.moved.set(camera);
    }

    /// Fills the view with a route; or, given less than two places, goes back to the view from before.
    pub(super) fn frame(self, route: Vec<Point>) {
        self.framed.set(route.iter().any(|&point| point != route[0]).then_some(route));
    }

    /// Where an event on the canvas happened, from its centre.
    pub(super) fn pixel(self, event: &MouseEvent) -> Point {
        let Size { width, height } = self.size.get_untracked();
        Point { x: f64::from(event.offset_x()) - width / 2.0, y: f64::from(event.offset_y()) - height / 2.0 }
    }

    /// Brings a point into view, unless it is.
    pub(super) fn reveal(self, point: Point) {
        let Size { width, height } = self.size.get_untracked();
        let hidden = || {
            Some(self.camera.get_untracked().pixel(point))
                .filter(|at| at.x.abs() > width / 2.0 || at.y.abs() > height / 2.0)
        };
        if hidden().is_some() {
            self.framed.set(None);
        }
        if let Some(at) = hidden() {
            self.drag(-at.x, -at.y);
        }
    }

    pub(super) fn on_key(self, event: &KeyboardEvent) {
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => self.drag(KEY_STEP, 0.0),
            "ArrowRight" => self.drag(-KEY_STEP, 0.0),
            "ArrowUp" => self.drag(0.0, KEY_STEP),
            "ArrowDown" => self.drag(0.0, -KEY_STEP),
            "+" | "=" => self.zoom(ZOOM_STEP, Point::default()),
            "-" => self.zoom(1.0 / ZOOM_STEP, Point::default()),
            "0" => self.fit(),
            _ => return,
        }
        event.prevent_default();
    }

    pub(super) fn on_wheel(self, event: &WheelEvent) {
        event.prevent_default();
        // A pinch arrives as a wheel with Ctrl held, in much smaller steps.
        let pixels = event.delta_y() * if event.ctrl_key() || event.delta_mode() != 0 { 6.0 } else { 1.0 };
        self.zoom((-pixels.clamp(-120.0, 120.0) / 350.0).exp(), self.pixel(event));
    }
}
