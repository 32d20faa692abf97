//! Roads as junctions and the stretches between them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::geo::Mode;
use crate::geo::point::Point;
use crate::geo::travel::Site;
use crate::model::Position;

/// The roads around a day's sites.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Roads {
    pub(super) junctions: Vec<Junction>,
    pub(super) stretches: Vec<Stretch>,
    /// The points between the ends of each stretch, one stretch after another.
    pub(super) bends: Vec<Point>,
    /// Roads that no leg of the day needs were left out.
    pub(super) is_thinned: bool,
}

/// Where roads meet or end, or where a barrier stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Junction {
    pub(super) point: Point,
    pub(super) barrier: Barrier,
}

/// For each mode.
pub(super) type Barrier = [Passage; Mode::ALL.len()];

/// Who may pass a point. The first two are kept as `false` and `true` were in the first version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Passage {
    #[default]
    Open,
    Closed,
    /// Only those who have business behind it.
    Private,
}

/// A road from one junction to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Stretch {
    pub(super) ends: [u32; 2],
    pub(super) bends: Range<u32>,
    /// As mapped. The bends that are kept cut corners.
    pub(super) decimetres: u32,
    pub(super) kind: Kind,
}

/// What the tags of a way come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Kind {
    pub(super) class: RoadClass,
    /// For each mode, km/h forwards and backwards, or 0 where it may not go.
    pub(super) speeds: [[u8; 2]; Mode::ALL.len()],
    /// Nobody stops on a motorway, on a ferry or in a tunnel.
    pub(super) is_nonstop: bool,
    /// It is kept in a column of its own, which the first version lacks.
    #[serde(skip)]
    pub(super) terms: Terms,
}

/// What sets a few roads apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Terms {
    /// For each mode, whether the road is only for reaching a place on it.
    pub(super) is_private: [bool; Mode::ALL.len()],
    /// Of a ferry whose duration is mapped, in place of the speeds. Else it is 0.
    pub(super) milliseconds_per_km: u32,
}

/// How a road is drawn. The larger come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum RoadClass {
    /// Motorways and trunk roads.
    Motorway,
    /// Primary and secondary roads.
    Main,
    /// Tertiary roads, and ferries.
    Minor,
    /// Streets and lanes.
    Street,
    /// Service roads, tracks, and ways for bicycles and walkers.
    Path,
}

impl Roads {
    /// Each stretch of road as a line, to draw a map with.
    pub fn lines(&self) -> impl Iterator<Item = (RoadClass, impl Iterator<Item = Position>)> {
        self.stretches.iter().map(|stretch| (stretch.kind.class, self.line(stretch).map(Site::position)))
    }

    /// Whether roads were left out to save room. Those left draw the day's routes, but cannot measure a new site.
    pub fn is_thinned(&self) -> bool {
        self.is_thinned
    }

    pub(super) fn bends(&self, stretch: &Stretch) -> &[Point] {
        &self.bends[stretch.bends.start as usize..stretch.bends.end as usize]
    }

    pub(super) fn line(&self, stretch: &Stretch) -> impl Iterator<Item = Site> + Clone + use<'_> {
        let [from, to] = stretch.ends.map(|end| self.junctions[end as usize].point);
        [from].into_iter().chain(self.bends(stretch).iter().copied()).chain([to]).map(Point::site)
    }

    pub(super) fn push(&mut self, ends: [u32; 2], bends: impl Iterator<Item = Point>, decimetres: u32, kind: Kind) {
        let first = self.bends.len() as u32;
        self.bends.extend(bends);
        self.stretches.push(Stretch { ends, bends: first..self.bends.len() as u32, decimetres, kind });
    }
}
