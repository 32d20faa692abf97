//! Travel as tables, by place and not by task.
//!
//! The *time* of a leg is what it takes out of a technician's hours: its driving, less any commute, plus any set-up.
//! Timing needs no more than that. Weights and limits count the *driving*.

use std::ops::{Add, Deref, Sub};
use std::sync::{Arc, OnceLock};

use super::cost::{DutyTerms, RouteCost};
use super::places::{Place, Places};
use super::time::{FOREVER, Secs, secs};
use super::usage::Usage;
use crate::model::{Day, Duration, LocationIndex, Position, ProfileIndex, ShiftIndex, Technician, Travel};

/// The time of a leg that cannot be driven. No day is long enough for it, so timing needs no case for it.
pub(crate) const NO_WAY: Secs = FOREVER;

/// Past this many places, finding what a matrix saves by way of each one costs more than it brings.
const MOST_PLACES_FOR_SHORTCUTS: usize = 1200;

/// The most that any leg gains by stopping at a place on its way. Zero under the triangle inequality.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortcut {
    /// Of its time or of its driving, whichever is more.
    pub(crate) time: Secs,
    pub(crate) metres: i64,
}

/// The legs of a travel table, and what they cost one class.
#[derive(Clone, Debug)]
pub(crate) struct Legs {
    pub(crate) table: Arc<TravelTable>,
    /// For each second of driving.
    pub(crate) cost_per_second: f64,
    pub(crate) cost_per_metre: f64,
}

impl Deref for Legs {
    type Target = TravelTable;

    #[inline]
    fn deref(&self) -> &TravelTable {
        &self.table
    }
}

impl Legs {
    pub(super) fn new(day: &Day, who: &Technician, table: Arc<TravelTable>) -> Self {
        let cost_per_metre = (day.weights.distance + who.cost_per_km) / 1000.0;
        Self { table, cost_per_second: day.weights.travel / 60.0, cost_per_metre }
    }

    /// Legs that cost no more than either of two with the same table.
    pub(crate) fn relaxed(self, other: &Self) -> Self {
        let Self { table, cost_per_second, cost_per_metre } = self;
        Self { table, cost_per_second, cost_per_metre: cost_per_metre.min(other.cost_per_metre) }
    }

    /// What each second of a leg's time is sure to cost.
    #[inline]
    pub(crate) fn least_cost_per_second(&self) -> f64 {
        if self.is_all_driving() { self.cost_per_second } else { 0.0 }
    }

    /// No detour that takes longer costs less than `cost`.
    #[inline]
    pub(crate) fn longest_drive_for(&self, cost: f64) -> Secs {
        let is_by_time = self.least_cost_per_second() > 0.0 && self.cost_per_metre == 0.0;
        if is_by_time { (cost / self.cost_per_second + 1.0) as Secs } else { Secs::MAX }
    }

    #[inline]
    pub(crate) fn cost(&self, from: Place, to: Place) -> f64 {
        self.cost_of(self.driving(from, to), self.metres(from, to))
    }

    #[inline]
    pub(crate) fn cost_of(&self, driving: Secs, metres: i64) -> f64 {
        self.cost_per_second * f64::from(driving) + self.cost_per_metre * metres as f64
    }
}

/// Every leg of one travel profile.
#[derive(Debug)]
pub(crate) struct TravelTable {
    width: usize,
    /// Entry `from × width + to`.
    times: Vec<Secs>,
    /// Like `times`, but empty where no leg has a commute or a set-up.
    drives: Vec<Secs>,
    /// Like `times`, but empty where no rule of the day looks at distance.
    metres: Vec<u32>,
    /// By place: its location, and the set-up on getting there from another.
    setups: Vec<(usize, Secs)>,
    /// The places from this one on are bases, which no route passes through.
    first_base: usize,
    /// An estimate breaks the triangle inequality only by rounding. Commutes and set-ups keep it.
    pub(crate) is_estimate: bool,
    /// Whether each leg takes as long as the leg back.
    pub(crate) is_symmetric: bool,
    /// The time and the driving of every leg that can be driven are multiples of this.
    pub(crate) time_step: Secs,
    pub(crate) most_metres: i64,
    /// By place, worked out when first asked for.
    shortcuts: Vec<OnceLock<Shortcut>>,
    by_time: Vec<[OnceLock<Vec<u16>>; 2]>,
}

