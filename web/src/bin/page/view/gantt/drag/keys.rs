//! All that a drag does, from the keyboard.

use fieldday::{Period, TaskIndex, Time};
use fieldday_web::board::{Selection, Workday};
use fieldday_web::hand::{Grip, Step};
use fieldday_web::words::count;
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use super::super::{ROW_HEIGHT, RULER_HEIGHT};
use super::Drag;

type Keys = &'static [(&'static str, &'static str)];

const AT_REST: Keys =
    &[("Enter", "pick up"), ("Shift ← →", "duration"), ("Del", "leave out"), ("P", "pin"), ("Shift F6", "details")];
const UNDER_WAY: Keys = &[("Shift ← →", "expected end")];
const BY_WHOLE: Keys = &[
    ("← →", "5 min"),
    ("↑ ↓", "technician"),
    ("N", "next free slot"),
    ("B", "best on row"),
    ("Del", "leave out"),
    ("Enter", "drop"),
    ("Esc", "cancel"),
];
const AMONG_DAYS: Keys = &[
    ("← →", "5 min"),
    ("↑ ↓", "technician"),
    ("D", "next day"),
    ("N", "next free slot"),
    ("B", "best on row"),
    ("Del", "leave out"),
    ("Enter", "drop"),
    ("Esc", "cancel"),
];
const AMONG_CELLS: Keys = &[
    ("← →", "day"),
    ("↑ ↓", "technician"),
    ("D", "best of next day"),
    ("N", "next with room"),
    ("Del", "leave out"),
    ("Enter", "drop"),
    ("Esc", "cancel"),
];
const BY_EDGE: Keys = &[("← →", "5 min shorter or longer"), ("Enter", "keep"), ("Esc", "cancel")];
const BY_POINTER: Keys = &[("Esc", "cancel")];

impl Drag {
    /// Takes a task in hand, planned or left out, for the keys or a click on the timetable to place.
    pub(crate) fn pick_up(self, task: TaskIndex) {
        self.pick_up_by(task, Grip::Whole);
    }

    /// Whether a key on the timetable picks up the selected task.
    pub(in super::super) fn begins_with(self, event: &KeyboardEvent, task: TaskIndex) -> bool {
        let step = step_of(event).filter(|step| matches!(step, Step::Stretch(_) | Step::Out));
        let grip = if matches!(step, Some(Step::Stretch(_))) { Grip::Edge } else { Grip::Whole };
        let begins = step.is_some() || is_enter(event) && !event.repeat();
        if begins {
            // Taking the whole of a task that is over says why it stays.
            self.pick_up_by(task, grip.on(&self.board.get_untracked(), task).unwrap_or(Grip::Whole));
            step.into_iter().for_each(|step| self.step(step));
        }
        begins
    }

    /// To be called when the timetable loses the focus, which it also does as its workspace goes.
    pub(in super::super) fn on_blur(self) {
        if self.hand.try_get_untracked().flatten().is_some() && !self.is_pressed() {
            self.cancel();
        }
    }

    /// A task in hand takes each key before any other control: Escape keeps the selection, and no undo comes between.
    pub(super) fn follow_keys(self) -> EventListener {
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        EventListener::new_with_options(&window(), "keydown", options, move |event| {
            let event: &KeyboardEvent = event.unchecked_ref();
            if !untrack(|| self.is_carrying()) || matches!(&*event.key(), "+" | "=" | "-" | "0") {
                return;
            }
            event.stop_propagation();
            match step_of(event) {
                _ if event.key() == "Escape" => self.put_back(),
                _ if self.is_pressed() || event.ctrl_key() || event.meta_key() || event.alt_key() => return,
                Some(step) => self.step(step),
                None if !is_enter(event) => return,
                None if event.repeat() => {}
                None => self.release(),
            }
            event.prevent_default();
        })
    }

    /// The keys may have turned to other days meanwhile, so the task's own comes back.
    fn put_back(self) {
        let task = self.hand.get_untracked().filter(|_| !self.is_pressed()).map(|hand| hand.task());
        self.cancel();
        task.into_iter().for_each(|task| self.store.select(Selection::Task(task)));
    }

    fn pick_up_by(self, task: TaskIndex, grip: Grip) {
        self.cancel();
        self.rows.scroller.get_untracked().into_iter().for_each(|scroller| _ = scroller.focus());
        if let Some(hand) = self.take(task, grip) {
            self.aim_at(hand.first_aim(untrack(|| self.store.shown_day())));
            self.show_aim();
        }
    }

