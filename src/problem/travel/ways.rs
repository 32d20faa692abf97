//! What follows from a whole table: the nearest places, and the ways that lead by other places.

use std::ops::{Add, Sub};

use super::places::Place;
use super::table::{NO_WAY, Shortcut, TravelTable};
use crate::problem::time::Secs;

/// Past this many places, finding what a matrix saves by way of each one costs more than it brings.
const MOST_PLACES_FOR_SHORTCUTS: usize = 1200;

impl TravelTable {
    /// The time and the driving of every leg that can be driven are multiples of this.
    pub(crate) fn time_step(&self) -> Secs {
        debug_assert!(self.is_listed());
        *self.time_step.get_or_init(|| {
            let mut drivable = self.times.iter().chain(&self.drives).filter(|&&time| time < NO_WAY);
            drivable.try_fold(0, |step, &time| Some(num_integer::gcd(step, time)).filter(|&it| it != 1)).unwrap_or(1)
        })
    }

    pub(crate) fn most_metres(&self) -> i64 {
        debug_assert!(self.is_listed());
        *self.most_metres.get_or_init(|| self.metres.iter().max().map_or(0, |&most| most.into()))
    }

    /// Every place, by the time from `origin` to it, or from it to `origin` if `inward`.
    pub(crate) fn by_time(&self, origin: Place, inward: bool) -> &[u16] {
        let inward = inward && !self.is_symmetric;
        self.by_time[origin as usize][usize::from(inward)].get_or_init(|| {
            let time = |place: Place| if inward { self.time(place, origin) } else { self.time(origin, place) };
            let mut keys = Vec::from_iter((0..self.width as Place).map(|it| i64::from(time(it)) << 16 | i64::from(it)));
            keys.sort_unstable();
            keys.into_iter().map(|key| key as u16).collect()
        })
    }

    /// Never less than what going by way of `via` saves.
    pub(crate) fn shortcut(&self, via: Place) -> Shortcut {
        if self.is_estimate {
            return Shortcut { time: 1, metres: i64::from(!self.metres.is_empty()) };
        }
        if self.width > MOST_PLACES_FOR_SHORTCUTS {
            return Shortcut { time: NO_WAY, metres: u32::MAX.into() };
        }
        *self.shortcuts[via as usize].get_or_init(|| Shortcut {
            time: most_saved(&self.times, self.width, via as usize, |time| time).max(most_saved(
                &self.drives,
                self.width,
                via as usize,
                |time| time,
            )),
            metres: most_saved(&self.metres, self.width, via as usize, i64::from),
        })
    }

    /// Entry `i` is the time of the quickest way from `origin` to place `i`, by any others; or back, if `inward`.
    pub(crate) fn quickest(&self, origin: Place, inward: bool) -> Vec<Secs> {
        self.shortest_paths(origin, inward, |from, to| self.time(from, to))
    }

    /// The same by any length of a leg, with Dijkstra's algorithm.
    pub(crate) fn shortest_paths<T>(&self, origin: Place, inward: bool, leg: impl Fn(Place, Place) -> T) -> Vec<T>
    where
        T: Copy + Ord + Add<Output = T>,
    {
        let length = |from: Place, to: Place| if inward { leg(to, from) } else { leg(from, to) };
        let mut least: Vec<T> = (0..self.width as Place).map(|place| length(origin, place)).collect();
        // Place 0 is nowhere, which is no place to pass through.
        let mut open: Vec<Place> = (1..self.first_base as Place).collect();
        while let Some(position) = (0..open.len()).min_by_key(|&i| least[open[i] as usize]) {
            let via = open.swap_remove(position);
            for place in open.iter().copied().chain(self.first_base as Place..self.width as Place) {
                least[place as usize] = least[place as usize].min(least[via as usize] + length(via, place));
            }
        }
        least
    }
}

fn most_saved<Entry: Copy, T>(table: &[Entry], width: usize, via: usize, amount: impl Fn(Entry) -> T) -> T
where
    T: Copy + Default + Ord + Sub<Output = T>,
{
    let onward = table.get(via * width..(via + 1) * width).unwrap_or_default();
    let saved_from = |row: &[Entry]| {
        let most = row.iter().zip(onward).map(|(&direct, &then)| amount(direct) - amount(then)).max();
        most.unwrap_or_default() - amount(row[via])
    };
    table.chunks_exact(width).map(saved_from).max().unwrap_or_default().max(T::default())
}
