//! Finds the parts of a graph within which every vertex reaches every other.

use super::links::{Exits, Link};

/// Roads of this length are a network of their own, such as an island's, however much larger the mainland's is.
const LARGE_DECIMETRES: u64 = 100 * 10_000;
/// In a small extract, a part is large unless the largest is this many times longer.
const TIMES_SMALLER: u64 = 4;
const UNSEEN: u32 = u32::MAX;

/// For each vertex, a number for its part if that is large. Car parks, and roads that the extract's edge cuts off, are not.
pub(super) fn large_parts(vertices: usize, links: &[Link]) -> Vec<Option<u32>> {
    let parts = strongly_connected(vertices, links);
    let mut lengths = vec![0_u64; vertices];
    for link in links.iter().filter(|link| parts[link.from as usize] == parts[link.to as usize]) {
        lengths[parts[link.from as usize] as usize] += u64::from(link.cost.decimetres);
    }
    let least = LARGE_DECIMETRES.min(lengths.iter().max().unwrap_or(&0) / TIMES_SMALLER);
    parts.into_iter().map(|part| (lengths[part as usize] > least).then_some(part)).collect()
}

/// Kosaraju's method. A part is numbered by one of its vertices.
fn strongly_connected(vertices: usize, links: &[Link]) -> Vec<u32> {
    let order = finishing_order(vertices, links);
    let entries = Exits::new(vertices, links.iter().map(|&link| (Link { from: link.to, to: link.from, ..link }, 0)));
    let (mut parts, mut stack) = (vec![UNSEEN; vertices], Vec::new());
    for &root in order.iter().rev() {
        stack.push(root);
        while let Some(vertex) = stack.pop() {
            if parts[vertex as usize] == UNSEEN {
                parts[vertex as usize] = root;
                stack.extend(entries.of(vertex).iter().map(|(link, _)| link.to));
            }
        }
    }
    parts
}

/// The vertices as a depth-first search is done with them.
fn finishing_order(vertices: usize, links: &[Link]) -> Vec<u32> {
    let exits = Exits::new(vertices, links.iter().map(|&link| (link, 0)));
    let (mut order, mut is_seen, mut stack) = (Vec::with_capacity(vertices), vec![false; vertices], Vec::new());
    let mut enter = |vertex: u32| {
        (!std::mem::replace(&mut is_seen[vertex as usize], true)).then(|| (vertex, exits.of(vertex).iter()))
    };
    for root in 0..vertices as u32 {
        stack.extend(enter(root));
        while let Some((vertex, rest)) = stack.last_mut() {
            if let Some((link, _)) = rest.next() {
                stack.extend(enter(link.to));
            } else {
                order.push(*vertex);
                stack.pop();
            }
        }
    }
    order
}
