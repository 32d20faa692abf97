//! The graph that labels run over: one class's jobs under one set of prices, forwards or mirrored in time.

use std::ops::Range;

use super::arcs::BitTable;
use super::{Memories, Selection, Stop};
use crate::problem::{Breaks, Class, FOREVER, Job, Links, NO_WAY, Place, Problem, Secs, Starts, Usage};

/// Bit `i` stands for toll `i` of a network.
pub(super) type TollSet = u128;

const NOT_REMEMBERED: u8 = u8::MAX;

/// A priced subset-row cut: a route pays at every second visit to the triple, unless it left the memory in between.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TripleToll<'a> {
    pub(crate) tasks: [Stop; 3],
    pub(crate) memory: &'a [Stop],
    pub(crate) price: f64,
}

/// Whether a route may go from one task to another, `None` being home.
pub(crate) type ArcTest<'a> = dyn Fn(Option<Stop>, Option<Stop>) -> bool + 'a;

/// All that pricing needs beyond a class and its jobs.
pub(crate) struct Market<'a> {
    pub(crate) links: &'a Links,
    pub(crate) memories: &'a Memories,
    pub(crate) tolls: &'a [TripleToll<'a>],
    /// Without it, every arc is allowed.
    pub(crate) allows: Option<&'a ArcTest<'a>>,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// Its gain is net of prices.
    pub(super) job: Job,
    pub(super) site: usize,
    /// The nodes that the bits of a label's memory stand for here.
    pub(super) memory: Vec<u32>,
    /// The bits of the nodes that a visit here rules out.
    pub(super) rivals: u32,
    pub(super) counts_for: TollSet,
    pub(super) remembered_by: TollSet,
}

/// The nodes at one place.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) place: Place,
    pub(super) nodes: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub(super) site: u32,
    pub(super) time: Secs,
    pub(super) cost: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(super) class: Class,
    /// By site. The index after the last stands for home.
    pub(super) nodes: Vec<Node>,
    pub(super) sites: Vec<Site>,
    /// Entry `i` lists the hops from site `i`, to itself too, quickest first. One more entry is for home.
    pub(super) hops: Vec<Vec<Hop>>,
    pub(super) tolls: Vec<f64>,
    allowed: Option<BitTable>,
    /// Entry `at × nodes + node` is the bit of `node` in a memory at `at`.
    bits: Vec<u8>,
    is_mirrored: bool,
    /// Whether it is sure to hold a route as good as the class's best, and so can give a bound.
    pub(super) has_best_route: bool,
}

impl Network {
    /// Past this many jobs or sites, the tables of a pass take too much memory.
    const MOST_JOBS: usize = 6000;
    pub(crate) const MOST_SITES: usize = 2000;
    /// Past this many pairs of sites over all classes, a round of passes takes too long to be worth its bound.
    const MOST_HOPS: u64 = 400_000_000;

    /// Whether the day is small enough to price all its classes by labels.
    pub(crate) fn can_price(problem: &Problem) -> bool {
        let jobs = (0..problem.classes.len()).map(|class| problem.jobs_of_class(class).len());
        let sites = jobs.clone().map(|jobs| jobs.min(problem.places.count()));
        jobs.max() <= Some(Self::MOST_JOBS)
            && sites.clone().max() <= Some(Self::MOST_SITES)
            && sites.map(|sites| (sites as u64).pow(2)).sum::<u64>() <= Self::MOST_HOPS
    }

