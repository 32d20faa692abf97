//! The methods for large days, forced to run on tiny ones, against every plan of those days.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use super::generation::{ColumnGeneration, Progress};
use crate::exact::context::{Context, Thresholds};
use crate::exact::master::{Master, Row, WarmStart};
use crate::problem::{JobId, Problem, Score};
use crate::routes::{mixed_day, mixed_week, problem_of};

const TASKS: usize = 6;

/// The best score of the plans that add later tasks to these routes, in every place or in none.
fn brute_force(problem: &Problem, routes: &mut Vec<Vec<JobId>>, task: usize) -> Score {
    if task == TASKS {
        return problem.time_plan(routes, &[]).map_or(problem.idle, |plan| plan.0);
    }
    let mut best = brute_force(problem, routes, task + 1);
    for shift in 0..routes.len() {
        let Some(job) = problem.job_id(problem.shifts[shift].class, task) else { continue };
        for position in 0..=routes[shift].len() {
            routes[shift].insert(position, job);
            best = Some(brute_force(problem, routes, task + 1)).filter(|score| score.beats(best)).unwrap_or(best);
            routes[shift].remove(position);
        }
    }
    best
}

/// Runs the root under the bundle alone. Returns how far its bound ends above the best plan, and its master.
fn root_gap(problem: Arc<Problem>, first_nodes: usize) -> (f64, Master) {
    let best = brute_force(&problem, &mut vec![Vec::new(); problem.shifts.len()], 0);
    let warm_start = WarmStart::of_duals(&problem, &[1.0; TASKS], &[]);
    let mut context = Context::new(problem, 1);
    context.thresholds = Thresholds { simplex_rows: 0, sharing_classes: 1, shared_jobs: 0, first_nodes };
    context.incumbent_score = best;
    let whole_day = Arc::clone(&context.whole_day);
    let master = Master::new(&mut context, whole_day, &warm_start);
    let mut generation = ColumnGeneration::new(&context, master, false, true, 0.0);
    while generation.rounds < 40 && generation.step(&mut context, 10_000) != Progress::Converged {}
    (generation.bound() - context.scale.worth(best), generation.master)
}

#[test]
fn the_bundle_alone_gives_true_bounds_with_shared_completion_bounds_and_few_nodes() {
    let mut tight = 0;
    for seed in 0..150 {
        let (gap, _) = root_gap(mixed_day(seed, TASKS, seed % 2 == 0, false), 1 + seed as usize % 4);
        assert!(gap > -1e-5, "seed {seed}: {gap}");
        tight += usize::from(gap < 1.0);
    }
    assert!(tight > 100, "{tight}");
}

#[test]
fn so_it_does_on_weeks() {
    for seed in 0..80 {
        let (gap, _) = root_gap(mixed_week(seed, TASKS, seed % 2 == 0, false), usize::MAX);
        assert!(gap > -1e-5, "seed {seed}: {gap}");
    }
}

/// One client with a visit or two on each of three days, and carers who each work on some of them.
fn care_week(seed: u64) -> Arc<Problem> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut draw = |count: usize| random.random_range(0..count);
    let crew = Vec::from_iter((0..3).map(|i| {
        let shifts = Vec::from_iter((0..3).filter(|&day| day == i || draw(4) == 0).map(|day| json!({"day": day})));
        json!({"id": i.to_string(), "hours": [["08:00", "12:00"]], "shifts": shifts})
    }));
    let work = Vec::from_iter((0..TASKS).map(|i| {
        let (midnight, value) = (86_400 * draw(3), [4, 100, 100][draw(3)]);
        json!({"id": i.to_string(), "location": "home", "duration": 600, "value": value, "windows": [[midnight, midnight + 86_000]]})
    }));
    let mut list = json!({"tasks": Vec::from_iter((0..TASKS).map(|i| i.to_string())), "cost": 10});
    if draw(2) == 0 {
        list["known"] = json!(["0"]);
    }
    problem_of(
        json!({"locations": [{"id": "home", "x": 0, "y": 0}], "technicians": crew, "tasks": work, "continuity": [list]}),
    )
}

#[test]
fn a_week_is_charged_for_the_faces_that_it_needs_and_no_more() {
    let mut charged = 0;
    for seed in 0..60 {
        let (gap, master) = root_gap(care_week(seed), usize::MAX);
        assert!(gap > -1e-5, "seed {seed}: {gap}");
        charged += usize::from(gap < 1.0 && master.rows.iter().any(|row| matches!(row, Row::Faces { .. })));
    }
    assert!(charged > 10, "{charged}");
}
