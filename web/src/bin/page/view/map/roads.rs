//! The project's roads as the map, and the lines of routes along them.

use std::sync::Arc;

use fieldday::ShiftIndex;
use fieldday::geo::RoadClass;
use fieldday_web::board::Board;
use fieldday_web::camera::Point;
use fieldday_web::roads::{KeptRoads, Legs, Streets};
use fieldday_web::wire;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;

use super::easel::Easel;
use crate::state::{Store, Tone};

/// Lines are found for this long at a time, so that the page stays fluid.
const SLICE_MILLISECONDS: f64 = 15.0;
/// While many lines are wanted, the map is drawn again after this many slices.
const SLICES_TO_A_PICTURE: u32 = 12;

#[derive(Clone, Copy)]
pub(super) struct RoadLayer {
    /// `None` in a project without roads.
    drawing: StoredValue<Option<(Streets, Legs)>>,
    changed: Trigger,
    next_slice: StoredValue<Option<Timeout>, LocalStorage>,
}

impl RoadLayer {
    pub(super) fn new(store: Store) -> Self {
        let layer =
            Self { drawing: StoredValue::new(None), changed: Trigger::new(), next_slice: StoredValue::new_local(None) };
        let attachment = Memo::new_with_compare(
            move |_| store.with_project(|project| project.attachment(KeptRoads::KEY).cloned()),
            |old, new| old.and_then(Option::as_ref).map(Arc::as_ptr) != new.and_then(Option::as_ref).map(Arc::as_ptr),
        );
        let roads = Memo::new_with_compare(
            move |_| attachment.read().as_deref().map(|kept| KeptRoads::from_attachment(kept).unpack().map(Arc::new)),
            |_, _| true,
        );
        let loaded = Trigger::new();
        Effect::new(move || {
            let roads = roads.get().transpose().unwrap_or_else(|why| {
                store.shell().notify(Tone::Error, "The roads cannot be drawn. Travel times are unchanged.", vec![why]);
                None
            });
            let day = untrack(|| store.day());
            layer.drawing.set_value(roads.map(|roads| (Streets::new(&roads), Legs::new(roads, &day))));
            layer.changed.notify();
            loaded.notify();
        });
        Effect::new(move || {
            loaded.track();
            let (board, shown) = (store.board(), store.shown_day());
            layer.drawing.update_value(|drawing| drawing.iter_mut().for_each(|(_, legs)| legs.want(board.on(shown))));
            layer.find_lines(0);
        });
        layer
    }

    fn find_lines(self, slice: u32) {
        let (began, mut has_found) = (wire::now(), slice > 0);
        let is_out_of_time = || wire::now() - began > SLICE_MILLISECONDS;
        if let Some((_, legs)) = &mut *self.drawing.write_value() {
            while !is_out_of_time() && legs.find_one() {
                has_found = true;
            }
        }
        let next = is_out_of_time().then(|| Timeout::new(0, move || self.find_lines(slice + 1)));
        if has_found && (next.is_none() || slice.is_multiple_of(SLICES_TO_A_PICTURE)) {
            self.changed.notify();
        }
        self.next_slice.set_value(next);
    }

    /// A shift's route on the sheet, if it follows roads.
    pub(super) fn route(self, board: &Board, shift: ShiftIndex) -> Option<Vec<Point>> {
        self.changed.track();
        self.drawing.read_value().as_ref()?.1.route(board, shift)
    }

    pub(super) fn paint(self, easel: &Easel) {
        self.changed.track();
        let Some((streets, _)) = &*self.drawing.read_value() else { return };
        // Roads widen as the map comes closer, from about 10 pixels to a km.
        let zoom = (easel.camera.scale() / 10.0).powf(0.28).clamp(1.0, 5.0);
        easel.pen.save();
        easel.pen.set_line_join("bevel");
        for (class, lines) in streets.in_view(easel.camera, easel.size.width, easel.size.height).into_iter().rev() {
            let (colour, width) = match class {
                RoadClass::Motorway => ("--map-highway", 1.8),
                RoadClass::Main => ("--map-highway", 1.0),
                RoadClass::Minor => ("--map-street", 0.9),
                RoadClass::Street => ("--map-street", 0.6),
                RoadClass::Path => ("--map-street", 0.3),
            };
            easel.set_ink("transparent", &easel.colour(colour), width * zoom);
            easel.pen.begin_path();
            for line in lines {
                easel.pen.move_to(line[0].x, line[0].y);
                line[1..].iter().for_each(|at| easel.pen.line_to(at.x, at.y));
            }
            easel.pen.stroke();
        }
        easel.pen.restore();
    }
}
