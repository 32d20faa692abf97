//! Every kind of pass against all routes as the shared timer values them, with cuts, breaks, pay, limits and short tasks.

use std::sync::Arc;

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

use super::completion::{CompletionBounds, Relaxation};
use super::history::History;
use super::local_search::LocalSearch;
use super::network::{Coverage, Network, NgSets, PricingData, SubsetRowDual, can_help, keep_densest, keep_promising};
use super::pricer::{Priced, Pricer, PricingLevel, Question, UsefulArcs};
use super::sharing::{Group, SharedBounds, relaxed_jobs};
use crate::model::{Duration, Precedence, TaskIndex};
use crate::problem::{Class, Job, Problem, TaskId};
use crate::routes::{RouteTimer, add_pay, problem_of};

const TASKS: usize = 7;
const EVERY_TASK: [TaskId; TASKS] = [0, 1, 2, 3, 4, 5, 6];

/// The technicians after the first have their own bases, hours, pace and fixed cost.
fn day(random: &mut Random, is_plain: bool, is_paid: bool, crew: usize) -> Arc<Problem> {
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
    let mut technicians = vec![who; crew];
    for (i, who) in technicians.iter_mut().enumerate().skip(1) {
        (who["id"], who["pace"]) = (json!(format!("w{i}")), json!(random.random_range(80..120)));
        ["start", "end"].into_iter().for_each(|key| who[key] = json!(format!("p{}", random.random_range(0..places))));
        (who["hours"], who["fixed_cost"]) = (json!([[0, random.random_range(10_000..16_000)]]), json!(10 * i));
    }
    let mut day = json!({"locations": locations, "technicians": technicians, "tasks": tasks});
    day["weights"] = json!({"distance": 0.1, "balance": if random.random_bool(0.3) { 20 } else { 0 }});
    if random.random_bool(0.4) {
        let row = |_| (0..places).map(|_| random.random_range(0..8) * 300).collect::<Vec<u32>>();
        day["travel"] = json!({"car": {"durations": (0..places).map(row).collect::<Vec<_>>()}});
    }
    if is_paid {
        add_pay(&mut day, &mut |count| random.random_range(0..count));
        for (i, key) in (1..crew).flat_map(|i| ["cost_per_hour", "cost_per_km", "breaks"].map(|key| (i, key))) {
            day["technicians"][i][key] = day["technicians"][0][key].clone();
        }
    }
    problem_of(day)
}

/// Every route that visits no task twice, with its value less full-memory cuts.
fn all_routes(class: &Class, jobs: &[Job], cuts: &[SubsetRowDual]) -> Vec<(Vec<TaskId>, f64)> {
    let (mut routes, mut open, mut timer) = (Vec::new(), vec![Vec::<&Job>::new()], RouteTimer::default());
    while let Some(route) = open.pop() {
        let stops: Vec<TaskId> = route.iter().map(|job| job.task() as TaskId).collect();
        let unused = jobs.iter().filter(|job| !stops.contains(&(job.task() as TaskId)));
        open.extend(unused.map(|job| [route.as_slice(), &[job]].concat()));
        let pairs = |cut: &SubsetRowDual| stops.iter().filter(|stop| cut.tasks.contains(stop)).count() / 2;
        let paid: f64 = cuts.iter().map(|cut| cut.dual * pairs(cut) as f64).sum();
        routes.extend(timer.value(class, route).map(|value| (stops, value - paid)));
    }
    routes
}

/// A class's jobs under random duals, with every route that they make.
struct Case {
    seed: u64,
    problem: Arc<Problem>,
    jobs: Vec<Job>,
    ng_sets: NgSets,
    cuts: Vec<SubsetRowDual<'static>>,
    routes: Vec<(Vec<TaskId>, f64)>,
    /// Its completion bounds have any bits, ticks and multipliers.
    history: History,
}

