//! One pass of the labeling algorithm over a network, in buckets of time. It can stop and go on at any label.
//!
//! Extending a label restates the step of [`crate::routes`] for speed. Property tests hold the two together.

mod best_routes;
mod completion;
mod front;
mod label;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use super::network::{BitTable, Edge, Network};
use super::tuning::TUNING;
use crate::problem::{BreakSet, FOREVER, Secs, TaskId, Usage, Way};
use crate::routes::{NextStop, Prefix};
use best_routes::BestRoutes;
pub(crate) use best_routes::{FoundRoute, choose_diverse};
use completion::CompletionBounds;
use front::{Front, LabelFilter};
use label::{Label, LabelId, duty_charge};

const NO_LABEL: u32 = u32::MAX;

/// How a pass is run.
#[derive(Clone, Copy, Debug)]
pub(super) struct PassSettings {
    pub(super) threshold: f64,
    /// Whether value and time alone decide dominance. Such a pass proves little, and is quick.
    pub(super) is_heuristic: bool,
    /// The most labels settled in one bucket.
    pub(super) beam: usize,
    /// The limits that the pass enforces, and so tracks.
    pub(super) limits: Usage,
    /// A guess at the busy time of the best route.
    pub(super) busy: Option<Secs>,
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
    pub(super) settled: usize,
    pub(super) work: u64,
    settings: PassSettings,
    completion: CompletionBounds,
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
    pub(super) fn new(mut network: Network, mut settings: PassSettings, goal: Goal) -> Self {
        let cost = network.class.cost;
        network.duty_rate = if settings.busy.is_none_or(|busy| busy >= cost.contracted) { cost.pay_rate } else { 0.0 };
        let class = &network.class;
        settings.limits = class.cost.tracked(settings.limits);
        let jobs = || network.nodes.iter().map(|node| &node.job);
        let span = jobs().map(|job| job.starts.last + job.duration - class.leave_from).max().unwrap_or(0);
        let bucket_width = jobs().map(|job| job.duration).min().unwrap_or(0).min(span / TUNING.least_buckets);
        let bucket_width = bucket_width.max(span / TUNING.most_buckets + 1);
        let (buckets, completion) =
            ((span / bucket_width) as usize + 1, CompletionBounds::new(&network, settings.busy));
        Self {
            goal,
            routes: BestRoutes::new(settings.threshold, network.nodes.len()),
            fronts: vec![Front::default(); network.nodes.len() + 1],
            first_bound: f64::NEG_INFINITY,
            dropped_bound: f64::NEG_INFINITY,
            settled: 0,
            work: completion.work + 3000,
            settings,
            completion,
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
            let (prefix, node) = (Prefix::leave(&self.network.class), self.network.home() as u32);
            let value = 0.0 - duty_charge(&self.network, prefix);
            self.settle(Label { value, time: prefix.free, departures: prefix.departures, node, ..Label::default() });
        }
        while self.work < until {
            match self.order.pop() {
                Some((bound, _)) if bound <= self.routes.cutoff => self.order.clear(),
                Some((bound, _)) if self.settled_in_bucket >= self.settings.beam => {
                    self.dropped_bound = self.dropped_bound.max(bound);
                    self.order.clear();
                }
                Some((_, position)) => {
                    let label = self.open[position as usize];
                    if !self.is_dominated(&label) {
                        self.settle(label);
                    }
                }
                None if !self.open_bucket() => return true,
                None => {}
            }
        }
        false
    }

    /// The tasks from home to this label.
    pub(super) fn path(&self, id: LabelId) -> Vec<TaskId> {
        let parent = |id: &LabelId| Some(self.fronts[id.node as usize].labels[id.position as usize].parent);
        let ids = std::iter::successors(Some(id), parent);
        let mut path: Vec<TaskId> =
            ids.map_while(|id| Some(self.network.nodes.get(id.node as usize)?.job.task() as TaskId)).collect();
        path.reverse();
        path
    }

