//! The roads that one mode may use, with a vertex for each site.

use super::links::{Cost, Link};
use super::parts::large_parts;
use super::search::Search;
use super::snap::{Snap, snap};
use crate::geo::point::between;
use crate::geo::roads::network::{Passage, Stretch};
use crate::geo::travel::Site;
use crate::geo::{GeoError, Mode, Roads};

/// Two points of a road that are nearer than this are one, so that a site on a corner may leave by any street.
const SAME_DECIMETRES: f64 = 20.0;

pub(in crate::geo::roads) struct Graph {
    pub(super) vertices: usize,
    pub(super) links: Vec<Link>,
    /// For each link, the road that it runs along.
    spans: Vec<Span>,
    /// For each junction, whether a road meets it that is open to all who travel by the mode.
    is_public: Vec<bool>,
    /// For each site.
    pub(in crate::geo::roads) stops: Vec<Entrance>,
}

/// Where a site meets the graph.
#[derive(Clone, Copy, Default)]
pub(in crate::geo::roads) struct Entrance {
    pub(in crate::geo::roads) vertex: u32,
    pub(in crate::geo::roads) stretch: u32,
    pub(in crate::geo::roads) gap_metres: f64,
}

/// A part of a stretch, between two shares of its length.
#[derive(Clone, Copy)]
struct Span {
    stretch: u32,
    shares: [f32; 2],
}

impl Graph {
    pub(in crate::geo::roads) fn new(roads: &Roads, mode: Mode, sites: &[Site]) -> Result<Self, GeoError> {
        let mut is_public = vec![false; roads.junctions.len()];
        let is_open_to_all =
            |it: &&Stretch| it.kind.speeds[mode as usize] != [0, 0] && !it.kind.terms.is_private[mode as usize];
        roads
            .stretches
            .iter()
            .filter(is_open_to_all)
            .flat_map(|it| it.ends)
            .for_each(|end| is_public[end as usize] = true);
        let (links, spans, stops) = Default::default();
        let mut graph = Self { vertices: roads.junctions.len(), links, spans, is_public, stops };
        // For each stretch that the mode may use, its number and the vertices of its ends.
        let mut open = Vec::new();
        for (stretch, index) in roads.stretches.iter().zip(0..) {
            if stretch.kind.speeds[mode as usize] != [0, 0] {
                // A road leads up to a barrier, and so to a vertex that nothing else has.
                let is_barred = |end: u32| roads.junctions[end as usize].barrier[mode as usize] == Passage::Closed;
                let ends = stretch.ends.map(|end| if is_barred(end) { graph.add_vertex() } else { end });
                graph.join(roads, mode, index, [(ends[0], 0.0), (ends[1], 1.0)]);
                open.push((index, ends));
            }
        }
        let parts = large_parts(graph.vertices, &graph.links);
        open.retain(|&(_, [from, to])| parts[from as usize].is_some() && parts[from as usize] == parts[to as usize]);
        let snaps = snap(roads, open.iter().map(|&(index, _)| index), sites).ok_or_else(|| {
            GeoError::new(format!("no road near the day's locations can be travelled there and back {mode}."))
        })?;
        graph.add_stops(roads, mode, &open, &snaps);
        Ok(graph)
    }

    fn add_vertex(&mut self) -> u32 {
        self.vertices += 1;
        self.vertices as u32 - 1
    }

    /// Links two vertices, each at a share of a stretch, in the directions that are open.
    fn join(&mut self, roads: &Roads, mode: Mode, index: u32, [near, far]: [(u32, f64); 2]) {
        let stretch = &roads.stretches[index as usize];
        let decimetres = f64::from(stretch.decimetres) * (far.1 - near.1);
        let is_entrance = |end: u32| {
            roads.junctions[end as usize].barrier[mode as usize] == Passage::Private
                || stretch.kind.terms.is_private[mode as usize] && self.is_public[end as usize]
        };
        let touched = stretch.ends.into_iter().zip([near.1 == 0.0, far.1 == 1.0]);
        let private_entrances = touched.filter(|&(end, is_touched)| is_touched && is_entrance(end)).count() as u32;
        for (kmh, (from, to)) in stretch.kind.speeds[mode as usize].into_iter().zip([(near, far), (far, near)]) {
            if kmh > 0 {
                let milliseconds = match stretch.kind.terms.milliseconds_per_km {
                    0 => decimetres * 360.0 / f64::from(kmh),
                    stated => decimetres * f64::from(stated) / 10_000.0,
                };
                let [milliseconds, decimetres] = [milliseconds, decimetres].map(|amount| amount.round() as u32);
                let cost = Cost { private_entrances, milliseconds, decimetres };
                self.links.push(Link { from: from.0, to: to.0, cost });
                self.spans.push(Span { stretch: index, shares: [from.1 as f32, to.1 as f32] });
            }
        }
    }

    /// Lays a chain of links through the sites of each stretch, beside its own links.
    fn add_stops(&mut self, roads: &Roads, mode: Mode, open: &[(u32, [u32; 2])], snaps: &[Snap]) {
        let mut order: Vec<(usize, &Snap)> = snaps.iter().enumerate().collect();
        order.sort_by(|(_, one), (_, other)| one.stretch.cmp(&other.stretch).then(one.share.total_cmp(&other.share)));
        self.stops = vec![Entrance::default(); snaps.len()];
        for along in order.chunk_by(|(_, one), (_, other)| one.stretch == other.stretch) {
            let stretch = along[0].1.stretch;
            let (_, [first, last]) = open[open.partition_point(|&(index, _)| index < stretch)];
            let same = SAME_DECIMETRES / f64::from(roads.stretches[stretch as usize].decimetres.max(1));
            let mut reached = (first, 0.0);
            for &(site, snap) in along {
                let is_at_end = 1.0 - snap.share < same;
                if !is_at_end && snap.share - reached.1 >= same {
                    let next = (self.add_vertex(), snap.share);
                    self.join(roads, mode, stretch, [reached, next]);
                    reached = next;
                }
                let vertex = if is_at_end { last } else { reached.0 };
                self.stops[site] = Entrance { vertex, stretch, gap_metres: snap.gap_metres };
            }
            self.join(roads, mode, stretch, [reached, (last, 1.0)]);
        }
    }

    /// A search that numbers the links as this does.
    pub(in crate::geo::roads) fn search(&self) -> Search {
        Search::new(self.vertices, self.links.iter().copied().zip(0..))
    }

    pub(in crate::geo::roads) fn stretch_of(&self, link: u32) -> u32 {
        self.spans[link as usize].stretch
    }

    /// The points of a link, in the order travelled.
    pub(in crate::geo::roads) fn line_of(&self, roads: &Roads, link: u32) -> Vec<Site> {
        let Span { stretch, shares: [from, to] } = self.spans[link as usize];
        let line = roads.line(&roads.stretches[stretch as usize]);
        let pieces = line.clone().zip(line.skip(1)).map(|(from, to)| (from, to, from.metres_to(to)));
        let length: f64 = pieces.clone().map(|(_, _, metres)| metres).sum();
        let (low, high) = (f64::from(from.min(to)) * length, f64::from(from.max(to)) * length);
        let (mut points, mut start) = (Vec::new(), 0.0);
        for (near, far, metres) in pieces {
            if metres > 0.0 && start < high && low < start + metres {
                let at = |along: f64| between(near, far, ((along - start) / metres).clamp(0.0, 1.0));
                points.extend(points.is_empty().then(|| at(low)));
                points.push(at(high));
            }
            start += metres;
        }
        if from > to {
            points.reverse();
        }
        points
    }
}
