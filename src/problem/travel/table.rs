//! Travel as tables, by place and not by task. The estimates between many places are worked out on demand instead.
//!
//! The *time* of a leg is what it takes out of a technician's hours: its driving, less any commute, plus any set-up.
//! Timing needs no more than that. Weights and limits count the *driving*.

use std::sync::OnceLock;

use super::estimate::{Estimate, driving_and_metres};
use super::places::{Place, Places};
use crate::model::{Day, Duration, LocationIndex, ProfileIndex, ShiftIndex, Travel};
use crate::problem::cost::{DutyTerms, RouteCost};
use crate::problem::time::{FOREVER, Secs, secs};
use crate::problem::usage::Usage;

/// The time of a leg that cannot be driven. No day is long enough for it, so timing needs no case for it.
pub(crate) const NO_WAY: Secs = FOREVER;

/// The most that any leg gains by stopping at a place on its way. Zero under the triangle inequality.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortcut {
    /// Of its time or of its driving, whichever is more.
    pub(crate) time: Secs,
    pub(crate) metres: i64,
}

/// What a place adds to the time of a leg, or takes off it.
#[derive(Clone, Copy, Debug, Default)]
struct Site {
    location: Option<LocationIndex>,
    /// On getting there from another location.
    setup: Secs,
    commute: Secs,
}

impl Site {
    #[inline]
    fn setup_from(self, from: Site) -> Secs {
        if from.location == self.location { 0 } else { self.setup }
    }

    #[inline]
    fn time_from(self, from: Site, driving: Secs) -> Secs {
        let driven = (driving - from.commute.max(self.commute)).max(0);
        if driving < NO_WAY { NO_WAY.min(driven + self.setup_from(from)) } else { NO_WAY }
    }
}

/// Every leg of one travel profile.
#[derive(Debug)]
pub(crate) struct TravelTable {
    pub(super) width: usize,
    /// Entry `from × width + to`. Empty where legs are estimated on demand.
    pub(super) times: Vec<Secs>,
    /// Like `times`, but empty too where no leg has a commute or a set-up.
    pub(super) drives: Vec<Secs>,
    /// Like `times`, but empty too where no rule of the day looks at distance.
    pub(super) metres: Vec<u32>,
    estimate: Option<Estimate>,
    sites: Vec<Site>,
    /// The places from this one on are bases, which no route passes through.
    pub(super) first_base: usize,
    is_all_driving: bool,
    has_metres: bool,
    /// An estimate breaks the triangle inequality only by rounding. Commutes and set-ups keep it.
    pub(crate) is_estimate: bool,
    /// Whether each leg is sure to take as long as the leg back.
    pub(crate) is_symmetric: bool,
    /// By place, worked out when first asked for.
    pub(super) shortcuts: Vec<OnceLock<Shortcut>>,
    pub(super) by_time: Vec<[OnceLock<Vec<u16>>; 2]>,
    pub(super) time_step: OnceLock<Secs>,
    pub(super) most_metres: OnceLock<i64>,
}

impl TravelTable {
    /// An estimate is put in a table only if it has no more than `most_places`.
    pub(crate) fn new(day: &Day, places: &Places, profile: ProfileIndex, most_places: usize) -> Self {
        let site =
            |location, setup, commute| Site { location: Some(location), setup: secs(setup), commute: secs(commute) };
        let locations = places.locations.iter().map(|&location| site(location, day[location].setup, Duration(0)));
        let bases = places.bases.iter().map(|base| site(base.location, Duration(0), base.commute));
        let sites: Vec<_> = std::iter::once(Site::default()).chain(locations).chain(bases).collect();
        let (first_base, has_metres) = (places.locations.len() + 1, Self::needs_metres(day, profile));
        let travel = &day.profiles[profile.0].travel;
        if let Travel::Estimate { speed_kmh, detour } = *travel {
            let positions = sites.iter().map(|site| day[site.location?].position);
            let estimate = Estimate::new(positions, speed_kmh, detour);
            return Self::blank(sites, first_base, has_metres, true).estimated(estimate, most_places);
        }
        let locations: Vec<_> = sites.iter().map(|site| site.location).collect();
        Self::blank(sites, first_base, has_metres, false).filled(|from, to| {
            let (Some(from), Some(to)) = (locations[from], locations[to]) else { return (0, 0) };
            travel.leg(&day.locations, from, to).map_or((NO_WAY, 0), driving_and_metres)
        })
    }

