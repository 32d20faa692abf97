//! The cheapest times under costs and rules that are each about the difference of two times.
//!
//! This is the dual of a minimum-cost flow, whose node potentials are the times. It is solved by successive shortest
//! paths (Ahuja, Magnanti and Orlin, 1993), starting from times that keep every rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::problem::Secs;

/// A rate below this share of the largest is rounding.
const ROUNDING: f64 = 1e-12;

/// Each second by which time `later` exceeds time `earlier` plus `most` costs `rate`. An infinite rate forbids it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    pub(super) earlier: usize,
    pub(super) later: usize,
    pub(super) most: Secs,
    pub(super) rate: f64,
}

/// Moves `times` to their least cost. Only their differences count, so all of them may move.
pub(super) fn minimise(times: &mut [Secs], differences: &[Difference]) {
    let excess = |times: &[Secs], it: &Difference| times[it.later] - times[it.earlier] - it.most;
    let mut flows: Vec<f64> = differences.iter().map(|it| if excess(times, it) > 0 { it.rate } else { 0.0 }).collect();
    debug_assert!(flows.iter().all(|flow| flow.is_finite()), "the times keep every rule");
    // Entry `i` is what a second's delay of time `i` would save, as far as the flows account for it.
    let (mut savings, mut touching) = (vec![0.0; times.len()], vec![Vec::new(); times.len()]);
    for (index, (it, flow)) in differences.iter().zip(&flows).enumerate() {
        savings[it.earlier] += flow;
        savings[it.later] -= flow;
        [it.earlier, it.later].into_iter().for_each(|node| touching[node].push(index));
    }
    let least = ROUNDING * flows.iter().copied().fold(0.0, f64::max);
    let (mut distances, mut via, mut seen) = (vec![Secs::MAX; times.len()], vec![0; times.len()], Vec::new());
    for source in (0..times.len()).rev() {
        while savings[source] > least {
            // The distance of a time is the delay of `source` from which it would have to move too.
            let mut open = BinaryHeap::from([Reverse((0, source))]);
            distances[source] = 0;
            seen.push(source);
            let (delay, sink) = loop {
                let Some(Reverse((distance, node))) = open.pop() else { return };
                if savings[node] < -least {
                    break (distance, node);
                }
                if distance > distances[node] {
                    continue;
                }
                for &index in &touching[node] {
                    let (it, flow) = (&differences[index], flows[index]);
                    let (next, room, length) = match node == it.later {
                        true => (it.earlier, it.rate - flow, -excess(times, it)),
                        false => (it.later, flow, excess(times, it)),
                    };
                    if room > least && distance + length < distances[next] {
                        seen.extend((distances[next] == Secs::MAX).then_some(next));
                        (distances[next], via[next]) = (distance + length, index);
                        open.push(Reverse((distances[next], next)));
                    }
                }
            };
            for node in seen.drain(..) {
                times[node] += (delay - std::mem::replace(&mut distances[node], Secs::MAX)).max(0);
            }
            // Each step back from the sink is a difference, and whether its flow rises.
            let step = |node: usize| (node != source).then(|| (via[node], differences[via[node]].earlier == node));
            let before = |&(index, rises): &(usize, bool)| {
                step(if rises { differences[index].later } else { differences[index].earlier })
            };
            let path: Vec<_> = std::iter::successors(step(sink), before).collect();
            let room = |&(index, rises): &(usize, bool)| {
                if rises { differences[index].rate - flows[index] } else { flows[index] }
            };
            let amount = path.iter().map(room).fold(savings[source].min(-savings[sink]), f64::min);
            path.into_iter().for_each(|(index, rises)| flows[index] += if rises { amount } else { -amount });
            savings[source] -= amount;
            savings[sink] += amount;
        }
    }
}
