//! Standard error: messages, live progress and the summary.

use std::collections::HashSet;
use std::io::{self, Write};
use std::time::Duration;

use fieldday::{Day, DistanceUnit, Missed, Plan, Route, Scenario, Standing};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The text with its control characters spelt out, so that nothing in a file can steer the terminal.
pub(crate) fn harmless(text: &str) -> String {
    let spell = |letter: char| if letter.is_control() { letter.escape_default().to_string() } else { letter.into() };
    text.chars().map(spell).collect()
}

/// Writes a line. Nobody can be told if that fails, and the result still matters.
pub(crate) fn say(line: &str) {
    let _ = io::stderr().write_all((harmless(line) + "\n").as_bytes());
}

pub(crate) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| say(&format!("warning: {warning}")));
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The name that people know, and the id that files and commands take.
pub(crate) fn named(id: &str, label: &str) -> String {
    if label == id { id.to_owned() } else { format!("{label} ({id})") }
}

/// How far the work on an extract or with a server has come. It is drawn only on a terminal.
pub(crate) struct Bar(ProgressBar);

impl Bar {
    const STEPS: u64 = 1000;

    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{msg} {bar:30} {percent}%").expect("the template is valid");
        Self(ProgressBar::new(Self::STEPS).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub(crate) fn show(&self, progress: fieldday::geo::Progress) {
        self.0.set_message(progress.stage.to_string());
        self.0.set_position((progress.share * Self::STEPS as f64) as u64);
    }
}

/// Two lines that are redrawn in place, and only on a terminal: the solvers' figures, and the headline.
pub(crate) struct Progress<'a> {
    lines: ProgressBar,
    scenario: &'a Scenario,
    unit: DistanceUnit,
    impossible: Option<HashSet<String>>,
    /// When the headline is next worked out.
    due: Duration,
}

impl<'a> Progress<'a> {
    /// The headline needs the whole plan worked out, which on a large day is too slow for every message.
    const HEADLINE_EVERY: Duration = Duration::from_millis(500);

    pub(crate) fn new(scenario: &'a Scenario, unit: DistanceUnit) -> Self {
        let style = ProgressStyle::with_template("{spinner} {wide_msg}\n  {prefix}").expect("the template is valid");
        let lines = ProgressBar::new_spinner().with_style(style);
        Self { lines, scenario, unit, impossible: None, due: Self::HEADLINE_EVERY }
    }

    pub(crate) fn show(&mut self, standing: &Standing, elapsed: Duration, limit: Duration) {
        if elapsed >= self.due && !self.lines.is_hidden() {
            let solved = self.scenario.solved(standing);
            let impossible = self.impossible.get_or_insert_with(|| solved.impossible_tasks());
            self.lines.set_prefix(solved.headline(&solved.plan(), impossible).sentence(self.unit));
            self.due = elapsed + Self::HEADLINE_EVERY;
        }
        let (elapsed, limit, phase) = (elapsed.as_secs_f64(), limit.as_secs_f64(), standing.effort().phase);
        self.lines.set_message(format!(
            "{elapsed:.1}/{limit} s  {}  {phase}",
            figures(standing.objective(), standing.bound())
        ));
        self.lines.tick();
    }

    pub(crate) fn say(&self, line: &str) {
        self.lines.suspend(|| say(line));
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.lines.finish_and_clear();
    }
}

/// The gap in percent. It is 0 only on a proof, though a plan file states 0 from one part in a million.
pub(crate) fn gap_percent(objective: f64, bound: Option<f64>) -> Option<f64> {
    let percent = 100.0 * Plan::gap_between(objective, bound)?;
    Some(if percent == 0.0 && !Plan::is_proof(objective, bound) { f64::MIN_POSITIVE } else { percent })
}

/// What a plan spends, and beside it what is charged for the tasks that it leaves out.
pub(crate) fn costs(day: &Day, cost: f64, outsourcing: f64) -> String {
    let write = |amount: f64| day.currency().map_or_else(|| format!("{amount:.2}"), |currency| currency.exact(amount));
    let charged = (outsourcing > 0.0).then(|| format!(", and {} charged for tasks left out", write(outsourcing)));
    format!("cost {}{}", write(cost), charged.unwrap_or_default())
}

