//! The line that a leg takes along the roads.

use std::sync::Arc;

use super::Roads;
use super::routing::{Graph, Search};
use crate::geo::Mode;
use crate::geo::travel::Site;
use crate::model::{Day, LocationIndex, Position, TechnicianIndex, Travel};

/// Finds the lines of legs between a day's locations, to draw its routes.
pub struct Tracer {
    roads: Arc<Roads>,
    /// For each location.
    sites: Vec<Option<Site>>,
    /// For each mode, once it is asked for; and within that, `None` if it has no roads.
    ways: [Option<Option<(Search, Graph)>>; Mode::ALL.len()],
}

impl Tracer {
    /// Does no work until a leg is asked for.
    pub fn new(roads: Arc<Roads>, day: &Day) -> Self {
        Self { roads, sites: sites(day).collect(), ways: Default::default() }
    }

    /// Whether it serves this day too, which it does while the locations are where they were.
    pub fn fits(&self, day: &Day) -> bool {
        // A location that was added since has no line, so it changes nothing.
        let mut sites = sites(day);
        self.sites.iter().all(|&site| sites.next() == Some(site)) && sites.all(|site| site.is_none())
    }

    /// How a technician follows the roads, or `None` if their travel is an estimate that knows none.
    pub fn mode(day: &Day, technician: TechnicianIndex) -> Option<Mode> {
        let profile = &day.profiles[day[technician].profile.0];
        matches!(profile.travel, Travel::Matrices(_)).then(|| Mode::of_profile(&profile.name))
    }

    /// The fastest way from one location to another, both included. `None` where there is none, and for a location
    /// whose travel is still an estimate.
    pub fn leg(&mut self, mode: Mode, from: LocationIndex, to: LocationIndex) -> Option<Vec<Position>> {
        let (first, last) = ((*self.sites.get(from.0)?)?, (*self.sites.get(to.0)?)?);
        let build = || {
            let sites: Vec<Site> = self.sites.iter().map(|site| site.unwrap_or(first)).collect();
            Graph::new(&self.roads, mode, &sites).ok().map(|graph| (graph.search(), graph))
        };
        let (search, graph) = self.ways[mode as usize].get_or_insert_with(build).as_mut()?;
        let goal = graph.stops[to.0].vertex;
        search.run(graph.stops[from.0].vertex, &[goal]);
        search.cost(goal)?;
        let links: Vec<u32> = search.take_way(goal).collect();
        let along = links.iter().rev().flat_map(|&link| graph.line_of(&self.roads, link));
        let mut line: Vec<Position> = [first].into_iter().chain(along).chain([last]).map(Site::position).collect();
        line.dedup();
        Some(line)
    }
}

fn sites(day: &Day) -> impl Iterator<Item = Option<Site>> {
    day.locations.iter().map(|location| Site::of(location.position).filter(|_| !location.estimated_travel))
}
