//! Ways to rule out a master's solution that rule out no plan: longer memories and more rows.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::context::Context;
use super::master::Master;
use super::route::Route;
use super::row::Row;
use crate::pricing::{Stop, is_simple};
use crate::problem::Problem;

const LEAST_VIOLATION: f64 = 0.05;
/// Each triple makes pricing harder, so none is added once a class needs this many labels.
const MOST_LABELS_FOR_TRIPLES: usize = 150_000;
const TRIPLES_A_CLASS: usize = 60;
const MOST_TRIPLES: usize = 600;
/// New triples that share a task mostly cut off the same thing.
const MOST_NEW_TRIPLES_A_TASK: u8 = 3;

/// Makes pricing remember the cycles of the routes with more than `least_weight`. Returns whether it learnt any.
pub(super) fn learn_cycles(problem: &Problem, master: &mut Master, least_weight: f64) -> bool {
    let cyclic =
        master.used().filter(|&(route, weight)| weight > least_weight && !is_simple(&problem.links, &route.stops));
    let cyclic: Vec<Route> = cyclic.map(|(route, _)| route.clone()).collect();
    let mut learnt = false;
    for route in cyclic {
        // Another route's lesson may already have ruled this one out, and memory is better kept small.
        if master.lessons.memories.allow(&problem.links, &route.stops) {
            learnt |= Arc::make_mut(&mut master.lessons.memories).learn(&problem.links, &route.stops);
        }
    }
    if learnt {
        master.apply_lessons(problem);
    }
    learnt
}

/// Adds a row for each same-technician pair that the solution splits. Returns whether there was one.
pub(super) fn add_same_technician_rows(problem: &Problem, master: &mut Master) -> bool {
    let mut shares: BTreeMap<usize, BTreeMap<usize, f64>> = BTreeMap::new();
    for (route, weight) in master.used() {
        for task in route.tasks().filter(|&task| problem.links.same_route(task).next().is_some()) {
            *shares.entry(task).or_default().entry(route.class).or_default() += weight;
        }
    }
    let rows_before = master.rows.len();
    for (&inside, by_class) in &shares {
        for outside in problem.links.same_route(inside).filter(|&other| other > inside) {
            let Some(other) = shares.get(&outside) else { continue };
            let leads = by_class.iter().map(|(&class, share)| (class, share - other.get(&class).unwrap_or(&0.0)));
            let leads = leads.filter(|&(_, lead)| lead > 0.0);
            let row = Row::Same { inside, outside, classes: leads.clone().map(|(class, _)| class).collect() };
            let sum = other.values().sum::<f64>() + leads.map(|(_, lead)| lead).sum::<f64>();
            if sum > 1.0 + LEAST_VIOLATION && !master.has(&row) {
                master.add_row(problem, row);
            }
        }
    }
    master.rows.len() > rows_before
}

/// Adds the subset-row cuts that the solution breaks most, as far as pricing can bear. Returns whether it added any.
pub(super) fn add_triples(context: &mut Context, master: &mut Master) -> bool {
    let classes = || (0..master.scope.counts.len()).filter(|&class| master.scope.counts[class] > 0);
    if classes().any(|class| context.habits[class].last_labels > MOST_LABELS_FOR_TRIPLES) {
        return false;
    }
    let is_priced_triple = |&(row, &price): &(&Row, &f64)| matches!(row, Row::Triple { .. }) && price > 0.0;
    let priced = master.rows.iter().zip(&master.centre).filter(is_priced_triple).count();
    let room = (TRIPLES_A_CLASS * (1 + classes().count())).min(MOST_TRIPLES).saturating_sub(priced);
    let rows = violated_triples(&context.problem, master, (20 + (master.rows.len() - priced) / 5).min(room));
    if rows.is_empty() {
        return false;
    }
    master.tidy(context, 200 + 3 * master.rows.len());
    context.work += (30 * rows.len() * master.routes.len()) as u64;
    rows.into_iter().for_each(|row| master.add_row(&context.problem, row));
    true
}