    /// The gains of `jobs` are net of prices.
    pub(crate) fn new(class: &Class, mut jobs: Vec<Job>, market: &Market, selection: Selection) -> Self {
        let has_best_route = selection.apply(class, &mut jobs, market.allows.is_none());
        jobs.sort_by_key(|job| job.place);
        let mut node_of = vec![None; jobs.iter().map(|job| job.task() + 1).max().unwrap_or(0)];
        (0..).zip(&jobs).for_each(|(node, job): (u32, _)| node_of[job.task()] = Some(node));
        let node_of = |task: &Stop| node_of.get(*task as usize).copied().flatten();

        let (mut nodes, mut sites) = (Vec::with_capacity(jobs.len()), Vec::new());
        let mut bits = vec![NOT_REMEMBERED; jobs.len() * jobs.len()];
        for here in jobs.chunk_by(|a, b| a.place == b.place) {
            let first = nodes.len();
            for job in here {
                let memory: Vec<u32> = market.memories.at(job.task()).iter().filter_map(node_of).collect();
                let row = &mut bits[nodes.len() * jobs.len()..][..jobs.len()];
                (0..).zip(&memory).for_each(|(bit, &node)| row[node as usize] = bit);
                let rivals = market.links.other_route(job.task()).filter_map(|task| node_of(&(task as Stop)));
                let rivals = rivals.fold(0, |rivals, node| rivals | as_mask(row[node as usize]));
                nodes.push(Node {
                    job: job.clone(),
                    site: sites.len(),
                    memory,
                    rivals,
                    counts_for: 0,
                    remembered_by: 0,
                });
            }
            sites.push(Site { place: here[0].place, nodes: first..nodes.len() });
        }

        // Leaving a toll out only overestimates routes.
        let mut tolls: Vec<_> =
            market.tolls.iter().filter(|toll| toll.tasks.iter().filter_map(node_of).count() > 0).collect();
        let can_charge = |toll: &TripleToll| toll.tasks.iter().filter_map(node_of).count() > 1;
        tolls.sort_by(|a, b| can_charge(b).cmp(&can_charge(a)).then(b.price.total_cmp(&a.price)));
        tolls.truncate(TollSet::BITS as usize);
        for (bit, toll) in tolls.iter().enumerate() {
            toll.tasks.iter().filter_map(node_of).for_each(|node| nodes[node as usize].counts_for |= 1 << bit);
            toll.memory.iter().filter_map(node_of).for_each(|node| nodes[node as usize].remembered_by |= 1 << bit);
        }
        let stop = |node: usize| jobs.get(node).map(|job| job.task() as Stop);
        let allowed =
            market.allows.map(|allows| BitTable::from_fn(jobs.len() + 1, |from, to| allows(stop(from), stop(to))));
        let tolls = tolls.iter().map(|toll| toll.price).collect();
        Self {
            class: class.clone(),
            nodes,
            sites,
            hops: Vec::new(),
            tolls,
            allowed,
            bits,
            is_mirrored: false,
            has_best_route,
        }
        .with_hops()
    }

    /// The same routes driven from their end in negative time, with breaks left out and lateness at its least.
    pub(super) fn mirrored(&self) -> Self {
        let class = &self.class;
        let class = Class {
            start: class.end,
            end: class.start,
            leave_from: -class.back_by,
            back_by: -class.leave_from,
            breaks: Breaks::default(),
            overtime_rate: 0.0,
            ..class.clone()
        };
        let mut nodes = self.nodes.clone();
        for Node { job, rivals, .. } in &mut nodes {
            job.gain -= job.lateness_cost(job.starts.first);
            let ends = job.starts.intervals().rev().map(|(first, last)| (-last - job.duration, -first - job.duration));
            job.starts = Starts::of(ends).expect("as many starts as before");
            (job.late_rate, job.late_after, *rivals) = (0.0, FOREVER, 0);
        }
        let allowed =
            self.allowed.as_ref().map(|table| BitTable::from_fn(nodes.len() + 1, |from, to| table.get(to, from)));
        let (sites, tolls, bits) = (self.sites.clone(), self.tolls.clone(), self.bits.clone());
        Self { class, nodes, sites, hops: Vec::new(), tolls, allowed, bits, is_mirrored: true, ..*self }.with_hops()
    }