    /// The legs between some of its places, which are numbered anew in their order. They ascend from place 0.
    pub(crate) fn among(&self, places: &[Place], most_places: usize) -> Self {
        let sites = places.iter().map(|&place| self.sites[place as usize]).collect();
        let first_base = places.partition_point(|&place| (place as usize) < self.first_base);
        let blank = Self::blank(sites, first_base, self.has_metres, self.is_estimate);
        if let Some(estimate) = self.estimate.as_ref().filter(|_| !self.is_listed()) {
            return blank.estimated(estimate.among(places), most_places);
        }
        Self {
            times: entries_among(&self.times, self.width, places),
            drives: entries_among(&self.drives, self.width, places),
            metres: entries_among(&self.metres, self.width, places),
            is_all_driving: self.is_all_driving,
            is_symmetric: self.is_symmetric,
            ..blank
        }
    }

    fn blank(sites: Vec<Site>, first_base: usize, has_metres: bool, is_estimate: bool) -> Self {
        let width = sites.len();
        let is_all_driving = first_base == width && sites.iter().all(|site| site.setup == 0);
        Self {
            width,
            times: Vec::new(),
            drives: Vec::new(),
            metres: Vec::new(),
            estimate: None,
            sites,
            first_base,
            is_all_driving,
            has_metres,
            is_estimate,
            is_symmetric: is_estimate && is_all_driving,
            shortcuts: vec![OnceLock::new(); width],
            by_time: vec![Default::default(); width],
            time_step: OnceLock::new(),
            most_metres: OnceLock::new(),
        }
    }

    fn estimated(self, estimate: Estimate, most_places: usize) -> Self {
        let table = if self.width <= most_places { self.filled(|from, to| estimate.leg(from, to)) } else { self };
        Self { estimate: Some(estimate), ..table }
    }

    /// `leg` gives the driving and the distance from one place to another.
    fn filled(mut self, leg: impl Fn(usize, usize) -> (Secs, u32)) -> Self {
        let width = self.width;
        self.times = vec![0; width * width];
        self.metres = vec![0; if self.has_metres { width * width } else { 0 }];
        for (from, row) in self.times.chunks_exact_mut(width).enumerate() {
            for (to, time) in row.iter_mut().enumerate() {
                let distance;
                (*time, distance) = leg(from, to);
                if let Some(metres) = self.metres.get_mut(from * width + to) {
                    *metres = distance;
                }
            }
        }
        if !self.is_all_driving {
            self.drives = self.times.clone();
            for (row, &from) in self.times.chunks_exact_mut(width).zip(&self.sites) {
                row.iter_mut().zip(&self.sites).for_each(|(time, to)| *time = to.time_from(from, *time));
            }
        }
        let is_mirrored =
            |from: usize| (0..from).all(|to| self.times[from * width + to] == self.times[to * width + from]);
        self.is_symmetric = self.is_symmetric || (0..width).all(is_mirrored);
        self
    }

    pub(crate) fn needs_metres(day: &Day, profile: ProfileIndex) -> bool {
        let is_charged =
            |who| RouteCost::new(day, who, DutyTerms::NONE).tracked(Usage::UNLIMITED).metres < Usage::UNLIMITED.metres;
        let counts_metres =
            |who: ShiftIndex| day[who].max_km.is_some() || day[who].cost_per_km > 0.0 || is_charged(who);
        let mut drivers = day.shifts().filter(|&who| day[who].profile == profile);
        day.weights.distance > 0.0 || drivers.any(counts_metres)
    }

