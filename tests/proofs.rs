//! Days too large for brute force, where cuts, dropped arcs, families and lent nodes come into play.
//! Each way of proving the optimum is held against the others.

use crate::support::Table;
use fieldday::Method;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

/// Four technicians from one base. `alike` singles each out by a bonus, so that they are similar but not equal.
fn day(seed: u64, alike: bool) -> Value {
    let mut random = Random::seed_from_u64(seed);
    let locations: Vec<Value> = (0..23)
        .map(|i| json!({"id": format!("p{i}"), "x": random.random_range(0..30), "y": random.random_range(0..30)}))
        .collect();
    let technicians: Vec<Value> = (0..4)
        .map(|i| json!({"id": format!("w{i}"), "start": "p0", "end": "p0", "hours": [["08:00", "14:00"]], "capacity": 14}))
        .collect();
    let mut tasks: Vec<Value> = (1..23)
        .map(|i| {
            let opens = 3600 * random.random_range(8..12);
            json!({
                "id": format!("t{i}"), "location": format!("p{i}"), "duration": 600 * random.random_range(2..6),
                "windows": [[opens, opens + 3 * 3600]], "value": random.random_range(20..120),
                "load": random.random_range(1..5), "required": i % 7 == 0,
            })
        })
        .collect();
    for (i, task) in tasks.iter_mut().enumerate().take(if alike { 4 } else { 0 }) {
        task["preferred"] = json!({format!("w{i}"): 3});
    }
    let precedences = json!([{"first": "t1", "then": "t2"}, {"first": "t3", "then": "t4", "max_gap": "1h"}]);
    json!({"format": "fieldday/1", "locations": locations, "technicians": technicians, "tasks": tasks, "precedences": precedences})
}

#[test]
fn every_way_of_proving_agrees_and_no_bound_on_the_way_is_below_the_optimum() {
    for seed in 0..8 {
        let day = crate::support::day(&day(seed, seed % 2 == 1));
        let (mut optima, mut lowest_bound) = (Vec::new(), f64::INFINITY);
        for (method, seats) in [(Method::BranchAndPrice, 1), (Method::BranchAndPrice, 3), (Method::Auto, 2)] {
            let mut table = Table::new(&day, method, seats, seed);
            table.run(5000, |standing| {
                let is_complete = fieldday::Plan::new(&day, standing.schedule(), None)
                    .unscheduled
                    .iter()
                    .all(|entry| !entry.required);
                lowest_bound =
                    standing.bound().filter(|_| is_complete).map_or(lowest_bound, |bound| bound.min(lowest_bound));
                standing.is_proven()
            });
            assert!(table.standing.is_proven(), "seed {seed}: {method} on {seats} seats did not finish");
            optima.push(table.plan().objective);
        }
        assert!(
            optima.iter().all(|optimum| (optimum - lowest_bound).abs() < 1e-4),
            "seed {seed}: {optima:?}, {lowest_bound}"
        );
    }
}
