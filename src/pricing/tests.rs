//! Every kind of pass against all routes as the shared timer values them, with cuts, breaks, pay, limits and short tasks.

use std::sync::Arc;

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

use super::network::{Network, NgSets, PricingData, Selection, SubsetRowDual};
use super::pricer::{History, Priced, Pricer, PricingLevel, UsefulArcs};
use crate::problem::{Job, Problem, TaskId};
use crate::routes::{RouteTimer, add_pay, problem_of};

const TASKS: usize = 7;

fn day(random: &mut Random, is_plain: bool, is_paid: bool) -> Arc<Problem> {
    let places = 1 + random.random_range(2..=TASKS);
    let locations: Vec<Value> = (0..places)
        .map(|i| json!({"id": format!("p{i}"), "x": random.random_range(0..15), "y": random.random_range(0..15)}))
        .collect();
    let tasks: Vec<Value> = (0..TASKS)
        .map(|i| {
            let (opens, duration) =
                (random.random_range(0..9000), [0, 5, 600, 900, 1500, 2400][random.random_range(0..6)]);
            let mut task = json!({
                "id": format!("t{i}"), "location": format!("p{}", random.random_range(0..places)), "duration": duration,
                "start_windows": [[opens, opens + random.random_range(0..5000)], [opens + 6000, opens + 9000]],
                "load": random.random_range(0..4),
            });
            if !is_plain && random.random_bool(0.4) {
                task["due"] = json!(opens + 1500);
            }
            task
        })
        .collect();
    let mut who = json!({
        "id": "w", "start": "p0", "end": "p1", "hours": [[0, 14_400]], "fixed_cost": 7, "capacity": random.random_range(4..20),
        "max_tasks": random.random_range(3..12), "max_driving": random.random_range(3000..20_000), "max_km": random.random_range(30..200),
    });
    if !is_plain {
        who["breaks"] = json!([{"duration": 300, "start_window": [0, 9000]}, {"duration": 900, "start_window": [0, random.random_range(600..9000)]}]);
        who["overtime"] = json!({"after": 10_000, "cost_per_minute": 0.5});
    }
    let mut day = json!({"locations": locations, "technicians": [who], "tasks": tasks});
    day["weights"] = json!({"distance": 0.1, "balance": if random.random_bool(0.3) { 20 } else { 0 }});
    if random.random_bool(0.4) {
        let row = |_| (0..places).map(|_| random.random_range(0..8) * 300).collect::<Vec<u32>>();
        day["travel"] = json!({"car": {"durations": (0..places).map(row).collect::<Vec<_>>()}});
    }
    if is_paid {
        add_pay(&mut day, &mut |count| random.random_range(0..count));
    }
    problem_of(day)
}

/// Every route that visits no task twice, with its value less full-memory cuts.
fn all_routes(problem: &Problem, jobs: &[Job], cuts: &[SubsetRowDual]) -> Vec<(Vec<TaskId>, f64)> {
    let (mut routes, mut open, mut timer) = (Vec::new(), vec![Vec::<&Job>::new()], RouteTimer::default());
    while let Some(route) = open.pop() {
        let stops: Vec<TaskId> = route.iter().map(|job| job.task() as TaskId).collect();
        let unused = jobs.iter().filter(|job| !stops.contains(&(job.task() as TaskId)));
        open.extend(unused.map(|job| [route.as_slice(), &[job]].concat()));
        let pairs = |cut: &SubsetRowDual| stops.iter().filter(|stop| cut.tasks.contains(stop)).count() / 2;
        let paid: f64 = cuts.iter().map(|cut| cut.dual * pairs(cut) as f64).sum();
        routes.extend(timer.value(&problem.classes[0], route).map(|value| (stops, value - paid)));
    }
    routes
}

