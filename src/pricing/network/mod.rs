//! The graph that labels run over: one class's jobs under one set of duals, forwards or mirrored in time.

mod arcs;
mod ng_sets;
mod selection;

use std::ops::Range;

use super::tuning::TUNING;
use crate::problem::{Class, Job, Links, NO_WAY, Place, Problem, Secs, TaskId, Usage};
use crate::routes::RouteState;
pub(crate) use arcs::{Arcs, BitTable};
pub(crate) use ng_sets::{NgSets, is_elementary};
pub(crate) use selection::Selection;

/// Bit `i` stands for subset-row cut `i` of a network.
pub(super) type CutSet = u128;

const NOT_REMEMBERED: u8 = u8::MAX;

/// A limited-memory subset-row cut with its dual. A route pays that at every second visit to the three tasks, unless
/// it has left the cut's memory in between.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SubsetRowDual<'a> {
    pub(crate) tasks: [TaskId; 3],
    pub(crate) memory: &'a [TaskId],
    pub(crate) dual: f64,
}

/// Whether a route may go from one task to another, `None` being home.
pub(super) type ArcTest<'a> = dyn Fn(Option<TaskId>, Option<TaskId>) -> bool + 'a;

/// All that pricing needs beyond a class and its jobs.
pub(crate) struct PricingData<'a> {
    pub(crate) links: &'a Links,
    pub(crate) ng_sets: &'a NgSets,
    pub(crate) cuts: &'a [SubsetRowDual<'a>],
    /// Without it, every arc is allowed.
    pub(crate) allows: Option<&'a ArcTest<'a>>,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// Its gain is net of duals.
    pub(super) job: Job,
    pub(super) site: usize,
    /// The nodes that the bits of a label's memory stand for here.
    pub(super) memory: Vec<u32>,
    /// The bits of the nodes that a visit here rules out.
    pub(super) conflicts: u32,
    /// The cuts that have this task among their three, and those that have it in their memory.
    pub(super) in_cuts: CutSet,
    pub(super) in_cut_memories: CutSet,
}

/// The nodes at one place.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) place: Place,
    pub(super) nodes: Range<usize>,
}

/// The drive to a site.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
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
    /// Entry `i` lists the edges from site `i`, to itself too, quickest first. One more entry is for home.
    pub(super) edges: Vec<Vec<Edge>>,
    pub(super) cut_duals: Vec<f64>,
    allowed: Option<BitTable>,
    /// Entry `at × nodes + node` is the bit of `node` in a memory at `at`.
    bits: Vec<u8>,
    is_mirrored: bool,
    /// Whether it is sure to hold a route as good as the class's best, and so can give a bound.
    pub(super) has_best_route: bool,
    /// What labels and completion bounds are charged for each second of duty: the slope of a tangent to the pay.
    pub(super) duty_rate: f64,
}

impl Network {
    pub(crate) const MOST_SITES: usize = TUNING.most_sites;

    /// Whether the day is small enough to price all its classes by labels.
    pub(crate) fn can_price(problem: &Problem) -> bool {
        let jobs = (0..problem.classes.len()).map(|class| problem.jobs_of_class(class).len());
        let sites = jobs.clone().map(|jobs| jobs.min(problem.places.count()));
        jobs.max() <= Some(TUNING.most_jobs)
            && sites.clone().max() <= Some(TUNING.most_sites)
            && sites.map(|sites| (sites as u64).pow(2)).sum::<u64>() <= TUNING.most_edges
    }

