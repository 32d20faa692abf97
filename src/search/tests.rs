use std::sync::Arc;

use serde_json::{Value, json};

use super::chance::{Blinker, Chance};
use super::cooling::Heat;
use super::draft::Spot;
use super::snapshot::Snapshot;
use super::walk::Walk;
use super::{Pace, Search};
use crate::model::Schedule;
use crate::problem::{Problem, Score};

fn problem_of(mut day: Value) -> Arc<Problem> {
    day["format"] = json!("fieldday/1");
    let day = crate::read_day(day.to_string().as_bytes()).unwrap().day;
    Arc::new(Problem::new(Arc::new(day)))
}

/// A day that mixes the rules at random, with links, breaks and several periods only if `is_tangled`.
fn mixed_day(seed: u64, tasks: usize, is_tangled: bool) -> Arc<Problem> {
    let mut chance = Chance::new(seed);
    let mut draw = |count: usize| chance.below(count);
    let locations: Vec<_> = (0..8).map(|i| json!({"id": i.to_string(), "x": draw(20), "y": draw(20)})).collect();
    let durations: Vec<Vec<_>> = (0..8).map(|_| (0..8).map(|_| (draw(6) > 0).then(|| draw(3000))).collect()).collect();
    let breaks = [
        json!({"duration": "40m", "start_window": ["11:00", "13:00"]}),
        json!({"duration": "15m", "start_window": ["09:00", "15:00"]}),
    ];
    let crew: Vec<_> = (0..4)
        .map(|i| {
            json!({
                "id": i.to_string(), "start": draw(8).to_string(), "end": draw(8).to_string(),
                "hours": ([json!([["08:00", "17:00"]]), json!([["07:00", "12:00"], ["13:00", "16:00"]])][draw(1 + usize::from(is_tangled))]),
                "profile": (["car", "van"][draw(2)]), "pace": 80 + draw(40), "fixed_cost": draw(80),
                "capacity": 8 + draw(20), "max_tasks": 4 + draw(20), "max_driving": 5000 + draw(9000), "max_km": 60 + draw(90),
                "overtime": {"after": "15:00", "cost_per_minute": draw(3)},
                "breaks": breaks[..if is_tangled { draw(3) } else { 0 }],
            })
        })
        .collect();
    let work: Vec<_> = (0..tasks)
        .map(|i| {
            let opens = 25_000 + draw(25_000);
            let windows = [opens, opens + 10_000].map(|from| [from, from + draw(9000)]);
            json!({
                "id": i.to_string(), "location": draw(8).to_string(), "duration": 600 * draw(8), "value": 40 * draw(6),
                "start_windows": windows[..1 + usize::from(is_tangled)],
                "due": opens + draw(20_000), "load": draw(4), "required": draw(8) == 0,
            })
        })
        .collect();
    let mut day = json!({
        "weights": {"distance": 0.2, "balance": 3}, "travel": {"car": {}, "van": {"durations": durations}},
        "locations": locations, "technicians": crew, "tasks": work,
    });
    if is_tangled {
        day["precedences"] = json!([
            {"first": "0", "then": "1"}, {"first": "1", "then": "2", "min_gap": "-30m", "max_gap": "2h"}, {"first": "3", "then": "4"},
        ]);
        day["together"] = json!([["4", "5"], ["6", "7", "8"]]);
        day["same_technician"] = json!([["9", "10"], ["10", "0"]]);
    }
    problem_of(day)
}

fn walked(problem: &Problem, seed: u64, batches: usize, mut look: impl FnMut(&mut Walk)) {
    let mut walk = Walk::new(problem, seed);
    assert!(walk.insert_first(problem, u64::MAX));
    for _ in 0..batches {
        walk.run(problem, Heat { temperature: 50.0, route_bonus: 20.0 }, 0.0);
        look(&mut walk);
    }
}

