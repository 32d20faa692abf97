//! Bounds on large days whose optimum is known, because they are far-apart copies of small days that are proven first.

use fieldday::Method;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

use crate::support::{Table, day};

const HOUR: i64 = 3600;
/// The side of the square in which a small day lies, in kilometres. A kilometre takes a minute, which costs 1.
const SIDE: i64 = 12;
/// Nobody's hours are long enough to drive this many kilometres.
const OUT_OF_REACH: i64 = 1000;
/// The lists of a day file that a copy adds to.
const LISTS: [&str; 6] = ["locations", "technicians", "tasks", "precedences", "same_technician", "together"];
/// How many different small days a large one has of each kind.
const SMALL_DAYS: u64 = 2;
/// The steps of all seats together on a large day.
const STEPS: u32 = 200;
/// How far above the optimum the last bound may be, as a share of it. It is usually within a third of this.
const MOST_EXCESS: f64 = 0.03;

/// A small day whose ids all begin with `#`. Its crew has one base, a break and skills, and its tasks have windows.
fn small_day(seed: u64, crew: usize, tasks: usize, minutes: std::ops::Range<i64>) -> Value {
    let mut random = Random::seed_from_u64(seed);
    let place =
        |i| json!({"id": format!("#p{i}"), "x": random.random_range(0..=SIDE), "y": random.random_range(0..=SIDE)});
    let locations: Value = (0..=tasks).map(place).collect();
    let technician = |i: usize| {
        json!({
            "id": format!("#w{i}"), "start": "#p0", "end": "#p0", "hours": [["08:00", "15:00"]],
            "skills": {"gas": if i == 0 { 2 } else { 1 }},
            "breaks": [{"duration": "30m", "start_window": ["11:00", "12:30"]}],
        })
    };
    let task = |i: usize| {
        let opens = HOUR * random.random_range(8..13);
        json!({
            "id": format!("#t{i}"), "location": format!("#p{i}"), "duration": 60 * random.random_range(minutes.clone()),
            "windows": [[opens, opens + 3 * HOUR]], "value": random.random_range(60..120),
            "skills": {"gas": if i.is_multiple_of(5) { 2 } else { 1 }},
        })
    };
    let (technicians, tasks): (Value, Value) = ((0..crew).map(technician).collect(), (1..=tasks).map(task).collect());
    json!({"locations": locations, "technicians": technicians, "tasks": tasks})
}

fn each<'a>(file: &'a mut Value, list: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    file[list].as_array_mut().into_iter().flatten()
}

/// All the work fits, and some of it is required.
fn roomy(seed: u64) -> Value {
    let mut file = small_day(seed, 3, 12, 20..50);
    each(&mut file, "tasks").step_by(4).for_each(|task| task["required"] = true.into());
    file
}

fn overbooked(seed: u64) -> Value {
    small_day(seed, 2, 20, 45..90)
}

fn paid(seed: u64) -> Value {
    let mut file = small_day(seed, 2, 10, 30..60);
    for who in each(&mut file, "technicians") {
        (who["cost_per_hour"], who["fixed_cost"], who["max_duty"]) = (24.into(), 20.into(), "6h".into());
    }
    each(&mut file, "tasks").step_by(3).for_each(|task| task["due"] = "11:00".into());
    file
}

fn linked(seed: u64) -> Value {
    let mut file = small_day(seed, 3, 12, 30..70);
    each(&mut file, "tasks").take(6).for_each(|task| task["windows"] = json!([["08:00", "14:00"]]));
    file["precedences"] = json!([{"first": "#t1", "then": "#t2"}, {"first": "#t3", "then": "#t4", "max_gap": "1h"}]);
    (file["together"], file["same_technician"]) = (json!([["#t5", "#t6"]]), json!([["#t7", "#t8"]]));
    file
}

/// Three days, with deadlines and a limit on one person's duty.
fn week(seed: u64) -> Value {
    let mut file = small_day(seed, 2, 14, 60..120);
    each(&mut file, "technicians").for_each(|who| who["shifts"] = json!([{"day": 0}, {"day": 1}, {"day": 2}]));
    file["technicians"][1]["max_total_duty"] = "10h".into();
    for (i, task) in (0..).zip(each(&mut file, "tasks")) {
        let opens = task["windows"][0][0].as_i64().unwrap();
        let window = |day: i64| [opens, opens + 3 * HOUR].map(|time| time + 24 * HOUR * (day % 3));
        (task["windows"], task["deadline"]) =
            (json!([window(i), window(i + 1)]), json!({"day": 1, "cost_per_day": 10}));
    }
    file
}

/// The most tasks of a route on a [`modest`] day, and the most that one is worth.
const MOST_TASKS: i64 = 5;
const MOST_VALUE: i64 = 40;

