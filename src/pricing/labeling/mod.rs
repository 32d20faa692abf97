//! One pass of the labeling algorithm over a network, in buckets of time. It can stop and go on at any label.

mod best_routes;
mod buckets;
mod diving;
mod extension;
mod front;
mod label;
#[cfg(test)]
mod tests;

use super::completion::CompletionBounds;
use super::network::{BitTable, Edges, Network};
use super::tuning::TUNING;
use crate::problem::{Place, Secs, TaskId, Usage};
use crate::routes::Prefix;
use best_routes::BestRoutes;
pub(crate) use best_routes::{FoundRoute, choose_diverse};
use front::{Front, LabelFilter};
use label::{Label, LabelId, duty_charge};

const NO_LABEL: u32 = u32::MAX;

/// How a pass is run.
#[derive(Clone, Copy, Debug)]
pub(super) struct PassSettings {
    pub(super) threshold: f64,
    /// Routes within this of the best are of interest too.
    pub(super) margin: f64,
    /// Whether value and time alone decide dominance. Such a pass proves nothing, and is quick.
    pub(super) is_heuristic: bool,
    /// The most labels settled in one bucket.
    pub(super) beam: usize,
    /// The limits that the pass enforces, and so tracks.
    pub(super) limits: Usage,
}

/// What a pass is for.
pub(super) enum Goal {
    /// Routes above the threshold.
    Routes,
    /// The backward labels that end before this time, for a forward pass to join.
    Backward { before: Secs },
    /// Routes, each from a label here and a backward label for its tasks that start after `midpoint`.
    Join { backward: Box<Labeling>, midpoint: Secs },
    /// The arcs of all routes above the threshold.
    Arcs { backward: Box<Labeling>, used: BitTable },
}

/// A dive under way.
struct Dive {
    /// The best extension so far of the label that it has got to.
    child: Option<Label>,
    /// By node, whether it may not be the first. It is empty in a dive that does not begin at home.
    is_barred: Vec<bool>,
}

pub(super) struct Labeling {
    pub(super) network: Network,
    pub(super) goal: Goal,
    pub(super) routes: BestRoutes,
    /// By node, and then home.
    pub(super) fronts: Vec<Front>,
    /// The most that any route can be worth, going by its first task alone.
    pub(super) first_bound: f64,
    /// The most that any label dropped for want of room could have led to.
    pub(super) dropped_bound: f64,
    /// By node, the highest bound of a label there.
    promise: Vec<f64>,
    pub(super) settled: usize,
    pub(super) work: u64,
    pub(super) settings: PassSettings,
    pub(super) completion: CompletionBounds,
    edges: Edges,
    dive: Option<Dive>,
    bucket_width: Secs,
    buckets: Vec<Vec<Label>>,
    /// Entry `bucket × nodes + node` is the position in that bucket of the node's best label.
    best_labels: Vec<u32>,
    bucket: usize,
    settled_in_bucket: usize,
    waiting: usize,
    /// The labels of the open bucket, and their positions with the most that each can lead to, best last.
    open: Vec<Label>,
    order: Vec<(f64, u32)>,
}

impl Labeling {
    pub(super) fn new(network: Network, completion: CompletionBounds, mut settings: PassSettings, goal: Goal) -> Self {
        let class = &network.class;
        settings.limits = class.cost.tracked(settings.limits);
        let jobs = || network.nodes.iter().map(|node| &node.job);
        let span = jobs().map(|job| job.starts.last + job.duration - class.leave_from).max().unwrap_or(0);
        let bucket_width = jobs().map(|job| job.duration).min().unwrap_or(0).min(span / TUNING.least_buckets);
        let bucket_width = bucket_width.max(span / TUNING.most_buckets + 1);
        let buckets = (span / bucket_width) as usize + 1;
        Self {
            goal,
            routes: BestRoutes::new(settings.threshold, settings.margin, network.nodes.len()),
            fronts: vec![Front::default(); network.nodes.len() + 1],
            first_bound: f64::NEG_INFINITY,
            dropped_bound: f64::NEG_INFINITY,
            promise: vec![f64::NEG_INFINITY; network.jobs()],
            settled: 0,
            work: 3000 + 150 * network.jobs() as u64,
            edges: Edges::new(&network),
            settings,
            completion,
            dive: None,
            bucket_width,
            buckets: vec![Vec::new(); buckets],
            best_labels: vec![NO_LABEL; buckets * network.nodes.len()],
            bucket: 0,
            settled_in_bucket: 0,
            waiting: 0,
            open: Vec::new(),
            order: Vec::new(),
            network,
        }
    }

