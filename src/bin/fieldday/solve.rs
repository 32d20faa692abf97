//! `fieldday solve`.

use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use fieldday::export::Format;
use fieldday::{Day, ReadDay, Scenario, Settings, Standing};

use crate::output::Output;
use crate::run::{Event, Run};
use crate::terminal::{self, Progress};
use crate::{Failure, arguments, export, input, replan};

/// How often the clock and Ctrl-C are looked at while no solver has news.
const GLANCE: Duration = Duration::from_millis(50);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn solve(arguments: &arguments::Solve, started: Instant) -> Result<ExitCode, Failure> {
    let format = export::format(arguments.out.as_deref(), Format::ALL)?;
    let output = Output::prepare(arguments.out.as_deref(), &arguments.sources.files)?;
    let ReadDay { day, mut warnings, origin, .. } = input::day(&arguments.sources)?;
    let from = arguments.replan.read()?;
    if let Err(error) = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed)) {
        warnings.push(format!("Ctrl-C will end the run without a plan: {error}"));
    }
    if started.elapsed() > (arguments.time_limit / 2).max(Duration::from_secs(1)) {
        let seconds = started.elapsed().as_secs_f64();
        warnings.push(format!("reading took {seconds:.1} s of the time limit. Raise it, or convert the files first."));
    }
    terminal::warn(&warnings);
    let scenario = arguments.replan.scenario(day, from.as_ref());
    let (standing, ending) = search(&scenario, arguments, started);

    let solved = scenario.solved(&standing);
    let plan = solved.explained_plan();
    export::plan(&output, format, &solved, &plan, &origin)?;
    terminal::summarise(solved.day(), &plan, ending, started.elapsed());
    replan::summarise(&solved);
    Ok(ExitCode::SUCCESS)
}

/// Runs the solvers until there is a reason to stop. Gives what they found, and that reason.
fn search(scenario: &Scenario, arguments: &arguments::Solve, started: Instant) -> (Standing, &'static str) {
    let mut settings = Settings::default();
    (settings.seed, settings.method) = (arguments.seed, arguments.method);
    let threads = arguments.threads.map_or_else(|| available_parallelism().map_or(1, usize::from), usize::from);
    let limit = arguments.time_limit - time_to_finish(scenario.day()).min(arguments.time_limit / 2);

    scenario.prepare();
    let (mut standing, progress, shared) = (scenario.standing(), Progress::new(), scenario.clone());
    let run = Run::start(threads, started, limit, move |seat| shared.solver(settings, seat));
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
