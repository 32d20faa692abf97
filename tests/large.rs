//! Days that several solvers search in parts, and days too large to list every job and leg.

use fieldday::{Day, Method, Scenario, read_plan, write_plan};
use serde_json::{Value, json};

use crate::support::{Table, day, judge};

/// Tasks at places of their own, which a fifth as many people can do from their homes.
fn spread_out(tasks: usize) -> Value {
    let (people, side) = (tasks / 5, 2.0 * (tasks as f64).sqrt());
    let place = |at: usize| {
        let [x, y] = [0.754_877_666, 0.569_840_291].map(|step| side * (at as f64 * step).fract());
        json!({"id": at.to_string(), "x": x, "y": y})
    };
    let person = |at: usize| {
        let (home, lunch) = ((tasks + at).to_string(), json!({"duration": "30m", "start_window": ["11:30", "13:30"]}));
        json!({"id": home, "start": home, "end": home, "hours": [["08:00", "17:00"]], "breaks": [lunch]})
    };
    let task = |at: usize| json!({"id": at.to_string(), "location": at.to_string(), "duration": "1h"});
    let link = |at: usize| json!({"first": at.to_string(), "then": (at + 1).to_string()});
    json!({
        "format": "fieldday/1", "locations": Vec::from_iter((0..tasks + people).map(place)),
        "technicians": Vec::from_iter((0..people).map(person)), "tasks": Vec::from_iter((0..tasks).map(task)),
        "precedences": Vec::from_iter((0..tasks - 1).step_by(100).map(link)),
    })
}

fn cost_after(day: &Day, seats: usize, steps: u32, dead: Option<usize>) -> f64 {
    let mut table = Table::new(day, Method::Search, seats, 1);
    dead.into_iter().for_each(|seat| table.remove(seat));
    table.run(steps, |_| false);
    let plan = table.plan();
    assert_eq!(plan.unscheduled, []);
    1000.0 * day.tasks().len() as f64 - plan.objective
}

#[test]
fn four_solvers_do_better_than_one_in_as_many_steps() {
    let day = day(&spread_out(2000));
    let (one, four) = (cost_after(&day, 1, 25, None), cost_after(&day, 4, 25, None));
    assert!(four < one, "{four} against {one}");
}

#[test]
fn the_search_goes_on_without_a_member_or_without_its_lead() {
    let (day, steps) = (day(&spread_out(600)), 150);
    let mut first = Table::new(&day, Method::Insertion, 1, 1);
    first.run(steps, |_| false);
    for dead in [0, 1] {
        assert!(cost_after(&day, 2, steps, Some(dead)) < 0.95 * (600_000.0 - first.plan().objective), "seat {dead}");
    }
}

#[test]
fn a_day_that_is_not_listed_is_planned_bounded_and_given_slots() {
    let day = day(&spread_out(4000));
    let mut table = Table::new(&day, Method::Auto, 2, 1);
    table.run(40, |_| false);
    let plan = table.plan();
    assert_eq!(plan.unscheduled, []);
    assert!(plan.bound.is_some_and(|bound| plan.objective < bound && bound < 4_000_000.0), "{:?}", plan.bound);

    let stated = read_plan(write_plan(&plan).as_bytes()).unwrap();
    assert!(Scenario::slots_in(day.clone(), &stated, day.find_task("7").unwrap(), None).len() > 10);
    let kept = Scenario::from_plan(day.clone(), &stated, None, None).plan();
    assert!(judge(&day, &write_plan(&kept)).faults.is_empty() && kept.objective >= plan.objective - 1e-6);
}

#[test]
fn a_day_may_have_as_many_locations_as_tasks() {
    let with_locations = |count: usize| {
        let locations =
            Vec::from_iter((0..count).map(|at| json!({"id": at.to_string(), "x": at % 200, "y": at / 200})));
        json!({"format": "fieldday/1", "locations": locations, "technicians": [], "tasks": []})
    };
    assert_eq!(day(&with_locations(50_000)).locations().len(), 50_000);
    assert!(crate::support::errors(with_locations(50_001))[0].contains("50000"));
}

#[test]
fn sixteen_breaks_that_overlap_are_all_taken() {
    for pay in [0, 20] {
        let rest = |at: u32| json!({"duration": 60 * (3 + at), "start_window": [28_800 + 200 * at, 57_000 - 300 * at]});
        let mut file = spread_out(10);
        for who in file["technicians"].as_array_mut().unwrap() {
            (who["breaks"], who["cost_per_hour"]) = ((0..16).map(rest).collect(), json!(pay));
        }
        let mut table = Table::new(&day(&file), Method::Auto, 1, 0);
        table.run(20, |_| false);
        let plan = table.plan();
        assert!(plan.unscheduled.is_empty() && plan.bound.is_some());
    }
}