    /// Takes up the earliest bucket with labels in it. Short tasks can put labels back into the one just done.
    fn open_bucket(&mut self) -> bool {
        let Some(bucket) = (self.bucket..self.buckets.len()).find(|&bucket| !self.buckets[bucket].is_empty()) else {
            return false;
        };
        if bucket != self.bucket {
            (self.bucket, self.settled_in_bucket) = (bucket, 0);
        }
        self.open = std::mem::take(&mut self.buckets[bucket]);
        self.waiting -= self.open.len();
        self.best_labels[bucket * self.network.nodes.len()..][..self.network.nodes.len()].fill(NO_LABEL);
        let bound = |label: &Label| {
            let completion = self.completion.leaving(label.node as usize, label.time, label.taken);
            label.value + completion - self.completion.busy_cost(label.usage.busy)
        };
        self.order.extend(self.open.iter().map(bound).zip(0..));
        // A label's bound is never below that of one it dominates, so it is settled first.
        self.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.work += 30 * self.open.len() as u64;
        true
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
        let site = self.network.nodes.get(from).map_or(self.network.sites.len(), |node| node.site);
        if from != self.network.home() {
            self.go_home(&label, id);
        }
        let worth = label.value - self.completion.busy_cost(label.usage.busy);
        let duty_rate = self.network.duty_rate;
        let cost_per_second = self.network.class.legs.least_cost_per_second() + duty_rate;
        for index in 0..self.network.edges[site].len() {
            let edge = self.network.edges[site][index];
            let tick = self.completion.tick_of(label.time + edge.time);
            self.work += 4;
            let cost = edge.cost + duty_rate * f64::from(edge.time);
            if worth - cost + self.completion.arriving(edge.site as usize, tick) > self.routes.cutoff {
                for to in self.network.sites[edge.site as usize].nodes.clone() {
                    let is_remembered = || label.memory != 0 && label.memory & self.network.bit(from, to) != 0;
                    if self.network.allows(from, to) && !is_remembered() {
                        self.extend(&label, id, edge, to);
                    }
                }
            } else if worth - cost_per_second * f64::from(edge.time) + self.completion.arriving_anywhere(tick)
                <= self.routes.cutoff
            {
                break;
            }
        }
    }

    fn go_home(&mut self, label: &Label, id: LabelId) {
        let (network, from) = (&self.network, label.node as usize);
        let (class, here) = (&network.class, network.nodes[from].job.place);
        let ((drive, cost), usage) = (network.drive(here, class.end), label.usage + network.usage(here, class.end));
        let (mut value, mut duty) = (label.value - cost, 0);
        if class.counts_duty() {
            let Some((delay, its_duty)) = label.prefix().finish(class, drive) else { return };
            value += duty_charge(network, label.prefix()) - label.departures.delay_rate * f64::from(delay);
            duty = its_duty;
        }
        value -= class.cost.of(label.time + drive, duty, usage);
        if value > self.routes.cutoff
            && network.allows(from, network.home())
            && usage.within(self.settings.limits)
            && class.breaks.can_finish(label.taken, label.time, drive, class.back_by)
        {
            match &mut self.goal {
                Goal::Routes | Goal::Join { .. } => self.routes.offer(FoundRoute { value, head: id, tail: None }),
                Goal::Arcs { used, .. } => used.set(from, network.home()),
                Goal::Backward { .. } => {}
            }
        }
    }

    #[inline]
    fn extend(&mut self, label: &Label, id: LabelId, edge: Edge, to: usize) {
        let breaks = &self.network.class.breaks;
        if self.network.class.counts_duty() {
            return self.extend_on_duty(label, id, edge, to);
        }
        if label.taken == breaks.all() {
            return self.arrive(label, id, edge, to, label.taken, label.time + edge.time);
        }
        let mut ways = SmallVec::<[(BreakSet, Secs); 4]>::new();
        breaks.each_way(label.taken, label.time, edge.time, &mut |way: Way| ways.push((way.taken, way.arrival)));
        ways.into_iter().for_each(|(taken, arrival)| self.arrive(label, id, edge, to, taken, arrival));
    }

    /// Each range of departures arrives as a label of its own, whose value has been charged for its duty.
    #[inline(never)]
    fn extend_on_duty(&mut self, label: &Label, id: LabelId, edge: Edge, to: usize) {
        let (job, is_first) = (&self.network.nodes[to].job, label.node as usize == self.network.home());
        let (mut stops, duration) = (SmallVec::<[NextStop; 4]>::new(), job.duration);
        label
            .prefix()
            .each_stop(&self.network.class, (job, is_first), edge.time, (0, FOREVER), &mut |it| stops.push(it));
        let uncharged = label.value + duty_charge(&self.network, label.prefix());
        for NextStop { start, taken, departures, delay_cost } in stops {
            let charge = duty_charge(&self.network, Prefix { free: start + duration, taken, departures });
            self.arrive(
                &Label { value: uncharged - delay_cost - charge, departures, ..*label },
                id,
                edge,
                to,
                taken,
                start,
            );
        }
    }

