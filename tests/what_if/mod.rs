//! A planner's edits, drops, bookings and projects, through the public interface.

mod baseline;
mod booking;
mod dispatching;
mod drops;
mod edits;
mod money;
mod paid_time;
mod projects;
mod random;
mod rates;
mod weeks;
mod working_day;

use std::time::Duration;

use crate::support::{day, judge, road_day};
use fieldday::{Edit, Project, Revision, Scenario, Seat, Settings, Target, TaskIndex, Time, write_plan};
use serde_json::Value;

/// Runs one solver for at most so many steps, under a made-up clock.
fn solve(project: &mut Project, steps: u32) {
    let revision = project.begin_run();
    run(project, revision, steps);
}

fn run(project: &mut Project, revision: Revision, steps: u32) {
    let (mut solver, tick) =
        (project.scenario().solver(Settings::default(), Seat::new(0, 1)), Duration::from_millis(20));
    for step in 0..steps {
        if project.scenario().is_proven() || solver.is_finished() {
            return;
        }
        solver.step(tick * step, tick * steps).iter().for_each(|message| _ = project.receive(revision, message));
    }
}

/// A solved project of a day on the one road.
fn on_the_road(file: Value) -> Project {
    let mut project = Project::new(day(&road_day(file)));
    solve(&mut project, 30);
    project
}

fn at(clock: &str) -> Time {
    let (hours, minutes) = clock.split_once(':').unwrap();
    Time(hours.parse::<i64>().unwrap() * 3600 + minutes.parse::<i64>().unwrap() * 60)
}

fn task(scenario: &Scenario, id: &str) -> TaskIndex {
    scenario.day().find_task(id).unwrap()
}

fn target(scenario: &Scenario, technician: &str, start: Option<&str>) -> Target {
    Target::new(scenario.day().find_technician(technician).unwrap(), start.map(at))
}

fn set(id: &str, keys: Value) -> Edit {
    Edit::Task(id.to_owned(), keys)
}

/// The plan, which has passed the checker, as `Ann: A 08:10, B 09:10; Bob: C 08:10`.
fn routes(scenario: &Scenario) -> String {
    let plan = scenario.plan();
    assert_eq!(judge(scenario.day(), &write_plan(&plan)).faults, []);
    let routes = plan.routes.iter().map(|route| {
        let visits: Vec<_> = route.visits.iter().map(|visit| format!("{} {}", visit.task, visit.start)).collect();
        format!("{}: {}", route.technician, visits.join(", "))
    });
    routes.collect::<Vec<_>>().join("; ")
}
