//! From a solution of the compact model's relaxation to a plan. Every plan is timed again, under the day's own rules.

use super::model::{Model, Tour};
use crate::lp::DualSimplex;
use crate::model::Schedule;
use crate::problem::{JobId, Problem, RouteTimer, Score, Secs};

/// The plan that a whole solution stands for.
pub(super) fn read(problem: &Problem, model: &Model, simplex: &DualSimplex) -> Option<(Score, Schedule)> {
    let mut routes = vec![Vec::new(); problem.class_of.len()];
    for tour in &model.tours {
        routes[tour.technician] = follow(tour, simplex);
    }
    // The solution's own times may hold a choice of breaks that timing from nothing would miss.
    let starts = model.tasks.iter().map(|task| (simplex.level(task.start) + 0.01) as Secs).collect();
    problem.time_plan_at_best(&routes, starts)
}

fn follow(tour: &Tour, simplex: &DualSimplex) -> Vec<JobId> {
    let driven: Vec<_> = tour.arcs.iter().filter(|arc| simplex.level(arc.driven) > 0.5).collect();
    let next = |from: Option<usize>| driven.iter().find(|arc| arc.from == from)?.to;
    let stops = std::iter::successors(next(None), |&stop| next(Some(stop)));
    stops.take(tour.stops.len()).map(|stop| tour.stops[stop].id).collect()
}

/// Rounds a fractional solution: each task goes to a technician who does a part of it, the largest parts first,
/// wherever it fits best in their route.
pub(super) fn round(
    problem: &Problem,
    model: &Model,
    simplex: &DualSimplex,
    work: &mut u64,
) -> Option<(Score, Schedule)> {
    let stops = model.tours.iter().flat_map(|tour| tour.stops.iter().map(move |stop| (tour, stop)));
    let parts = stops.map(|(tour, stop)| (stop.if_done(1).map(|term| simplex.level(term.0)).sum::<f64>(), tour, stop));
    let mut parts: Vec<_> = parts.filter(|part| part.0 > 1e-3).collect();
    *work += 20 * model.tours.iter().map(|tour| tour.stops.len() as u64).sum::<u64>();
    parts.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.2.job.gain.total_cmp(&a.2.job.gain)));

    let (mut routes, mut is_done) = (vec![Vec::new(); problem.class_of.len()], vec![false; problem.task_count()]);
    let (mut timer, mut best) = (RouteTimer::default(), None::<(Score, Schedule)>);
    // The second pass is for the tasks that had to wait for another.
    for &(_, tour, stop) in parts.iter().chain(&parts) {
        if is_done[stop.job.task()] {
            continue;
        }
        let route: &Vec<JobId> = &routes[tour.technician];
        *work += 30 * (route.len() as u64 + 1).pow(2);
        let values = (0..=route.len()).filter_map(|position| {
            let jobs = route[..position].iter().chain([&stop.id]).chain(&route[position..]);
            Some((position, timer.time(&problem.classes[tour.class], jobs.map(|&id| (problem.job(id), 0)))?))
        });
        let Some((position, _)) = values.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        routes[tour.technician].insert(position, stop.id);
        *work += 100 * problem.task_count() as u64;
        let to_beat = best.as_ref().map_or(problem.idle, |best| best.0);
        match problem.time_plan(&routes).filter(|plan| plan.0.beats(to_beat)) {
            Some(plan) => (best, is_done[stop.job.task()]) = (Some(plan), true),
            None => _ = routes[tour.technician].remove(position),
        }
    }
    best
}
