//! A minimum spanning tree of a sparse graph, by Borůvka's algorithm.

/// An edge: its cost, the components that it joins, and the number that the caller knows it by.
pub(super) type Link = (f64, [u32; 2], u32);

/// The numbers of the edges of a minimum spanning forest of nodes `0..count`.
pub(super) fn minimum_spanning_forest(mut count: usize, mut links: Vec<Link>) -> Vec<u32> {
    let mut chosen = Vec::with_capacity(count);
    while !links.is_empty() {
        // Ties go to the earlier edge in every component, so the cheapest edges form no cycle.
        let mut cheapest = vec![(f64::INFINITY, u32::MAX); count];
        for (position, &(cost, ends, _)) in (0..).zip(&links) {
            for end in ends {
                let best = &mut cheapest[end as usize];
                *best = std::hint::select_unpredictable(cost < best.0, (cost, position), *best);
            }
        }
        let mut parents = Vec::from_iter(0..count as u32);
        for &(_, ends, number) in cheapest.iter().filter_map(|best| links.get(best.1 as usize)) {
            let [one, other] = ends.map(|end| find(&mut parents, end));
            if one != other {
                parents[one.max(other) as usize] = one.min(other);
                chosen.push(number);
            }
        }
        // A parent comes before its child, so one pass numbers the new components.
        let mut components = 0;
        for node in 0..count {
            let is_root = parents[node] as usize == node;
            parents[node] = if is_root { components } else { parents[parents[node] as usize] };
            components += u32::from(is_root);
        }
        if std::mem::replace(&mut count, components as usize) == count {
            break;
        }
        let mut kept = 0;
        for position in 0..links.len() {
            let (cost, [one, other], number) = links[position];
            let ends = [parents[one as usize], parents[other as usize]];
            links[kept] = (cost, ends, number);
            kept += usize::from(ends[0] != ends[1]);
        }
        links.truncate(kept);
    }
    chosen
}

fn find(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        parents[node as usize] = parents[parents[node as usize] as usize];
        node = parents[node as usize];
    }
    node
}
