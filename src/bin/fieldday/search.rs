//! One run of a method, from the start of its solvers to the reason for which they stop.

use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use fieldday::{Day, DistanceUnit, Method, Phase, Scenario, Schedule, Settings, Standing};

use crate::arguments::Budget;
use crate::memory;
use crate::run::{Event, Run, Stragglers};
use crate::signals::is_interrupted;
use crate::terminal::Progress;

/// How often the clock, the signals and the memory are looked at while no solver has news.
const GLANCE: Duration = Duration::from_millis(50);

pub(crate) struct Searched {
    pub(crate) standing: Standing,
    /// Why it stopped.
    pub(crate) ending: &'static str,
    pub(crate) stragglers: Stragglers,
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

    scenario.prepare();
    let (mut standing, mut progress, shared) = (scenario.standing(), Progress::new(scenario, unit), scenario.clone());
    let limit_for = |standing: &Standing| {
        budget.time_limit - time_to_finish(scenario.day(), standing.schedule()).min(budget.time_limit / 2)
    };
    let (mut limit, mut looked) = (limit_for(&standing), Instant::now());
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
        } else if looked.elapsed() > GLANCE / 5 {
            looked = Instant::now();
            // Without a first plan, there is nothing to save by stopping.
            if standing.effort().phase != Phase::FirstPlan && memory::is_running_out(scenario.day()) {
                let advice = "Use fewer --threads, or --method lns.";
                progress.say(&format!("warning: memory is running out, so the best plan so far is kept. {advice}"));
                break "stopped for lack of memory";
            }
        }
        progress.show(&standing, started.elapsed(), budget.time_limit);
        match run.next(left.min(GLANCE)) {
            // The limit only grows, since a solver plans its cooling by it.
            Event::News(message) if standing.receive(&message) && limit_for(&standing) > limit => {
                limit = limit_for(&standing);
                run.extend_to(limit);
            }
            Event::News(_) => {}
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
fn time_to_finish(day: &Day, schedule: &Schedule) -> Duration {
    let left_out = day.tasks().len().saturating_sub(schedule.visit_count());
    let each_reason = Duration::from_micros(50) + Duration::from_nanos(120) * day.shifts().count() as u32;
    Duration::from_millis(20) + Duration::from_micros(10) * day.tasks().len() as u32 + each_reason * left_out as u32
}
