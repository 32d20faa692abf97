//! The graph that labels run over: one class's jobs under one set of duals, forwards or mirrored in time.

mod arcs;
mod cut_set;
mod edges;
mod memories;
mod ng_sets;
mod selection;

use std::ops::Range;
use std::sync::Arc;

use super::tuning::TUNING;
use crate::problem::{Class, Job, Links, NO_WAY, Place, Predecessor, Problem, Secs, TaskId, Usage, wait_between};
use crate::routes::RouteState;
pub(crate) use arcs::{Arcs, BitTable};
pub(super) use cut_set::{CutSet, all_cuts};
use cut_set::{MOST_CUTS, only_cut};
pub(super) use edges::{Edge, Edges};
use memories::{Memories, Remembered};
pub(crate) use ng_sets::{NgSets, is_elementary};
pub(crate) use selection::{Coverage, WorkingSet, can_help, keep_densest, keep_likeliest, keep_promising};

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
    /// The bits of the nodes that a visit here rules out.
    pub(super) conflicts: u32,
    /// The cuts that have this task among their three, and those that have it in their memory.
    pub(super) in_cuts: CutSet,
    pub(super) in_cut_memories: CutSet,
}

/// The nodes at one place that no ng-set concerns, or one node that some does.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) place: Place,
    pub(super) nodes: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(super) class: Class,
    /// By site. The index after the last stands for home.
    pub(super) nodes: Vec<Node>,
    /// By place. Entry `i` of `first_sites` is where those of place `i` begin, and one more entry ends the last.
    pub(super) sites: Arc<[Site]>,
    first_sites: Arc<[u32]>,
    /// By task.
    node_of: Arc<[Option<u32>]>,
    pub(super) memories: Arc<Memories>,
    /// By node, its predecessors here as nodes. It is empty if no node has any.
    predecessors: Arc<[Vec<Predecessor>]>,
    pub(super) cut_duals: Vec<f64>,
    allowed: Option<BitTable>,
    is_mirrored: bool,
    pub(super) coverage: Coverage,
    /// What labels and completion bounds are charged for each second of duty: the slope of a tangent to the pay.
    pub(super) duty_rate: f64,
}

impl Network {
    /// The most jobs that a network may be given.
    pub(crate) const MOST_NODES: usize = TUNING.most_nodes;

    /// Whether the day is small enough to price all its classes by labels. Labels that take breaks in one order only
    /// would give no true bound.
    pub(crate) fn can_price(problem: &Problem) -> bool {
        let jobs = (0..problem.classes.len()).map(|class| problem.jobs_of_class(class).len());
        let has_all_orders = problem.classes.iter().all(|class| !class.breaks.has_one_order);
        has_all_orders && jobs.max() <= Some(TUNING.most_class_jobs) && problem.list.jobs.len() <= TUNING.most_jobs
    }

    /// The gains of `jobs` are net of duals.
    pub(crate) fn new(class: &Class, mut jobs: Vec<Job>, data: &PricingData) -> Self {
        let mut node_of = vec![None; jobs.iter().map(|job| job.task() + 1).max().unwrap_or(0)];
        jobs.iter().for_each(|job| node_of[job.task()] = Some(0));
        let mut is_in_ng_set = vec![false; node_of.len()];
        for job in &jobs {
            for &task in data.ng_sets.at(job.task()).iter().filter(|&task| find(&node_of, task).is_some()) {
                (is_in_ng_set[job.task()], is_in_ng_set[task as usize]) = (true, true);
            }
        }
        jobs.sort_by_key(|job| (job.place, is_in_ng_set[job.task()]));
        (0..).zip(&jobs).for_each(|(node, job): (u32, _)| node_of[job.task()] = Some(node));

        let remembered = |job: &Job| {
            let mut list: Remembered = data.ng_sets.at(job.task()).iter().filter_map(|it| find(&node_of, it)).collect();
            list.sort_by_key(|&node| class.legs.time(job.place, jobs[node as usize].place));
            list
        };
        let memories = Memories::new(jobs.iter().map(remembered).collect());
        let (mut nodes, mut sites) = (Vec::with_capacity(jobs.len()), Vec::new());
        let mut first_sites = Vec::with_capacity(class.legs.place_count() + 1);
        for here in jobs.chunk_by(|a, b| a.place == b.place && !is_in_ng_set[b.task()]) {
            let first = nodes.len();
            for job in here {
                let conflicts = data.links.other_route(job.task()).filter_map(|it| find(&node_of, &(it as TaskId)));
                let conflicts = conflicts.fold(0, |bits, node| bits | memories.bit(nodes.len(), node as usize));
                let (in_cuts, in_cut_memories) = Default::default();
                nodes.push(Node { job: job.clone(), site: sites.len(), conflicts, in_cuts, in_cut_memories });
            }
            first_sites.resize(here[0].place as usize + 1, sites.len() as u32);
            sites.push(Site { place: here[0].place, nodes: first..nodes.len() });
        }
        first_sites.resize(class.legs.place_count() + 1, sites.len() as u32);

        let as_node =
            |it: &Predecessor| Some(Predecessor { task: find(&node_of, &(it.task as TaskId))? as usize, ..*it });
        let predecessors = |job: &Job| data.links.predecessors(job.task()).iter().filter_map(as_node).collect();
        let predecessors: Vec<Vec<_>> = jobs.iter().map(predecessors).collect();
        let task = |node: usize| jobs.get(node).map(|job| job.task() as TaskId);
        let network = Self {
            class: class.clone(),
            nodes,
            sites: sites.into(),
            first_sites: first_sites.into(),
            node_of: node_of.into(),
            memories: Arc::new(memories),
            predecessors: if predecessors.iter().all(Vec::is_empty) { [].into() } else { predecessors.into() },
            cut_duals: Vec::new(),
            allowed: data.allows.map(|allows| BitTable::from_fn(jobs.len() + 1, |i, j| allows(task(i), task(j)))),
            is_mirrored: false,
            coverage: Coverage::BestRoute,
            duty_rate: 0.0,
        };
        network.with_cuts(data.cuts)
    }

