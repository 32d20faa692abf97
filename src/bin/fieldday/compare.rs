//! `fieldday compare`.

use std::process::ExitCode;
use std::time::Instant;

use fieldday::{DistanceUnit, Effort, Method, Plan, ReadDay, Scenario, Unsuited};

use crate::output::Output;
use crate::search::{self, Searched};
use crate::terminal;
use crate::{Failure, arguments, input, memory, signals};

const HEAD: [&str; 9] = ["Method", "Objective", "Bound", "Seconds", "Nodes", "Columns", "Own gap", "Gap", "Outcome"];
const NONE: &str = "-";

type Row = [String; HEAD.len()];

/// What one method came to.
struct Trial {
    objective: f64,
    bound: Option<f64>,
    /// Required tasks left out.
    missed: usize,
    /// Those of the tasks left out included.
    deadlines_missed: usize,
    seconds: f64,
    effort: Effort,
    ending: &'static str,
}

pub(crate) fn compare(arguments: &arguments::Compare) -> Result<ExitCode, Failure> {
    let ReadDay { day, mut warnings, .. } = input::day(&arguments.sources)?;
    memory::admit(&day)?;
    warnings.extend(signals::catch_interrupts());
    terminal::warn(&warnings);
    let scenario = Scenario::new(day);
    scenario.prepare();
    let methods = arguments.methods.iter().take_while(|_| !signals::is_interrupted());
    let trials: Vec<_> = methods.map(|&method| (method, try_out(&scenario, method, &arguments.budget))).collect();

    let ran: Vec<&Trial> = trials.iter().filter_map(|(_, trial)| trial.as_ref().ok()).collect();
    let rows = trials.iter().map(|(method, trial)| match trial {
        Ok(trial) => row(*method, trial, &ran),
        Err(unsuited) => refusal(*method, unsuited),
    });
    Output::Standard.write(table(rows))?;
    Ok(ExitCode::SUCCESS)
}

fn try_out(scenario: &Scenario, method: Method, budget: &arguments::Budget) -> Result<Trial, Unsuited> {
    scenario.admits(method).inspect_err(|unsuited| terminal::say(&format!("{method}: {unsuited}")))?;
    let (started, unit) = (Instant::now(), DistanceUnit::default());
    let Searched { standing, ending, stragglers } = search::search(scenario, method, budget, started, unit);
    let seconds = started.elapsed().as_secs_f64();
    // They would take processor time from the next method.
    stragglers.wait();
    let solved = scenario.solved(&standing);
    let plan = solved.plan();
    let Plan { objective, bound, ref unscheduled, .. } = plan;
    let (figures, effort) = (terminal::figures(objective, bound), standing.effort());
    let moves = if effort.iterations > 0 { format!(" and {} moves", effort.iterations) } else { String::new() };
    terminal::say(&format!("{method}: {figures}; {ending} after {seconds:.1} s{moves}"));
    let headline = solved.headline(&plan, &solved.impossible_tasks());
    terminal::say(&format!("  {}", headline.sentence(unit)));
    let deadlines_missed = headline.missed.past_deadline + headline.missed.falling_due;
    let missed = unscheduled.iter().filter(|entry| entry.required).count();
    Ok(Trial { objective, bound, missed, deadlines_missed, seconds, effort, ending })
}

fn row(method: Method, trial: &Trial, all: &[&Trial]) -> Row {
    let &Trial { objective, bound, missed, deadlines_missed, seconds, effort, ending } = trial;
    // A bound says nothing of the plans that leave out more required tasks than its own does.
    let lowest = all.iter().filter(|other| other.missed >= missed).filter_map(|other| other.bound).reduce(f64::min);
    let gap = |bound| match terminal::gap_percent(objective, bound) {
        Some(percent) if 0.0 < percent && percent < 0.01 => "<0.01%".to_owned(),
        Some(percent) => format!("{percent:.2}%"),
        None => NONE.to_owned(),
    };
    let misses = [(missed, "required task", "left out"), (deadlines_missed, "deadline", "missed")];
    [
        method.to_string(),
        format!("{objective:.2}"),
        bound.map_or(NONE.to_owned(), |bound| format!("{bound:.2}")),
        format!("{seconds:.1}"),
        bound.map_or(NONE.to_owned(), |_| effort.nodes.to_string()),
        if effort.routes > 0 { effort.routes.to_string() } else { NONE.to_owned() },
        gap(bound),
        gap(lowest),
        [vec![ending.to_owned()], terminal::in_words(&misses)].concat().join("; "),
    ]
}

fn refusal(method: Method, unsuited: &Unsuited) -> Row {
    let mut row = HEAD.map(|_| NONE.to_owned());
    (row[0], row[HEAD.len() - 1]) = (method.to_string(), format!("refused: {}", unsuited.brief()));
    row
}

/// In Markdown, with the columns lined up. All but the first and the last hold numbers.
fn table(rows: impl Iterator<Item = Row>) -> String {
    let mut rows: Vec<Row> = std::iter::once(HEAD.map(str::to_owned)).chain(rows).collect();
    let is_text = |column| column == 0 || column == HEAD.len() - 1;
    let widths: [usize; HEAD.len()] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let rule = |column: usize| "-".repeat(widths[column] - 1) + if is_text(column) { "-" } else { ":" };
    rows.insert(1, std::array::from_fn(rule));
    let cell = |(column, (text, width)): (usize, (&String, usize))| {
        if is_text(column) { format!("| {text:<width$} ") } else { format!("| {text:>width$} ") }
    };
    rows.iter().map(|row| row.iter().zip(widths).enumerate().map(cell).collect::<String>() + "|\n").collect()
}