    fn step(self, step: Step) {
        if let Some(hand) = self.hand.get_untracked() {
            let shown = untrack(|| self.store.shown_day());
            let aim = hand.stepped(self.aim.get_untracked(), step, shown);
            self.store.show_day(shown.map(|shown| aim.day().unwrap_or(shown)));
            self.aim_at(aim);
            self.show_aim();
        }
    }

    /// Scrolls to the ghost, and puts the forecast beside it.
    fn show_aim(self) {
        let (Some(scroller), Some(hand)) = (self.rows.scroller.get_untracked(), self.hand.get_untracked()) else {
            return;
        };
        let ghost = self.forecast.get_untracked().and_then(|forecast| forecast.ghosts.first().copied());
        let aimed = self.aim.get_untracked().workday();
        let place = ghost.or(hand.home().filter(|_| self.aim.get_untracked().day().is_none()));
        let row = aimed.or(place.map(|(row, _)| row)).map_or(0, |row| row.technician.0);
        self.rows.reveal(row);
        let corner = scroller.get_bounding_client_rect();
        let cell = |row: Workday| Period { from: Time::midnight(row.day), to: Time::midnight(row.day + 1) };
        let period = match untrack(|| self.store.shown_day()) {
            Some(_) => place.map(|(_, period)| period),
            None => aimed.or(place.map(|(row, _)| row)).map(cell),
        };
        let x = period.map_or(corner.left(), |period| {
            untrack(|| self.scale.reveal(period.from, period.to));
            self.scale.client_x(period.from)
        });
        let y = corner.top() + RULER_HEIGHT + (row as f64 + 0.5) * ROW_HEIGHT - f64::from(scroller.scroll_top());
        self.anchor.set((x, y));
    }

    fn keys(self) -> Keys {
        match (self.hand.get(), self.store.selection()) {
            (Some(_), _) if self.is_pressed() => BY_POINTER,
            (Some(hand), _) if hand.grip() == Grip::Edge => BY_EDGE,
            (Some(_), _) if self.store.shown_day().is_none() => AMONG_CELLS,
            (Some(_), _) if self.store.day().has_several_days() => AMONG_DAYS,
            (Some(_), _) => BY_WHOLE,
            (None, Some(Selection::Task(task))) => match Grip::Whole.on(&self.board.get(), task) {
                Some(Grip::Whole) => AT_REST,
                Some(Grip::Edge) => UNDER_WAY,
                None => &[],
            },
            (None, _) => &[],
        }
    }
}

fn is_enter(event: &KeyboardEvent) -> bool {
    matches!(&*event.key(), "Enter" | " ")
}

fn step_of(event: &KeyboardEvent) -> Option<Step> {
    Some(match (&*event.key(), event.shift_key()) {
        ("ArrowLeft", false) => Step::Along(-1),
        ("ArrowRight", false) => Step::Along(1),
        ("ArrowLeft", true) => Step::Stretch(-1),
        ("ArrowRight", true) => Step::Stretch(1),
        ("ArrowUp", _) => Step::Across(-1),
        ("ArrowDown", _) => Step::Across(1),
        ("n" | "N", is_back) => Step::Slot(if is_back { -1 } else { 1 }),
        ("d" | "D", is_back) => Step::Day(if is_back { -1 } else { 1 }),
        ("b" | "B", _) => Step::Best,
        ("Delete" | "Backspace", _) => Step::Out,
        _ => return None,
    })
}

/// How many rows have a slot for the task in hand, since most may be out of view; and the keys that act on a task.
#[component]
pub(in super::super) fn Hint(drag: Drag) -> impl IntoView {
    let keys = Memo::new(move |_| drag.keys());
    let item = |&(key, does): &(&'static str, &'static str)| view! { <span><kbd>{key}</kbd>" "{does}" "</span> };
    let room = move || {
        drag.hand.get().filter(|hand| hand.grip() == Grip::Whole)?;
        let (rows, fits, noun) = match drag.store.shown_day() {
            Some(_) => (drag.board.read().technicians().filter(|&row| drag.has_room(row)).count(), "Fits on", "row"),
            None => (drag.free_days.read().len(), "Fits in", "cell"),
        };
        let words = if rows == 0 { "No free slot".to_owned() } else { format!("{fits} {}", count(rows, noun)) };
        Some(view! { <strong class:fault={rows == 0}>{words}" "</strong> })
    };
    view! { <p id="timetable-keys" class="keys">{room}{move || keys.get().iter().map(item).collect_view()}</p> }
}
