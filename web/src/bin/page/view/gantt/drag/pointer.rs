//! Dragging with a mouse, a finger or a pen.

use fieldday::{Duration, TaskIndex};
use fieldday_web::board::Workday;
use fieldday_web::hand::{Aim, Grip, Hand};
use gloo::events::EventListener;
use gloo::timers::callback::Interval;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, PointerEvent};

use super::super::{ROW_HEIGHT, RULER_HEIGHT};
use super::Drag;

/// A press that strays no further than this, in pixels, is a click.
const SLIP: f64 = 4.0;
/// How much of a bar is its edge, for a mouse or pen and for a finger.
const EDGE: [f64; 2] = [7.0, 14.0];
/// The pane scrolls while the pointer is this near its border.
const BORDER: f64 = 18.0;
const TICK_MILLISECONDS: u32 = 20;
/// The pointer crosses borders on its way to other places, so it must stay a while.
const TICKS_BEFORE_SCROLLING: u32 = 12;
const FASTEST_SCROLL: u32 = 24;
/// The part of the strip of days that scrolls.
const DAYS: &str = ".days > div";

pub(super) struct Press {
    pointer: i32,
    from: (f64, f64),
    /// What to pick up once the pointer moves.
    wanted: Option<(TaskIndex, Grip)>,
    /// How long after the task's start, or after its end if held by that, the pointer holds it.
    offset: Duration,
    /// A drag that begins in the list cannot end there.
    is_from_list: bool,
    ticks_at_border: u32,
    _ticker: Interval,
}

impl Drag {
    /// To be called on a `pointerdown` on a task's bar.
    pub(in super::super) fn press_bar(self, event: &PointerEvent, task: TaskIndex) {
        let board = self.board.get_untracked();
        let Some((_, visit)) = board.visit(task) else { return };
        let x = point(event).0;
        let [left, right] = [visit.start, visit.end].map(|time| self.scale.client_x(time));
        let edge = EDGE[usize::from(event.pointer_type() == "touch")].min((right - left) / 3.0);
        let is_on_edge = right - left > SLIP && x >= right - edge;
        let (grip, held) = if is_on_edge { (Grip::Edge, visit.end) } else { (Grip::Whole, visit.start) };
        if !untrack(|| self.is_carrying()) && grip.on(&board, task) == Some(grip) {
            self.begin(event, Some((task, grip)), self.scale.time_at(x) - held, false);
        }
    }

    /// To be called on a `pointerdown` on a task in a cell of all days.
    pub(in super::super) fn press_piece(self, event: &PointerEvent, task: TaskIndex) {
        if !untrack(|| self.is_carrying()) && !self.board.read_untracked().is_past(task) {
            self.begin(event, Some((task, Grip::Whole)), Duration(0), false);
        }
    }

    /// To be called on a `pointerdown` on a task in the list.
    pub(crate) fn press_entry(self, event: &PointerEvent, task: TaskIndex) {
        if self.press.read_value().is_none() && !self.board.read_untracked().is_past(task) {
            self.cancel();
            self.begin(event, Some((task, Grip::Whole)), Duration(0), true);
        }
    }

    /// A press on the chart or on a day takes over a task that is already in hand, so that two clicks do what a drag does.
    pub(crate) fn press_chart(self, event: &PointerEvent) {
        if untrack(|| self.is_carrying()) && event.target() != event.current_target() {
            self.begin(event, None, Duration(0), false);
            self.on_move(event);
        }
    }

    pub(in super::super) fn is_pressed(self) -> bool {
        self.press.read_value().is_some()
    }

    /// The window is listened to, since the pressed bar leaves the page when its row scrolls away.
    pub(super) fn follow_pointer(self) -> [EventListener; 3] {
        let listen = |name, act: fn(Self, &PointerEvent)| {
            EventListener::new(&window(), name, move |event| {
                let event: &PointerEvent = event.unchecked_ref();
                if self.press.read_value().as_ref().is_some_and(|press| press.pointer == event.pointer_id()) {
                    act(self, event);
                }
            })
        };
        [
            listen("pointermove", Self::on_move),
            listen("pointerup", |drag, _| drag.on_up()),
            listen("pointercancel", |drag, _| drag.cancel()),
        ]
    }

    fn begin(self, event: &PointerEvent, wanted: Option<(TaskIndex, Grip)>, offset: Duration, is_from_list: bool) {
        if event.button() != 0 || event.ctrl_key() || self.is_pressed() {
            return;
        }
        self.freeze();
        let (pointer, from) = (event.pointer_id(), point(event));
        let _ticker = Interval::new(TICK_MILLISECONDS, move || self.on_tick());
        self.press.set_value(Some(Press { pointer, from, wanted, offset, is_from_list, ticks_at_border: 0, _ticker }));
    }

    fn on_move(self, event: &PointerEvent) {
        let (x, y) = point(event);
        let strayed = |press: &mut Press| {
            let is_far = (x - press.from.0).hypot(y - press.from.1) > SLIP;
            press.wanted.take_if(|_| is_far)
        };
        let wanted = self.press.write_value().as_mut().and_then(strayed);
        if let Some((task, grip)) = wanted {
            self.take(task, grip);
        }
        if let Some(scroller) = self.rows.scroller.get_untracked().filter(|_| untrack(|| self.is_carrying())) {
            // The click that ends the drag then goes to the pane, and selects nothing.
            _ = scroller.set_pointer_capture(event.pointer_id());
            self.anchor.set((x, y));
            self.aim_by_pointer();
        }
    }

