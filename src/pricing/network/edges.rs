//! The edges of a network, listed only as far as they are asked for. Most passes never look past a site's nearest.

use super::Network;
use crate::problem::{NO_WAY, Place, Secs};

/// The fewest edges that are added to a list at once.
const BATCH: usize = 24;
/// With more places than this for each site, sorting the sites is quicker than picking them from the sorted places.
const PLACES_A_SITE: usize = 20;

/// The drive to a site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) site: u32,
    pub(crate) time: Secs,
    pub(crate) cost: f64,
}

#[derive(Debug)]
pub(crate) struct Edges {
    /// Entry `i` has the first edges from site `i`, to itself too, quickest first. One more entry is for home.
    lists: Vec<Vec<Edge>>,
    /// Entry `i` is how many places that list has looked at.
    places_seen: Vec<u32>,
}

impl Edges {
    pub(crate) fn new(network: &Network) -> Self {
        Self { lists: vec![Vec::new(); network.sites.len() + 1], places_seen: vec![0; network.sites.len() + 1] }
    }

    #[inline]
    pub(crate) fn of(&self, site: usize) -> &[Edge] {
        &self.lists[site]
    }

    /// Lists more edges from a site, and adds the effort to `work`. Returns whether there were any.
    pub(crate) fn grow(&mut self, network: &Network, site: usize, work: &mut u64) -> bool {
        let (list, seen, legs) = (&mut self.lists[site], &mut self.places_seen[site], &network.class.legs);
        let (known, seen_before) = (list.len(), *seen);
        if *seen as usize == legs.place_count() {
            return false;
        }
        list.reserve(2 * BATCH);
        let (place, nodes) = match network.sites.get(site) {
            Some(site) => (site.place, site.nodes.clone()),
            None => (network.class.start, network.home()..network.home() + 1),
        };
        let mut add = |site: u32| {
            let to = &network.sites[site as usize];
            let (time, cost) = network.drive(place, to.place);
            let is_allowed = || nodes.clone().any(|i| to.nodes.clone().any(|j| network.allows(i, j)));
            (time < NO_WAY && (!network.is_restricted() || is_allowed())).then(|| list.push(Edge { site, time, cost }));
            list.len()
        };
        if PLACES_A_SITE * network.sites.len() < legs.place_count() {
            (0..network.sites.len() as u32).for_each(|site| _ = add(site));
            list.sort_unstable_by_key(|edge| edge.time);
            (*seen, *work) = (legs.place_count() as u32, *work + 20 * list.len() as u64);
        } else {
            // Most places have no site. Sifting them without a branch is several times quicker.
            let (mut places, mut count) = ([0; BATCH + 1], known);
            let mut unseen = legs.by_time(place, network.is_mirrored)[*seen as usize..].iter();
            while count < known + 1 + known / 2 && unseen.len() > 0 {
                let mut found = 0;
                while let Some(&to) = (found < BATCH).then(|| unseen.next()).flatten() {
                    places[found] = Place::from(to);
                    found += usize::from(!network.sites_at(Place::from(to)).is_empty());
                }
                for &to in &places[..found] {
                    network.sites_at(to).for_each(|site| count = add(site));
                }
            }
            *seen = (legs.place_count() - unseen.len()) as u32;
            *work += 8 * (list.len() - known) as u64 + 2 * u64::from(*seen - seen_before);
        }
        list.len() > known
    }
}
