//! From a solution of the compact model's relaxation to a plan. Every plan is timed again, under the day's own rules.

use super::model::{Model, ShiftVariables};
use crate::exact::tuning::TUNING;
use crate::lp::DualSimplex;
use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score, Secs};
use crate::routes::{Insertion, RouteTimer, Segments};

/// The plan that an integral solution stands for.
pub(super) fn read_plan(problem: &Problem, model: &Model, simplex: &DualSimplex) -> Option<(Score, Schedule)> {
    let mut routes = vec![Vec::new(); problem.shifts.len()];
    for shift in &model.shifts {
        routes[shift.index] = follow(shift, simplex);
    }
    let starts: Vec<_> = model.tasks.iter().map(|task| (simplex.level(task.start) + 0.01) as Secs).collect();
    problem.time_plan_at_best(&routes, &starts)
}

fn follow(shift: &ShiftVariables, simplex: &DualSimplex) -> Vec<JobId> {
    let driven: Vec<_> = shift.arcs.iter().filter(|arc| simplex.level(arc.driven) > 0.5).collect();
    let next = |from: Option<usize>| driven.iter().find(|arc| arc.from == from)?.to;
    let stops = std::iter::successors(next(None), |&stop| next(Some(stop)));
    stops.take(shift.stops.len()).map(|stop| shift.stops[stop].id).collect()
}

/// Rounds a fractional solution: each task goes to a technician who does a part of it, the largest parts first,
/// wherever it fits best in their route.
pub(super) fn round_solution(
    problem: &Problem,
    model: &Model,
    simplex: &DualSimplex,
    work: &mut u64,
) -> Option<(Score, Schedule)> {
    let stops = model.shifts.iter().flat_map(|shift| shift.stops.iter().map(move |stop| (shift, stop)));
    let parts =
        stops.map(|(shift, stop)| (stop.if_done(1).map(|term| simplex.level(term.0)).sum::<f64>(), shift, stop));
    let mut parts: Vec<_> = parts.filter(|part| part.0 > TUNING.least_part).collect();
    *work += 20 * model.shifts.iter().map(|shift| shift.stops.len() as u64).sum::<u64>();
    parts.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.2.job.gain.total_cmp(&a.2.job.gain)));

    let (mut routes, mut is_done) = (vec![Vec::new(); problem.shifts.len()], vec![false; problem.task_count()]);
    let (mut timer, mut best) = (RouteTimer::default(), None::<(Score, Schedule)>);
    // The second pass is for the tasks that had to wait for another.
    for &(_, shift, stop) in parts.iter().chain(&parts) {
        if is_done[stop.job.task()] {
            continue;
        }
        let route = Segments::new(problem, shift.index, routes[shift.index].clone(), 0.0, |_| false);
        *work += 30 * (route.jobs.len() as u64 + 1).pow(2);
        let timed = |it: Insertion| Some((it.position, timer.value(route.class, route.jobs_after(&it))?));
        let values = route.insertions(stop.id).filter_map(timed);
        let Some((position, _)) = values.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        routes[shift.index].insert(position, stop.id);
        *work += 100 * problem.task_count() as u64;
        let to_beat = best.as_ref().map_or(problem.idle, |best| best.0);
        match problem.time_plan(&routes, &[]).filter(|plan| plan.0.beats(to_beat)) {
            Some(plan) => (best, is_done[stop.job.task()]) = (Some(plan), true),
            None => _ = routes[shift.index].remove(position),
        }
    }
    best
}
