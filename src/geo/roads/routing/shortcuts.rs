//! Shrinks a graph to the vertices that matter between its sites, so that a matrix takes a fraction of the time.
//!
//! A vertex without a site is taken out if linking its neighbours directly adds no more links than it removes. Dead ends,
//! bends and most junctions go that way, and every fastest way between sites keeps its cost.

use smallvec::SmallVec;

use super::Graph;
use super::links::Link;
use super::search::Search;

/// Later passes find little.
const PASSES: usize = 4;
/// A vertex with more pairs of a way in and a way out stays.
const MOST_PAIRS: usize = 36;

type Numbers = SmallVec<[u32; 4]>;

/// The links of a graph, and after them the shortcuts, all in one numbering.
pub(in crate::geo::roads) struct Shortcuts {
    /// The two links that each shortcut stands for. Both have lower numbers than it.
    halves: Vec<[u32; 2]>,
    is_used: Vec<bool>,
    search: Search,
    /// For each site, its vertex in the search.
    stops: Vec<u32>,
}

impl Shortcuts {
    pub(in crate::geo::roads) fn new(graph: &Graph) -> Self {
        let mut shrinking = Shrinking::new(graph);
        let mut has_site = vec![false; graph.vertices];
        graph.stops.iter().for_each(|stop| has_site[stop.vertex as usize] = true);
        for _ in 0..PASSES {
            (0..graph.vertices).filter(|&vertex| !has_site[vertex]).for_each(|vertex| shrinking.bypass(vertex));
        }

        let Shrinking { links, halves, exits, entries } = shrinking;
        let (mut renumbered, mut count) = (Vec::with_capacity(graph.vertices), 0);
        for vertex in 0..graph.vertices {
            renumbered.push(count);
            count += u32::from(has_site[vertex] || !exits[vertex].is_empty() || !entries[vertex].is_empty());
        }
        let left = exits.iter().flatten().map(|&number| {
            let Link { from, to, cost } = links[number as usize];
            (Link { from: renumbered[from as usize], to: renumbered[to as usize], cost }, number)
        });
        let stops = graph.stops.iter().map(|stop| renumbered[stop.vertex as usize]).collect();
        Self { halves, is_used: vec![false; links.len()], search: Search::new(count as usize, left), stops }
    }

    /// The cost from a site to each site, where there is a way.
    pub(in crate::geo::roads) fn row(&mut self, site: usize) -> impl Iterator<Item = Option<super::Cost>> {
        self.search.run(self.stops[site], &self.stops);
        for &stop in &self.stops {
            self.search.take_way(stop).for_each(|link| self.is_used[link as usize] = true);
        }
        self.stops.iter().map(|&stop| self.search.cost(stop))
    }

    /// The links of the graph that lie on a way of any row so far.
    pub(in crate::geo::roads) fn into_used_links(self) -> impl Iterator<Item = u32> {
        let Self { halves, mut is_used, .. } = self;
        for halves in halves.iter().rev() {
            if is_used.pop() == Some(true) {
                halves.iter().for_each(|&half| is_used[half as usize] = true);
            }
        }
        is_used.into_iter().zip(0..).filter_map(|(is_used, link)| is_used.then_some(link))
    }
}

struct Shrinking {
    links: Vec<Link>,
    halves: Vec<[u32; 2]>,
    /// For each vertex, the links that still leave it. No two lead to the same vertex.
    exits: Vec<Numbers>,
    entries: Vec<Numbers>,
}

impl Shrinking {
    fn new(graph: &Graph) -> Self {
        let none = vec![Numbers::new(); graph.vertices];
        let mut shrinking = Self { links: graph.links.clone(), halves: Vec::new(), exits: none.clone(), entries: none };
        graph.links.iter().zip(0..).for_each(|(&link, number)| _ = shrinking.offer(link, number));
        shrinking
    }

    fn between(&self, from: u32, to: u32) -> Option<u32> {
        self.exits[from as usize].iter().copied().find(|&number| self.links[number as usize].to == to)
    }

    /// Takes a link into the graph, unless it is a loop or there is one as good.
    fn offer(&mut self, link: Link, number: u32) -> bool {
        match self.between(link.from, link.to) {
            _ if link.from == link.to => return false,
            Some(rival) if self.links[rival as usize].cost <= link.cost => return false,
            Some(rival) => self.remove(rival),
            None => {}
        }
        self.exits[link.from as usize].push(number);
        self.entries[link.to as usize].push(number);
        true
    }

    fn remove(&mut self, number: u32) {
        let Link { from, to, .. } = self.links[number as usize];
        self.exits[from as usize].retain(|other| *other != number);
        self.entries[to as usize].retain(|other| *other != number);
    }

    fn bypass(&mut self, vertex: usize) {
        if self.entries[vertex].len() * self.exits[vertex].len() > MOST_PAIRS {
            return;
        }
        let (entries, exits) = (self.entries[vertex].clone(), self.exits[vertex].clone());
        let pairs = entries.iter().flat_map(|&entry| exits.iter().map(move |&exit| [entry, exit]));
        let is_new = |link: &Link| link.from != link.to && self.between(link.from, link.to).is_none();
        if pairs.clone().map(|pair| self.joined(pair)).filter(is_new).count() > entries.len() + exits.len() {
            return;
        }
        entries.iter().chain(&exits).for_each(|&number| self.remove(number));
        for pair in pairs {
            let link = self.joined(pair);
            if self.offer(link, self.links.len() as u32) {
                self.links.push(link);
                self.halves.push(pair);
            }
        }
    }

    fn joined(&self, pair: [u32; 2]) -> Link {
        let [first, second] = pair.map(|number| self.links[number as usize]);
        Link { from: first.from, to: second.to, cost: first.cost + second.cost }
    }
}
