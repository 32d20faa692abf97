//! Rounds the root's solution to a plan, so that a method without the search soon has a fair one.

use crate::exact::context::Context;
use crate::exact::master::WarmStart;
use crate::exact::tuning::TUNING;
use crate::problem::{JobId, Problem};

/// Takes routes by weight, each with those of its tasks that are still free and keep the plan valid.
pub(super) fn round_to_plan(context: &mut Context, root: &WarmStart) {
    let problem = &*context.problem;
    if problem.task_count() > TUNING.most_tasks_to_round {
        return;
    }
    let mut used: Vec<_> = root.routes.iter().filter(|saved| saved.weight > 0.0).collect();
    used.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let (mut routes, mut is_done) = (vec![Vec::new(); problem.shifts.len()], vec![false; problem.task_count()]);
    let (mut idle, mut best): (Vec<_>, _) = (problem.classes.iter().map(|it| it.shifts.clone()).collect(), None);
    for least_free in TUNING.free_shares {
        for route in used.iter().map(|saved| &saved.route) {
            let Some(&shift) = idle[route.class].last() else { continue };
            let jobs = free_jobs(problem, route.class, route.tasks(), &is_done);
            if jobs.is_empty() || (jobs.len() as f64) < least_free * route.tasks.len() as f64 {
                continue;
            }
            routes[shift] = jobs;
            context.work += 100 * problem.task_count() as u64;
            let Some(plan) = problem.time_plan(&routes, &[]) else {
                routes[shift].clear();
                continue;
            };
            routes[shift].iter().for_each(|&id| is_done[problem.task_of(id)] = true);
            idle[route.class].pop();
            best = Some(plan);
        }
    }
    best.into_iter().for_each(|plan| context.found(plan));
}

/// The jobs of those of these tasks that are not done yet, and whose needs are met by then.
fn free_jobs(problem: &Problem, class: usize, tasks: impl Iterator<Item = usize>, is_done: &[bool]) -> Vec<JobId> {
    let mut kept: Vec<usize> = Vec::new();
    for task in tasks {
        let is_in = |task: &usize| is_done[*task] || kept.contains(task);
        if !is_in(&task) && problem.links.needed_for(task).iter().all(is_in) {
            kept.push(task);
        }
    }
    kept.into_iter().filter_map(|task| problem.job_id(class, task)).collect()
}
