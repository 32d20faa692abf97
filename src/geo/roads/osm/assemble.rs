//! Cuts ways into stretches where they meet.

use std::collections::HashMap;
use std::ops::Range;

use super::limits;
use crate::geo::osm::Node;
use crate::geo::point::{Flat, Point};
use crate::geo::roads::network::{Barrier, Junction, Kind};
use crate::geo::travel::Site;
use crate::geo::{GeoError, Roads};

/// A bend that takes the road less than this far off a straight line is not kept.
const BEND_METRES: f64 = 1.5;
/// Longer ways are cut, which bounds the work of straightening them and lets a byte count their bends.
const MOST_POINTS: usize = 256;
/// The next node of a way is nearly always among this many neighbours of the last, by id.
const NEARBY: usize = 32;

/// What an extract holds in the wanted area.
#[derive(Default)]
pub(super) struct Gathered {
    /// By id once ways are added, but for those that ways carry, which come last.
    pub(super) nodes: Vec<Node>,
    /// The positions of those among the nodes, by id.
    carried: HashMap<i64, u32>,
    pub(super) barriers: HashMap<i64, Barrier>,
    /// The unbroken runs of each road within the area, each with its part of `points`.
    runs: Vec<(Kind, Range<u32>)>,
    /// Positions in `nodes`.
    points: Vec<u32>,
}

impl Gathered {
    /// `nodes` has the position of each of the way's nodes that is in the area. A ferry may take a stated time.
    pub(super) fn add_way(
        &mut self,
        mut kind: Kind,
        seconds: Option<f64>,
        nodes: &[Option<u32>],
    ) -> Result<(), GeoError> {
        if let Some(seconds) = seconds {
            let line: Vec<Site> = nodes.iter().flatten().map(|&node| self.nodes[node as usize].site()).collect();
            let metres: f64 = line.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum();
            kind.terms.milliseconds_per_km = (1e6 * seconds / metres.max(1.0)).ceil() as u32;
        }
        let mut first = self.points.len();
        for node in nodes {
            match node {
                Some(node) => self.points.push(*node),
                None => first = self.end_run(kind, first)?,
            }
            limits::ROAD_POINTS.allow(self.points.len())?;
        }
        self.end_run(kind, first).map(drop)
    }

    /// The position of a node that a way carries.
    pub(super) fn carried_node(&mut self, node: Node) -> u32 {
        *self.carried.entry(node.id).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as u32 - 1
        })
    }

    pub(super) fn find_all(&self, ids: impl Iterator<Item = i64>) -> Vec<Option<u32>> {
        let (count, mut last) = (self.nodes.len() - self.carried.len(), 0_usize);
        let find = |id: i64| {
            let among = |range: Range<usize>| {
                let found = self.nodes[range.clone()].binary_search_by_key(&id, |node| node.id);
                found.ok().map(|found| range.start + found)
            };
            last = among(last.saturating_sub(NEARBY)..(last + NEARBY).min(count)).or_else(|| among(0..count))?;
            Some(last as u32)
        };
        ids.map(find).collect()
    }

    /// Gives where the next run begins.
    fn end_run(&mut self, kind: Kind, first: usize) -> Result<usize, GeoError> {
        match self.points.len() - first {
            ..2 => self.points.truncate(first),
            _ => self.runs.push((kind, first as u32..self.points.len() as u32)),
        }
        limits::STRETCHES.allow(self.runs.len()).map(|()| self.points.len())
    }

    pub(super) fn assemble(self) -> Result<Roads, GeoError> {
        let mut uses = vec![0_u8; self.nodes.len()];
        self.points.iter().for_each(|&node| uses[node as usize] = uses[node as usize].saturating_add(1));

        let (mut roads, mut junctions, mut line) = (Roads::default(), HashMap::new(), Vec::new());
        for (kind, run) in &self.runs {
            let run = &self.points[run.start as usize..run.end as usize];
            let mut from = None;
            line.clear();
            for (place, &index) in run.iter().enumerate() {
                let node = self.nodes[index as usize];
                let barrier = self.barriers.get(&node.id).copied();
                line.push(node.site());
                let is_end = place == 0 || place + 1 == run.len() || line.len() == MOST_POINTS;
                if is_end || uses[index as usize] > 1 || barrier.is_some() {
                    let to = *junctions.entry(index).or_insert_with(|| {
                        let junction = Junction { point: Point::at(node.site()), barrier: barrier.unwrap_or_default() };
                        roads.junctions.push(junction);
                        roads.junctions.len() as u32 - 1
                    });
                    if let Some(from) = from.replace(to) {
                        add_stretch(&mut roads, [from, to], &line, *kind);
                        line.drain(..line.len() - 1);
                    }
                }
            }
            limits::STRETCHES.allow(roads.stretches.len())?;
        }
        Ok(roads)
    }
}

fn add_stretch(roads: &mut Roads, ends: [u32; 2], line: &[Site], kind: Kind) {
    let metres: f64 = line.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum();
    let mut bends = Vec::new();
    straighten(Flat::near(line[0]), line, &mut bends);
    roads.push(ends, bends.into_iter(), (metres * 10.0).round() as u32, kind);
}

/// Adds the bends between a line's ends that matter, by the method of Douglas and Peucker.
fn straighten(flat: Flat, line: &[Site], bends: &mut Vec<Point>) {
    let [from, ref inner @ .., to] = *line else { return };
    let offsets = inner.iter().map(|&site| flat.nearest(from, to, site).1).zip(1..);
    if let Some((_, widest)) = offsets.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(metres, _)| metres > BEND_METRES) {
        straighten(flat, &line[..=widest], bends);
        bends.push(Point::at(line[widest]));
        straighten(flat, &line[widest..], bends);
    }
}
