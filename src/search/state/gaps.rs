//! The spaces between a route's stops, laid out so that four are ruled out by a few vector instructions.

use wide::i32x4;

use super::stop::Stop;
use crate::problem::{FOREVER, Place, Secs, TravelTable};

const LANES: usize = 4;
/// So many gaps are screened at a time, one for each bit of the answer.
pub(super) const SCREENED: usize = u64::BITS as usize;

/// Four gaps in one cache line. Lanes past the end of the route let nothing through.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Block {
    /// The stop after the gap.
    next: [Place; LANES],
    /// The drive across the gap.
    drive: i32x4,
    /// The earliest end of the stop before it.
    free: i32x4,
    /// The latest start of the stop after it.
    latest: i32x4,
}

/// Gap `i` lies between stops `i` and `i + 1`.
#[derive(Clone, Debug, Default)]
pub(super) struct Gaps {
    start: Place,
    blocks: Vec<Block>,
}

/// What a job asks of a gap.
pub(super) struct GapQuery {
    pub(super) place: Place,
    pub(super) duration: Secs,
    /// Its earliest and latest start.
    pub(super) first: Secs,
    pub(super) last: Secs,
    /// A longer detour is of no interest.
    pub(super) most_driving: Secs,
}

impl Gaps {
    pub(super) fn refill(&mut self, stops: &[Stop]) {
        let (befores, nexts) = (&stops[..stops.len() - 1], &stops[1..]);
        let ((whole_befores, last_befores), (whole_nexts, last_nexts)) = (befores.as_chunks(), nexts.as_chunks());
        self.start = stops[0].place;
        self.blocks.clear();
        let block = |(befores, nexts): (&[Stop; LANES], &[Stop; LANES])| Block {
            next: [nexts[0].place, nexts[1].place, nexts[2].place, nexts[3].place],
            drive: [nexts[0].drive, nexts[1].drive, nexts[2].drive, nexts[3].drive].into(),
            free: [befores[0].free, befores[1].free, befores[2].free, befores[3].free].into(),
            latest: [nexts[0].latest, nexts[1].latest, nexts[2].latest, nexts[3].latest].into(),
        };
        self.blocks.extend(whole_befores.iter().zip(whole_nexts).map(block));
        if !last_nexts.is_empty() {
            let (mut next, mut drive, mut free, mut latest) = ([0; LANES], [0; LANES], [0; LANES], [-FOREVER; LANES]);
            for (lane, (before, stop)) in last_befores.iter().zip(last_nexts).enumerate() {
                (next[lane], drive[lane], free[lane], latest[lane]) =
                    (stop.place, stop.drive, before.free, stop.latest);
            }
            self.blocks.push(Block { next, drive: drive.into(), free: free.into(), latest: latest.into() });
        }
    }

    pub(super) fn copy_from(&mut self, other: &Gaps) {
        self.start = other.start;
        self.blocks.clone_from(&other.blocks);
    }

    /// Bit `i` says whether gap `from + i` may have room for the job. `from` is a multiple of [`SCREENED`].
    #[inline]
    pub(super) fn screen(&self, from: usize, legs: &TravelTable, query: &GapQuery) -> u64 {
        let blocks = &self.blocks[from / LANES..self.blocks.len().min((from + SCREENED) / LANES)];
        let mut before = if from == 0 { self.start } else { self.blocks[from / LANES - 1].next[LANES - 1] };
        let drives = legs.times_from(query.place);
        let [duration, first, last, most] =
            [query.duration, query.first, query.last, query.most_driving].map(i32x4::splat);
        let (mut passed, mut from_before) = (0, drives(before));
        for (index, block) in blocks.iter().enumerate() {
            let [a, b, c, d] = block.next;
            let onward = [drives(a), drives(b), drives(c), drives(d)];
            let time_from = |place: Place| legs.time(place, query.place);
            let inward = i32x4::from(match legs.is_symmetric {
                true => [std::mem::replace(&mut from_before, onward[3]), onward[0], onward[1], onward[2]],
                false => [time_from(before), time_from(a), time_from(b), time_from(c)],
            });
            let onward = i32x4::from(onward);
            let (arrival, latest) = (block.free + inward, block.latest - onward - duration);
            let fails = arrival.simd_gt(latest)
                | arrival.simd_gt(last)
                | first.simd_gt(latest)
                | (inward + onward - block.drive).simd_gt(most);
            passed |= u64::from(fails.to_bitmask() ^ 0b1111) << (LANES * index);
            before = d;
        }
        passed
    }
}
