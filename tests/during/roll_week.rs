//! The next day of a file of several.

use fieldday::{Day, Method, Scenario, StatedPlan, read_day, read_plan, write_day, write_plan};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use super::{checked, lines, plan_file, run, shifts};
use crate::support::generate::seeds;
use crate::support::{day, road_day};

fn week(keys: Value, routes: &[&str]) -> (Day, StatedPlan) {
    (day(&road_day(keys)), read_plan(plan_file(routes).to_string().as_bytes()).unwrap())
}

/// The next day with the rest of the plan, which has passed the checker.
fn roll((day, plan): &(Day, StatedPlan)) -> (Value, Vec<String>) {
    let next = day.rolled(plan);
    assert_eq!(read_day(write_day(&next).as_bytes()).unwrap().day, next);
    (next.keys().into(), lines(&checked(&Scenario::after_roll(day, plan, next))))
}

fn of_each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

#[test]
fn all_but_the_first_day_comes_a_day_nearer() {
    let totals = json!([{"days": [0, 1], "duration": "10h"}, {"days": [2, 8], "duration": "30h"}]);
    let today = json!({
        "date": "2027-03-01",
        "technicians": [
            {"id": "Ann", "shifts": shifts([2, 0, 1]), "contracted": "20h", "max_total_duty": totals, "locked": true},
            {"id": "Bob", "max_total_duty": [{"days": [0, 0], "duration": "8h"}], "contracted": "1h"},
            {"id": "Cy", "shifts": shifts(0..3), "off_from": "12:00", "off_until": "48:00"},
            {"id": "Di", "shifts": shifts(0..2), "off_from": "12:00", "off_until": "24:00"},
        ],
        "tasks": [
            {"id": "done", "pin": {"technician": "Ann"}}, {"id": "also"},
            {"id": "pinned", "pin": {"technician": "Ann", "start": "57:00"}, "due": "60:00"},
            {"id": "booked", "appointment": {"start": "2027-03-02T09:00"}, "pin": {"technician": "Ann"}},
            {"id": "open", "windows": [["08:00", "12:00"], ["20:00", "36:00"]], "deadline": {"day": 0, "cost_per_day": 5}},
        ],
        "continuity": [{"tasks": ["done", "pinned"], "cost": 9, "known": ["Cy"]}, {"tasks": ["also"], "cost": 9}],
    });
    let left = json!([{"days": [0, 0], "duration": "8h40m"}, {"days": [1, 7], "duration": "30h"}]);
    let tomorrow = json!({
        "date": "2027-03-02", "identity": "rolled-1",
        "technicians": [
            {"id": "Ann", "shifts": shifts([1, 0]), "contracted": "18h40m", "max_total_duty": left, "locked": true},
            {"id": "Bob", "shifts": []},
            {"id": "Cy", "shifts": shifts(0..2), "off_from": "00:00", "off_until": "24:00"},
            {"id": "Di", "shifts": shifts([0])},
        ],
        "tasks": [
            {"id": "pinned", "pin": {"technician": "Ann", "start": "33:00"}, "due": "36:00"},
            {"id": "booked", "appointment": {"start": "09:00"}, "pin": {"technician": "Ann"}},
            {"id": "open", "windows": [["00:00", "12:00"]], "deadline": {"day": -1, "cost_per_day": 5}},
        ],
        "continuity": [{"tasks": ["pinned"], "cost": 9, "known": ["Cy", "Ann"]}],
    });
    let week = week(today, &["Ann/0: pinned 57:00", "Ann/1: done 08:10", "Ann/2: booked 33:00", "Bob: also 08:10"]);
    let (next, rest) = roll(&week);
    assert_eq!(next, Value::from(day(&road_day(tomorrow)).keys()));
    assert_eq!(rest, ["Ann/0: pinned 33:00", "Ann/1: booked 09:00"]);
    assert_eq!(week.0.roll_warnings(&week.1), [""; 0]);
}

