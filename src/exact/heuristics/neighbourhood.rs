//! Chooses a few shifts whose routes could trade tasks, and fixes the rest of the incumbent around them.

use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::exact::context::Context;
use crate::exact::master::WarmStart;
use crate::exact::subproblem::{Decision, Route, Subproblem, plan_without_barred_visits};
use crate::exact::tuning::TUNING;
use crate::pricing::Network;
use crate::problem::{Class, Job, JobId, Place, Places, Problem, Secs};

/// Whether the incumbent has far fewer routes than the root's solution, as a plan made from nothing may.
pub(super) fn lacks_routes(context: &Context, root: &WarmStart) -> bool {
    let wanted: f32 = root.routes.iter().filter(|saved| !saved.route.tasks.is_empty()).map(|saved| saved.weight).sum();
    let driven = context.incumbent.routes.iter().filter(|route| !route.visits.is_empty()).count();
    (driven as f32 + 1.0) < TUNING.lacks_routes_below * wanted
}

/// The subproblem in which only about `size` shifts change their routes, and those routes.
pub(super) fn choose_neighbourhood(
    context: &mut Context,
    root: &WarmStart,
    size: usize,
) -> Option<(Subproblem, Vec<Route>)> {
    let problem = &*Arc::clone(&context.problem);
    let routes = plan_without_barred_visits(problem, problem.routes_of(&context.incumbent));
    let starts = problem.starts_of(&context.incumbent);
    let mut holder = vec![None; problem.task_count()];
    for (shift, route) in routes.iter().enumerate() {
        route.iter().for_each(|&id| holder[problem.task_of(id)] = Some(shift));
    }
    let freed = choose_shifts(context, root, &routes, &holder, size)?;
    if freed.iter().map(|&shift| routes[shift].len() + TUNING.left_out_each).sum::<usize>() > Network::MOST_NODES {
        return None;
    }
    let mut decisions = Vec::new();
    for (_, route) in routes.iter().enumerate().filter(|(shift, _)| !freed.contains(shift)) {
        decisions.extend(Route::of_jobs(problem, route).map(Decision::FixColumn));
        for task in route.iter().map(|&id| problem.task_of(id)).filter(|&task| problem.links.is_linked(task)) {
            let (at_end, time) = (false, starts[task]);
            decisions.extend([Decision::Earliest { task, at_end, time }, Decision::Latest { task, at_end, time }]);
        }
    }
    let duals = root.task_duals(problem.task_count());
    let mut is_candidate: Vec<bool> = holder.iter().map(Option::is_some).collect();
    for &shift in &freed {
        let (class, jobs) = (problem.class_of(shift), problem.jobs_of_class(problem.shifts[shift].class));
        let rate = |job: &Job| {
            let drive = nearest(problem, class, &routes[shift], job.place);
            let gain = job.gain - duals[job.task()] - class.legs.cost_of(drive, 0);
            let noise = 1.0 + TUNING.rate_noise * context.random.random::<f64>();
            let rate = noise * gain / f64::from(job.duration + drive / 2 + 1);
            (if problem.required[job.task()] { f64::MAX } else { rate }, job.task())
        };
        let mut ranked: Vec<(f64, usize)> = jobs.filter(|job| holder[job.task()].is_none()).map(rate).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.iter().take(TUNING.left_out_each).for_each(|&(_, task)| is_candidate[task] = true);
    }
    decisions.extend((0..problem.task_count()).filter(|&task| !is_candidate[task]).map(Decision::Drop));
    context.work += 300 * problem.task_count() as u64;
    let freed_routes = freed.iter().filter_map(|&shift| Route::of_jobs(problem, &routes[shift]));
    Some((context.whole_day.with(problem, &decisions)?, freed_routes.collect()))
}

/// Starts from any shift, and then adds whichever holds a task that one of those chosen would like.
/// A plan that lacks routes mostly gets one idle shift instead, whose best route is quick to find.
fn choose_shifts(
    context: &mut Context,
    root: &WarmStart,
    routes: &[Vec<JobId>],
    holder: &[Option<usize>],
    size: usize,
) -> Option<Vec<usize>> {
    let adds_route = lacks_routes(context, root) && context.random.random_bool(TUNING.new_route_share);
    let (problem, random, all) = (&*context.problem, &mut context.random, Vec::from_iter(0..routes.len()));
    let (idle, busy): (Vec<usize>, Vec<usize>) = all.iter().partition(|&&shift| routes[shift].is_empty());
    if adds_route {
        return Some(vec![*idle.choose(random)?]);
    }
    let mut freed = vec![*busy.choose(random).or(all.choose(random))?];
    if random.random_bool(TUNING.idle_share) {
        freed.extend(all.choose(random).filter(|&&shift| routes[shift].is_empty() && shift != freed[0]));
    }
    let used = &root.routes[..root.routes.partition_point(|saved| saved.is_basic || saved.weight > 0.0)];
    let is_guided = random.random_bool(TUNING.guided_share);
    for _ in 0..TUNING.draws_a_shift * size {
        let &shift = freed.choose(random)?;
        let (index, class) = (problem.shifts[shift].class, problem.class_of(shift));
        let is_new = |task: &usize| holder[*task].is_some_and(|other| !freed.contains(&other));
        let wanted: Vec<(usize, f64)> = if is_guided && random.random_bool(TUNING.guided_draws) {
            let is_own = |route: &Route| route.tasks().any(|task| holder[task] == Some(shift));
            let liked =
                used.iter().filter(|it| (it.route.class == index && class.shifts.len() == 1) || is_own(&it.route));
            liked.flat_map(|it| it.route.tasks().filter(is_new).map(|task| (task, f64::from(it.weight)))).collect()
        } else {
            let base =
                f64::from(class.back_by - class.leave_from).clamp(1.0, TUNING.longest_shift) / TUNING.parts_of_shift;
            let drive = |job: &Job| base + f64::from(nearest(problem, class, &routes[shift], job.place));
            let jobs = problem.jobs_of_class(index).filter(|job| is_new(&job.task()));
            jobs.map(|job| (job.task(), drive(job).powi(-TUNING.distance_power))).collect()
        };
        freed.extend(wanted.choose_weighted(random, |entry| entry.1).ok().and_then(|entry| holder[entry.0]));
        if freed.len() >= size {
            break;
        }
    }
    Some(freed)
}

/// The shortest drive to a place from a route or its start.
fn nearest(problem: &Problem, class: &Class, route: &[JobId], place: Place) -> Secs {
    let start = (route.is_empty() || class.start != Places::NOWHERE).then_some(class.start);
    let stops = route.iter().map(|&id| problem.job(id).place).chain(start);
    stops.map(|stop| class.legs.time(stop, place)).min().unwrap_or(0)
}