    /// Whether the mirror leaves nothing out, so that a route can be put together from a half in each.
    pub(super) fn mirrors_exactly(&self) -> bool {
        let is_plain = |node: &Node| node.rivals == 0 && node.job.lateness_cost(node.job.starts.last) == 0.0;
        self.class.breaks.all() == 0 && self.class.overtime_rate == 0.0 && self.nodes.iter().all(is_plain)
    }

    pub(super) fn usage_of(&self, route: &[Stop]) -> Usage {
        let jobs = route
            .iter()
            .filter_map(|&task| self.nodes.iter().map(|node| &node.job).find(|job| job.task() == task as usize));
        let (last, usage) = jobs.fold((self.class.start, Usage::default()), |(here, usage), job| {
            (job.place, usage + self.usage(here, job.place) + job.usage())
        });
        usage + self.usage(last, self.class.end)
    }

    fn with_hops(mut self) -> Self {
        let legs = &self.class.legs;
        let mut site_at = vec![None; legs.place_count()];
        (0..).zip(&self.sites).for_each(|(index, site): (u32, _)| site_at[site.place as usize] = Some(index));
        let home = Site { place: self.class.start, nodes: self.home()..self.home() + 1 };
        let hops_from = |from: &Site| {
            let mut hops = Vec::with_capacity(self.sites.len());
            for &place in legs.by_time(from.place, self.is_mirrored) {
                let Some(site) = site_at[usize::from(place)] else { continue };
                let to = &self.sites[site as usize];
                let (time, cost) = self.drive(from.place, to.place);
                if time < NO_WAY && from.nodes.clone().any(|i| to.nodes.clone().any(|j| self.allows(i, j))) {
                    hops.push(Hop { site, time, cost });
                }
            }
            hops
        };
        self.hops = self.sites.iter().chain([&home]).map(hops_from).collect();
        self
    }

    pub(crate) fn jobs(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(super) fn home(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn is_restricted(&self) -> bool {
        self.allowed.is_some()
    }

    #[inline]
    pub(super) fn allows(&self, from: usize, to: usize) -> bool {
        from != to && self.allowed.as_ref().is_none_or(|table| table.get(from, to))
    }

    #[inline]
    fn as_driven(&self, from: Place, to: Place) -> (Place, Place) {
        if self.is_mirrored { (to, from) } else { (from, to) }
    }

    /// The time and cost of a leg.
    #[inline]
    pub(super) fn drive(&self, from: Place, to: Place) -> (Secs, f64) {
        let (from, to) = self.as_driven(from, to);
        (self.class.legs.time(from, to), self.class.legs.cost(from, to))
    }

    #[inline]
    pub(super) fn usage(&self, from: Place, to: Place) -> Usage {
        let (from, to) = self.as_driven(from, to);
        self.class.legs.usage(from, to)
    }

    /// The bit that stands for `node` in a memory at `at`, or 0 if it is forgotten there.
    #[inline]
    pub(super) fn bit(&self, at: usize, node: usize) -> u32 {
        as_mask(self.bits[at * self.nodes.len() + node])
    }

    /// What a label with this memory at `from` remembers on finishing `to` at `time`.
    #[inline]
    pub(super) fn carry_memory(&self, mut memory: u32, from: usize, to: usize, time: Secs) -> u32 {
        let Some(last) = self.nodes.get(from).filter(|_| !self.nodes[to].memory.is_empty()) else { return 0 };
        // A task that can no longer start need not be remembered, and would only keep labels apart.
        let bit = |node: usize| if self.nodes[node].job.starts.last >= time { self.bit(to, node) } else { 0 };
        let mut carried = bit(from);
        while memory != 0 {
            carried |= bit(last.memory[memory.trailing_zeros() as usize] as usize);
            memory &= memory - 1;
        }
        carried
    }

    #[inline]
    pub(super) fn toll(&self, tolls: TollSet) -> f64 {
        super::label::each_bit(tolls).map(|bit| self.tolls[bit]).sum()
    }
}

#[inline]
fn as_mask(bit: u8) -> u32 {
    1u32.checked_shl(bit.into()).unwrap_or(0)
}
