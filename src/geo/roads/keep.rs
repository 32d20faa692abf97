//! Chooses the roads that are kept with a day.

use std::collections::{HashMap, HashSet};

use super::network::Stretch;
use super::{RoadClass, Roads};
use crate::geo::point::Point;
use crate::geo::travel::Site;

/// About 2 MB when packed, and few enough to draw at once.
const MOST_STRETCHES: usize = 150_000;
/// Sides of the squares that tell what is near a site: about 200 m and 1 km, in a point's units.
const SQUARES: [i32; 2] = [200, 1000];

impl Roads {
    /// All the stretches that are needed, and as many ranks of the others as there is room for.
    pub(super) fn thinned(&self, is_needed: &[bool], sites: &[Site]) -> Self {
        if self.stretches.len() <= MOST_STRETCHES {
            return self.clone();
        }
        let [close, near] = SQUARES.map(|side| Surroundings::new(sites, side));
        let rank = |(stretch, &is_needed): (&Stretch, &bool)| {
            let point = self.junctions[stretch.ends[0] as usize].point;
            match stretch.kind.class {
                _ if is_needed => 0,
                RoadClass::Motorway => 1,
                RoadClass::Main => 2,
                RoadClass::Minor | RoadClass::Street if close.contain(point) => 3,
                RoadClass::Minor => 4,
                RoadClass::Street if near.contain(point) => 5,
                RoadClass::Path if close.contain(point) => 6,
                RoadClass::Street => 7,
                RoadClass::Path => 8_u8,
            }
        };
        let ranks: Vec<u8> = self.stretches.iter().zip(is_needed).map(rank).collect();
        let first_without_room = (*ranks.clone().select_nth_unstable(MOST_STRETCHES).1).max(1);

        let (mut kept, mut junctions) = (Self { is_thinned: true, ..Self::default() }, HashMap::new());
        for (stretch, _) in self.stretches.iter().zip(ranks).filter(|&(_, rank)| rank < first_without_room) {
            let ends = stretch.ends.map(|end| {
                *junctions.entry(end).or_insert_with(|| {
                    kept.junctions.push(self.junctions[end as usize]);
                    kept.junctions.len() as u32 - 1
                })
            });
            kept.push(ends, self.bends(stretch).iter().copied(), stretch.decimetres, stretch.kind);
        }
        kept
    }
}

/// The squares of a grid that hold a site or touch one that does.
struct Surroundings {
    side: i32,
    squares: HashSet<(i32, i32)>,
}

impl Surroundings {
    fn new(sites: &[Site], side: i32) -> Self {
        let own = sites.iter().map(|&site| square(Point::at(site), side));
        let squares = own.flat_map(|(row, column)| (0..9).map(move |step| (row + step / 3 - 1, column + step % 3 - 1)));
        Self { side, squares: squares.collect() }
    }

    fn contain(&self, point: Point) -> bool {
        self.squares.contains(&square(point, self.side))
    }
}

fn square(point: Point, side: i32) -> (i32, i32) {
    (point.lat.div_euclid(side), point.lon.div_euclid(side))
}
