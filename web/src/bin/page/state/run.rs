//! One run: a solver in each of several workers, and the clock. Dropping it ends them all at once.

use std::time::Duration;

use fieldday::{Message, Revision, Seat, Settings};
use fieldday_web::pace::Pace;
use fieldday_web::protocol::{Assignment, Request, solver_count};
use fieldday_web::wire;
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Interval;
use gloo::utils::window;

use super::worker::{Brief, Worker};
use super::{Action, Store};

const MILLISECONDS_BETWEEN_TICKS: u32 = 300;

/// The advanced settings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tuning {
    pub(crate) settings: Settings,
    /// `None` leaves it to the number of cores.
    pub(crate) workers: Option<usize>,
}

pub(super) struct Run {
    pub(super) revision: Revision,
    pub(super) limit: Duration,
    pub(super) pace: Pace,
    began: f64,
    /// By seat, as is `finished`.
    workers: Vec<Worker>,
    finished: Vec<bool>,
    /// So many seats take the core that the page needs. The first rest, since the last leads the others' search.
    crowding: usize,
    _ticks: Interval,
    _gestures: [EventListener; 3],
}

impl Run {
    pub(super) fn start(store: Store, revision: Revision, tuning: Tuning, limit: Duration) -> Result<Self, String> {
        let Tuning { settings, workers } = tuning;
        let (day, began) = (store.day(), wire::now());
        let brief = Brief::of(&store.scenario(), revision);
        let cores = window().navigator().hardware_concurrency() as usize;
        let count = |cores| solver_count(cores, day.tasks().len(), day.shifts().count(), day.locations().len());
        // A number that the user chose gives way only to memory.
        let seats = workers.map_or(count(cores), |chosen| chosen.min(count(usize::MAX)));
        let start_seat = |seat| {
            let worker = Worker::start(&brief, move |heard| store.send(Action::FromSolver(seat, heard)))?;
            worker.send(Request::Solve(Assignment { settings, seat, seats, began, limit }));
            Ok(worker)
        };
        let workers = (0..seats).map(start_seat).collect::<Result<_, String>>()?;
        let ticks = Interval::new(MILLISECONDS_BETWEEN_TICKS, move || store.send(Action::Tick));
        let gestures = ["pointerdown", "wheel", "keydown"].map(|name| {
            let early = EventListenerOptions::run_in_capture_phase();
            EventListener::new_with_options(&window(), name, early, move |_| store.send(Action::MakeWay))
        });
        let (finished, crowding) = (vec![false; seats], seats.saturating_sub(cores.saturating_sub(1)));
        let pace = Pace::new(day.tasks().len());
        Ok(Self { revision, limit, pace, began, workers, finished, crowding, _ticks: ticks, _gestures: gestures })
    }

    /// Holds the plan still, and frees a core for the page if the solvers have them all.
    pub(super) fn make_way(&mut self) {
        self.pace.note_gesture(wire::now());
        self.workers.iter().take(self.crowding).for_each(|worker| worker.send(Request::Rest));
    }

    /// Passes one solver's news to the others.
    pub(super) fn relay(&mut self, sender: usize, messages: &[Message], is_finished: bool) {
        self.finished[sender] = is_finished;
        for (index, worker) in self.workers.iter().enumerate().filter(|&(index, _)| index != sender) {
            let seat = Seat::new(index, self.workers.len());
            let theirs: Vec<Message> = messages.iter().filter(|message| message.is_for(seat)).cloned().collect();
            if !theirs.is_empty() {
                worker.send(Request::Relay(theirs));
            }
        }
    }

    pub(super) fn solvers(&self) -> usize {
        self.workers.len()
    }

    pub(super) fn elapsed(&self) -> Duration {
        wire::since(self.began).min(self.limit)
    }

    pub(super) fn is_out_of_time(&self) -> bool {
        self.elapsed() == self.limit
    }

    pub(super) fn is_finished(&self) -> bool {
        !self.finished.contains(&false)
    }
}
