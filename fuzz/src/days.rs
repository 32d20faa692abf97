//! Days, plans and projects. What is accepted must be written back, solved, checked and exported.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use fieldday::export::{Format, Issue};
use fieldday::{
    Baseline, Day, InputErrors, InputFile, Method, Origin, ReadDay, Scenario, Seat, Settings, check, read_day,
    read_files, read_plan, read_project, write_day, write_plan, write_project,
};

/// Solving a larger day would take the time of thousands of readings.
const MOST_SOLVED: usize = 30;

pub(crate) static EVERY_KEY: LazyLock<Arc<Day>> =
    LazyLock::new(|| read_day(include_bytes!("../../tests/cases/every-key.json")).unwrap().day.into());

pub(crate) fn whole(input: &[u8]) {
    use_reading(read_files(&[InputFile { name: "day".to_owned(), bytes: input.to_vec() }]), input.len());
}

pub(crate) fn use_reading(reading: Result<ReadDay, InputErrors>, choice: usize) {
    let ReadDay { day, origin, .. } = match reading {
        Ok(read) => read,
        Err(errors) => return assert!(!errors.messages().is_empty(), "a refusal says why"),
    };
    if day.tasks().len().max(day.technicians().len()) > MOST_SOLVED {
        return;
    }
    let written = write_day(&day);
    if !crate::is_new(&written) {
        return;
    }
    let again = read_day(written.as_bytes()).expect("a written day is read").day;
    assert_eq!(write_day(&again), written);
    use_scenario(&solved(&Scenario::new(day)), &origin, choice);
}

fn solved(scenario: &Scenario) -> Scenario {
    let mut settings = Settings::default();
    settings.method = Method::Insertion;
    let (mut solver, mut standing) = (scenario.solver(settings, Seat::new(0, 1)), scenario.standing());
    for _ in 0..3 {
        solver.step(Duration::ZERO, Duration::from_secs(1)).iter().for_each(|news| _ = standing.receive(news));
    }
    scenario.solved(&standing)
}

/// `choice` picks one of the exports.
fn use_scenario(scenario: &Scenario, origin: &Origin, choice: usize) {
    let plan = scenario.explained_plan();
    let stated = read_plan(write_plan(&plan).as_bytes()).expect("a written plan is read");
    let faults = check(scenario.day(), &stated).faults;
    assert!(faults.is_empty(), "{faults:?}");
    Baseline::new(scenario.day(), &origin.own_plan);
    // Packing a workbook is slow.
    let is_due = |format: &&Format| **format != Format::Workbook || choice.is_multiple_of(8);
    if let Some(&format) = Format::ALL.get(choice % Format::ALL.len()).filter(is_due) {
        Issue::new(scenario, &plan, origin, 0, 0).write(format);
    }
}

pub(crate) fn plan(input: &[u8]) {
    let Ok(plan) = read_plan(input) else { return };
    check(&EVERY_KEY, &plan).faults.iter().for_each(|fault| _ = fault.to_string());
    EVERY_KEY.rolled(&plan);
    let scenario = Scenario::from_plan(EVERY_KEY.clone(), &plan, plan.now(), None);
    scenario.to_tell();
    use_scenario(&scenario, &Origin::default(), input.len());
}

pub(crate) fn project(input: &[u8]) {
    let Ok(Some(project)) = read_project(input) else { return };
    read_project(write_project(&project).as_bytes()).expect("a written project is read");
    let origin = project.attachment("origin").and_then(|origin| serde_json::from_value((**origin).clone()).ok());
    let scenario = solved(project.scenario());
    scenario.to_tell();
    scenario.next_day();
    scenario.compare(&project.scenarios()[0].1);
    use_scenario(&scenario, &origin.unwrap_or_default(), input.len());
}