    /// Skipping a stop makes a new arc. So where some are ruled out, a route through jobs that were left out is lost.
    pub(crate) fn set_coverage(&mut self, coverage: Coverage) {
        let is_lost = self.is_restricted() && coverage != Coverage::BestRoute;
        self.coverage = if is_lost { Coverage::Partial } else { coverage };
    }

    /// The same nodes for one of the classes that this network is relaxed from. It can visit only those with a job.
    pub(super) fn for_member(&self, class: &Class, jobs: impl Iterator<Item = Job>, cuts: &[SubsetRowDual]) -> Self {
        let mut network = Self { class: class.clone(), ..self.clone() };
        network.nodes.iter_mut().for_each(|node| node.job.gain = f64::NEG_INFINITY);
        for job in jobs {
            if let Some(node) = find(&self.node_of, &(job.task() as TaskId)) {
                network.nodes[node as usize].job = job;
            }
        }
        network.with_cuts(cuts)
    }

    /// Charges the cuts that matter most here: the dear ones near home. Leaving one out only overestimates routes.
    fn with_cuts(mut self, cuts: &[SubsetRowDual]) -> Self {
        let Self { class, nodes, node_of, cut_duals, .. } = &mut self;
        let rank = |cut: &SubsetRowDual| {
            let jobs = cut.tasks.iter().filter_map(|task| Some(&nodes[find(node_of, task)? as usize].job));
            let drives = jobs.filter(|job| job.gain.is_finite()).map(|job| class.legs.time(class.start, job.place));
            let (count, nearest) = drives.fold((0, NO_WAY), |(count, least), drive| (count + 1, drive.min(least)));
            (count > 0).then(|| (count > 1, cut.dual / (TUNING.cut_reach + f64::from(nearest)).powi(4)))
        };
        let mut cuts: Vec<_> = cuts.iter().filter_map(|cut| Some((rank(cut)?, cut))).collect();
        cuts.sort_by(|(a, _), (b, _)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
        for (bit, (_, cut)) in cuts.iter().take(MOST_CUTS).enumerate() {
            let here = |task| find(node_of, task).map(|node| node as usize);
            cut.tasks.iter().filter_map(here).for_each(|node| nodes[node].in_cuts |= only_cut(bit));
            cut.memory.iter().filter_map(here).for_each(|node| nodes[node].in_cut_memories |= only_cut(bit));
            cut_duals.push(cut.dual);
        }
        self
    }

    /// The network of backward labels: the same routes driven from their end, in negative time. It is a relaxation.
    pub(super) fn mirrored(&self) -> Self {
        let mut mirror = Self { class: self.class.clone().mirrored(), is_mirrored: true, ..self.clone() };
        mirror.nodes.iter_mut().for_each(|node| (node.job, node.conflicts) = (node.job.mirrored(), 0));
        mirror.allowed = self.allowed.as_ref().map(|it| BitTable::from_fn(self.home() + 1, |i, j| it.get(j, i)));
        mirror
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
        let job = |task| Some(&self.nodes[find(&self.node_of, task)? as usize].job);
        RouteState::of_route(&self.class, route.iter().filter_map(job).map(|job| (job, 0))).usage
    }

    #[inline]
    fn sites_at(&self, place: Place) -> Range<u32> {
        self.first_sites[place as usize]..self.first_sites[place as usize + 1]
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

    /// The least time from the end of one node's task to the start of the next. Where duty counts, it is left aside.
    #[inline]
    pub(super) fn wait(&self, from: usize, to: usize) -> Secs {
        if self.predecessors.is_empty() || from == self.home() || self.class.counts_duty() {
            return 0;
        }
        let (from, to) = if self.is_mirrored { (to, from) } else { (from, to) };
        wait_between(from, to, |first, then| {
            self.predecessors[then].iter().find(|it| it.task == first).map(|it| it.gap)
        })
    }

    #[inline]
    pub(super) fn usage(&self, from: Place, to: Place) -> Usage {
        let (from, to) = self.as_driven(from, to);
        self.class.legs.usage(from, to)
    }

    /// What a label with this memory at `from` remembers on finishing `to` at `time`.
    #[inline]
    pub(super) fn carry_memory(&self, mut memory: u32, from: usize, to: usize, time: Secs) -> u32 {
        if from == self.home() || self.memories.at(to).is_empty() {
            return 0;
        }
        // A task that can no longer start need not be remembered, and would only keep labels apart.
        let bit = |node: usize| if self.nodes[node].job.starts.last >= time { self.memories.bit(to, node) } else { 0 };
        let mut carried = bit(from);
        while memory != 0 {
            carried |= bit(self.memories.at(from)[memory.trailing_zeros() as usize] as usize);
            memory &= memory - 1;
        }
        carried
    }

    #[inline]
    pub(super) fn cut_cost(&self, cuts: CutSet) -> f64 {
        let mut cost = 0.0;
        all_cuts(cuts, |cut| {
            cost += self.cut_duals[cut];
            true
        });
        cost
    }
}

#[inline]
fn find(node_of: &[Option<u32>], task: &TaskId) -> Option<u32> {
    node_of.get(*task as usize).copied().flatten()
}
