//! Solvers on threads that no result waits for: one that is deep in a step is left behind.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use fieldday::{Message, Seat, Solver};

pub(crate) enum Event {
    News(Arc<Message>),
    /// A solver panicked or could not start. The others go on.
    Failed(String),
    Quiet,
    AllEnded,
}

/// The solvers of one day. Each stops after its current step once this is dropped.
pub(crate) struct Run {
    /// Each with the position of the seat that it comes from.
    events: Receiver<(usize, Event)>,
    inboxes: Vec<(Seat, Sender<Arc<Message>>)>,
    clock: Arc<Clock>,
}

/// How long a solver that has nothing to do waits for a message, before it looks at the clock again.
const PAUSE: Duration = Duration::from_millis(1);

struct Clock {
    started: Instant,
    limit_in_micros: AtomicU64,
}

impl Clock {
    fn limit(&self) -> Duration {
        Duration::from_micros(self.limit_in_micros.load(Ordering::Relaxed))
    }

    fn set_limit(&self, limit: Duration) {
        self.limit_in_micros.store(limit.as_micros().try_into().unwrap_or(u64::MAX), Ordering::Relaxed);
    }
}

impl Run {
    pub(crate) fn start(
        threads: usize,
        started: Instant,
        limit: Duration,
        make: impl Fn(Seat) -> Solver + Clone + Send + 'static,
    ) -> Self {
        let ((report, events), clock) = (channel(), Arc::new(Clock { started, limit_in_micros: AtomicU64::new(0) }));
        clock.set_limit(limit);
        let inboxes = (0..threads).map(|position| {
            let (seat, (address, inbox)) = (Seat::new(position, threads), channel());
            let (make, outbox, clock) = (make.clone(), report.clone(), Arc::clone(&clock));
            let spawned = thread::Builder::new().name(format!("solver {position}")).spawn(move || {
                let tell = |event| _ = outbox.send((position, event));
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| work(make(seat), &inbox, tell, &clock))) {
                    let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                    tell(Event::Failed(cause.unwrap_or("it panicked").to_owned()));
                }
            });
            if let Err(error) = spawned {
                _ = report.send((position, Event::Failed(format!("its thread did not start: {error}"))));
            }
            (seat, address)
        });
        Self { inboxes: inboxes.collect(), events, clock }
    }

    pub(crate) fn extend_to(&self, limit: Duration) {
        self.clock.set_limit(limit);
    }

    /// Waits for the next event. News is passed on to the other solvers that it is for.
    pub(crate) fn next(&self, patience: Duration) -> Event {
        let (sender, event) = match self.events.recv_timeout(patience) {
            Ok(received) => received,
            Err(RecvTimeoutError::Timeout) => return Event::Quiet,
            Err(RecvTimeoutError::Disconnected) => return Event::AllEnded,
        };
        if let Event::News(message) = &event {
            for (position, (seat, inbox)) in self.inboxes.iter().enumerate() {
                if position != sender && message.is_for(*seat) {
                    // A solver that has ended needs no news.
                    _ = inbox.send(Arc::clone(message));
                }
            }
        }
        event
    }

    /// Abandons the solvers, and gives the news that was still on its way.
    pub(crate) fn stop(self) -> (Vec<Arc<Message>>, Stragglers) {
        drop(self.inboxes);
        let news = |(_, event)| if let Event::News(message) = event { Some(message) } else { None };
        (self.events.try_iter().filter_map(news).collect(), Stragglers(self.events))
    }
}

/// The solvers of a stopped run, which may still be in their last step.
pub(crate) struct Stragglers(Receiver<(usize, Event)>);

impl Stragglers {
    /// Returns once all have ended: each thread holds its end of the channel until its solver is gone.
    pub(crate) fn wait(self) {
        self.0.into_iter().for_each(drop);
    }
}

fn work(mut solver: Solver, inbox: &Receiver<Arc<Message>>, tell: impl Fn(Event), clock: &Clock) {
    let mut patience = Duration::ZERO;
    while !solver.is_finished() {
        match inbox.recv_timeout(std::mem::take(&mut patience)) {
            Ok(message) => solver.receive(&message),
            Err(RecvTimeoutError::Timeout) => {
                let news = solver.step(clock.started.elapsed(), clock.limit());
                patience = if news.is_empty() { PAUSE } else { Duration::ZERO };
                news.into_iter().for_each(|news| tell(Event::News(Arc::new(news))));
            }
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

#[cfg(test)]
mod tests {
    use fieldday::{Method, Problem, Settings, Standing, read_day};

    use super::*;

    #[test]
    fn a_solver_that_panics_is_reported_and_the_others_plan_is_kept() {
        let file = br#"{
            "format": "fieldday/1", "locations": [{"id": "a", "x": 0, "y": 0}],
            "technicians": [{"id": "Ann", "hours": [[0, 60]]}], "tasks": [{"id": "T", "location": "a", "duration": 60}]
        }"#;
        let day = Arc::new(read_day(file).unwrap().day);
        let (problem, mut standing) = (Arc::new(Problem::new(Arc::clone(&day))), Standing::new(&day));
        let mut settings = Settings::default();
        settings.method = Method::Insertion;
        let run = Run::start(2, Instant::now(), Duration::from_secs(60), move |seat| {
            assert!(seat != Seat::new(1, 2), "out of order");
            Solver::new(Arc::clone(&problem), settings, seat)
        });
        let mut causes = Vec::new();
        loop {
            match run.next(Duration::from_secs(60)) {
                Event::News(message) => _ = standing.receive(&message),
                Event::Failed(cause) => causes.push(cause),
                Event::Quiet | Event::AllEnded => break,
            }
        }
        assert_eq!(causes, ["out of order"]);
        assert_eq!(standing.objective(), 1000.0);
    }
}
