//! `fieldday solve`.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use fieldday::ReadDay;
use fieldday::export::Format;

use crate::output::Output;
use crate::search::{Searched, search};
use crate::signals::catch_interrupts;
use crate::{Failure, arguments, export, input, memory, replan, terminal};

pub(crate) fn solve(arguments: &arguments::Solve, started: Instant) -> Result<ExitCode, Failure> {
    let format = export::format(arguments.out.as_deref(), Format::ALL)?;
    let output = Output::prepare(arguments.out.as_deref(), arguments.sources.paths())?;
    let ReadDay { day, mut warnings, origin, .. } = input::day(&arguments.sources)?;
    memory::admit(&day)?;
    let only_day = export::only_day(&arguments.issuing, format, &day)?;
    let from = arguments.replan.read()?;
    warnings.extend(catch_interrupts());
    if started.elapsed() > (arguments.budget.time_limit / 2).max(Duration::from_secs(1)) {
        let seconds = started.elapsed().as_secs_f64();
        warnings.push(format!("reading took {seconds:.1} s of the time limit. Raise it, or convert the files first."));
    }
    let unit = arguments.issuing.distances.unit();
    terminal::warn(&Vec::from_iter(warnings.iter().map(|warning| unit.restate(warning))));
    let scenario = arguments.replan.scenario(day, from.as_ref())?;
    scenario.admits(arguments.method)?;
    let Searched { standing, ending, .. } = search(&scenario, arguments.method, &arguments.budget, started, unit);

    let solved = scenario.solved(&standing);
    let plan = solved.explained_plan();
    export::plan(&output, (format, only_day), (&solved, &plan, &origin), &arguments.issuing, started)?;
    terminal::summarise(&solved, &plan, ending, started.elapsed(), unit);
    replan::summarise(&solved);
    Ok(ExitCode::SUCCESS)
}