    /// Works until `work` reaches `until`. Returns whether the pass is over.
    pub(super) fn advance(&mut self, until: u64) -> bool {
        if self.settled == 0 {
            self.settle(self.first_label());
        }
        while self.work < until {
            match self.order.pop() {
                Some((bound, _)) if bound <= self.routes.cutoff => self.order.clear(),
                Some((bound, _)) if self.settled_in_bucket >= self.settings.beam || bound <= self.floor() => {
                    self.dropped_bound = self.dropped_bound.max(bound);
                    self.order.clear();
                }
                Some((_, position)) => {
                    let label = self.open[position as usize];
                    if !self.is_dominated(&label) {
                        let seeks_routes = matches!(self.goal, Goal::Routes | Goal::Join { .. });
                        if seeks_routes && self.settled_in_bucket == 0 {
                            self.dive(label, Vec::new());
                        }
                        self.settle(label);
                    }
                }
                None if !self.open_bucket() => return true,
                None => {}
            }
        }
        false
    }

    /// Up to `count` tasks with their places, by task: those of these routes, and then those with the best labels.
    pub(super) fn best_tasks<'a>(
        &self,
        routes: impl Iterator<Item = &'a FoundRoute>,
        count: usize,
    ) -> Vec<(TaskId, Place)> {
        let mut promise = self.promise.clone();
        routes.flat_map(|route| self.nodes_to(route.head)).for_each(|node| promise[node] = f64::INFINITY);
        let mut nodes: Vec<usize> = (0..promise.len()).filter(|&node| promise[node] > f64::NEG_INFINITY).collect();
        nodes.sort_unstable_by(|&a, &b| promise[b].total_cmp(&promise[a]));
        let jobs = nodes.into_iter().take(count).map(|node| &self.network.nodes[node].job);
        let mut tasks: Vec<_> = jobs.map(|job| (job.task() as TaskId, job.place)).collect();
        tasks.sort_unstable();
        tasks
    }

    /// The most that the completion bounds alone allow a whole route.
    pub(super) fn table_bound(&self) -> f64 {
        self.first_label().value + self.completion.setting_out(&self.network)
    }

    fn first_label(&self) -> Label {
        let (prefix, node) = (Prefix::leave(&self.network.class), self.network.home() as u32);
        let value = 0.0 - duty_charge(&self.network, prefix);
        Label { value, time: prefix.free, departures: prefix.departures, node, ..Label::default() }
    }

    /// The nodes from this label back to the first.
    fn nodes_to(&self, id: LabelId) -> impl Iterator<Item = usize> {
        let parent = |id: &LabelId| Some(self.fronts[id.node as usize].labels[id.position as usize].parent);
        std::iter::successors(Some(id), parent).map(|id| id.node as usize).take_while(|&it| it != self.network.home())
    }

    /// The tasks from home to this label.
    pub(super) fn path(&self, id: LabelId) -> Vec<TaskId> {
        let mut path: Vec<TaskId> = self.nodes_to(id).map(|it| self.network.nodes[it].job.task() as TaskId).collect();
        path.reverse();
        path
    }

    fn is_dominated(&mut self, label: &Label) -> bool {
        let front = &self.fronts[label.node as usize];
        let filter = LabelFilter::for_dominators_of(label);
        if self.settings.is_heuristic {
            // The filter has compared value and time already.
            let filter = LabelFilter { clashes: 0, most_load: i64::MAX, ..filter };
            return front.any(filter, &mut self.work, |_, other| other.dominates_roughly(f64::MIN, label.taken));
        }
        front.any(filter, &mut self.work, |_, other| other.dominates(label, &self.network))
    }

    fn settle(&mut self, label: Label) {
        let from = label.node as usize;
        let id = LabelId { node: label.node, position: self.fronts[from].push(label) };
        (self.settled, self.settled_in_bucket) = (self.settled + 1, self.settled_in_bucket + 1);
        match (self.value_at_home(&label), &mut self.goal) {
            (None, _) | (_, Goal::Backward { .. }) => {}
            (Some(_), Goal::Arcs { used, .. }) => used.set(from, self.network.home()),
            (Some(value), _) => self.routes.offer(FoundRoute { value, head: id, tail: None }),
        }
        self.extend_all(&label, id, self.floor());
    }

    /// Once a label has been dropped, those below it cannot lower the bound. A few are still followed, for their routes.
    fn floor(&self) -> f64 {
        if self.settled_in_bucket > TUNING.route_beam { self.dropped_bound } else { f64::NEG_INFINITY }
    }
}