    fn on_up(self) {
        if untrack(|| self.is_carrying()) {
            return self.release();
        }
        self.press.set_value(None);
        // The plan stands still until the click that follows has reached its bar.
        request_animation_frame(move || {
            let is_idle = self.press.try_with_value(Option::is_none) == Some(true);
            if is_idle && untrack(|| !self.is_carrying() && self.refusal.read().is_none()) {
                self.frozen.set(None);
            }
        });
    }

    fn on_tick(self) {
        let Some(scroller) = self.rows.scroller.get_untracked().filter(|_| untrack(|| self.is_carrying())) else {
            return;
        };
        let days = self.under_pointer().and_then(|under| under.closest(DAYS).ok()?);
        let (across, down) = days.as_ref().map_or_else(|| self.border_at(&scroller), |days| (self.end_at(days), 0.0));
        let ticks = self.press.write_value().as_mut().map_or(0, |press| {
            press.ticks_at_border = if (across, down) == (0.0, 0.0) { 0 } else { press.ticks_at_border + 1 };
            press.ticks_at_border
        });
        let speed = f64::from(ticks.saturating_sub(TICKS_BEFORE_SCROLLING).min(FASTEST_SCROLL));
        days.as_ref().unwrap_or(&scroller).scroll_by_with_x_and_y(across * speed, down * speed);
        // The wheel moves the chart under a still pointer too.
        self.aim_by_pointer();
    }

    /// The directions, across and down, of the borders that the pointer is at.
    fn border_at(self, scroller: &Element) -> (f64, f64) {
        let (x, y) = self.in_pane(scroller);
        let (width, height) = (f64::from(scroller.client_width()), f64::from(scroller.client_height()));
        if x < 0.0 || y < -RULER_HEIGHT {
            return (0.0, 0.0);
        }
        let direction = |is_back: bool, is_on: bool| f64::from(i8::from(is_on) - i8::from(is_back));
        let head = untrack(|| self.scale.head_width());
        let across = direction((head..head + BORDER).contains(&x), x > width - BORDER);
        (across, direction(y < RULER_HEIGHT + BORDER / 2.0, y > height - BORDER))
    }

    /// The direction of the end of the strip of days that the pointer is at.
    fn end_at(self, days: &Element) -> f64 {
        let x = self.in_pane(days).0;
        f64::from(i8::from(x > f64::from(days.client_width()) - BORDER) - i8::from(x < BORDER))
    }

    fn under_pointer(self) -> Option<Element> {
        let (x, y) = self.anchor.get_untracked();
        document().element_from_point(x as f32, y as f32)
    }

    fn aim_by_pointer(self) {
        if let Some(hand) = self.hand.get_untracked() {
            self.aim_at(self.pointed_aim(&hand).unwrap_or_default());
        }
    }

    fn pointed_aim(self, hand: &Hand) -> Option<Aim> {
        let (offset, is_from_list) =
            self.press.read_value().as_ref().map(|press| (press.offset, press.is_from_list))?;
        let (scroller, (client_x, _)) = (self.rows.scroller.get_untracked()?, self.anchor.get_untracked());
        let time = self.scale.time_at(client_x) - offset;
        if hand.grip() == Grip::Edge {
            return Some(hand.ending_near(time));
        }
        let under = self.under_pointer()?;
        if under.closest(DAYS).ok()?.is_some() {
            return under.closest("[data-day]").ok()??.get_attribute("data-day")?.parse().ok().map(Aim::Day);
        }
        if under.closest(".pane.tasks").ok()?.is_some() {
            return (!is_from_list).then_some(Aim::LeftOut);
        }
        let (x, y) = self.in_pane(&scroller);
        let is_on_rows = scroller.contains(Some(&under)) && y >= RULER_HEIGHT;
        let row = is_on_rows.then(|| (y - RULER_HEIGHT + f64::from(scroller.scroll_top())) / ROW_HEIGHT)?;
        let technician = self.board.read_untracked().technicians().nth(row as usize)?;
        let is_on_head = x < untrack(|| self.scale.head_width());
        let Some(day) = untrack(|| self.store.shown_day()) else {
            let day = self.scale.time_at(client_x).day().min(self.board.read_untracked().day.day_count() - 1);
            return Some(if is_on_head { Aim::AnyDay(technician) } else { Aim::BestSlot(Workday { technician, day }) });
        };
        let row = Workday { technician, day };
        Some(if is_on_head { Aim::BestSlot(row) } else { hand.starting_near(row, time) })
    }

    /// The pointer's place, from the scroller's corner.
    fn in_pane(self, scroller: &Element) -> (f64, f64) {
        let (corner, (x, y)) = (scroller.get_bounding_client_rect(), self.anchor.get_untracked());
        (x - corner.left(), y - corner.top())
    }
}

fn point(event: &PointerEvent) -> (f64, f64) {
    (event.client_x().into(), event.client_y().into())
}
