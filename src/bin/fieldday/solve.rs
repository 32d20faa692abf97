//! `fieldday solve`.

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use fieldday::{Day, Explainer, Plan, Problem, ReadDay, Settings, Solver, Standing, write_plan};

use crate::output::Output;
use crate::run::{Event, Run};
use crate::terminal::{self, Progress};
use crate::{Failure, arguments, input};

/// How often the clock and Ctrl-C are looked at while no solver has news.
const GLANCE: Duration = Duration::from_millis(50);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn solve(arguments: &arguments::Solve, started: Instant) -> Result<ExitCode, Failure> {
    let output = Output::prepare(arguments.out.as_deref(), &arguments.sources.files)?;
    let ReadDay { day, mut warnings, .. } = input::day(&arguments.sources)?;
    if let Err(error) = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed)) {
        warnings.push(format!("Ctrl-C will end the run without a plan: {error}"));
    }
    terminal::warn(&warnings);
    let day = Arc::new(day);
    let problem = Arc::new(Problem::new(Arc::clone(&day)));
    let (standing, ending) = search(&problem, arguments, started);

    let mut plan = Plan::new(&day, standing.schedule(), standing.bound());
    Explainer::new(&problem, standing.schedule()).explain(&mut plan);
    output.write(write_plan(&plan))?;
    terminal::summarise(&day, &plan, ending, started.elapsed());
    Ok(ExitCode::SUCCESS)
}

/// Runs the solvers until there is a reason to stop. Gives what they found, and that reason.
fn search(problem: &Arc<Problem>, arguments: &arguments::Solve, started: Instant) -> (Standing, &'static str) {
    let mut settings = Settings::default();
    (settings.seed, settings.method) = (arguments.seed, arguments.method);
    let threads = arguments.threads.map_or_else(|| available_parallelism().map_or(1, usize::from), usize::from);
    let limit = arguments.time_limit - time_to_finish(problem.day()).min(arguments.time_limit / 2);

    let (mut standing, progress) = (Standing::new(problem.day()), Progress::new());
    let shared = Arc::clone(problem);
    let run = Run::start(threads, started, limit, move |seat| Solver::new(Arc::clone(&shared), settings, seat));
    let mut ending_of_solvers = "finished";
    let ending = loop {
        let left = limit.saturating_sub(started.elapsed());
        if standing.is_proven() {
            break "proven";
        } else if IS_INTERRUPTED.load(Ordering::Relaxed) {
            break "interrupted";
        } else if left.is_zero() {
            break "stopped at the time limit";
        }
        progress.show(&standing, started.elapsed(), arguments.time_limit);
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
    run.stop().iter().for_each(|message| _ = standing.receive(message));
    (standing, ending)
}

/// The time kept back from the solvers, to explain and write the plan within the limit.
fn time_to_finish(day: &Day) -> Duration {
    Duration::from_millis(20) + Duration::from_micros(70) * day.tasks().len() as u32
}
