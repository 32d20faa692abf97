//! Finds the point of a road that is nearest to a site.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::geo::Roads;
use crate::geo::point::{Flat, between};
use crate::geo::travel::Site;

/// A motorway, a ferry or a tunnel is taken only if it is this much nearer than any other road.
const NONSTOP_METRES: f64 = 500.0;

/// Where a site meets the roads.
#[derive(Clone, Copy)]
pub(super) struct Snap {
    pub(super) stretch: u32,
    /// How far along the stretch, from 0 to 1.
    pub(super) share: f64,
    pub(super) gap_metres: f64,
}

/// A snap for each site, to one of these stretches. `None` if there are no stretches.
pub(super) fn snap(roads: &Roads, stretches: impl Iterator<Item = u32>, sites: &[Site]) -> Option<Vec<Snap>> {
    // No distance is longer on this plane than on the Earth, so a box's is a bound for the road within it.
    let flat = Flat::near(sites.iter().copied().max_by(|one, other| one.lat.abs().total_cmp(&other.lat.abs()))?);
    let boxed = |index: u32| {
        let points: Vec<_> = roads.line(&roads.stretches[index as usize]).map(|site| flat.place(site)).collect();
        GeomWithData::new(Rectangle::from_aabb(rstar::AABB::from_points(&points)), index)
    };
    let tree = RTree::bulk_load(stretches.map(boxed).collect());

    let nearest = |&site: &Site| {
        let mut best = None::<(f64, Snap)>;
        for (boxed, bound_squared) in tree.nearest_neighbor_iter_with_distance_2(flat.place(site)) {
            if best.is_some_and(|(least, _)| least * least < bound_squared) {
                break;
            }
            let snap = onto(roads, boxed.data, site);
            let is_nonstop = roads.stretches[boxed.data as usize].kind.is_nonstop;
            let metres = snap.gap_metres + if is_nonstop { NONSTOP_METRES } else { 0.0 };
            if best.is_none_or(|(least, other)| (metres, snap.stretch) < (least, other.stretch)) {
                best = Some((metres, snap));
            }
        }
        best.map(|(_, snap)| snap)
    };
    sites.iter().map(nearest).collect()
}

fn onto(roads: &Roads, stretch: u32, site: Site) -> Snap {
    let (line, flat) = (roads.line(&roads.stretches[stretch as usize]), Flat::near(site));
    // The metres so far; and of the best point, the metres off the road, the metres along it, and itself.
    let (mut length, mut best) = (0.0, (f64::INFINITY, 0.0, site));
    for (from, to) in line.clone().zip(line.skip(1)) {
        let ((share, off), metres) = (flat.nearest(from, to, site), from.metres_to(to));
        if off < best.0 {
            best = (off, length + share * metres, between(from, to, share));
        }
        length += metres;
    }
    Snap { stretch, share: best.1 / length.max(f64::MIN_POSITIVE), gap_metres: site.metres_to(best.2) }
}
