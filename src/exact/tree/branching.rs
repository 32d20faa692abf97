//! Branching. Each plan of a node lies in exactly one child, and the node's solution in neither, or at a lower value.
//!
//! It branches on whether a task is served, by which class, on arcs, on time windows for links, on the faces of
//! continuity lists, and on the duty of a shift. A solution that none of these applies to is integral, keeps every link
//! and has been charged in full, so the tree is complete.

use std::collections::BTreeMap;

use super::fractional::{INTEGRAL, UsedRoute, is_integral, used_routes};
use crate::exact::context::Context;
use crate::exact::master::{Master, Row};
use crate::exact::subproblem::{Decision, Presence, Route};
use crate::exact::tuning::TUNING;
use crate::problem::{Lag, Problem, Secs};
use crate::routes::RouteTimer;

/// A mean duty this near below a whole second is that second.
const DUTY_ROUNDING: f64 = 1e-2;

/// Two children, the likelier first.
struct Branching {
    children: [Decision; 2],
    /// From 0 to 1/2: the least weight that either child rules out.
    fraction: f64,
}

/// Strong branching: of about so many `candidates`, the one whose children lower the master's value most.
pub(super) fn choose_branching(context: &mut Context, master: &mut Master, candidates: usize) -> Option<[Decision; 2]> {
    let (problem, used) = (&*context.problem, used_routes(&context.problem, master));
    let (time, faces) = (on_time(problem, &used, context.time_step), on_faces(problem, master, &used));
    let mut kinds = [on_service(master, &used), on_class(&used), time, on_arcs(&used), faces];
    if problem.classes.len() == 1 {
        kinds[1].clear();
    }
    if is_integral(master) {
        kinds[1].extend(on_split_partners(problem, &used));
    }
    if kinds.iter().all(Vec::is_empty) {
        kinds[0] = on_duty(&used);
    }
    kinds.iter_mut().for_each(|branchings| branchings.sort_by(|a, b| b.fraction.total_cmp(&a.fraction)));
    let mut kinds = kinds.map(Vec::into_iter);
    let mut branchings: Vec<Branching> = Vec::new();
    for _ in 0..candidates.max(1) {
        if branchings.len() < candidates.max(1) {
            branchings.extend(kinds.iter_mut().filter_map(Iterator::next));
        }
    }
    let scores: Vec<f64> = if candidates == 0 || branchings.len() == 1 {
        (0..).zip(&branchings).map(|(rank, it)| it.fraction - TUNING.rank_weight * f64::from(rank)).collect()
    } else {
        let most = (master.constant + master.solution.value - context.cutoff()).max(1e-3);
        let (least, most) = (TUNING.least_loss * most, TUNING.most_loss * most);
        let mut loss = |child: &Decision| strong_branch(context, master, child).clamp(least, most);
        let mut product = |it: &Branching| loss(&it.children[0]) * loss(&it.children[1]);
        branchings.iter().map(|it| product(it) * (1.0 + TUNING.fractionality_weight * it.fraction)).collect()
    };
    branchings.into_iter().zip(scores).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(branching, _)| branching.children)
}

/// About how much the master's value falls under a decision, with no new routes. It leaves the master as it was.
fn strong_branch(context: &mut Context, master: &mut Master, decision: &Decision) -> f64 {
    let problem = &*context.problem;
    let Some(subproblem) = master.subproblem.with(problem, std::slice::from_ref(decision)) else {
        return f64::INFINITY;
    };
    let changed: Vec<bool> =
        subproblem.tasks.iter().zip(&master.subproblem.tasks).map(|(now, before)| now != before).collect();
    let (rows, mut columns, mut timer) = (master.program.rows.clone(), Vec::new(), RouteTimer::default());
    for (index, (route, column)) in master.routes.iter().zip(&mut master.program.columns).enumerate() {
        if !column.barred && (Some(route.class) == decision.class_of_duty() || route.tasks().any(|task| changed[task]))
        {
            columns.push((index, column.value));
            match subproblem.value(problem, route, &mut timer) {
                Some(value) => column.value = value,
                None => column.barred = true,
            }
        }
    }
    for (row, bounds) in master.rows.iter().zip(&mut master.program.rows) {
        bounds.is_full =
            matches!(*row, Row::Task(task) if changed[task] && subproblem.tasks[task].presence == Presence::In);
    }
    let mut simplex = master.simplex.clone();
    simplex.optimise(&master.program, TUNING.strong_pivots);
    let loss = master.solution.value - simplex.value(&master.program) + master.subproblem.base - subproblem.base;
    context.work += simplex.work + 300 * columns.len() as u64;
    master.program.rows = rows;
    for (index, value) in columns {
        (master.program.columns[index].value, master.program.columns[index].barred) = (value, false);
    }
    loss
}

