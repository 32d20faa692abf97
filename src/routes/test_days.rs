//! Random days for the property tests of the engines.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::problem::Problem;

pub(crate) fn problem_of(mut day: Value) -> Arc<Problem> {
    day["format"] = json!("fieldday/1");
    Arc::new(Problem::new(Arc::new(crate::read_day(day.to_string().as_bytes()).unwrap().day)))
}

/// Gives a day's technicians pay, limits on duty, commutes and unpaid breaks, and its places set-up, all at random.
pub(crate) fn add_pay(day: &mut Value, draw: &mut impl FnMut(usize) -> usize) {
    for place in day["locations"].as_array_mut().unwrap() {
        place["setup"] = json!(300 * draw(3));
    }
    for who in day["technicians"].as_array_mut().unwrap() {
        (who["cost_per_hour"], who["cost_per_km"]) = (json!([0, 12, 30, 45][draw(4)]), json!(0.1 * draw(3) as f64));
        (who["commute"], who["contracted"]) = (json!(600 * draw(3)), json!(draw(2) * 1800 * draw(9)));
        who["max_duty"] = json!((draw(2) > 0).then(|| 1800 * (3 + draw(10))));
        for rest in who.get_mut("breaks").into_iter().flat_map(|list| list.as_array_mut().unwrap()) {
            rest["unpaid"] = json!(draw(2) > 0);
        }
    }
}

/// A day that mixes the rules at random. Its first technician is absent, so no shift has the number of its technician.
/// Every third seed gives a day with pay.
pub(crate) fn mixed_day(seed: u64, tasks: usize, has_breaks: bool, has_links: bool) -> Arc<Problem> {
    problem_of(mixed_keys(seed, tasks, has_breaks, has_links))
}

/// The same over three days, with deadlines, continuity, and contracts and limits that several shifts share.
pub(crate) fn mixed_week(seed: u64, tasks: usize, has_breaks: bool, has_links: bool) -> Arc<Problem> {
    let (mut day, mut random) =
        (mixed_keys(seed, tasks, has_breaks, has_links), Xoshiro256PlusPlus::seed_from_u64(!seed));
    let mut draw = |count: usize| random.random_range(0..count);
    for who in day["technicians"].as_array_mut().unwrap() {
        who["shifts"] = (0..3).filter(|_| draw(4) > 0).map(|day| json!({"day": day})).collect();
        who["max_total_duty"] = json!((draw(2) > 0).then(|| 3600 * (2 + draw(8))));
        who["contracted"] = json!([{"days": [0, 1 + draw(2)], "duration": 3600 * draw(8)}]);
    }
    for task in day["tasks"].as_array_mut().unwrap() {
        let (first, days, windows) = (draw(3), 1 + draw(2), task["start_windows"].take());
        let windows: Vec<[usize; 2]> = serde_json::from_value(windows).unwrap();
        let on = |day: usize| windows.iter().map(move |window| window.map(|time| time + 86_400 * day));
        task["start_windows"] = json!(Vec::from_iter((first..first + days).flat_map(on)));
        task["due"] = json!(task["due"].as_u64().map(|due| due + 86_400 * first as u64));
        task["deadline"] = json!((draw(3) == 0).then(|| json!({"day": draw(3), "cost_per_day": 15})));
    }
    let list = |first: usize| Vec::from_iter((first..tasks).step_by(5).map(|task| task.to_string()));
    day["continuity"] = json!([
        {"tasks": list(0), "cost": 20}, {"tasks": list(1), "cost": 9, "known": ["1", "2"]}, {"tasks": list(5), "cost": 4},
    ]);
    problem_of(day)
}

fn mixed_keys(seed: u64, tasks: usize, has_breaks: bool, has_links: bool) -> Value {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut draw = |count: usize| random.random_range(0..count);
    let locations: Vec<_> = (0..8).map(|i| json!({"id": i.to_string(), "x": draw(20), "y": draw(20)})).collect();
    let durations: Vec<Vec<_>> = (0..8).map(|_| (0..8).map(|_| (draw(6) > 0).then(|| draw(3000))).collect()).collect();
    let hours = [json!([]), json!([["08:00", "17:00"]]), json!([["07:00", "12:00"], ["13:00", "16:00"]])];
    let breaks = [
        json!({"duration": "40m", "start_window": ["11:00", "13:00"]}),
        json!({"duration": "15m", "start_window": ["09:00", "15:00"]}),
    ];
    let crew = Vec::from_iter((0..5).map(|i| {
        json!({
            "id": i.to_string(), "start": draw(8).to_string(), "end": draw(8).to_string(),
            "hours": hours[i.min(1 + draw(1 + usize::from(has_breaks)))],
            "profile": (["car", "van"][draw(2)]), "pace": 80 + draw(40), "fixed_cost": draw(80),
            "capacity": 8 + draw(20), "max_tasks": 4 + draw(20), "max_driving": 5000 + draw(9000), "max_km": 60 + draw(90),
            "overtime": {"after": 50_000 + draw(8000), "cost_per_minute": draw(3)},
            "breaks": breaks[..if has_breaks { draw(3) } else { 0 }],
        })
    }));
    let work = Vec::from_iter((0..tasks).map(|i| {
        let opens = 25_000 + draw(25_000);
        let windows = [opens, opens + 10_000].map(|from| [from, from + draw(9000)]);
        json!({
            "id": i.to_string(), "location": draw(8).to_string(), "duration": 600 * draw(8), "value": 40 * draw(6),
            "start_windows": windows[..1 + usize::from(has_breaks || has_links)],
            "due": (draw(3) > 0 && seed % 6 < 5).then(|| opens + draw(20_000)), "load": draw(4), "required": draw(8) == 0,
        })
    }));
    let mut day = json!({
        "weights": {"distance": 0.2, "balance": 3}, "travel": {"car": {}, "van": {"durations": durations}},
        "locations": locations, "technicians": crew, "tasks": work,
    });
    if has_links {
        day["precedences"] = json!([
            {"first": "0", "then": "1"}, {"first": "1", "then": "2", "min_gap": "-30m", "max_gap": "2h"}, {"first": "3", "then": "4"},
        ]);
        day["together"] = json!([["4", "5"], ["6", "7", "8"]]);
        day["same_technician"] = json!([["9", "10"], ["10", "0"]]);
    }
    if seed % 3 == 2 {
        add_pay(&mut day, &mut draw);
    }
    day
}
