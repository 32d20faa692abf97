//! How to split a node in two. Each plan of the node lies in exactly one half, and its solution in neither.
//!
//! Splits are on whether a task is served, by which class, on arcs, and on time for links. A solution that none of
//! them applies to is whole and keeps every link, so the tree is complete.

use std::collections::BTreeMap;

use super::context::Context;
use super::decision::Decision;
use super::master::Master;
use super::mix::{self, Share, WHOLE};
use super::row::Row;
use super::scope::Presence;
use crate::problem::{Lag, Problem, RouteTimer, Secs};

/// The pivots that a half gets to show how much it loses.
const PROBE_PIVOTS: usize = 80;

/// A split, with the likelier half first.
struct Fork {
    halves: [Decision; 2],
    /// From 0 to 1/2: the least weight that either half rules out.
    balance: f64,
}

impl Fork {
    fn on_share(share: f64, yes: Decision, no: Decision) -> Option<Self> {
        let (balance, halves) = if share >= 0.5 { (1.0 - share, [yes, no]) } else { (share, [no, yes]) };
        (balance > WHOLE).then_some(Self { halves, balance })
    }
}

/// The split that lowers the master's value most, out of about `probes` that are tried.
pub(super) fn choose(context: &mut Context, master: &mut Master, probes: usize) -> Option<[Decision; 2]> {
    let (problem, shares) = (&*context.problem, mix::shares(&context.problem, master));
    let mut kinds = [on_service(master, &shares), on_class(&shares), on_time(problem, &shares), on_arcs(&shares)];
    if problem.classes.len() == 1 {
        kinds[1].clear();
    }
    if mix::is_whole(master) {
        kinds[1].extend(on_split_partners(problem, &shares));
    }
    kinds.iter_mut().for_each(|forks| forks.sort_by(|a, b| b.balance.total_cmp(&a.balance)));
    let mut kinds = kinds.map(Vec::into_iter);
    let mut forks: Vec<Fork> = Vec::new();
    for _ in 0..probes.max(1) {
        if forks.len() < probes.max(1) {
            forks.extend(kinds.iter_mut().filter_map(Iterator::next));
        }
    }
    let scores: Vec<f64> = if probes == 0 || forks.len() == 1 {
        (0..).zip(&forks).map(|(rank, fork)| fork.balance - 0.1 * f64::from(rank)).collect()
    } else {
        let most = (master.constant + master.solution.value - context.target()).max(1e-3);
        let mut loss = |half: &Decision| probe(context, master, half).clamp(1e-4 * most, 1.5 * most);
        forks.iter().map(|fork| loss(&fork.halves[0]) * loss(&fork.halves[1]) * (1.0 + 0.1 * fork.balance)).collect()
    };
    forks.into_iter().zip(scores).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(fork, _)| fork.halves)
}

/// About how much the master's value falls under a decision, with no new routes. It leaves the master as it was.
fn probe(context: &mut Context, master: &mut Master, decision: &Decision) -> f64 {
    let problem = &*context.problem;
    let Some(scope) = master.scope.with(problem, std::slice::from_ref(decision)) else { return f64::INFINITY };
    let changed: Vec<bool> = scope.tasks.iter().zip(&master.scope.tasks).map(|(now, before)| now != before).collect();
    let (rows, mut columns, mut timer) = (master.program.rows.clone(), Vec::new(), RouteTimer::default());
    for (index, (route, column)) in master.routes.iter().zip(&mut master.program.columns).enumerate() {
        if !column.barred && route.tasks().any(|task| changed[task]) {
            columns.push((index, column.value));
            match scope.value(problem, route, &mut timer) {
                Some(value) => column.value = value,
                None => column.barred = true,
            }
        }
    }
    for (row, bounds) in master.rows.iter().zip(&mut master.program.rows) {
        bounds.is_full = matches!(*row, Row::Task(task) if changed[task] && scope.tasks[task].presence == Presence::In);
    }
    let mut simplex = master.simplex.clone();
    simplex.optimise(&master.program, PROBE_PIVOTS);
    let loss = master.solution.value - simplex.value(&master.program) + master.scope.base - scope.base;
    context.work += simplex.work + 300 * columns.len() as u64;
    master.program.rows = rows;
    for (index, value) in columns {
        (master.program.columns[index].value, master.program.columns[index].barred) = (value, false);
    }
    loss
}

fn totals<Key: Ord, Keys: Iterator<Item = Key>>(shares: &[Share], keys: impl Fn(&Share) -> Keys) -> BTreeMap<Key, f64> {
    let mut totals = BTreeMap::new();
    for share in shares {
        keys(share).for_each(|key| *totals.entry(key).or_default() += share.weight);
    }
    totals
}

fn on_service(master: &Master, shares: &[Share]) -> Vec<Fork> {
    let served = totals(shares, |share| share.route.tasks().collect::<Vec<_>>().into_iter());
    let free = served.into_iter().filter(|&(task, _)| master.scope.tasks[task].presence == Presence::Free);
    free.filter_map(|(task, share)| Fork::on_share(share, Decision::Serve(task), Decision::Drop(task))).collect()
}

fn on_class(shares: &[Share]) -> Vec<Fork> {
    let given = totals(shares, |share| {
        share.route.tasks().map(|task| (task, share.route.class)).collect::<Vec<_>>().into_iter()
    });
    let fork =
        |((task, class), share)| Fork::on_share(share, Decision::Give { task, class }, Decision::Bar { task, class });
    given.into_iter().filter_map(fork).collect()
}

fn on_arcs(shares: &[Share]) -> Vec<Fork> {
    let flows =
        totals(shares, |share| share.route.tasks().zip(share.route.tasks().skip(1)).collect::<Vec<_>>().into_iter());
    let fork = |((from, to), flow)| Fork::on_share(flow, Decision::Join { from, to }, Decision::Split { from, to });
    flows.into_iter().filter_map(fork).collect()
}

/// For a whole solution that rows have not yet kept from splitting a same-technician list.
fn on_split_partners(problem: &Problem, shares: &[Share]) -> Option<Fork> {
    let visits = shares.iter().flat_map(|share| share.route.tasks().map(|task| (task, share.route.class)));
    let class_of: BTreeMap<usize, usize> = visits.collect();
    let is_split = |task: usize, class: usize| {
        problem.links.same_route(task).any(|other| class_of.get(&other).is_some_and(|&its| its != class))
    };
    let (&task, &class) = class_of.iter().find(|&(&task, &class)| is_split(task, class))?;
    Some(Fork { halves: [Decision::Give { task, class }, Decision::Bar { task, class }], balance: 0.5 })
}

/// For each lag that the solution breaks, a split of the time at which it begins (Dohn, Rasmussen and Larsen).
fn on_time(problem: &Problem, shares: &[Share]) -> Vec<Fork> {
    // By task: the start, end and weight of each visit.
    let mut visits: BTreeMap<usize, Vec<([Secs; 2], f64)>> = BTreeMap::new();
    for share in shares {
        for (job, &start) in share.timed.jobs.iter().map(|&id| problem.job(id)).zip(&share.timed.starts) {
            if problem.links.is_linked(job.task()) {
                visits.entry(job.task()).or_default().push(([start, start + job.duration], share.weight));
            }
        }
    }
    let fork = |lag: &Lag| {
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
        let (balance, time) = clashes.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (task, at_end) = (lag.from, lag.from_end);
        (balance > WHOLE).then_some(Fork {
            halves: [Decision::From { task, at_end, time }, Decision::By { task, at_end, time: time - 1 }],
            balance,
        })
    };
    problem.links.lags.iter().filter_map(fork).collect()
}