impl Case {
    /// Each task remembers each other one with this chance.
    fn new(seed: u64, remembering: f64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let problem = day(&mut random, seed.is_multiple_of(2), seed % 5 > 2, 1);
        let jobs = random_gains(&problem, 0, &mut random);
        let cuts = Vec::from_iter((0..seed % 4).map(|_| {
            let tasks = sample(&mut random, TASKS, 3);
            let tasks = [0, 1, 2].map(|i| tasks.index(i) as TaskId);
            SubsetRowDual { tasks, memory: &EVERY_TASK, dual: random.random_range(1.0..30.0) }
        }));
        let ng_sets = random_ng_sets(&problem, remembering, &mut random);
        let mut history = History::default();
        history.relaxation.bits = random.random_range(0..=6);
        history.relaxation.ticks = [64, 200, 1000][random.random_range(0..3)];
        history.relaxation.time_price = [0.0, 0.005, 0.05][random.random_range(0..3)];
        history.relaxation.load_price = [0.0, 2.0, 15.0][random.random_range(0..3)];
        history.relaxation.wage_share = [0.0, 0.4, 1.0][random.random_range(0..3)];
        history.limits_bind = history.relaxation.load_price > 0.0;
        Self { seed, routes: all_routes(&problem.classes[0], &jobs, &cuts), problem, jobs, ng_sets, cuts, history }
    }

    fn class(&self) -> &Class {
        &self.problem.classes[0]
    }

    fn best(&self) -> f64 {
        self.routes.iter().map(|route| route.1).fold(0.0, f64::max)
    }

    fn network(&self, jobs: Vec<Job>) -> Network {
        let data = PricingData { links: &self.problem.links, ng_sets: &self.ng_sets, cuts: &self.cuts, allows: None };
        Network::new(self.class(), jobs, &data)
    }

    fn useful_network(&self) -> Network {
        self.network(self.jobs.iter().filter(|job| can_help(self.class(), job)).cloned().collect())
    }

    fn price(&self, network: Network, beam: u32, last_labels: usize) -> Priced {
        let history = History { last_labels, ..self.history.clone() };
        finish(Pricer::new(network, question(0.0, beam), &history), history)
    }
}

fn random_gains(problem: &Problem, class: usize, random: &mut Random) -> Vec<Job> {
    let mut jobs: Vec<Job> = problem.jobs_of_class(class).cloned().collect();
    jobs.iter_mut().for_each(|job| job.gain = random.random_range(-15.0..90.0));
    jobs
}

fn random_ng_sets(problem: &Problem, remembering: f64, random: &mut Random) -> NgSets {
    let mut ng_sets = NgSets::least(problem);
    for (a, b) in EVERY_TASK.into_iter().flat_map(|a| EVERY_TASK.map(|b| (a, b))) {
        if random.random_bool(remembering) {
            ng_sets.forbid_cycle(&problem.links, &[a, b, a], TASKS, |_, _| true);
        }
    }
    ng_sets
}

fn question(threshold: f64, beam: u32) -> Question {
    Question { threshold, margin: 1.0, level: PricingLevel::Exact(beam), wanted: 5 }
}

fn finish(mut pricer: Pricer, mut history: History) -> Priced {
    std::iter::repeat_with(|| pricer.advance(200, &mut 0, &mut history)).flatten().next().unwrap()
}

fn cases(remembering: f64) -> impl Iterator<Item = Case> {
    (0..300).map(move |seed| Case::new(seed, remembering))
}

#[test]
fn a_full_pass_finds_the_best_route_in_one_direction_or_two() {
    for case in cases(1.0) {
        for last_labels in [0, 1_000_000] {
            let (priced, best, seed) =
                (case.price(case.useful_network(), 1_000_000, last_labels), case.best(), case.seed);
            assert!((priced.best - best).abs() < 1e-6 && priced.bound == priced.best, "{seed}: {priced:?}, not {best}");
            let first = priced.routes.first().map(|found| case.routes.iter().find(|it| it.0 == *found).unwrap().1);
            assert!((first.unwrap_or(0.0) - best).abs() < 1e-6, "seed {seed}");
        }
    }
}

