//! Separation: ways to rule out a master's solution that rule out no plan. They are larger ng-sets and more rows.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::exact::context::Context;
use crate::exact::master::{Master, Row};
use crate::exact::subproblem::Route;
use crate::exact::tuning::TUNING;
use crate::model::TechnicianIndex;
use crate::pricing::is_elementary;
use crate::problem::{Problem, TaskId};

/// Grows the ng-sets up to `size`, to forbid the cycles of routes with more than `least_weight`. Returns whether any grew.
///
/// Pricing would at once come back to the same tasks by way of others. So their short cycles in idle columns go too.
pub(crate) fn grow_ng_sets(problem: &Problem, master: &mut Master, least_weight: f64, size: usize) -> bool {
    let (links, mut ng_sets) = (&problem.links, Arc::clone(&master.restrictions.ng_sets));
    let mut repeated = BTreeSet::new();
    for (route, _) in
        master.used().filter(|&(route, weight)| weight > least_weight && !is_elementary(links, &route.tasks))
    {
        // Growing for another route may already have ruled this one out, and small sets make pricing quick.
        if ng_sets.allow(links, &route.tasks) {
            repeated.extend(Arc::make_mut(&mut ng_sets).forbid_cycle(links, &route.tasks, size, |_, _| true));
        }
    }
    if repeated.is_empty() {
        return false;
    }
    let counts = |stops: &[TaskId], task: TaskId| stops.len() <= TUNING.short_cycle && repeated.contains(&task);
    for route in &master.routes {
        Arc::make_mut(&mut ng_sets).forbid_cycle(links, &route.tasks, size, counts);
    }
    master.restrictions.ng_sets = ng_sets;
    master.apply_restrictions(problem);
    true
}

/// Adds a row for each same-technician pair that the solution splits. Returns whether there was one.
pub(crate) fn add_same_technician_rows(problem: &Problem, master: &mut Master) -> bool {
    let mut shares: BTreeMap<usize, BTreeMap<TechnicianIndex, f64>> = BTreeMap::new();
    for (route, weight) in master.used() {
        for task in route.tasks().filter(|&task| problem.links.same_route(task).next().is_some()) {
            *shares.entry(task).or_default().entry(problem.technician_of(route.class)).or_default() += weight;
        }
    }
    let rows_before = master.rows.len();
    for (&inside, by_technician) in &shares {
        for outside in problem.links.same_route(inside).filter(|&other| other > inside) {
            let Some(other) = shares.get(&outside) else { continue };
            let leads = by_technician.iter().map(|(&who, share)| (who, share - other.get(&who).unwrap_or(&0.0)));
            let leads = leads.filter(|&(_, lead)| lead > 0.0);
            let leaders: Vec<_> = leads.clone().map(|(who, _)| who).collect();
            let sum = other.values().sum::<f64>() + leads.map(|(_, lead)| lead).sum::<f64>();
            if sum > 1.0 + TUNING.least_violation {
                let classes = (0..problem.classes.len()).filter(|&it| leaders.contains(&problem.technician_of(it)));
                let row = Row::Same { inside, outside, classes: classes.collect() };
                if !master.has(&row) {
                    master.add_row(problem, row);
                }
            }
        }
    }
    master.rows.len() > rows_before
}

/// Adds the subset-row cuts that the solution breaks most, as far as pricing can bear. Returns whether it added any.
pub(crate) fn add_subset_rows(context: &mut Context, master: &mut Master) -> bool {
    let classes = || (0..master.subproblem.counts.len()).filter(|&class| master.subproblem.counts[class] > 0);
    if classes().any(|class| context.history[class].last_labels > TUNING.most_labels_for_cuts) {
        return false;
    }
    let is_active = |&(row, &dual): &(&Row, &f64)| matches!(row, Row::Subset { .. }) && dual > 0.0;
    let priced = master.rows.iter().zip(&master.stability_centre).filter(is_active).count();
    let room = (TUNING.cuts_a_class * (1 + classes().count())).min(TUNING.most_cuts).saturating_sub(priced);
    let wanted = TUNING.cuts_a_round + (master.rows.len() - priced) / TUNING.rows_a_cut;
    let rows = separate_subset_rows(&context.problem, master, wanted.min(room));
    if rows.is_empty() {
        return false;
    }
    master.drop_idle(context, TUNING.cut_columns + TUNING.columns_a_row * master.rows.len());
    context.work += (30 * rows.len() * master.routes.len()) as u64;
    rows.into_iter().for_each(|row| master.add_row(&context.problem, row));
    true
}