impl TravelTable {
    pub(super) fn new(day: &Day, places: &Places, profile: ProfileIndex) -> Self {
        let travel = &day.profiles[profile.0].travel;
        let is_estimate = matches!(travel, Travel::Estimate { .. });
        let (width, first_base) = (places.count(), places.locations.len() + 1);
        let locations: Vec<_> = places.locations.iter().chain(places.bases.iter().map(|it| &it.location)).collect();
        let mut times = vec![0; width * width];
        let mut metres = vec![0; if Self::needs_metres(day, profile) { width * width } else { 0 }];
        let cosines = Vec::from_iter(day.locations.iter().map(|it| it.position.map_or(1.0, Position::latitude_cosine)));
        for (from, &&here) in (1..).zip(&locations) {
            for (to, &&there) in (1..).zip(&locations).take(if is_estimate { from } else { width }) {
                let straight = |one: Position, other| one.metres_given(other, cosines[here.0] * cosines[there.0]);
                let leg = travel.leg_given(&day.locations, here, there, straight);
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
        let setup =
            |(place, &&at): (usize, &&LocationIndex)| (at.0, secs(day[at].setup) * Secs::from(place < first_base));
        let setups: Vec<_> = std::iter::once((usize::MAX, 0)).chain((1..).zip(&locations).map(setup)).collect();
        let is_all_driving = places.bases.is_empty() && setups.iter().all(|&(_, setup)| setup == 0);
        let drives = if is_all_driving { Vec::new() } else { times.clone() };
        let commute =
            |place: usize| secs(place.checked_sub(first_base).map_or(Duration(0), |it| places.bases[it].commute));
        for (from, row) in times.chunks_exact_mut(width).enumerate().filter(|_| !is_all_driving) {
            for (to, time) in row.iter_mut().enumerate().filter(|(_, time)| **time < NO_WAY) {
                let driven = (*time - commute(from).max(commute(to))).max(0);
                *time = NO_WAY.min(driven + setup_between(setups[from], setups[to]));
            }
        }
        let is_mirrored = |from: usize| (0..from).all(|to| times[from * width + to] == times[to * width + from]);
        let mut drivable = times.iter().chain(&drives).filter(|&&time| time < NO_WAY);
        let time_step =
            drivable.try_fold(0, |step, &time| Some(num_integer::gcd(step, time)).filter(|&step| step != 1));
        Self {
            time_step: time_step.unwrap_or(1),
            most_metres: metres.iter().max().map_or(0, |&most| most.into()),
            by_time: vec![Default::default(); width],
            is_symmetric: (is_estimate && is_all_driving) || (0..width).all(is_mirrored),
            width,
            times,
            drives,
            metres,
            setups,
            first_base,
            is_estimate,
            shortcuts: vec![OnceLock::new(); width],
        }
    }

    pub(super) fn needs_metres(day: &Day, profile: ProfileIndex) -> bool {
        let is_charged =
            |who| RouteCost::new(day, who, DutyTerms::NONE).tracked(Usage::UNLIMITED).metres < Usage::UNLIMITED.metres;
        let counts_metres =
            |who: ShiftIndex| day[who].max_km.is_some() || day[who].cost_per_km > 0.0 || is_charged(who);
        let mut drivers = day.shifts().filter(|&who| day[who].profile == profile);
        day.weights.distance > 0.0 || drivers.any(counts_metres)
    }

    /// Whether the time of every leg is just its driving.
    #[inline]
    pub(crate) fn is_all_driving(&self) -> bool {
        self.drives.is_empty()
    }

    /// The time at the wheel, commute included.
    #[inline]
    pub(crate) fn driving(&self, from: Place, to: Place) -> Secs {
        let table = if self.is_all_driving() { &self.times } else { &self.drives };
        table[from as usize * self.width + to as usize]
    }

    /// The time of a leg: [`NO_WAY`] where there is none.
    #[inline]
    pub(crate) fn time(&self, from: Place, to: Place) -> Secs {
        self.times[from as usize * self.width + to as usize]
    }

    /// The drive to `to` from `from`, read from the row of `to` where it can be, which spares the cache.
    #[inline]
    pub(crate) fn time_to(&self, to: Place, from: Place) -> Secs {
        if self.is_symmetric { self.time(to, from) } else { self.time(from, to) }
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
    pub(crate) fn usage(&self, from: Place, to: Place) -> Usage {
        let time = self.time(from, to);
        let (driving, busy) = if self.is_all_driving() { (time, time) } else { self.driving_and_busy(from, to) };
        Usage { driving, busy, metres: self.metres(from, to), ..Usage::default() }
    }

    #[inline(never)]
    fn driving_and_busy(&self, from: Place, to: Place) -> (Secs, Secs) {
        let driving = self.driving(from, to);
        (driving, driving + setup_between(self.setups[from as usize], self.setups[to as usize]))
    }

    pub(crate) fn place_count(&self) -> usize {
        self.width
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

#[inline]
fn setup_between((here, _): (usize, Secs), (there, setup): (usize, Secs)) -> Secs {
    if here == there { 0 } else { setup }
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
