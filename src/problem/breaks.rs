//! Breaks: which may be taken on a leg, and when that gets the technician there.

use std::collections::BTreeMap;

use super::time::{FOREVER, Secs, secs};
use crate::model::Break;

/// Bit `i` stands for break `i` of a technician's list. The reader allows no more breaks than there are bits.
pub(crate) type BreakSet = u16;

/// Breaks that could be taken in more ways than this on one leg are given one order. Any five stay within it.
const MOST_WAYS: usize = 400;

/// A break that must be taken, and when it may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BreakWindow {
    pub(crate) duration: Secs,
    pub(crate) first_start: Secs,
    pub(crate) last_start: Secs,
    pub(crate) is_unpaid: bool,
    /// The breaks that are taken before it. Unless they have one order, those are of the same length and pay, with
    /// windows that are no later. Taking them first loses nothing, and saves work.
    after: BreakSet,
}

impl BreakWindow {
    /// The earliest end of a drive that can begin at `free` and has this break in it: [`FOREVER`] if that is too late.
    #[inline]
    pub(crate) fn arrival(&self, free: Secs, drive: Secs) -> Secs {
        if free > self.last_start { FOREVER } else { self.first_start.max(free + drive) + self.duration }
    }

    /// The latest `free` whose [`BreakWindow::arrival`] is no later than `arrive_by`: negative if there is none.
    #[inline]
    pub(crate) fn departure(&self, arrive_by: Secs, drive: Secs) -> Secs {
        let over_by = arrive_by - self.duration;
        if over_by < self.first_start { -FOREVER } else { self.last_start.min(over_by - drive) }
    }
}

/// One choice of breaks on a leg.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    /// The breaks that lie behind at the end of the leg.
    pub(crate) taken: BreakSet,
    /// The earliest arrival, and what it would be if no break had to be waited for.
    pub(crate) arrival: Secs,
    pub(crate) unhindered: Secs,
    /// How much later the leg could begin, and still start each of its breaks in time.
    pub(crate) leeway: Secs,
}

impl Way {
    /// A break may split the drive, so arrival waits for the last break's end, and for the drive plus all the breaks.
    #[inline]
    fn with_break(self, bit: BreakSet, window: &BreakWindow, start: Secs, drive: Secs) -> Self {
        let unhindered = self.unhindered + window.duration;
        let leeway = self.leeway.min(window.last_start + drive - self.unhindered);
        Self { taken: self.taken | bit, arrival: unhindered.max(start + window.duration), unhindered, leeway }
    }
}

/// A technician's breaks, in the order of their list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Breaks {
    pub(crate) list: Vec<BreakWindow>,
    /// The longest break, with its bit.
    pub(crate) longest: Option<(BreakSet, BreakWindow)>,
    /// The time that they take together.
    pub(crate) duration: Secs,
    /// In how many ways some of them can be taken on the first leg. Timing a route takes the longer, the more there are.
    pub(crate) ways: usize,
    /// Whether so many overlap that they have been given one order. A route may then be timed worse than it could be.
    pub(crate) has_one_order: bool,
}

impl Breaks {
    /// They are to be taken from `free` on, and be over by `back_by`.
    pub(super) fn new(breaks: &[Break], free: Secs, back_by: Secs) -> Self {
        let goes_before = |i: usize, j: usize| {
            let (a, b) = (breaks[i].start_window, breaks[j].start_window);
            let is_alike = (breaks[i].duration, breaks[i].unpaid) == (breaks[j].duration, breaks[j].unpaid);
            is_alike && a.from <= b.from && a.to <= b.to && (a != b || i < j)
        };
        let windows = breaks.iter().enumerate().map(|(j, rule)| BreakWindow {
            duration: secs(rule.duration),
            first_start: rule.start_window.from.0 as Secs,
            last_start: rule.start_window.to.0 as Secs,
            is_unpaid: rule.unpaid,
            after: (0..breaks.len()).filter(|&i| goes_before(i, j)).map(|i| 1 << i).sum(),
        });
        let list: Vec<_> = windows.collect();
        let mut all = Self { duration: list.iter().map(|window| window.duration).sum(), list, ..Self::default() };
        all.ways =
            all.ways_left(0, free, MOST_WAYS).map_or_else(|| all.give_one_order(free, back_by), |it| MOST_WAYS - it);
        let windows = all.list.iter().enumerate().map(|(i, &window)| (1 << i, window));
        Self { longest: windows.max_by_key(|it| it.1.duration), ..all }
    }

    /// What is left of `most` after counting the ways to take more breaks, if anything is.
    fn ways_left(&self, taken: BreakSet, free: Secs, most: usize) -> Option<usize> {
        let count = |left: usize, (i, start): (usize, Secs)| {
            self.ways_left(taken | 1 << i, start + self.list[i].duration, left.checked_sub(1)?)
        };
        self.next_breaks(taken, free).try_fold(most, count)
    }

    /// Orders them by the middles of their windows, as far as all can then be taken. Returns how many ways that leaves.
    fn give_one_order(&mut self, free: Secs, back_by: Secs) -> usize {
        let (mut by_middle, mut order) = (Vec::from_iter(0..self.list.len()), Vec::new());
        by_middle.sort_by_key(|&i| self.list[i].first_start + self.list[i].last_start + self.list[i].duration);
        let is_found = self.find_order(&by_middle, [free, back_by], &mut order, &mut BTreeMap::new());
        let mut before = 0;
        for i in if is_found { order } else { by_middle } {
            (self.list[i].after, before) = (before, before | 1 << i);
        }
        self.has_one_order = true;
        self.list.len()
    }