pub(crate) fn figures(objective: f64, bound: Option<f64>) -> String {
    let gap = gap_percent(objective, bound).map(|percent| match percent {
        percent if 0.0 < percent && percent < 0.01 => ", gap under 0.01%".to_owned(),
        percent => format!(", gap {percent:.2}%"),
    });
    let bound = bound.map_or("no bound".to_owned(), |bound| format!("bound {bound:.2}"));
    format!("objective {objective:.2}, {bound}{}", gap.unwrap_or_default())
}

/// How many of what, and what became of them.
type Miss = (usize, &'static str, &'static str);

pub(crate) fn deadlines_missed(past_deadline: usize, falling_due: usize) -> [Miss; 2] {
    [(past_deadline, "task", "done past the deadline"), (falling_due, "task", "left out past the deadline")]
}

/// Those of which there are any.
pub(crate) fn in_words(misses: &[Miss]) -> Vec<String> {
    let misses = misses.iter().filter(|&&(number, ..)| number > 0);
    misses.map(|&(number, noun, fate)| format!("{} {fate}", count(number, noun))).collect()
}

pub(crate) fn say_missed(misses: &[Miss]) {
    let misses = in_words(misses);
    if !misses.is_empty() {
        say(&format!("missed: {}", misses.join(", ")));
    }
}

/// How many people drive these routes, and for how many hours.
fn crew_and_driving<'a>(routes: impl Iterator<Item = &'a Route> + Clone) -> (usize, f64) {
    let crew: HashSet<_> = routes.clone().map(|route| &route.technician).collect();
    (crew.len(), routes.fold(0.0, |minutes, route| minutes + route.totals.driving.minutes()) / 60.0)
}

fn summary_of_day(day: &Day, plan: &Plan, number: u32) -> String {
    let (name, routes) = (day.day_name(number), plan.routes.iter().filter(|route| route.day.unwrap_or(0) == number));
    let (crew, driving) = crew_and_driving(routes.clone());
    match routes.map(|route| route.visits.len()).sum() {
        0 => format!("  {name}: no tasks"),
        tasks => {
            format!(
                "  {name}: {} by {}, with {driving:.1} h of driving",
                count(tasks, "task"),
                count(crew, "technician")
            )
        }
    }
}

pub(crate) fn summarise(solved: &Scenario, plan: &Plan, ending: &str, elapsed: Duration, unit: DistanceUnit) {
    const NAMED: usize = 5;
    let day = solved.day();
    let (tasks, left_out) = (day.tasks().len(), plan.unscheduled.len());
    let (crew, driving) = crew_and_driving(plan.routes.iter());
    say(&format!(
        "{}: {}; {ending} after {:.1} s",
        plan.status,
        figures(plan.objective, plan.bound),
        elapsed.as_secs_f64()
    ));
    say(&format!(
        "{} of {} done by {crew} of {}, with {driving:.1} h of driving; {left_out} left out",
        tasks - left_out,
        count(tasks, "task"),
        count(day.technicians().len(), "technician"),
    ));
    if day.has_several_days() {
        (0..day.day_count()).for_each(|number| say(&summary_of_day(day, plan, number)));
    }
    say(&costs(day, plan.cost, -plan.parts.outsourcing));
    let headline = solved.headline(plan, &HashSet::new());
    say(&headline.sentence(unit));
    let Missed { required, appointments, late, due, past_deadline, falling_due, .. } = headline.missed;
    let promises = [
        (required, "required task", "left out"),
        (appointments, "appointment", "left out"),
        (late, "task", "late"),
        (due, "task", "due and left out"),
    ];
    say_missed(&[&promises[..], &deadlines_missed(past_deadline, falling_due)].concat());
    let missed: Vec<_> = plan.unscheduled.iter().filter(|entry| entry.required).collect();
    for entry in missed.iter().take(NAMED) {
        let task = named(&entry.task, day.find_task(&entry.task).map_or(&entry.task, |task| day[task].label()));
        say(&format!("required task {task} is left out: {}", unit.restate(&entry.reason)));
    }
    if missed.len() > NAMED {
        say(&format!("and {}: see \"unscheduled\" in the plan", count(missed.len() - NAMED, "more required task")));
    }
}

#[cfg(test)]
mod tests {
    use super::figures;

    #[test]
    fn no_gap_is_shown_only_on_a_proof() {
        assert!(figures(1e9, Some(1e9 + 500.0)).ends_with("gap under 0.01%"));
        assert!(figures(1e9, Some(1e9)).ends_with("gap 0.00%"));
    }
}