fn solve(search: &mut Search, steps: u32) -> Option<(Score, Schedule)> {
    let paces = (0..steps).map(|step| Pace { progress: f64::from(step) / f64::from(steps), seconds: 0.1 });
    paces.filter_map(|pace| search.step(pace)).last()
}

#[test]
fn every_draft_keeps_the_rules_and_is_worth_what_it_claims() {
    for seed in 0..40 {
        let problem = mixed_day(seed, 24, seed % 4 > 0);
        walked(&problem, seed, 60, |walk| {
            let (score, _) = Snapshot::of_draft(&walk.draft).to_schedule(&problem).expect("a valid plan");
            assert!(!score.beats(walk.draft.score) && !walk.draft.score.beats(score), "seed {seed}");
        });
    }
}

#[test]
fn the_caches_find_the_best_slot_and_miss_none() {
    for seed in 0..40 {
        let (is_tangled, mut fits) = (seed % 2 > 0, 0);
        let problem = mixed_day(seed, 24, is_tangled);
        walked(&problem, seed, 10, |Walk { draft, .. }| {
            for (id, job) in (0..).zip(&problem.jobs) {
                let route = draft.routes_of(job.class()).start;
                if draft.has(job.task()) || problem.links.is_linked(job.task()) {
                    continue;
                }
                let slot = draft.best_slot(&problem, id, route, &mut Blinker::default());
                let gains = (1..=draft.routes[route].len() + 1).filter_map(|position| {
                    let mark = draft.mark();
                    let is_valid = draft.insert(&problem, id, Spot::new(route, position), f64::NEG_INFINITY, 4);
                    let gain = draft.score.objective - mark.score.objective;
                    draft.undo(mark);
                    is_valid.then_some(gain)
                });
                if let Some(best) = gains.reduce(f64::max) {
                    let claimed = slot.expect("a slot").gain;
                    assert!(is_tangled || claimed <= best + 1e-6, "seed {seed}: {claimed} against {best}");
                    fits += 1;
                }
            }
        });
        assert!(fits > 0 || is_tangled, "seed {seed} tests nothing");
    }
}

#[test]
fn a_seed_gives_the_same_plan_again() {
    let problem = mixed_day(1, 60, true);
    let [one, again] = [7, 7].map(|seed| solve(&mut Search::new(Arc::clone(&problem), seed), 3).unwrap());
    assert_eq!(one, again);
}

#[test]
fn worthless_stops_are_made_where_they_are_the_only_way_there_and_back() {
    let ring: Vec<Vec<_>> =
        (0..4).map(|from| (0..4).map(|to| (to == (from + 1) % 4).then_some(60)).collect()).collect();
    let task = |id: &str, value: u32| json!({"id": id, "location": id, "duration": "10m", "value": value});
    let problem = problem_of(json!({
        "locations": [{"id": "home"}, {"id": "a"}, {"id": "b"}, {"id": "c"}], "travel": {"car": {"durations": ring}},
        "technicians": [{"id": "t", "start": "home", "end": "home", "hours": [["08:00", "12:00"]]}],
        "tasks": [task("a", 0), task("b", 100), task("c", 0)],
    }));
    assert_eq!(solve(&mut Search::new(problem, 0), 2).unwrap().0.objective, 96.0);
}

#[test]
fn an_offered_plan_is_improved_and_never_given_back() {
    let problem = mixed_day(2, 60, true);
    let (score, schedule) = solve(&mut Search::new(Arc::clone(&problem), 0), 1).unwrap();
    let mut search = Search::new(Arc::clone(&problem), 1);
    search.offer(score, &schedule);
    let (better, schedule) = solve(&mut search, 5).unwrap();
    assert!(better.beats(score));
    assert!(!search.take_routes().is_empty() && search.take_routes().is_empty());

    let mut late = Search::new(problem, 2);
    late.offer(better, &schedule);
    assert!(solve(&mut late, 1).is_none_or(|(score, _)| score.beats(better)));
}
