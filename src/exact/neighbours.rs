//! Picks a few technicians whose routes could trade tasks, and fixes the rest of the best plan around them.

use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::context::Context;
use super::decision::Decision;
use super::legacy::Legacy;
use super::route::Route;
use super::scope::Scope;
use crate::pricing::Network;
use crate::problem::{JobId, Place, Places, Problem, Secs};

/// The most left-out tasks that each freed technician gets to choose from.
const CANDIDATES_EACH: usize = 60;

/// Whether the best plan sends out far fewer technicians than the master does, as one made from nothing may.
pub(super) fn lacks_routes(context: &Context, guide: &Legacy) -> bool {
    let wanted: f32 = guide.routes.iter().filter(|kept| !kept.route.stops.is_empty()).map(|kept| kept.weight).sum();
    let sent = context.schedule.routes.iter().filter(|route| !route.visits.is_empty()).count();
    (sent as f32 + 1.0) < 0.9 * wanted
}

/// The scope in which only about `size` technicians change their routes, and those routes.
pub(super) fn pick(context: &mut Context, guide: &Legacy, size: usize) -> Option<(Scope, Vec<Route>)> {
    let problem = &*Arc::clone(&context.problem);
    let routes = problem.routes_of(&context.schedule);
    let mut holder = vec![None; problem.task_count()];
    for (technician, route) in routes.iter().enumerate() {
        route.iter().for_each(|&id| holder[problem.job(id).task()] = Some(technician));
    }
    let freed = choose_technicians(context, guide, &routes, &holder, size)?;

    if freed.iter().map(|&technician| routes[technician].len() + CANDIDATES_EACH).sum::<usize>() > Network::MOST_SITES {
        return None;
    }
    let mut decisions = Vec::new();
    for route in context.schedule.routes.iter().filter(|route| !freed.contains(&route.technician.0)) {
        decisions.extend(Route::of_jobs(problem, &routes[route.technician.0]).map(Decision::Take));
        for visit in route.visits.iter().filter(|visit| problem.links.is_linked(visit.task.0)) {
            let (task, time) = (visit.task.0, visit.start.0 as Secs);
            decisions
                .extend([Decision::From { task, at_end: false, time }, Decision::By { task, at_end: false, time }]);
        }
    }
    let prices = guide.task_prices(problem.task_count());
    let mut is_candidate: Vec<bool> = holder.iter().map(Option::is_some).collect();
    for &technician in &freed {
        let class = problem.class_of[technician]?;
        let left_out =
            problem.jobs_of_class(class).iter().map(|&id| problem.job(id)).filter(|job| holder[job.task()].is_none());
        let mut ranked: Vec<(f64, usize)> = left_out
            .map(|job| {
                let drive = nearest(problem, class, &routes[technician], job.place);
                let gain = job.gain - prices[job.task()] - problem.classes[class].legs.cost_of(drive, 0);
                let noise = 1.0 + 0.3 * context.random.random::<f64>();
                (
                    if problem.required[job.task()] {
                        f64::MAX
                    } else {
                        noise * gain / f64::from(job.duration + drive / 2 + 1)
                    },
                    job.task(),
                )
            })
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.iter().take(CANDIDATES_EACH).for_each(|&(_, task)| is_candidate[task] = true);
    }
    decisions.extend((0..problem.task_count()).filter(|&task| !is_candidate[task]).map(Decision::Drop));
    context.work += 300 * problem.task_count() as u64;
    let freed_routes = freed.iter().filter_map(|&technician| Route::of_jobs(problem, &routes[technician]));
    Some((context.whole_day.with(problem, &decisions)?, freed_routes.collect()))
}

/// Starts from anyone, and then adds whoever holds a task that one of those chosen would like.
/// A plan that lacks routes mostly gets one idle technician instead, whose best route is quick to find.
fn choose_technicians(
    context: &mut Context,
    guide: &Legacy,
    routes: &[Vec<JobId>],
    holder: &[Option<usize>],
    size: usize,
) -> Option<Vec<usize>> {
    let is_filling = lacks_routes(context, guide) && context.random.random_bool(0.9);
    let (problem, random) = (&*context.problem, &mut context.random);
    let on_duty: Vec<usize> = (0..routes.len()).filter(|&technician| problem.class_of[technician].is_some()).collect();
    let (idle, busy): (Vec<usize>, Vec<usize>) = on_duty.iter().partition(|&&technician| routes[technician].is_empty());
    if is_filling {
        return Some(vec![*idle.choose(random)?]);
    }
    let mut freed = vec![*busy.choose(random).or(on_duty.choose(random))?];
    if random.random_bool(0.3) {
        freed.extend(
            on_duty.choose(random).filter(|&&technician| routes[technician].is_empty() && technician != freed[0]),
        );
    }
    let used = &guide.routes[..guide.routes.partition_point(|kept| kept.is_basic || kept.weight > 0.0)];
    let follows_guide = random.random_bool(0.6);
    for _ in 0..20 * size {
        let &technician = freed.choose(random)?;
        let class = problem.class_of[technician]?;
        let is_new = |task: &usize| holder[*task].is_some_and(|other| !freed.contains(&other));
        let wanted: Vec<(usize, f64)> = if follows_guide && random.random_bool(0.9) {
            let is_mine = |route: &Route| route.tasks().any(|task| holder[task] == Some(technician));
            let liked = used.iter().filter(|kept| {
                (kept.route.class == class && problem.classes[class].members.len() == 1) || is_mine(&kept.route)
            });
            liked
                .flat_map(|kept| kept.route.tasks().filter(is_new).map(|task| (task, f64::from(kept.weight))))
                .collect()
        } else {
            let jobs = problem.jobs_of_class(class).iter().map(|&id| problem.job(id)).filter(|job| is_new(&job.task()));
            let scale = f64::from(problem.classes[class].back_by - problem.classes[class].leave_from)
                .clamp(1.0, 36_000.0)
                / 100.0;
            jobs.map(|job| {
                (job.task(), (scale + f64::from(nearest(problem, class, &routes[technician], job.place))).powi(-3))
            })
            .collect()
        };
        freed.extend(wanted.choose_weighted(random, |entry| entry.1).ok().and_then(|entry| holder[entry.0]));
        if freed.len() >= size {
            break;
        }
    }
    Some(freed)
}

/// The shortest drive to a place from a route or its start.
fn nearest(problem: &Problem, class: usize, route: &[JobId], place: Place) -> Secs {
    let class = &problem.classes[class];
    let stops = route.iter().map(|&id| problem.job(id).place);
    let drives = stops.map(|stop| class.legs.time(stop, place));
    drives
        .chain((route.is_empty() || class.start != Places::NOWHERE).then(|| class.legs.time(class.start, place)))
        .min()
        .unwrap_or(0)
}