/// Sums the weights of the routes by key, and branches on each key whose sum is fractional.
fn on_totals<'a, Key: Ord, Keys: Iterator<Item = Key>>(
    used: &[UsedRoute<'a>],
    keys: impl Fn(&'a Route) -> Keys,
    children: impl Fn(Key) -> [Decision; 2],
) -> Vec<Branching> {
    let mut totals = BTreeMap::<Key, f64>::new();
    used.iter().for_each(|it| keys(it.route).for_each(|key| *totals.entry(key).or_default() += it.weight));
    let branchings = totals.into_iter().map(|(key, total)| match children(key) {
        [yes, no] if total >= 0.5 => Branching { children: [yes, no], fraction: 1.0 - total },
        [yes, no] => Branching { children: [no, yes], fraction: total },
    });
    branchings.filter(|branching| branching.fraction > INTEGRAL).collect()
}

fn on_service(master: &Master, used: &[UsedRoute]) -> Vec<Branching> {
    let is_free = |&task: &usize| master.subproblem.tasks[task].presence == Presence::Free;
    on_totals(used, |route| route.tasks().filter(is_free), |task| [Decision::Serve(task), Decision::Drop(task)])
}

fn on_class(used: &[UsedRoute]) -> Vec<Branching> {
    on_totals(used, |route| route.tasks().map(|task| (task, route.class)), assign_or_forbid)
}

fn assign_or_forbid((task, class): (usize, usize)) -> [Decision; 2] {
    [Decision::Assign { task, class }, Decision::Forbid { task, class }]
}

fn on_arcs(used: &[UsedRoute]) -> Vec<Branching> {
    let force_or_forbid = |(from, to)| [Decision::ForceArc { from, to }, Decision::ForbidArc { from, to }];
    on_totals(used, |route| route.tasks().zip(route.tasks().skip(1)), force_or_forbid)
}

/// For an integral solution that rows have not yet kept from splitting a same-technician list.
fn on_split_partners(problem: &Problem, used: &[UsedRoute]) -> Option<Branching> {
    let visits = used.iter().flat_map(|it| it.route.tasks().map(|task| (task, it.route.class)));
    let class_of: BTreeMap<usize, usize> = visits.collect();
    let is_split = |task: usize, class: usize| {
        let mut classes = problem.links.same_route(task).filter_map(|other| class_of.get(&other));
        classes.any(|&other| problem.technician_of(other) != problem.technician_of(class))
    };
    let (&task, &class) = class_of.iter().find(|&(&task, &class)| is_split(task, class))?;
    Some(Branching { children: assign_or_forbid((task, class)), fraction: 0.5 })
}

/// The master charges only for the faces that the subproblem is sure of. So it branches on the others that would cost.
fn on_faces(problem: &Problem, master: &Master, used: &[UsedRoute]) -> Vec<Branching> {
    // By list and technician: the most that they do of any one of its tasks.
    let (mut shares, mut levels) = (BTreeMap::<_, f64>::new(), BTreeMap::<_, BTreeMap<_, f64>>::new());
    for (it, task) in used.iter().flat_map(|it| it.route.tasks().map(move |task| (it, task))) {
        for list in problem.continuity.of_task(task) {
            let technician = problem.technician_of(it.route.class);
            let share = shares.entry((list, task, technician)).or_default();
            *share += it.weight;
            let level = levels.entry(list).or_default().entry(technician).or_default();
            *level = level.max(*share);
        }
    }
    let mut branchings = Vec::new();
    for (list, mut levels) in levels {
        let rule = &problem.continuity.lists[list];
        let sure: Vec<_> = master.subproblem.faces_of(list).collect();
        levels.retain(|technician, _| !sure.contains(technician) && !rule.known.contains(technician));
        if rule.new_faces(levels.keys().chain(&sure).copied()) > rule.new_faces(sure.iter().copied()) {
            branchings.extend(levels.into_iter().map(|(technician, level)| Branching {
                children: [Decision::Face { list, technician }, Decision::NoFace { list, technician }],
                fraction: level.min(1.0) / 2.0,
            }));
        }
    }
    branchings
}

/// For a shift whose tasks are settled, but that has columns with different amounts of duty.
fn on_duty(used: &[UsedRoute]) -> Vec<Branching> {
    let mut by_class: BTreeMap<usize, Vec<(Secs, f64)>> = BTreeMap::new();
    used.iter().for_each(|it| by_class.entry(it.route.class).or_default().push((it.route.duty, it.weight)));
    let branching = |(class, columns): (usize, Vec<(Secs, f64)>)| {
        let duties = || columns.iter().map(|&(duty, _)| duty);
        let (least, most) = duties().min().zip(duties().max()).filter(|(least, most)| least < most)?;
        let mean: f64 = columns.iter().map(|&(duty, weight)| f64::from(duty) * weight).sum();
        let duty = ((mean + DUTY_ROUNDING).floor() as Secs).clamp(least, most - 1);
        let below: f64 = columns.iter().filter(|column| column.0 <= duty).map(|column| column.1).sum();
        let children = [Decision::MostDuty { class, duty }, Decision::LeastDuty { class, duty: duty + 1 }];
        Some(Branching { children, fraction: below.min(1.0 - below) })
    };
    by_class.into_iter().filter_map(branching).collect()
}

/// For each lag that the solution breaks, a split of the time at which it begins (Dohn, Rasmussen and Larsen).
///
/// With a `step`, routes may follow a limit down to save pay, one step at a time. So the split is made halfway.
fn on_time(problem: &Problem, used: &[UsedRoute], step: Option<Secs>) -> Vec<Branching> {
    // By task: the start, end and weight of each visit.
    let mut visits: BTreeMap<usize, Vec<([Secs; 2], f64)>> = BTreeMap::new();
    for it in used {
        for (job, &start) in it.timed.jobs.iter().map(|&id| problem.job(id)).zip(&it.timed.starts) {
            if problem.links.is_linked(job.task()) {
                visits.entry(job.task()).or_default().push(([start, start + job.duration], it.weight));
            }
        }
    }
    let branching = |lag: &Lag| {
        let times = |task: usize, at_end: bool| {
            visits.get(&task).into_iter().flatten().map(move |&(times, weight)| (times[usize::from(at_end)], weight))
        };
        let weight_if = |task, at_end, holds: &dyn Fn(Secs) -> bool| {
            times(task, at_end).filter(|visit| holds(visit.0)).map(|visit| visit.1).sum::<f64>()
        };
        let served = weight_if(lag.from, false, &|_| true).max(weight_if(lag.to, false, &|_| true));
        let clashes = times(lag.from, lag.from_end).map(|(time, _)| {
            let late = weight_if(lag.from, lag.from_end, &|other| other >= time);
            let early = weight_if(lag.to, lag.to_end, &|other| other < time + lag.least);
            ((late + early - served) / 2.0, time)
        });
        let (fraction, mut time) = clashes.max_by(|a, b| a.0.total_cmp(&b.0))?;
        if let Some(step) = step {
            let allowed =
                times(lag.to, lag.to_end).map(|(other, _)| other - lag.least).filter(|&it| it < time).max()?;
            time -= (time - allowed) / step / 2 * step;
        }
        let (task, at_end, before) = (lag.from, lag.from_end, time - step.unwrap_or(1));
        let children = [Decision::Earliest { task, at_end, time }, Decision::Latest { task, at_end, time: before }];
        (fraction > INTEGRAL).then_some(Branching { children, fraction })
    };
    problem.links.lags.iter().filter_map(branching).collect()
}
