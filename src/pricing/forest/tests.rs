//! Every bound against all plans of tiny days, and pricing against the whole graph of larger ones.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use super::candidates::Candidates;
use super::relaxation::Solution;
use super::{Forest, Phase};
use crate::problem::{Class, FOREVER, Job, Problem};
use crate::routes::{RouteTimer, add_pay, mixed_day, mixed_week, problem_of};

const TASKS: usize = 6;
const PENALTY: f64 = 5000.0;

/// A day with few windows, on which hours and limits decide the routes. Some are open, and some have begun.
fn open_day(seed: u64, tasks: usize) -> Arc<Problem> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut draw = |count: usize| random.random_range(0..count);
    // With one base and valuable tasks the bound is often tight, so that a small fault would show.
    let is_plain = draw(3) > 0;
    let (places, capacity, hours) = (tasks + 1, 3 + draw(8), 3600 * (2 + draw(4)));
    let locations = Vec::from_iter((0..places).map(|i| json!({"id": i.to_string(), "x": draw(20), "y": draw(20)})));
    let mut row = |_| Vec::from_iter((0..places).map(|_| (draw(6) > 0).then(|| draw(3000))));
    let durations = Vec::from_iter((0..places).map(&mut row));
    let crew = Vec::from_iter((0..tasks / 2).map(|i| {
        let [start, end] = [(); 2].map(|()| if is_plain { Some(0) } else { (draw(6) > 0).then(|| draw(2)) });
        let [start, end] = [start, end].map(|place| place.map(|place| place.to_string()));
        json!({
            "id": i.to_string(), "start": start, "end": end, "hours": [[0, hours]], "capacity": capacity,
            "profile": (if seed.is_multiple_of(5) && draw(3) > 0 { "van" } else { "car" }),
            "fixed_cost": 40 * (seed % 3),
        })
    }));
    let work = Vec::from_iter((0..tasks).map(|i| {
        json!({
            "id": i.to_string(), "location": draw(places).to_string(), "duration": 600 * draw(6), "load": draw(4),
            "value": (if is_plain { 500 } else { [0, 30, 500][draw(3)] }), "required": draw(3) == 0,
        })
    }));
    let travel = json!({"car": {}, "van": {"durations": durations}});
    let mut day = json!({"travel": travel, "locations": locations, "technicians": crew, "tasks": work});
    match seed % 4 {
        0 => day["together"] = json!([["0", "1"]]),
        1 => day["tasks"][0]["actual"] = json!({"technician": "0", "start": 1800, "end": 2400}),
        _ => {}
    }
    if seed % 7 < 2 {
        add_pay(&mut day, &mut draw);
    }
    problem_of(day)
}

/// By set of tasks: the most that a route of just those is worth, with nothing charged for pools.
fn best_routes(problem: &Problem, index: usize, class: &Class) -> Vec<f64> {
    let (class, mut best) = (class.on_terms(class.own_cost(), FOREVER), vec![f64::NEG_INFINITY; 1 << TASKS]);
    let (mut open, mut timer) = (vec![(0, Vec::<&Job>::new())], RouteTimer::default());
    best[0] = 0.0;
    while let Some((set, route)) = open.pop() {
        let is_free =
            |job: &&Job| problem.links.other_route(job.task()).chain([job.task()]).all(|it| set >> it & 1 == 0);
        for job in problem.jobs_of_class(index).filter(is_free) {
            let (set, route): (usize, _) = (set | 1 << job.task(), [&route[..], &[job]].concat());
            best[set] = best[set].max(timer.value(&class, route.iter().copied()).unwrap_or(f64::NEG_INFINITY));
            open.push((set, route));
        }
    }
    best
}