#[test]
fn a_link_to_a_finished_task_becomes_a_window_or_a_ban() {
    let today = json!({
        "technicians": [{"id": "Ann", "shifts": shifts(0..3)}, {"id": "Bob", "shifts": shifts(0..3)}],
        "tasks": [
            {"id": "first"}, {"id": "dry", "start_windows": [["32:00", "36:00"], ["56:00", "60:00"]]}, {"id": "any"},
            {"id": "soon"}, {"id": "same"}, {"id": "wrong", "appointment": {"technician": "Bob"}},
        ],
        "precedences": [
            {"first": "first", "then": "dry", "min_gap": "24h", "max_gap": "48h"},
            {"first": "first", "then": "any", "min_gap": "2h"}, {"first": "first", "then": "soon", "max_gap": "2h"},
        ],
        "same_technician": [["first", "same", "wrong"]],
    });
    let week = week(today, &["Ann/0: first 08:10", "Ann/1: same 32:10", "Bob/1: dry 33:10"]);
    let (next, rest) = roll(&week);
    let windows = json!([[["09:10", "12:00"], ["32:00", "33:10"]], null, [], null, null]);
    assert_eq!(of_each(&next["tasks"], "start_windows"), windows);
    assert_eq!(of_each(&next["tasks"], "banned"), json!([null, null, null, ["Bob"], ["Bob"]]));
    assert_eq!(rest, ["Ann/0: same 08:10", "Bob/0: dry 09:10"]);
    let warnings = week.0.roll_warnings(&week.1);
    assert!(warnings[0].starts_with("No time is left for: soon.") && warnings[1].contains("finished task: wrong."));
}

#[test]
fn what_was_missed_today_stays_and_is_named() {
    let report = |key: &str| json!({"technician": "Ann", "start": "08:10", "end": "09:10", key: true});
    let today = json!({
        "technicians": [{"id": "Ann", "shifts": shifts(0..2)}, {"id": "Bob", "shifts": shifts(0..2), "off_from": "09:00"}],
        "tasks": [
            {"id": "monday", "windows": [["00:00", "24:00"]]}, {"id": "failed", "actual": report("failed")},
            {"id": "begun", "actual": report("under_way")}, {"id": "after"}, {"id": "off", "skip": true},
            {"id": "booked", "appointment": {"start": "10:00"}, "pin": {"technician": "Bob", "start": "10:00"}},
            {"id": "late", "due": "20:00"}, {"id": "later", "due": "20:00"},
        ],
        "precedences": [{"first": "begun", "then": "after"}],
    });
    let week = week(today, &["Ann/1: later 32:10, after 34:00", "Bob/0: booked 10:00"]);
    let (next, rest) = roll(&week);
    let tasks = json!([
        {"id": "monday", "windows": []}, {"id": "failed"}, {"id": "begun"}, {"id": "after"}, {"id": "off", "skip": true},
        {"id": "booked"}, {"id": "late", "value": 1240}, {"id": "later", "due": "00:00"},
    ]);
    assert_eq!(next["tasks"], day(&road_day(json!({"tasks": tasks}))).keys()["tasks"]);
    assert_eq!(next["technicians"][1]["off_from"], "00:00");
    assert!(rest[0].starts_with("Ann/0: later 08:10"), "{rest:?}");
    let warnings = week.0.roll_warnings(&week.1);
    let names = warnings.iter().map(|warning| warning.split([':', '.']).nth(1).unwrap().trim());
    assert_eq!(Vec::from_iter(names), ["monday", "booked", "off", "after", "Bob"]);
}

#[test]
fn a_night_shift_goes_with_the_day_on_which_it_begins() {
    let today = json!({
        "technicians": [
            {"id": "Ann", "hours": [["22:00", "30:00"]], "shifts": shifts(0..2), "max_total_duty": "9h"},
            {"id": "Bob", "hours": [["00:00", "08:00"]], "shifts": shifts([1])},
        ],
        "tasks": [{"id": "night"}, {"id": "mate"}, {"id": "next"}],
        "together": [["night", "mate"]],
    });
    let (next, rest) = roll(&week(today, &["Ann/0: night 26:00", "Ann/1: next 50:00", "Bob/0: mate 26:00"]));
    let mate = &next["tasks"][0];
    assert_eq!(json!([mate["start_windows"], mate["banned"]]), json!([[["02:00", "02:00"]], ["Ann"]]));
    assert_eq!(next["technicians"][0]["max_total_duty"], "7h40m");
    assert_eq!(rest, ["Ann/0: next 26:00", "Bob/0: mate 02:00"]);
}