/// Up to `most` subset-row cuts that the solution breaks, each with the least memory that keeps it broken.
fn separate_subset_rows(problem: &Problem, master: &Master, most: usize) -> Vec<Row> {
    let used: Vec<(&Route, f64)> = master.used().filter(|&(_, weight)| weight < 1.0 - 1e-6).collect();
    let mut routes_with: Vec<Vec<usize>> = vec![Vec::new(); problem.task_count()];
    for (index, (route, _)) in used.iter().enumerate() {
        route.tasks().for_each(|task| routes_with[task].push(index));
    }
    routes_with.iter_mut().for_each(Vec::dedup);
    // Entry `i` lists each later task that shares a route with task `i`, and the weight of those routes.
    let mut partners: Vec<BTreeMap<usize, f64>> = vec![BTreeMap::new(); problem.task_count()];
    for (task, routes) in routes_with.iter().enumerate() {
        for &(route, weight) in routes.iter().map(|&index| &used[index]) {
            route.tasks().filter(|&it| it > task).for_each(|other| *partners[task].entry(other).or_default() += weight);
        }
    }
    let partners: Vec<Vec<(usize, f64)>> = partners.into_iter().map(Vec::from_iter).collect();

    let (mut found, mut with_first) = (Vec::new(), vec![0.0; problem.task_count()]);
    for (a, partners_of_a) in partners.iter().enumerate() {
        partners_of_a.iter().for_each(|&(other, weight)| with_first[other] = weight);
        for &(b, ab) in partners_of_a {
            let both: Vec<usize> =
                routes_with[a].iter().copied().filter(|index| routes_with[b].binary_search(index).is_ok()).collect();
            let may_violate = |&&(c, bc): &&(usize, f64)| ab + bc + with_first[c] > 1.0 + TUNING.least_violation;
            for &(c, bc) in partners[b].iter().filter(may_violate) {
                let with_all = both.iter().filter(|index| routes_with[c].binary_search(index).is_ok());
                let all: f64 = with_all.map(|&index| used[index].1).sum();
                let violation = ab + bc + with_first[c] - 2.0 * all - 1.0;
                found.extend((violation > TUNING.least_violation).then_some((violation, [a, b, c])));
            }
        }
        partners_of_a.iter().for_each(|&(other, _)| with_first[other] = 0.0);
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut uses = vec![0; problem.task_count()];
    let rows = found.into_iter().filter_map(|(_, tasks)| {
        if tasks.iter().any(|&task| uses[task] >= TUNING.cuts_a_task) {
            return None;
        }
        let routes = tasks.iter().flat_map(|&task| &routes_with[task]).map(|&index| used[index].0);
        let row = subset_row(master, tasks.map(|task| task as TaskId), routes);
        let is_new = !master.has(&row);
        tasks.iter().for_each(|&task| uses[task] += u8::from(is_new));
        is_new.then_some(row)
    });
    rows.take(most).collect()
}

/// The cut on `tasks` that counts these routes in full, and all that the master's cuts on them count.
fn subset_row<'a>(master: &Master, tasks: [TaskId; 3], routes: impl Iterator<Item = &'a Route>) -> Row {
    let mut memory = BTreeSet::from(tasks);
    for route in routes {
        let visits: Vec<usize> =
            (0..route.tasks.len()).filter(|&position| tasks.contains(&route.tasks[position])).collect();
        let shortest = visits.windows(2).min_by_key(|pair| pair[1] - pair[0]);
        memory.extend(shortest.iter().flat_map(|pair| &route.tasks[pair[0]..pair[1]]));
    }
    for row in master.rows_with(tasks[0] as usize) {
        match row {
            Row::Subset { tasks: same, memory: known } if *same == tasks => memory.extend(known.iter()),
            _ => {}
        }
    }
    Row::Subset { tasks, memory: memory.into_iter().collect() }
}
