//! Travel as tables, by place and not by task.

use std::ops::{Add, Sub};
use std::sync::OnceLock;

use super::cost::RouteCost;
use super::places::{Place, Places};
use super::time::{FOREVER, Secs, secs};
use super::usage::Usage;
use crate::model::{Day, ProfileIndex, TechnicianIndex, Travel};

/// The time of a leg that cannot be driven. No day is long enough for it, so timing needs no case for it.
pub(crate) const NO_WAY: Secs = FOREVER;

/// Past this many places, finding what a matrix saves by way of each one costs more than it brings.
const MOST_PLACES_FOR_SHORTCUTS: usize = 1200;

/// The most that any drive gains by stopping at a place on its way. Zero under the triangle inequality.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortcut {
    pub(crate) time: Secs,
    pub(crate) metres: i64,
}

/// Every leg of one travel profile, and what it costs.
#[derive(Debug)]
pub(crate) struct Legs {
    width: usize,
    /// Entry `from × width + to`.
    times: Vec<Secs>,
    /// Like `times`, but empty where no rule of the day looks at distance.
    metres: Vec<u32>,
    pub(crate) cost_per_second: f64,
    pub(crate) cost_per_metre: f64,
    /// An estimate is symmetric, and breaks the triangle inequality only by rounding.
    pub(crate) is_estimate: bool,
    /// Whether each drive takes as long as the drive back.
    pub(crate) is_symmetric: bool,
    /// Every leg that can be driven takes a multiple of this.
    pub(crate) time_step: Secs,
    pub(crate) most_metres: i64,
    /// By place, worked out when first asked for.
    shortcuts: Vec<OnceLock<Shortcut>>,
    by_time: Vec<[OnceLock<Vec<u16>>; 2]>,
}

impl Legs {
    pub(super) fn new(day: &Day, places: &Places, profile: ProfileIndex) -> Self {
        let travel = &day.profiles[profile.0].travel;
        let is_estimate = matches!(travel, Travel::Estimate { .. });
        let width = places.count();
        let mut times = vec![0; width * width];
        let mut metres = vec![0; if Self::needs_metres(day, profile) { width * width } else { 0 }];
        for (from, &here) in (1..).zip(&places.locations) {
            for (to, &there) in (1..).zip(&places.locations).take(if is_estimate { from } else { width }) {
                let leg = travel.leg(&day.locations, here, there);
                let time = leg.map_or(NO_WAY, |leg| secs(leg.duration));
                let distance = leg.map_or(0, |leg| u32::try_from(leg.distance.0).unwrap_or(u32::MAX));
                for entry in [from * width + to, to * width + from].into_iter().take(1 + usize::from(is_estimate)) {
                    times[entry] = time;
                    if let Some(metres) = metres.get_mut(entry) {
                        *metres = distance;
                    }
                }
            }
        }
        let is_mirrored = |from: usize| (0..from).all(|to| times[from * width + to] == times[to * width + from]);
        let mut drivable = times.iter().filter(|&&time| time < NO_WAY);
        let time_step =
            drivable.try_fold(0, |step, &time| Some(num_integer::gcd(step, time)).filter(|&step| step != 1));
        Self {
            time_step: time_step.unwrap_or(1),
            most_metres: metres.iter().max().map_or(0, |&most| most.into()),
            by_time: vec![Default::default(); width],
            is_symmetric: is_estimate || (0..width).all(is_mirrored),
            width,
            times,
            metres,
            cost_per_second: day.weights.travel / 60.0,
            cost_per_metre: day.weights.distance / 1000.0,
            is_estimate,
            shortcuts: vec![OnceLock::new(); width],
        }
    }

    pub(super) fn needs_metres(day: &Day, profile: ProfileIndex) -> bool {
        let is_charged = |who| RouteCost::new(day, who).tracked(Usage::UNLIMITED).metres < Usage::UNLIMITED.metres;
        let mut drivers = (0..day.technicians.len()).map(TechnicianIndex).filter(|&who| day[who].profile == profile);
        day.weights.distance > 0.0 || drivers.any(|who| day[who].max_km.is_some() || is_charged(who))
    }

    /// How long the drive takes: [`NO_WAY`] where there is none.
    #[inline]
    pub(crate) fn time(&self, from: Place, to: Place) -> Secs {
        self.times[from as usize * self.width + to as usize]
    }

    /// The drive to `to` from `from`, read from the row of `to` where it can be, which spares the cache.
    #[inline]
    pub(crate) fn time_to(&self, to: Place, from: Place) -> Secs {
        if self.is_symmetric { self.time(to, from) } else { self.time(from, to) }
    }

    /// No longer drive costs less than `cost`.
    #[inline]
    pub(crate) fn longest_drive_for(&self, cost: f64) -> Secs {
        let is_by_time = self.cost_per_second > 0.0 && self.cost_per_metre == 0.0;
        if is_by_time { (cost / self.cost_per_second + 1.0) as Secs } else { Secs::MAX }
    }

    /// Entry `to` is the time from `from` to that place.
    #[inline]
    pub(crate) fn times_from(&self, from: Place) -> &[Secs] {
        &self.times[from as usize * self.width..][..self.width]
    }

    /// Whether any rule of the day looks at distance.
    #[inline]
    pub(crate) fn has_metres(&self) -> bool {
        !self.metres.is_empty()
    }

    /// How far the drive is, or 0 where no rule of the day looks at distance.
    #[inline]
    pub(crate) fn metres(&self, from: Place, to: Place) -> i64 {
        self.metres.get(from as usize * self.width + to as usize).map_or(0, |&metres| metres.into())
    }

    #[inline]
    pub(crate) fn cost(&self, from: Place, to: Place) -> f64 {
        self.cost_of(self.time(from, to), self.metres(from, to))
    }

    #[inline]
    pub(crate) fn cost_of(&self, time: Secs, metres: i64) -> f64 {
        self.cost_per_second * f64::from(time) + self.cost_per_metre * metres as f64
    }

    #[inline]
    pub(crate) fn usage(&self, from: Place, to: Place) -> Usage {
        let time = self.time(from, to);
        Usage { driving: time, busy: time, metres: self.metres(from, to), ..Usage::default() }
    }

    pub(crate) fn place_count(&self) -> usize {
        self.width
    }

    /// Every place, by the time from `origin` to it, or from it to `origin` if `inward`.
    pub(crate) fn by_time(&self, origin: Place, inward: bool) -> &[u16] {
        let inward = inward && !self.is_estimate;
        self.by_time[origin as usize][usize::from(inward)].get_or_init(|| {
            let mut places: Vec<u16> = (0..self.width as u16).collect();
            places.sort_by_key(|&it| if inward { self.time(it.into(), origin) } else { self.time(origin, it.into()) });
            places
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
            time: most_saved(&self.times, self.width, via as usize, |time| time),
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
        let mut open: Vec<Place> = (1..self.width as Place).collect();
        while let Some(position) = (0..open.len()).min_by_key(|&i| least[open[i] as usize]) {
            let via = open.swap_remove(position);
            for &place in &open {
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