#[test]
fn a_day_off_is_dropped_and_the_last_day_rolls_as_one_day() {
    let sunday = json!({
        "date": "2027-02-28", "identity": "own", "technicians": [{"id": "Ann", "shifts": shifts([1])}],
        "tasks": [{"id": "A"}, {"id": "B", "deadline": {"day": 1, "cost_per_day": 5}}],
        "continuity": [{"tasks": ["A", "B"], "cost": 9}],
    });
    let (monday, rest) = roll(&week(sunday, &["Ann/0: A 32:10"]));
    assert_eq!((&monday["identity"], &rest[..]), (&json!("own/rolled-1"), &["Ann/0: A 08:10".to_owned()][..]));
    let (tuesday, rest) = roll(&week(monday, &["Ann/0: A 08:10"]));
    assert_eq!(
        json!([tuesday["identity"], tuesday["technicians"][0]["shifts"], tuesday["tasks"][0]["deadline"]["day"], rest]),
        json!(["own", [{"day": 0}], -1, []])
    );
    assert_eq!(tuesday["continuity"], json!([{"tasks": ["B"], "cost": 9.0, "known": ["Ann"]}]));
}

#[test]
fn what_happened_holds_too_for_sheets_that_have_joined_the_next_day() {
    let crew = |most| json!([{"id": "Ann", "shifts": shifts(0..2), "max_total_duty": most}]);
    let today = json!({
        "technicians": crew(json!([{"days": [0, 4], "duration": "10h"}])),
        "tasks": [{"id": "A"}, {"id": "B"}], "same_technician": [["A", "B"]],
        "continuity": [{"tasks": ["A", "B"], "cost": 9}],
    });
    let mut crew = crew(json!([{"days": [0, 3], "duration": "8h"}]));
    crew.as_array_mut().unwrap().insert(0, json!({"id": "New"}));
    let joined = json!({"technicians": crew, "tasks": [{"id": "C"}, {"id": "B"}], "continuity": [{"tasks": ["C", "B"], "cost": 9}]});
    let (today, plan) = week(today, &["Ann/0: A 08:10", "Ann/1: B 32:10"]);
    let rest = Scenario::after_roll(&today, &plan, day(&road_day(joined)));
    let next = rest.day().keys();
    assert_eq!(
        json!([next["tasks"][1]["banned"], next["continuity"][0]["known"], next["technicians"][1]["max_total_duty"]]),
        json!([["New"], ["Ann"], [{"days": [0, 3], "duration": "8h40m"}]])
    );
    assert_eq!(lines(&checked(&rest)), ["Ann/0: B 08:10"]);
}

fn random_week(rng: &mut impl Rng) -> Value {
    let crew = ["Ann", "Bob"].map(|id| {
        let [contracted, most] = [0..3, 2..7].map(|hours| 3600 * rng.random_range(hours));
        json!({
            "id": id, "shifts": shifts((0..3).filter(|&day| day == 2 || rng.random_bool(0.8))), "max_tasks": 2,
            "cost_per_hour": 20, "contracted": contracted, "max_total_duty": most,
        })
    });
    let tasks = ["A", "B", "C", "D", "E"].map(|id| {
        let (from, place) = (3600 * (9 + 24 * rng.random_range(0..3)), ["a", "b", "c"][rng.random_range(0..3)]);
        let deadline = json!({"day": rng.random_range(-1..3), "cost_per_day": rng.random_range(0..40)});
        let windows = rng.random_bool(0.4).then_some([[from, from + 7200]]);
        json!({"id": id, "location": place, "windows": windows, "deadline": deadline})
    });
    road_day(json!({
        "technicians": crew, "tasks": tasks, "same_technician": [["B", "C"]],
        "precedences": [{"first": "A", "then": "B", "min_gap": 3600 * rng.random_range(0..30), "max_gap": "40h"}],
        "continuity": [{"tasks": ["A", "D", "E"], "cost": 30}],
    }))
}

/// If the next day allowed more than the week did, or valued anything otherwise, it would have a better plan.
#[test]
fn the_rest_of_a_best_plan_is_a_best_plan_of_the_next_day() {
    for seed in seeds(30) {
        let file = random_week(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let best = run(&Scenario::new(day(&file)), Method::Auto, |_| ());
        let (today, plan) = (best.day(), best.plan());
        let rest = Scenario::after_roll(today, &read_plan(write_plan(&plan).as_bytes()).unwrap(), best.next_day());
        let later = plan.routes.iter().filter(|route| route.day > Some(0)).count();
        let [kept, afresh] =
            [rest.clone(), run(&Scenario::new(rest.day().clone()), Method::Auto, |_| ())].map(|it| checked(&it));
        assert_eq!(kept.routes.len(), later, "seed {seed}: {file}");
        assert!(
            (kept.objective - afresh.objective).abs() < 1e-3,
            "seed {seed}: {:?} {file}",
            [&kept, &afresh].map(lines)
        );
    }
}