    /// Completes `order` by a search that tries the breaks as they are `preferred`. `failed` has, for each set of
    /// breaks, the earliest end from which the rest could not be taken.
    fn find_order(
        &self,
        preferred: &[usize],
        [free, back_by]: [Secs; 2],
        order: &mut Vec<usize>,
        failed: &mut BTreeMap<BreakSet, Secs>,
    ) -> bool {
        let taken = order.iter().fold(0, |taken, i| taken | 1 << i);
        let to_come: Secs = self.untaken(taken).map(|(_, window)| window.duration).sum();
        let last_end = self.untaken(taken).map(|(_, window)| window.last_start + window.duration).max();
        if free + to_come > last_end.unwrap_or(back_by).min(back_by) || failed.get(&taken).is_some_and(|&it| it <= free)
        {
            return false;
        }
        let mut next = Vec::from_iter(self.next_breaks(taken, free));
        next.sort_by_key(|(i, _)| preferred.iter().position(|other| other == i));
        for (i, start) in next {
            order.push(i);
            if self.find_order(preferred, [start + self.list[i].duration, back_by], order, failed) {
                return true;
            }
            order.pop();
        }
        failed.insert(taken, free);
        last_end.is_none()
    }

    /// How long the longest takes, or 0 if there is none.
    pub(crate) fn longest_duration(&self) -> Secs {
        self.longest.map_or(0, |(_, pause)| pause.duration)
    }

    #[inline]
    pub(crate) fn all(&self) -> BreakSet {
        ((1u32 << self.list.len()) - 1) as BreakSet
    }

    fn untaken(&self, taken: BreakSet) -> impl Iterator<Item = (usize, &BreakWindow)> {
        self.list.iter().enumerate().filter(move |&(i, _)| taken & 1 << i == 0)
    }

    /// The time by which the technician must be free again, or miss a break that is still to come.
    #[inline]
    pub(crate) fn free_by(&self, taken: BreakSet) -> Secs {
        match self.list[..] {
            [ref only] if taken == 0 => only.last_start,
            [] | [_] => Secs::MAX,
            _ => self.untaken(taken).map(|(_, window)| window.last_start).min().unwrap_or(Secs::MAX),
        }
    }

    /// The time that the unpaid ones among these breaks take.
    #[inline]
    pub(crate) fn unpaid(&self, among: BreakSet) -> Secs {
        self.untaken(!among).filter(|(_, window)| window.is_unpaid).map(|(_, window)| window.duration).sum()
    }

    /// Calls `arrive` for each choice of breaks on a drive that can begin at `free`.
    #[inline]
    pub(crate) fn each_way(&self, taken: BreakSet, free: Secs, drive: Secs, arrive: &mut impl FnMut(Way)) {
        let direct = Way { taken, arrival: free + drive, unhindered: free + drive, leeway: FOREVER };
        arrive(direct);
        match self.list[..] {
            _ if taken == self.all() => {}
            // Most technicians have one break, which needs no search over orders.
            [ref only] if free > only.last_start => {}
            [ref only] => arrive(direct.with_break(1, only, free.max(only.first_start), drive)),
            _ => self.take_more(direct, free, drive, arrive),
        }
    }

    fn take_more(&self, way: Way, free: Secs, drive: Secs, arrive: &mut impl FnMut(Way)) {
        for (i, start) in self.next_breaks(way.taken, free) {
            let way = way.with_break(1 << i, &self.list[i], start, drive);
            arrive(way);
            self.take_more(way, start + self.list[i].duration, drive, arrive);
        }
    }

    /// The breaks that can come next without ruling out another, each with its earliest start.
    fn next_breaks(&self, taken: BreakSet, free: Secs) -> impl Iterator<Item = (usize, Secs)> {
        self.untaken(taken).filter_map(move |(i, window)| {
            let start = free.max(window.first_start);
            let is_due = window.after & !taken == 0 && start <= window.last_start;
            (is_due && start + window.duration <= self.free_by(taken | 1 << i)).then_some((i, start))
        })
    }

    /// Whether a last drive that can begin at `free`, and all breaks still to come, are over by `back_by`.
    #[inline]
    pub(crate) fn can_finish(&self, taken: BreakSet, free: Secs, drive: Secs, back_by: Secs) -> bool {
        let mut can = false;
        self.each_way(taken, free, drive, &mut |way| can |= way.taken == self.all() && way.arrival <= back_by);
        can
    }

    /// Writes into `starts` times from `free` to `until` for the breaks of `wanted` that are not yet `taken`.
    pub(crate) fn place(
        &self,
        taken: BreakSet,
        wanted: BreakSet,
        free: Secs,
        until: Secs,
        starts: &mut [Secs],
    ) -> bool {
        if taken == wanted {
            return free <= until;
        }
        self.next_breaks(taken, free).filter(|&(i, _)| wanted & 1 << i != 0).any(|(i, start)| {
            starts[i] = start;
            self.place(taken | 1 << i, wanted, start + self.list[i].duration, until, starts)
        })
    }
}