#[test]
fn a_pass_waits_between_the_steps_of_a_chain_as_the_master_does() {
    let mut lowered = 0;
    for mut case in cases(1.0) {
        let (mut day, mut timer) = (case.problem.day().clone(), RouteTimer::default());
        let link = |(first, gap)| Precedence {
            first: TaskIndex(first),
            then: TaskIndex(first + 1),
            min_gap: Duration(gap),
            max_gap: None,
        };
        day.precedences = [(0, 0), (1, 0), (2, 600), (4, -300), (5, 1800)].map(link).into();
        let unlinked = case.best();
        case.problem = Arc::new(Problem::new(Arc::new(day)));
        let Case { problem, jobs, routes, .. } = &mut case;
        routes.retain_mut(|(stops, value)| {
            let job = |&task: &TaskId| jobs.iter().find(|job| job.task() == task as usize).unwrap().clone();
            let (class, jobs) = (&problem.classes[0], Vec::from_iter(stops.iter().map(job)));
            *value -= timer.value(class, &jobs).unwrap();
            timer.value_in_chains(class, &jobs, &problem.links).map(|waiting| *value += waiting).is_some()
        });
        for last_labels in [0, 1_000_000] {
            let (priced, best) = (case.price(case.network(case.jobs.clone()), 1_000_000, last_labels), case.best());
            assert!((priced.bound - best).abs() < 1e-6, "seed {}: {priced:?}, not {best}", case.seed);
        }
        lowered += usize::from(case.best() < unlinked - 1e-6);
    }
    assert!(lowered > 30, "{lowered}");
}

#[test]
fn a_hasty_pass_still_gives_a_true_bound() {
    for case in cases(1.0).chain(cases(0.5)) {
        for (beam, last_labels) in [(1, 0), (2, 1_000_000), (1_000_000, 0)] {
            let (priced, best) = (case.price(case.useful_network(), beam, last_labels), case.best());
            assert!(priced.bound >= priced.best.max(best - 1e-6), "seed {}: {priced:?}, under {best}", case.seed);
        }
    }
}

#[test]
fn completion_bounds_hold_for_every_route_and_tighten_with_memory() {
    let mut tightened = 0;
    for case in cases(1.0).chain(cases(0.5)) {
        let [forgetful, mindful] = [0, 6].map(|bits| {
            let network = case.network(case.jobs.clone());
            CompletionBounds::new(&network, Relaxation { bits, ..case.history.relaxation }).setting_out(&network)
        });
        let best = case.routes.iter().filter(|it| !it.0.is_empty()).map(|it| it.1).fold(f64::MIN, f64::max);
        assert!(best <= mindful.min(forgetful) + 1e-6, "seed {}: {best} is above {mindful}", case.seed);
        tightened += usize::from(mindful < forgetful - 1.0);
    }
    assert!(tightened > 100, "{tightened}");
}

#[test]
fn screening_keeps_every_job_of_a_good_route_and_drops_others() {
    let mut dropped = 0;
    for mut case in cases(1.0) {
        // It rules out little unless tasks gain about alike for their time, as they do under good duals.
        let mut random = Random::seed_from_u64(case.seed);
        case.jobs.iter_mut().for_each(|job| job.gain = f64::from(job.duration) * random.random_range(-0.02..0.05));
        let routes = all_routes(case.class(), &case.jobs, &[]);
        let threshold = routes.iter().map(|route| route.1).fold(0.0, f64::max) - 3.0;
        let mut kept = case.jobs.clone();
        keep_promising(case.class(), &mut kept, threshold, case.history.relaxation.load_price);
        let is_kept = |&task: &TaskId| kept.iter().any(|job| job.task() == task as usize);
        for (stops, _) in routes.iter().filter(|route| route.1 > threshold) {
            assert!(stops.iter().all(is_kept), "seed {}: {stops:?}", case.seed);
        }
        dropped += case.jobs.len() - kept.len();
    }
    assert!(dropped > 100, "{dropped}");
}

