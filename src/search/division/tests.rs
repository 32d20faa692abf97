use std::sync::Arc;

use super::{DividedPlan, PartSearch};
use crate::model::{Schedule, TechnicianIndex, Time};
use crate::problem::{Job, Listing, Problem};
use crate::routes::{ReferencePlan, Stability, mixed_day, mixed_week};
use crate::search::anneal::TimeBudget;

fn on_demand(problem: &Problem) -> Arc<Problem> {
    Arc::new(Problem::with_listing(Arc::clone(&problem.rest), Listing::NOTHING))
}

fn mixed(seed: u64) -> Arc<Problem> {
    if seed % 5 < 3 { mixed_day(seed, 30, seed % 2 == 1, true) } else { mixed_week(seed, 36, seed % 2 == 1, true) }
}

/// Searches each part of a new division for a moment, hot enough to change much, and joins them.
fn search_parts(problem: &Problem, plan: &mut DividedPlan, round: u64) -> Schedule {
    for planned in plan.divide(problem, &[1.0; 3][..2 + round as usize % 2]) {
        let Some(mut search) = PartSearch::new(problem, planned.clone(), round == 0, round) else { continue };
        search.step(0.1, TimeBudget { progress: 0.0, seconds: 1.0, share_of_day: 0.5 }, Some(|_| 0.3));
        search.finish(round % 4 == 3).into_iter().for_each(|found| plan.join(problem, &planned, &found));
    }
    plan.schedule()
}

#[test]
fn joined_parts_keep_every_rule_and_are_valued_as_the_checker_values_them() {
    let (mut changes, mut links_across) = (0, 0);
    for seed in 0..40 {
        let problem = if seed % 4 < 2 { mixed(seed) } else { on_demand(&mixed(seed)) };
        let (mut plan, bound) = (DividedPlan::new(&problem, seed), crate::pricing::surrogate_bound(&problem));
        for round in 0..8 {
            let (before, schedule) = (plan.schedule(), search_parts(&problem, &mut plan, round));
            let written = crate::write_plan(&crate::Plan::new(problem.day(), &schedule, None));
            let verdict = crate::check(problem.day(), &crate::read_plan(written.as_bytes()).unwrap());
            assert_eq!(verdict.faults, [], "seed {seed}, round {round}");
            assert!((verdict.objective - problem.score_of(&schedule).objective).abs() < 1e-6, "seed {seed}");
            assert!(verdict.objective <= bound, "seed {seed}");
            changes += usize::from(schedule != before);
            links_across += plan.divide(&problem, &[1.0; 2]).iter().filter(|it| !it.part.borders.is_empty()).count();
        }
    }
    assert!(changes > 250 && links_across > 100, "{changes} {links_across}");
}

#[test]
fn jobs_made_on_demand_are_those_of_the_list_twins_too() {
    let described = |jobs: &[Job]| format!("{jobs:?}");
    for seed in 0..20 {
        let (listed, tasks) = (mixed(seed), 0..mixed(seed).task_count());
        let visit =
            |task: usize| (task % 3 < 2).then_some((TechnicianIndex(task % 5), Time(30_000 + 500 * task as i64)));
        let reference = ReferencePlan { visits: tasks.clone().map(visit).collect(), change_cost: 7.0 };
        let plain = [Arc::clone(&listed), on_demand(&listed)];
        let with_twins = plain.each_ref().map(|it| Stability::new(it, reference.clone()).unwrap().problem);
        for [listed, unlisted] in [plain, with_twins] {
            assert!(listed.is_listed() && !unlisted.is_listed());
            for task in tasks.clone() {
                for class in 0..listed.classes.len() {
                    let [one, other] = [&listed, &unlisted].map(|problem| {
                        let id = problem.job_id(class, task);
                        let ids = id.and_then(|id| problem.plain_twin(id)).into_iter().chain(id);
                        Vec::from_iter(ids.map(|id| problem.job(id).clone()))
                    });
                    assert_eq!(described(&one), described(&other));
                }
                assert_eq!(described(listed.jobs_of_task(task)), described(unlisted.jobs_of_task(task)));
            }
        }
        for (task, (gain, duration)) in listed.jobs_at_best().enumerate() {
            assert!(listed.jobs_of_task(task).iter().all(|job| job.gain <= gain + 1e-9 && job.duration >= duration));
        }
    }
}