    /// The gains of `jobs` are net of duals.
    pub(crate) fn new(class: &Class, mut jobs: Vec<Job>, data: &PricingData, selection: Selection) -> Self {
        let has_best_route = selection.apply(class, &mut jobs, data.allows.is_none());
        jobs.sort_by_key(|job| job.place);
        let mut node_of = vec![None; jobs.iter().map(|job| job.task() + 1).max().unwrap_or(0)];
        (0..).zip(&jobs).for_each(|(node, job): (u32, _)| node_of[job.task()] = Some(node));
        let node_of = |task: &TaskId| node_of.get(*task as usize).copied().flatten();

        let (mut nodes, mut sites) = (Vec::with_capacity(jobs.len()), Vec::new());
        let mut bits = vec![NOT_REMEMBERED; jobs.len() * jobs.len()];
        for here in jobs.chunk_by(|a, b| a.place == b.place) {
            let first = nodes.len();
            for job in here {
                let memory: Vec<u32> = data.ng_sets.at(job.task()).iter().filter_map(node_of).collect();
                let row = &mut bits[nodes.len() * jobs.len()..][..jobs.len()];
                (0..).zip(&memory).for_each(|(bit, &node)| row[node as usize] = bit);
                let conflicts = data.links.other_route(job.task()).filter_map(|task| node_of(&(task as TaskId)));
                let conflicts = conflicts.fold(0, |conflicts, node| conflicts | as_mask(row[node as usize]));
                let (job, site) = (job.clone(), sites.len());
                nodes.push(Node { job, site, memory, conflicts, in_cuts: 0, in_cut_memories: 0 });
            }
            sites.push(Site { place: here[0].place, nodes: first..nodes.len() });
        }

        // Leaving a cut out only overestimates routes.
        let tasks_here = |cut: &SubsetRowDual| cut.tasks.iter().filter_map(node_of).count();
        let mut cuts: Vec<_> = data.cuts.iter().filter(|cut| tasks_here(cut) > 0).collect();
        cuts.sort_by(|a, b| (tasks_here(b) > 1).cmp(&(tasks_here(a) > 1)).then(b.dual.total_cmp(&a.dual)));
        cuts.truncate(CutSet::BITS as usize);
        for (bit, cut) in cuts.iter().enumerate() {
            cut.tasks.iter().filter_map(node_of).for_each(|node| nodes[node as usize].in_cuts |= 1 << bit);
            cut.memory.iter().filter_map(node_of).for_each(|node| nodes[node as usize].in_cut_memories |= 1 << bit);
        }
        let task = |node: usize| jobs.get(node).map(|job| job.task() as TaskId);
        let allowed = data.allows.map(|allows| BitTable::from_fn(jobs.len() + 1, |i, j| allows(task(i), task(j))));
        let (class, edges, cut_duals) = (class.clone(), Vec::new(), cuts.iter().map(|cut| cut.dual).collect());
        let (is_mirrored, duty_rate) = (false, 0.0);
        Self { class, nodes, sites, edges, cut_duals, allowed, bits, is_mirrored, has_best_route, duty_rate }
            .with_edges()
    }

    /// The network of backward labels: the same routes driven from their end, in negative time. It is a relaxation.
    pub(super) fn mirrored(&self) -> Self {
        let (class, mut nodes, edges) = (self.class.clone().mirrored(), self.nodes.clone(), Vec::new());
        nodes.iter_mut().for_each(|node| (node.job, node.conflicts) = (node.job.mirrored(), 0));
        let allowed = self.allowed.as_ref().map(|table| BitTable::from_fn(nodes.len() + 1, |i, j| table.get(j, i)));
        let (sites, cut_duals, bits) = (self.sites.clone(), self.cut_duals.clone(), self.bits.clone());
        Self { class, nodes, sites, edges, cut_duals, allowed, bits, is_mirrored: true, ..*self }.with_edges()
    }

    /// Whether the mirror leaves nothing out, so that a route can be put together from a half in each direction.
    pub(super) fn mirrors_exactly(&self) -> bool {
        let is_plain = |node: &Node| node.conflicts == 0 && node.job.lateness_cost(node.job.starts.last) == 0.0;
        let Class { breaks, cost, .. } = &self.class;
        breaks.all() == 0
            && *cost == cost.without_time()
            && !self.class.counts_duty()
            && self.nodes.iter().all(is_plain)
    }

    pub(super) fn usage_of(&self, route: &[TaskId]) -> Usage {
        let job = |&task: &TaskId| self.nodes.iter().map(|node| &node.job).find(|job| job.task() == task as usize);
        RouteState::of_route(&self.class, route.iter().filter_map(job).map(|job| (job, 0))).usage
    }

    fn with_edges(mut self) -> Self {
        let legs = &self.class.legs;
        let mut site_at = vec![None; legs.place_count()];
        (0..).zip(&self.sites).for_each(|(index, site): (u32, _)| site_at[site.place as usize] = Some(index));
        let home = Site { place: self.class.start, nodes: self.home()..self.home() + 1 };
        let edges_from = |from: &Site| {
            let mut edges = Vec::with_capacity(self.sites.len());
            for &place in legs.by_time(from.place, self.is_mirrored) {
                let Some(site) = site_at[usize::from(place)] else { continue };
                let to = &self.sites[site as usize];
                let (time, cost) = self.drive(from.place, to.place);
                if time < NO_WAY && from.nodes.clone().any(|i| to.nodes.clone().any(|j| self.allows(i, j))) {
                    edges.push(Edge { site, time, cost });
                }
            }
            edges
        };
        self.edges = self.sites.iter().chain([&home]).map(edges_from).collect();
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
    pub(super) fn cut_cost(&self, cuts: CutSet) -> f64 {
        each_bit(cuts).map(|bit| self.cut_duals[bit]).sum()
    }
}

#[inline]
fn as_mask(bit: u8) -> u32 {
    1u32.checked_shl(bit.into()).unwrap_or(0)
}

#[inline]
pub(super) fn each_bit(mut bits: CutSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        bit
    })
}