    #[inline]
    fn arrive(&mut self, label: &Label, id: LabelId, edge: Edge, to: usize, taken: BreakSet, arrival: Secs) {
        let (network, from) = (&self.network, label.node as usize);
        let (class, node) = (&network.class, &network.nodes[to]);
        self.work += 8;
        let Some(start) = node.job.starts.earliest_from(arrival) else { return };
        let time = start + node.job.duration;
        let mut value = label.value - edge.cost + node.job.gain - node.job.lateness_cost(start);
        let completion = self.completion.leaving(to, time, taken);
        if value + completion <= self.routes.cutoff
            || (taken != class.breaks.all() && time > class.breaks.free_by(taken))
        {
            return;
        }
        if matches!(self.goal, Goal::Backward { before } if time >= before) {
            return;
        }
        let slot = self.slot(time, to);
        // Every first label counts for `first_bound`, so none of those is passed over here.
        let may_pass_over = self.settings.is_heuristic && from != network.home();
        if may_pass_over && self.best_label(slot).is_some_and(|best| best.dominates_roughly(value, taken)) {
            return;
        }
        self.work += 25;
        let mut on_arrival = Label {
            value: label.value - edge.cost,
            time: arrival,
            cut_states: label.cut_states & node.in_cut_memories,
            ..*label
        };
        value -= network.cut_cost(on_arrival.cut_states & node.in_cuts);
        on_arrival.memory = network.carry_memory(label.memory, from, to, time);
        let mut usage = label.usage;
        if self.settings.limits != Usage::UNLIMITED {
            let here = network.nodes.get(from).map_or(class.start, |last| last.job.place);
            on_arrival.usage = usage + network.usage(here, node.job.place).limited_by(self.settings.limits);
            usage = on_arrival.usage + node.job.usage().limited_by(self.settings.limits);
        }
        let bound = value + completion - self.completion.busy_cost(usage.busy);
        if bound <= self.routes.cutoff || !usage.within(self.settings.limits) {
            return;
        }
        if from == network.home() {
            self.first_bound = self.first_bound.max(bound);
        }
        match &mut self.goal {
            Goal::Join { backward, midpoint } if start > *midpoint => {
                let (to_beat, routes) = (self.routes.to_beat(from), &mut self.routes);
                backward.any_completing(&on_arrival, to, to_beat, &mut self.work, |value, tail| {
                    routes.offer(FoundRoute { value, head: id, tail: Some(tail) });
                    false
                });
                return;
            }
            Goal::Arcs { backward, used } => {
                if !backward.any_completing(&on_arrival, to, self.routes.cutoff, &mut self.work, |_, _| true) {
                    return;
                }
                used.set(from, to);
            }
            _ => {}
        }
        let (memory, cut_states) = (on_arrival.memory | node.conflicts, on_arrival.cut_states ^ node.in_cuts);
        let (visits, node) = (label.visits + 1, to as u32);
        let next = Label { value, time, memory, cut_states, usage, taken, visits, node, parent: id, ..*label };
        self.enqueue(next, slot, bound);
    }

    /// Joins a forward label that arrives at `node` to the labels of this backward pass. Returns whether `accept` holds
    /// for any route above `to_beat` that this makes.
    fn any_completing(
        &self,
        head: &Label,
        node: usize,
        to_beat: f64,
        work: &mut u64,
        mut accept: impl FnMut(f64, LabelId) -> bool,
    ) -> bool {
        let (class, limits) = (&self.network.class, self.settings.limits);
        let least_value = to_beat + class.cost.fixed - head.value;
        let filter = LabelFilter {
            least_value,
            latest: -head.time,
            clashes: head.memory,
            most_load: limits.load - head.usage.load,
        };
        self.fronts[node].any(filter, work, |position, tail| {
            let usage = head.usage + tail.usage;
            let cuts = self.network.cut_cost(head.cut_states & tail.cut_states);
            let value = head.value + tail.value - class.cost.of(Secs::MIN / 2, 0, usage) - cuts;
            value > to_beat && usage.within(limits) && accept(value, LabelId { node: node as u32, position })
        })
    }

    /// The bucket of a label, and the entry of its node there in `best_labels`.
    #[inline]
    fn slot(&self, time: Secs, node: usize) -> (usize, usize) {
        let bucket = ((time - self.network.class.leave_from) as u32 / self.bucket_width as u32) as usize;
        (bucket, bucket * self.network.nodes.len() + node)
    }

    #[inline]
    fn best_label(&self, (bucket, entry): (usize, usize)) -> Option<&Label> {
        self.buckets[bucket].get(self.best_labels[entry] as usize)
    }

    fn enqueue(&mut self, label: Label, (bucket, entry): (usize, usize), bound: f64) {
        if label.is_spent(&self.network) {
            return;
        }
        if self.settled + self.waiting >= TUNING.most_labels {
            self.dropped_bound = self.dropped_bound.max(bound);
            return;
        }
        let (bucket, best_label) = (&mut self.buckets[bucket], &mut self.best_labels[entry]);
        let beats = |a: &Label, b: &Label| {
            if self.settings.is_heuristic {
                a.dominates_roughly(b.value, b.taken)
            } else {
                a.dominates(b, &self.network)
            }
        };
        match bucket.get_mut(*best_label as usize) {
            Some(best) if beats(best, &label) => return,
            Some(best) if beats(&label, best) => return *best = label,
            Some(best) if best.value >= label.value => {}
            _ => *best_label = bucket.len() as u32,
        }
        bucket.push(label);
        self.waiting += 1;
    }
}