    /// Whether it holds every leg.
    pub(crate) fn is_listed(&self) -> bool {
        !self.times.is_empty()
    }

    /// By place: the nearest other place, if travel is estimated.
    pub(crate) fn nearest_places(&self) -> Option<Vec<Place>> {
        self.estimate.as_ref().map(Estimate::nearest_places)
    }

    /// Whether the time of every leg is just its driving.
    #[inline]
    pub(crate) fn is_all_driving(&self) -> bool {
        self.is_all_driving
    }

    /// The driving and the distance of a leg that is in no table.
    #[cold]
    fn estimated_leg(&self, from: Place, to: Place) -> (Secs, u32) {
        self.estimate.as_ref().expect("a matrix has every leg").leg(from as usize, to as usize)
    }

    #[cold]
    #[inline(never)]
    fn estimated_time(&self, from: Place, to: Place) -> Secs {
        self.sites[to as usize].time_from(self.sites[from as usize], self.estimated_leg(from, to).0)
    }

    /// The time at the wheel, commute included.
    #[inline]
    pub(crate) fn driving(&self, from: Place, to: Place) -> Secs {
        let table = if self.is_all_driving { &self.times } else { &self.drives };
        table.get(from as usize * self.width + to as usize).copied().unwrap_or_else(|| self.estimated_leg(from, to).0)
    }

    /// The time of a leg: [`NO_WAY`] where there is none.
    #[inline]
    pub(crate) fn time(&self, from: Place, to: Place) -> Secs {
        let listed = self.times.get(from as usize * self.width + to as usize).copied();
        listed.unwrap_or_else(|| self.estimated_time(from, to))
    }

    /// The drive to `to` from `from`, read from the row of `to` where it can be, which spares the cache.
    #[inline]
    pub(crate) fn time_to(&self, to: Place, from: Place) -> Secs {
        if self.is_symmetric { self.time(to, from) } else { self.time(from, to) }
    }

    /// Gives the time from one place to any other, more quickly than [`Self::time`] does for many.
    #[inline]
    pub(crate) fn times_from(&self, from: Place) -> impl Fn(Place) -> Secs + Copy {
        let first = from as usize * self.width;
        let row = self.times.get(first..first + self.width).unwrap_or_default();
        move |to| row.get(to as usize).copied().unwrap_or_else(|| self.estimated_time(from, to))
    }

    /// Whether any rule of the day looks at distance.
    #[inline]
    pub(crate) fn has_metres(&self) -> bool {
        self.has_metres
    }

    /// How far the drive is, or 0 where no rule of the day looks at distance.
    #[inline]
    pub(crate) fn metres(&self, from: Place, to: Place) -> i64 {
        if !self.has_metres {
            return 0;
        }
        let listed = self.metres.get(from as usize * self.width + to as usize).copied();
        listed.unwrap_or_else(|| self.estimated_leg(from, to).1).into()
    }

    #[inline]
    pub(crate) fn usage(&self, from: Place, to: Place) -> Usage {
        let time = self.time(from, to);
        let (driving, busy) = if self.is_all_driving { (time, time) } else { self.driving_and_busy(from, to) };
        Usage { driving, busy, metres: self.metres(from, to), ..Usage::default() }
    }

    #[inline(never)]
    fn driving_and_busy(&self, from: Place, to: Place) -> (Secs, Secs) {
        let driving = self.driving(from, to);
        (driving, driving + self.sites[to as usize].setup_from(self.sites[from as usize]))
    }

    pub(crate) fn place_count(&self) -> usize {
        self.width
    }
}

fn entries_among<Entry: Copy>(table: &[Entry], width: usize, places: &[Place]) -> Vec<Entry> {
    let mut entries = Vec::with_capacity(table.len().min(places.len().pow(2)));
    for row in places.iter().filter_map(|&from| table.get(from as usize * width..)?.get(..width)) {
        entries.extend(places.iter().map(|&to| row[to as usize]));
    }
    entries
}
