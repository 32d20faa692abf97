//! Finds loops of precedences whose durations and least gaps add up to more than 0.

use crate::model::{Precedence, Task};

/// Such loops, no two of which share a task. Each is a list of positions in `links`, in the order of the loop.
///
/// This is Bellman-Ford on earliest starts. Starts rise for ever exactly where there is such a loop, and then the
/// links that last raised each task come to form one.
pub(super) fn impossible(tasks: &[Task], links: &[Precedence]) -> Vec<Vec<usize>> {
    let mut leaving = vec![Vec::new(); tasks.len()];
    for (position, link) in links.iter().enumerate() {
        leaving[link.first.0].push(position);
    }
    let sweep: Vec<usize> = forward_order(&leaving, links).into_iter().flat_map(|task| leaving[task].clone()).collect();
    let mut start = vec![0_i64; tasks.len()];
    let mut raised_by: Vec<Option<usize>> = vec![None; tasks.len()];
    let mut in_a_loop = vec![false; tasks.len()];
    let mut found = Vec::new();
    loop {
        let mut is_settled = true;
        for &position in &sweep {
            let Precedence { first, then, min_gap, .. } = links[position];
            let earliest = start[first.0].saturating_add((tasks[first.0].duration + min_gap).0);
            if earliest > start[then.0] && !in_a_loop[first.0] && !in_a_loop[then.0] {
                (start[then.0], raised_by[then.0], is_settled) = (earliest, Some(position), false);
            }
        }
        if is_settled {
            return found;
        }
        for cycle in cycles(&raised_by, links) {
            for task in cycle.iter().map(|&link| links[link].then.0) {
                (in_a_loop[task], raised_by[task]) = (true, None);
            }
            found.push(cycle);
        }
    }
}

/// The tasks in reverse postorder, in which one sweep settles all that is free of loops.
fn forward_order(leaving: &[Vec<usize>], links: &[Precedence]) -> Vec<usize> {
    let mut seen = vec![false; leaving.len()];
    let mut order = Vec::with_capacity(leaving.len());
    let mut stack: Vec<(usize, bool)> = (0..leaving.len()).map(|task| (task, false)).collect();
    while let Some((task, is_finished)) = stack.pop() {
        if is_finished {
            order.push(task);
        } else if !std::mem::replace(&mut seen[task], true) {
            stack.push((task, true));
            stack.extend(leaving[task].iter().map(|&link| (links[link].then.0, false)));
        }
    }
    order.reverse();
    order
}

/// The cycles met by going back from each task along the link that raised it.
fn cycles(raised_by: &[Option<usize>], links: &[Precedence]) -> Vec<Vec<usize>> {
    let mut reached_from = vec![None; raised_by.len()];
    let mut cycles = Vec::new();
    for origin in 0..raised_by.len() {
        let (mut task, mut walk) = (origin, Vec::new());
        while let (None, Some(link)) = (reached_from[task], raised_by[task]) {
            reached_from[task] = Some(origin);
            walk.push(link);
            task = links[link].first.0;
        }
        if let Some(entry) = walk.iter().position(|&link| links[link].then.0 == task) {
            cycles.push(walk.drain(entry..).rev().collect());
        }
    }
    cycles
}