/// Up to `most` subset-row cuts that the solution breaks, each with the least memory that keeps it broken.
fn violated_triples(problem: &Problem, master: &Master, most: usize) -> Vec<Row> {
    let used: Vec<(&Route, f64)> = master.used().filter(|&(_, weight)| weight < 1.0 - 1e-6).collect();
    let mut routes_with: Vec<Vec<usize>> = vec![Vec::new(); problem.task_count()];
    for (index, (route, _)) in used.iter().enumerate() {
        route.tasks().for_each(|task| routes_with[task].push(index));
    }
    routes_with.iter_mut().for_each(Vec::dedup);
    // Entry `i` lists each later task that shares a route with task `i`, and the weight of those routes.
    let partners: Vec<Vec<(usize, f64)>> = (routes_with.iter().enumerate())
        .map(|(task, routes)| {
            let mut shared = BTreeMap::new();
            for &(route, weight) in routes.iter().map(|&index| &used[index]) {
                route
                    .tasks()
                    .filter(|&other| other > task)
                    .for_each(|other| *shared.entry(other).or_default() += weight);
            }
            shared.into_iter().collect()
        })
        .collect();

    let (mut found, mut with_first) = (Vec::new(), vec![0.0; problem.task_count()]);
    for (a, partners_of_a) in partners.iter().enumerate() {
        partners_of_a.iter().for_each(|&(other, weight)| with_first[other] = weight);
        for &(b, ab) in partners_of_a {
            let both: Vec<usize> =
                routes_with[a].iter().copied().filter(|index| routes_with[b].binary_search(index).is_ok()).collect();
            for &(c, bc) in partners[b].iter().filter(|&&(c, bc)| ab + bc + with_first[c] > 1.0 + LEAST_VIOLATION) {
                let all: f64 = both
                    .iter()
                    .filter(|index| routes_with[c].binary_search(index).is_ok())
                    .map(|&index| used[index].1)
                    .sum();
                let violation = ab + bc + with_first[c] - 2.0 * all - 1.0;
                found.extend((violation > LEAST_VIOLATION).then_some((violation, [a, b, c])));
            }
        }
        partners_of_a.iter().for_each(|&(other, _)| with_first[other] = 0.0);
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut uses = vec![0; problem.task_count()];
    let rows = found.into_iter().filter_map(|(_, tasks)| {
        if tasks.iter().any(|&task| uses[task] >= MOST_NEW_TRIPLES_A_TASK) {
            return None;
        }
        let routes = tasks.iter().flat_map(|&task| &routes_with[task]).map(|&index| used[index].0);
        let row = triple(master, tasks.map(|task| task as Stop), routes);
        let is_new = !master.has(&row);
        tasks.iter().for_each(|&task| uses[task] += u8::from(is_new));
        is_new.then_some(row)
    });
    rows.take(most).collect()
}

/// The cut on `tasks` that counts these routes in full, and all that the master's cuts on them count.
fn triple<'a>(master: &Master, tasks: [Stop; 3], routes: impl Iterator<Item = &'a Route>) -> Row {
    let mut memory = BTreeSet::from(tasks);
    for route in routes {
        let visits: Vec<usize> =
            (0..route.stops.len()).filter(|&position| tasks.contains(&route.stops[position])).collect();
        let shortest = visits.windows(2).min_by_key(|pair| pair[1] - pair[0]);
        memory.extend(shortest.iter().flat_map(|pair| &route.stops[pair[0]..pair[1]]));
    }
    for row in master.rows_with(tasks[0] as usize) {
        match row {
            Row::Triple { tasks: same, memory: known } if *same == tasks => memory.extend(known.iter()),
            _ => {}
        }
    }
    Row::Triple { tasks, memory: memory.into_iter().collect() }
}