/// No task is required or linked, so any route can be dropped from a plan.
fn modest(seed: u64) -> Value {
    let mut file = small_day(seed, 2, 12, 20..50);
    each(&mut file, "technicians").for_each(|who| who["max_tasks"] = MOST_TASKS.into());
    each(&mut file, "tasks").zip(0..).for_each(|(task, i)| task["value"] = (MOST_VALUE - 2 * i).into());
    file
}

/// The small days side by side in a row, with this many kilometres between their squares.
fn side_by_side<'a>(small_days: impl Iterator<Item = &'a Value>, gap: i64) -> Value {
    let mut file = json!({"format": "fieldday/1", "travel": {"car": {"speed_kmh": 60, "detour": 1}}});
    LISTS.iter().for_each(|&list| file[list] = json!([]));
    for (number, small) in (0..).zip(small_days) {
        let mut copy: Value = serde_json::from_str(&small.to_string().replace('#', &format!("c{number}"))).unwrap();
        for place in each(&mut copy, "locations") {
            place["x"] = (place["x"].as_i64().unwrap() + number * (SIDE + gap)).into();
        }
        for list in LISTS {
            file[list].as_array_mut().unwrap().extend(each(&mut copy, list).map(Value::take));
        }
    }
    file
}

fn optimum(small: &Value) -> f64 {
    let mut table = Table::new(&day(&side_by_side([small].into_iter(), 0)), Method::Auto, 1, 0);
    table.run(2000, |_| false);
    assert!(table.standing.is_proven(), "no proof for {small}");
    // Then the bound of the large day holds for its optimum, whatever the plan in hand leaves out.
    assert!(table.plan().unscheduled.iter().all(|entry| !entry.required));
    table.standing.objective()
}

/// A large day, and its optimum.
struct Planted {
    file: Value,
    optimum: f64,
}

impl Planted {
    fn new(kinds: &[fn(u64) -> Value], copies: usize, gap: i64) -> Self {
        let small = (0..SMALL_DAYS).flat_map(|seed| kinds.iter().map(move |kind| kind(seed)));
        let small: Vec<_> = small.map(|file| (optimum(&file), file)).collect();
        let copies = || small.iter().cycle().take(copies);
        Self { file: side_by_side(copies().map(|it| &it.1), gap), optimum: copies().map(|it| it.0).sum() }
    }

    /// No bound on the way is below the optimum, and the last is above it by no more than [`MOST_EXCESS`] of it.
    fn assert_bounded(&self) {
        let (day, optimum) = (day(&self.file), self.optimum);
        assert!((500..=2000).contains(&day.tasks().len()));
        // Under `auto`, a seat that is alone gives most of its steps to the search.
        for (method, seats, steps) in
            [(Method::Auto, 1, 2 * STEPS), (Method::InsertionThenBranchAndPrice, 2, STEPS / 2)]
        {
            let mut table = Table::new(&day, method, seats, 0);
            table.run(steps, |standing| {
                let (objective, bound) = (standing.objective(), standing.bound().unwrap_or(f64::INFINITY));
                assert!(bound >= optimum - 1e-3, "{method}: the bound {bound} is below the optimum {optimum}");
                assert!(objective <= optimum + 1e-3, "{method}: {objective} is above the optimum {optimum}");
                false
            });
            let excess = table.standing.bound().expect("a bound") / optimum - 1.0;
            assert!(excess <= MOST_EXCESS, "{method}: the bound is {excess} of the optimum above it");
        }
    }
}

#[test]
fn a_day_on_which_all_the_work_fits() {
    Planted::new(&[roomy], 42, OUT_OF_REACH).assert_bounded();
}

#[test]
fn an_overbooked_day() {
    Planted::new(&[overbooked], 25, OUT_OF_REACH).assert_bounded();
}

#[test]
fn a_day_with_pay_links_and_shared_visits() {
    Planted::new(&[paid, linked], 46, OUT_OF_REACH).assert_bounded();
}

#[test]
fn a_day_of_every_kind() {
    Planted::new(&[roomy, overbooked, paid, linked], 148, OUT_OF_REACH).assert_bounded();
}

#[test]
fn a_week() {
    Planted::new(&[week], 40, OUT_OF_REACH).assert_bounded();
}

/// A route that visits another copy crosses the gap there and back, which costs more than all its tasks are worth.
/// A plan is better without that route, so no best plan has one. The hours allow it: the two drives take 202 minutes.
#[test]
fn a_day_on_which_other_copies_are_within_reach_but_never_pay() {
    Planted::new(&[modest], 50, MOST_TASKS * MOST_VALUE / 2 + 1).assert_bounded();
}
