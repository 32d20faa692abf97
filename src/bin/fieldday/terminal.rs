//! Standard error: messages, live progress and the summary.

use std::io::{self, Write};
use std::time::Duration;

use fieldday::{Day, DistanceUnit, Plan, Standing};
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

/// One line that is redrawn in place, and only on a terminal.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
        Self(ProgressBar::new_spinner().with_style(style))
    }

    pub(crate) fn show(&self, standing: &Standing, elapsed: Duration, limit: Duration) {
        let (elapsed, limit, phase) = (elapsed.as_secs_f64(), limit.as_secs_f64(), standing.effort().phase);
        self.0.set_message(format!(
            "{elapsed:.1}/{limit} s  {}  {phase}",
            figures(standing.objective(), standing.bound())
        ));
        self.0.tick();
    }

    pub(crate) fn say(&self, line: &str) {
        self.0.suspend(|| say(line));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

pub(crate) fn figures(objective: f64, bound: Option<f64>) -> String {
    let gap = Plan::gap_between(objective, bound).map(|gap| match 100.0 * gap {
        percent if 0.0 < percent && percent < 0.01 => ", gap under 0.01%".to_owned(),
        percent => format!(", gap {percent:.2}%"),
    });
    let bound = bound.map_or("no bound".to_owned(), |bound| format!("bound {bound:.2}"));
    format!("objective {objective:.2}, {bound}{}", gap.unwrap_or_default())
}

pub(crate) fn summarise(day: &Day, plan: &Plan, ending: &str, elapsed: Duration, unit: DistanceUnit) {
    const NAMED: usize = 5;
    let (tasks, left_out) = (day.tasks().len(), plan.unscheduled.len());
    let driving: f64 = plan.routes.iter().fold(0.0, |minutes, route| minutes + route.totals.driving.minutes());
    say(&format!(
        "{}: {}; {ending} after {:.1} s",
        plan.status,
        figures(plan.objective, plan.bound),
        elapsed.as_secs_f64()
    ));
    say(&format!(
        "{} of {} done by {} of {}, with {:.1} h of driving; {left_out} left out",
        tasks - left_out,
        count(tasks, "task"),
        plan.routes.len(),
        count(day.technicians().len(), "technician"),
        driving / 60.0,
    ));
    let missed: Vec<_> = plan.unscheduled.iter().filter(|entry| entry.required).collect();
    for entry in missed.iter().take(NAMED) {
        let task = named(&entry.task, day.find_task(&entry.task).map_or(&entry.task, |task| day[task].label()));
        say(&format!("required task {task} is left out: {}", unit.restate(&entry.reason)));
    }
    if missed.len() > NAMED {
        say(&format!("and {}: see \"unscheduled\" in the plan", count(missed.len() - NAMED, "more required task")));
    }
}
