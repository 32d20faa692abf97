//! Small days and weeks with breaks, promises, links and a visit for two. Some are in money and paid time.

use fieldday::{Day, Time};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use serde_json::{Value, json};

use crate::support::day;

pub(super) const PLACES: [&str; 6] = ["home", "p1", "p2", "p3", "p4", "p5"];

const DAY: i64 = 24 * 3600;
const DAYS: i64 = 3;

pub(super) fn random(rng: &mut impl Rng) -> Day {
    day(&file(rng))
}

/// Such a day spread over three, with rotas, a night shift, deadlines, total duty and continuity.
pub(super) fn random_week(rng: &mut impl Rng) -> Day {
    let mut file = file(rng);
    if rng.random_bool(0.7) {
        file["date"] = "2027-03-01".into();
    }
    for who in file["technicians"].as_array_mut().unwrap() {
        who["shifts"] = shifts(rng, 0, DAYS).into();
        if rng.random_bool(0.3) {
            who["max_total_duty"] =
                [json!("5h"), json!([{"days": [0, 1], "duration": "4h"}])].choose(rng).unwrap().clone();
        }
    }
    file["technicians"][0]["shifts"] = (0..DAYS).map(|day| json!({"day": day})).collect();
    let joint_day = rng.random_range(0..DAYS);
    for task in file["tasks"].as_array_mut().unwrap() {
        let day = if task["id"] == "t0" || task["id"] == "mate" { joint_day } else { rng.random_range(0..DAYS) };
        for path in
            ["/windows/0/0", "/windows/0/1", "/start_windows/0/0", "/start_windows/0/1", "/appointment/start", "/due"]
        {
            let times = task.pointer_mut(path).filter(|time| time.is_i64());
            times.into_iter().for_each(|time| *time = (time.as_i64().unwrap() + day * DAY).into());
        }
        if task["id"] != "mate" && rng.random_bool(0.3) {
            task["deadline"] = json!({"day": day, "cost_per_day": 40});
        }
    }
    if rng.random_bool(0.4) {
        file["continuity"] = json!([{"tasks": ["t1", "t2", "t4"], "cost": 25}]);
    }
    day(&file)
}

/// A rota for the days from `first` up to `end`, in no order.
pub(super) fn shifts(rng: &mut impl Rng, first: i64, end: i64) -> Vec<Value> {
    let shift = |day| match rng.random_range(0..10) {
        0 | 1 => None,
        2 => Some(json!({"day": day, "hours": [["21:00", "28:00"]]})),
        3 => Some(json!({"day": day, "hours": [["08:00", "11:30"]], "end": "p1"})),
        _ => Some(json!({"day": day})),
    };
    let mut shifts: Vec<_> = (first..end).filter_map(shift).collect();
    shifts.shuffle(rng);
    shifts
}

fn file(rng: &mut impl Rng) -> Value {
    let places = PLACES.iter().zip(0..).map(|(id, x)| json!({"id": id, "x": 4 * x, "y": rng.random_range(0..20)}));
    let locations: Vec<Value> = places.collect();
    let crew: Vec<Value> = ["Ann", "Bob", "Cy"].iter().map(|name| technician(rng, name)).collect();
    let mut tasks: Vec<Value> = (0..rng.random_range(6..11)).map(|number| task(rng, number)).collect();
    let mut file = json!({"format": "fieldday/1", "locations": locations, "technicians": crew});
    if rng.random_bool(0.7) {
        let mut mate = tasks[0].clone();
        (mate["id"], mate["value"]) = ("mate".into(), 0.into());
        mate["appointment"] = json!({"start": mate["appointment"]["start"]});
        tasks.push(mate);
        file["together"] = json!([["t0", "mate"]]);
    }
    if rng.random_bool(0.5) {
        file["precedences"] =
            json!([{"first": "t1", "then": "t3", "min_gap": "20m"}, {"first": "t2", "then": "t3", "max_gap": "4h"}]);
    }
    if rng.random_bool(0.3) {
        file["same_technician"] = json!([["t3", "t4", "t5"]]);
    }
    file["tasks"] = tasks.into();
    if rng.random_bool(0.4) {
        add_money(rng, &mut file);
    }
    file
}

fn add_money(rng: &mut impl Rng, file: &mut Value) {
    let keys = [
        ("locations", "setup", json!("10m"), 0.3),
        ("technicians", "cost_per_hour", json!(24.5), 0.8),
        ("technicians", "contracted", json!("4h"), 0.3),
        ("technicians", "max_duty", json!("6h"), 0.4),
        ("technicians", "commute", json!("15m"), 0.5),
        ("technicians", "cost_per_km", json!(0.45), 0.5),
        ("technicians", "territories", json!({"north": 10}), 0.3),
        ("tasks", "territory", json!("north"), 0.3),
        ("tasks", "territory", json!("south"), 0.2),
    ];
    for (list, key, value, share) in keys {
        let entries = file[list].as_array_mut().unwrap().iter_mut();
        entries.filter(|_| rng.random_bool(share)).for_each(|entry| entry[key] = value.clone());
    }
    let crew = file["technicians"].as_array_mut().unwrap().iter_mut();
    crew.filter_map(|who| who.pointer_mut("/breaks/0")).for_each(|lunch| lunch["unpaid"] = rng.random_bool(0.5).into());
}

pub(super) fn technician(rng: &mut impl Rng, name: &str) -> Value {
    let mut who =
        json!({"id": name, "start": "home", "end": "home", "hours": [["08:00", "17:00"]], "skills": {"gas": 1}});
    if rng.random_bool(0.6) {
        who["breaks"] = json!([{"duration": "30m", "start_window": ["11:30", "13:00"]}]);
    }
    if rng.random_bool(0.3) {
        who["skills"] = json!({});
    }
    who
}

fn task(rng: &mut impl Rng, number: u32) -> Value {
    let (location, from) = (PLACES[1..].choose(rng).unwrap(), time(rng));
    let mut task = json!({
        "id": format!("t{number}"), "location": location, "duration": 900 * rng.random_range(2..7),
        "extra": {"phone": format!("555 010{number}")},
    });
    match rng.random_range(0..10) {
        0 | 1 => task["windows"] = json!([[from, from.0 + 3 * 3600]]),
        2 => task["start_windows"] = json!([[from, from.0 + 3600]]),
        3 => task["appointment"] = json!({"start": from}),
        4 => task["appointment"] = json!({"technician": "Ann"}),
        5 => task["due"] = json!(from),
        6 => task["skills"] = json!({"gas": 1}),
        _ => {}
    }
    task
}

pub(super) fn time(rng: &mut impl Rng) -> Time {
    Time(8 * 3600 + 1800 + 300 * rng.random_range(0..72))
}