#[test]
fn a_pass_over_the_densest_jobs_bounds_the_routes_of_all() {
    let mut bounded = 0;
    for (case, count) in cases(0.7).zip((1..5).cycle()) {
        let mut jobs = case.jobs.clone();
        let coverage = keep_densest(case.class(), &mut jobs, count, case.history.relaxation.load_price);
        let mut network = case.network(jobs);
        network.set_coverage(coverage);
        let priced = case.price(network, 100, 0);
        assert!(priced.bound >= case.best() - 1e-6, "seed {}: {priced:?}, under {}", case.seed, case.best());
        bounded += usize::from(matches!(coverage, Coverage::AboveRate(_)) && priced.bound.is_finite());
    }
    assert!(bounded > 50, "{bounded}");
}

#[test]
fn a_pass_under_shared_bounds_finds_the_best_route_of_each_member() {
    let mut members_priced = 0;
    for seed in 0..200 {
        let mut random = Random::seed_from_u64(seed);
        let problem = day(&mut random, seed % 2 == 0, seed % 5 > 2, 4);
        let ng_sets = random_ng_sets(&problem, 1.0, &mut random);
        let data = PricingData { links: &problem.links, ng_sets: &ng_sets, cuts: &[], allows: None };
        for mut group in Group::all(&problem).into_iter().filter(|group| group.classes.len() > 1) {
            let jobs = Vec::from_iter(group.classes.iter().map(|&class| random_gains(&problem, class, &mut random)));
            let members = group.classes.iter().map(|&class| (&problem.classes[class], random.random_range(0.0..60.0)));
            let members: Vec<(&Class, f64)> = members.collect();
            let useful = members.iter().zip(&jobs).flat_map(|(it, jobs)| jobs.iter().filter(|job| can_help(it.0, job)));
            let relaxed = relaxed_jobs(&problem, useful.cloned());
            let shared = SharedBounds::new(&mut group, &members, relaxed, &data, &mut 0).unwrap();
            for ((class, threshold), jobs) in members.into_iter().zip(jobs) {
                let best = all_routes(class, &jobs, &[]).iter().map(|route| route.1).fold(threshold, f64::max);
                let history = History::default();
                let priced = finish(
                    Pricer::sharing(&shared, (class, jobs, &[]), question(threshold, 10_000), &history),
                    history,
                );
                assert!((priced.bound - best).abs() < 1e-6, "seed {seed}: {priced:?}, not {best}");
                members_priced += usize::from(best > threshold);
            }
        }
    }
    assert!(members_priced > 200, "{members_priced}");
}

#[test]
fn local_search_finds_better_routes_and_values_them_truly() {
    let mut improved = 0;
    for case in cases(1.0) {
        let routes = all_routes(case.class(), &case.jobs, &[]);
        let Some((first, value)) = routes.iter().find(|route| route.0.len() == 2) else { continue };
        let mut found = Vec::new();
        LocalSearch::new(case.class(), &case.jobs, 0.0).improve(first, f64::MIN, &mut found);
        for (claimed, stops) in &found {
            let worth = routes.iter().find(|route| route.0 == *stops).unwrap().1;
            assert!((claimed - worth).abs() < 1e-9 && worth > *value, "seed {}: {stops:?}", case.seed);
        }
        improved += usize::from(!found.is_empty());
    }
    assert!(improved > 150, "{improved}");
}

#[test]
fn filtering_keeps_every_arc_of_a_good_route_and_drops_others() {
    let mut dropped = 0;
    for case in cases(1.0).chain(cases(0.7)) {
        let threshold = case.best() - 12.0;
        let mut filter = UsefulArcs::new(case.network(case.jobs.clone()), threshold, 1_000_000, &case.history);
        let arcs = std::iter::repeat_with(|| filter.advance(200, &mut 0)).flatten().next().unwrap().unwrap();
        for (stops, value) in case.routes.iter().filter(|route| !route.0.is_empty()) {
            let path: Vec<Option<TaskId>> =
                [None].into_iter().chain(stops.iter().copied().map(Some)).chain([None]).collect();
            let is_kept = path.windows(2).all(|arc| arcs.allow(arc[0], arc[1]));
            assert!(is_kept || *value <= threshold + 1e-6, "seed {}: {stops:?}", case.seed);
            dropped += usize::from(!is_kept);
        }
    }
    assert!(dropped > 10_000);
}
