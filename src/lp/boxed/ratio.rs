//! Which variable enters in a pivot of the dual simplex, and which only go over to their other limit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pivot this much smaller than one that was passed is not worth the longer step.
const STABLE: f64 = 1e-3;

/// A variable that would lessen the violation by moving off its limit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) variable: usize,
    /// For each unit that it moves: the value lost, which is not negative, and the violation mended.
    pub(super) loss: f64,
    pub(super) rate: f64,
    pub(super) range: f64,
}

/// The candidates that go over, then the one that enters. Empty if all of them together leave some `violation`.
pub(super) fn choose(candidates: &[Candidate], mut violation: f64, negligible_loss: f64) -> Vec<Candidate> {
    // Numbers that are not negative are in the order of their bits.
    let ratios = candidates.iter().enumerate().map(|(index, it)| Reverse(((it.loss / it.rate).abs().to_bits(), index)));
    let mut heap: BinaryHeap<_> = ratios.collect();
    let mut cheapest = std::iter::from_fn(|| heap.pop()).map(|Reverse((_, index))| candidates[index]);
    let mut passed = Vec::new();
    let mut entering = loop {
        let Some(next) = cheapest.next() else { return Vec::new() };
        violation -= next.rate * next.range;
        if violation <= 0.0 {
            break next;
        }
        passed.push(next);
    };
    // Of those that cost about the same, the largest pivot is safest.
    let mut reach = (entering.loss + negligible_loss) / entering.rate;
    for next in cheapest {
        if next.loss / next.rate > reach {
            break;
        }
        reach = reach.min((next.loss + negligible_loss) / next.rate);
        entering = if next.rate > entering.rate { next } else { entering };
    }
    passed.push(entering);
    let largest = passed.iter().fold(0.0, |largest, it| it.rate.max(largest));
    while passed.pop_if(|last| last.rate < STABLE * largest).is_some() {}
    passed
}