/// The highest objective less penalties of any routes that share no task. What ties routes could only lower it.
fn brute_force(problem: &Problem) -> f64 {
    let is_missed = |set: usize, task| set >> task & 1 == 0 && problem.required[task];
    let missed = |set| (0..TASKS).filter(move |&task| is_missed(set, task) && !problem.jobs_of_task(task).is_empty());
    // By the set of tasks that earlier shifts have done: the most that the rest can add.
    let mut rest = Vec::from_iter((0..1 << TASKS).map(|set| -PENALTY * missed(set).count() as f64));
    for (index, class) in problem.classes.iter().enumerate() {
        let routes = best_routes(problem, index, class);
        for _ in &class.shifts {
            let ways = |done| (0..1 << TASKS).filter(move |set: &usize| set & done == 0);
            let best = |done| ways(done).map(|set| routes[set] + rest[set | done]).fold(f64::NEG_INFINITY, f64::max);
            rest = (0..1 << TASKS).map(best).collect();
        }
    }
    problem.idle.objective + rest[0]
}

/// A forest that never gives up, and has no candidate but those that pricing finds.
fn sparse_forest(problem: &Problem) -> Option<Forest> {
    Some(Forest { nearest: 0, ..Forest::new(problem, PENALTY, f64::MAX, &mut 0)? })
}

#[test]
fn no_plan_beats_any_bound_and_many_meet_the_last() {
    let (mut tight, mut tight_with_cuts, mut already_out) = (0, 0, 0);
    for seed in 0..600 {
        let problem = match seed % 11 {
            0 | 1 => mixed_day(seed, TASKS, seed % 2 == 0, false),
            2 => mixed_week(seed, TASKS, seed % 2 == 0, false),
            _ => open_day(seed, TASKS),
        };
        let Some(mut forest) = sparse_forest(&problem) else { continue };
        let best = brute_force(&problem);
        while !forest.is_done() {
            let bound = forest.step(&problem, problem.idle.objective, &mut 0).unwrap_or(f64::INFINITY);
            assert!(bound >= best - 1e-9, "seed {seed}: {bound} is under {best}");
        }
        let is_tight = forest.lowest < best + 0.1;
        tight += usize::from(is_tight);
        tight_with_cuts += usize::from(is_tight && forest.multipliers.cuts.priced().any(|cut| cut.routes > 1.0));
        already_out += usize::from(problem.classes.iter().any(|class| class.cost.fixed < 0.0));
    }
    assert!(tight > 50 && tight_with_cuts > 30 && already_out > 50, "{tight}, {tight_with_cuts}, {already_out}");
}

#[test]
fn after_pricing_the_candidates_cost_no_more_than_the_whole_graph() {
    for seed in 0..12 {
        let problem = open_day(seed, 40);
        let Some(mut forest) = sparse_forest(&problem) else { continue };
        while !forest.is_done() {
            if forest.phase == Phase::Bound {
                let Forest { graph, candidates, multipliers: at, .. } = &mut forest;
                let mut all = Candidates::new(&problem);
                (0..40).for_each(|task| all.add_nearest(graph, task, 0.0, 40));
                all.price_legs(&problem, graph, at, 40);
                let [whole, sparse] = [&all, &*candidates].map(|candidates| {
                    for cut in std::mem::take(&mut at.cuts).list {
                        at.cuts.add(cut.tasks, cut.routes, 40, &[]);
                        at.cuts.list.last_mut().unwrap().multiplier = cut.multiplier;
                    }
                    at.cuts.update(&candidates.edges);
                    Solution::new(&problem, graph, candidates, at, PENALTY).cost
                });
                assert!((whole - sparse).abs() < 1e-7, "seed {seed}: {sparse}, not {whole}");
            }
            forest.step(&problem, problem.idle.objective, &mut 0);
        }
    }
}

#[test]
fn it_gives_up_early_where_it_cannot_beat_its_rival() {
    let problem = open_day(2, 40);
    let run = |rival| {
        let mut forest = Forest::new(&problem, PENALTY, rival, &mut 0).unwrap();
        while !forest.is_done() {
            forest.step(&problem, problem.idle.objective, &mut 0);
        }
        (forest.lowest, forest.steps)
    };
    let (lowest, steps) = run(f64::MAX);
    assert!(10 * run(lowest).1 < steps);
}