fn for_each_network(test: impl Fn(u64, &dyn Fn(Selection) -> Network, &[(Vec<TaskId>, f64)])) {
    let everything: Vec<TaskId> = (0..TASKS as TaskId).collect();
    for seed in 0..200 {
        let mut random = Random::seed_from_u64(seed);
        let problem = day(&mut random, seed % 2 == 0, seed % 5 > 2);
        let mut jobs = problem.jobs.clone();
        jobs.iter_mut().for_each(|job| job.gain = random.random_range(-15.0..90.0));
        let cuts: Vec<SubsetRowDual> = (0..seed % 4)
            .map(|_| {
                let tasks = sample(&mut random, TASKS, 3);
                SubsetRowDual {
                    tasks: [0, 1, 2].map(|i| tasks.index(i) as TaskId),
                    memory: &everything,
                    dual: random.random_range(1.0..30.0),
                }
            })
            .collect();
        let mut ng_sets = NgSets::least(&problem);
        everything
            .iter()
            .for_each(|&a| everything.iter().for_each(|&b| _ = ng_sets.forbid_cycles(&problem.links, &[a, b, a])));
        let data = PricingData { links: &problem.links, ng_sets: &ng_sets, cuts: &cuts, allows: None };
        let network = |selection| Network::new(&problem.classes[0], jobs.clone(), &data, selection);
        test(seed, &network, &all_routes(&problem, &jobs, &cuts));
    }
}

fn price(network: Network, level: PricingLevel, last_labels: usize) -> Priced {
    let mut history = History::default();
    history.last_labels = last_labels;
    let mut pricer = Pricer::new(network, 0.0, level, 5, history);
    std::iter::repeat_with(|| pricer.advance(200, &mut 0, &mut history)).flatten().next().unwrap()
}

#[test]
fn a_full_pass_finds_the_best_route_in_one_direction_or_two() {
    for_each_network(|seed, network, routes| {
        let best = routes.iter().map(|route| route.1).fold(0.0, f64::max);
        for last_labels in [0, 1_000_000] {
            let priced = price(network(Selection::Useful), PricingLevel::Exact(1_000_000), last_labels);
            assert!((priced.best - best).abs() < 1e-6 && priced.bound == priced.best, "{seed}: {priced:?}, not {best}");
            let first = priced.routes.first().map(|found| routes.iter().find(|route| route.0 == *found).unwrap().1);
            assert!((first.unwrap_or(0.0) - best).abs() < 1e-6, "seed {seed}");
        }
    });
}

#[test]
fn a_hasty_pass_still_gives_a_true_bound() {
    for_each_network(|seed, network, routes| {
        let best = routes.iter().map(|route| route.1).fold(0.0, f64::max);
        for (level, last_labels) in
            [(PricingLevel::Heuristic(1), 0), (PricingLevel::Exact(1), 0), (PricingLevel::Exact(2), 1_000_000)]
        {
            let priced = price(network(Selection::Useful), level, last_labels);
            assert!(priced.bound >= priced.best.max(best - 1e-6), "seed {seed}: {priced:?}, under {best}");
        }
    });
}

#[test]
fn filtering_keeps_every_arc_of_a_good_route_and_drops_others() {
    let dropped = std::cell::Cell::new(0);
    for_each_network(|seed, network, routes| {
        let threshold = routes.iter().map(|route| route.1).fold(0.0, f64::max) - 12.0;
        let mut filter = UsefulArcs::new(network(Selection::All), threshold, 1_000_000, History::default());
        let arcs = std::iter::repeat_with(|| filter.advance(200, &mut 0)).flatten().next().unwrap().unwrap();
        for (stops, value) in routes.iter().filter(|route| !route.0.is_empty()) {
            let path: Vec<Option<TaskId>> =
                [None].into_iter().chain(stops.iter().copied().map(Some)).chain([None]).collect();
            let is_kept = path.windows(2).all(|arc| arcs.allow(arc[0], arc[1]));
            assert!(is_kept || *value <= threshold + 1e-6, "seed {seed}: {stops:?}");
            dropped.set(dropped.get() + usize::from(!is_kept));
        }
    });
    assert!(dropped.get() > 10_000);
}
