//! One run of a method, from the start of its solvers to the reason for which they stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use fieldday::{Day, DistanceUnit, Method, Scenario, Settings, Standing};

use crate::arguments::Budget;
use crate::run::{Event, Run, Stragglers};
use crate::terminal::Progress;

/// How often the clock and Ctrl-C are looked at while no solver has news.
const GLANCE: Duration = Duration::from_millis(50);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) struct Searched {
    pub(crate) standing: Standing,
    /// Why it stopped.
    pub(crate) ending: &'static str,
    pub(crate) stragglers: Stragglers,
}

/// From now on, Ctrl-C stops the search and not the process. Gives a warning if it cannot be so.
pub(crate) fn catch_interrupts() -> Option<String> {
    let caught = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed));
    caught.err().map(|error| format!("Ctrl-C will end the run without a result: {error}"))
}

pub(crate) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// The time limit counts from `started`.
pub(crate) fn search(
    scenario: &Scenario,
    method: Method,
    budget: &Budget,
    started: Instant,
    unit: DistanceUnit,
) -> Searched {
    let mut settings = Settings::default();
    (settings.seed, settings.method) = (budget.seed, method);
    let threads = budget.threads.map_or_else(|| available_parallelism().map_or(1, usize::from), usize::from);
    let limit = budget.time_limit - time_to_finish(scenario.day()).min(budget.time_limit / 2);

    scenario.prepare();
    let (mut standing, mut progress, shared) = (scenario.standing(), Progress::new(scenario, unit), scenario.clone());
    let run = Run::start(threads, started, limit, move |seat| shared.solver(settings, seat));
    let mut ending_of_solvers = "finished";
    let ending = loop {
        let left = limit.saturating_sub(started.elapsed());
        if standing.is_proven() {
            break "proven";
        } else if is_interrupted() {
            break "interrupted";
        } else if left.is_zero() {
            break "stopped at the time limit";
        }
        progress.show(&standing, started.elapsed(), budget.time_limit);
        match run.next(left.min(GLANCE)) {
            Event::News(message) => _ = standing.receive(&message),
            Event::Failed(cause) => {
                progress.say(&format!("warning: a solver failed, and the best plan so far is kept: {cause}"));
                ending_of_solvers = "stopped by a failure";
            }
            Event::Quiet => {}
            Event::AllEnded => break ending_of_solvers,
        }
    };
    let (news, stragglers) = run.stop();
    news.iter().for_each(|message| _ = standing.receive(message));
    Searched { standing, ending, stragglers }
}

/// The time kept back from the solvers, to explain and write the plan within the limit.
fn time_to_finish(day: &Day) -> Duration {
    let further_shifts = (day.shifts().count() - day.technicians().len()) as u32;
    let each = Duration::from_micros(70) + Duration::from_nanos(50) * further_shifts;
    Duration::from_millis(20) + each * day.tasks().len() as u32
}
