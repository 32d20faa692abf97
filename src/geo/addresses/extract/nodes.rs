//! Positions by id, for tens of millions of nodes.

use std::cell::Cell;

use crate::geo::point::Point;

/// One list that doubled as it grew would need half as much memory again.
const CHUNK: usize = 1 << 19;

/// Each chunk is in the order of its ids, once [`Positions::sort`] is called.
#[derive(Default)]
pub(super) struct Positions {
    chunks: Vec<Vec<(i64, Point)>>,
    sorted_chunks: usize,
    /// The chunk of the last id that was found, which nearly always has the next.
    latest: Cell<usize>,
}

impl Positions {
    pub(super) fn len(&self) -> usize {
        self.chunks.last().map_or(0, |last| (self.chunks.len() - 1) * CHUNK + last.len())
    }

    pub(super) fn push(&mut self, id: i64, point: Point) {
        match self.chunks.last_mut().filter(|last| last.len() < CHUNK) {
            Some(last) => last.push((id, point)),
            None => self.chunks.push(vec![(id, point)]),
        }
        self.sorted_chunks = self.sorted_chunks.min(self.chunks.len() - 1);
    }

    /// Says whether any were added since it was last called.
    pub(super) fn sort(&mut self) -> bool {
        let unsorted = std::mem::replace(&mut self.sorted_chunks, self.chunks.len());
        self.chunks[unsorted..].iter_mut().for_each(|chunk| chunk.sort_unstable_by_key(|&(id, _)| id));
        unsorted < self.chunks.len()
    }

    pub(super) fn get(&self, id: i64) -> Option<Point> {
        let within = |at: usize| {
            let chunk = self.chunks.get(at).filter(|it| (it[0].0..=it[it.len() - 1].0).contains(&id))?;
            let found = chunk.binary_search_by_key(&id, |&(id, _)| id).ok()?;
            self.latest.set(at);
            Some(chunk[found].1)
        };
        within(self.latest.get()).or_else(|| (0..self.chunks.len()).find_map(within))
    }
}
