//! One pass of labels over a network, in buckets of time. It can stop and go on at any label.

use super::Stop;
use super::arcs::BitTable;
use super::completion::Completion;
use super::front::{Front, Probe};
use super::harvest::{Find, Harvest};
use super::label::{Label, LabelId};
use super::network::{Hop, Network};
use crate::problem::{BreakSet, Secs, Usage};

/// Caps the labels of a pass, settled or waiting, at some 100 MB.
const MOST_LABELS: usize = 1_000_000;
const NO_CHAMPION: u32 = u32::MAX;

/// How a pass is run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    pub(super) threshold: f64,
    /// Whether value and time alone decide dominance. Such a pass proves little, and is quick.
    pub(super) loose: bool,
    /// The most labels settled in one bucket.
    pub(super) beam: usize,
    /// The limits that the pass enforces, and so tracks.
    pub(super) limits: Usage,
    /// A guess at the busy time of the best route.
    pub(super) busy: Option<Secs>,
}

/// What a pass is for.
pub(super) enum Aim {
    /// Routes above the threshold.
    Routes,
    /// The labels that end before this time, for a pass in the other direction to meet.
    Tails { before: Secs },
    /// Routes, each from a label here and a tail for its tasks that start after `midpoint`.
    Meet { tails: Box<Labeling>, midpoint: Secs },
    /// The arcs of all routes above the threshold.
    Arcs { tails: Box<Labeling>, used: BitTable },
}

pub(super) struct Labeling {
    pub(super) network: Network,
    pub(super) aim: Aim,
    pub(super) harvest: Harvest,
    /// By node, and then home.
    pub(super) fronts: Vec<Front>,
    /// The most that any route can be worth, going by its first task alone.
    pub(super) first_promise: f64,
    /// The most that any label dropped for want of room could have led to.
    pub(super) lost_promise: f64,
    pub(super) settled: usize,
    pub(super) work: u64,
    terms: Terms,
    completion: Completion,
    bucket_width: Secs,
    buckets: Vec<Vec<Label>>,
    /// Entry `bucket × nodes + node` is the position in that bucket of the node's best label.
    champions: Vec<u32>,
    bucket: usize,
    settled_in_bucket: usize,
    waiting: usize,
    /// The labels of the open bucket, and their positions with their promise, best last.
    open: Vec<Label>,
    order: Vec<(f64, u32)>,
}

impl Labeling {
    pub(super) fn new(network: Network, mut terms: Terms, aim: Aim) -> Self {
        let class = &network.class;
        if class.balance_rate > 0.0 {
            terms.limits.busy = Secs::MAX - 1;
        }
        let jobs = || network.nodes.iter().map(|node| &node.job);
        let span = jobs().map(|job| job.starts.last + job.duration - class.leave_from).max().unwrap_or(0);
        let bucket_width = jobs().map(|job| job.duration).min().unwrap_or(0).min(span / 48).max(span / 200 + 1);
        let (buckets, completion) = ((span / bucket_width) as usize + 1, Completion::new(&network, terms.busy));
        Self {
            aim,
            harvest: Harvest::new(terms.threshold, network.nodes.len()),
            fronts: vec![Front::default(); network.nodes.len() + 1],
            first_promise: f64::NEG_INFINITY,
            lost_promise: f64::NEG_INFINITY,
            settled: 0,
            work: completion.work + 3000,
            terms,
            completion,
            bucket_width,
            buckets: vec![Vec::new(); buckets],
            champions: vec![NO_CHAMPION; buckets * network.nodes.len()],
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
            self.settle(Label {
                time: self.network.class.leave_from,
                node: self.network.home() as u32,
                ..Label::default()
            });
        }
        while self.work < until {
            match self.order.pop() {
                Some((promise, _)) if promise <= self.harvest.level => self.order.clear(),
                Some((promise, _)) if self.settled_in_bucket >= self.terms.beam => {
                    self.lost_promise = self.lost_promise.max(promise);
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
    pub(super) fn path(&self, id: LabelId) -> Vec<Stop> {
        let ids = std::iter::successors(Some(id), |id| {
            Some(self.fronts[id.node as usize].labels[id.position as usize].parent)
        });
        let mut path: Vec<Stop> =
            ids.map_while(|id| Some(self.network.nodes.get(id.node as usize)?.job.task() as Stop)).collect();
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
        self.champions[bucket * self.network.nodes.len()..][..self.network.nodes.len()].fill(NO_CHAMPION);
        let promise = |label: &Label| {
            let rest = self.completion.leaving(label.node as usize, label.time, label.taken);
            label.value + rest - self.completion.owed_for(label.usage.busy)
        };
        self.order.extend(self.open.iter().map(promise).zip(0..));
        // A label's promise is never below that of one it dominates, so it is settled first.
        self.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.work += 30 * self.open.len() as u64;
        true
    }

    fn is_dominated(&mut self, label: &Label) -> bool {
        let front = &self.fronts[label.node as usize];
        let probe = Probe::for_dominators_of(label);
        if self.terms.loose {
            let probe = Probe { clashes: 0, most_load: i64::MAX, ..probe };
            return front.any(probe, &mut self.work, |_, other| label.taken & !other.taken == 0);
        }
        front.any(probe, &mut self.work, |_, other| other.dominates(label, &self.network))
    }

    fn settle(&mut self, label: Label) {
        let from = label.node as usize;
        let id = LabelId { node: label.node, position: self.fronts[from].push(label) };
        (self.settled, self.settled_in_bucket) = (self.settled + 1, self.settled_in_bucket + 1);
        let site = self.network.nodes.get(from).map_or(self.network.sites.len(), |node| node.site);
        if from != self.network.home() {
            self.go_home(&label, id);
        }
        let worth = label.value - self.completion.owed_for(label.usage.busy);
        let cost_per_second = self.network.class.legs.cost_per_second;
        for index in 0..self.network.hops[site].len() {
            let hop = self.network.hops[site][index];
            let tick = self.completion.tick_of(label.time + hop.time);
            self.work += 4;
            if worth - hop.cost + self.completion.arriving(hop.site as usize, tick) > self.harvest.level {
                for to in self.network.sites[hop.site as usize].nodes.clone() {
                    if self.network.allows(from, to)
                        && (label.memory == 0 || label.memory & self.network.bit(from, to) == 0)
                    {
                        self.extend(&label, id, hop, to);
                    }
                }
            } else if worth - cost_per_second * f64::from(hop.time) + self.completion.arriving_anywhere(tick)
                <= self.harvest.level
            {
                break;
            }
        }
    }

    fn go_home(&mut self, label: &Label, id: LabelId) {
        let (network, from) = (&self.network, label.node as usize);
        let (class, here) = (&network.class, network.nodes[from].job.place);
        let ((drive, cost), usage) = (network.drive(here, class.end), label.usage + network.usage(here, class.end));
        let value = label.value - cost - class.route_cost(label.time + drive, usage);
        if value > self.harvest.level
            && network.allows(from, network.home())
            && usage.within(self.terms.limits)
            && class.breaks.can_finish(label.taken, label.time, drive, class.back_by)
        {
            match &mut self.aim {
                Aim::Routes | Aim::Meet { .. } => self.harvest.offer(Find { value, head: id, tail: None }),
                Aim::Arcs { used, .. } => used.set(from, network.home()),
                Aim::Tails { .. } => {}
            }
        }
    }

    #[inline]
    fn extend(&mut self, label: &Label, id: LabelId, hop: Hop, to: usize) {
        let breaks = &self.network.class.breaks;
        if label.taken == breaks.all() {
            return self.arrive(label, id, hop, to, label.taken, label.time + hop.time);
        }
        let mut ways = smallvec::SmallVec::<[(BreakSet, Secs); 4]>::new();
        breaks.each_way(label.taken, label.time, hop.time, &mut |taken, arrival| ways.push((taken, arrival)));
        ways.into_iter().for_each(|(taken, arrival)| self.arrive(label, id, hop, to, taken, arrival));
    }

    #[inline]
    fn arrive(&mut self, label: &Label, id: LabelId, hop: Hop, to: usize, taken: BreakSet, arrival: Secs) {
        let (network, from) = (&self.network, label.node as usize);
        let (class, node) = (&network.class, &network.nodes[to]);
        self.work += 8;
        let Some(start) = node.job.starts.earliest_from(arrival) else { return };
        let time = start + node.job.duration;
        let mut value = label.value - hop.cost + node.job.gain - node.job.lateness_cost(start);
        let rest = self.completion.leaving(to, time, taken);
        if value + rest <= self.harvest.level || (taken != class.breaks.all() && time > class.breaks.free_by(taken)) {
            return;
        }
        if matches!(self.aim, Aim::Tails { before } if time >= before) {
            return;
        }
        let slot = self.slot(time, to);
        // Every first label counts for `first_promise`, so none of those is passed over here.
        let may_pass_over = self.terms.loose && from != network.home();
        if may_pass_over && self.champion(slot).is_some_and(|best| best.value >= value && taken & !best.taken == 0) {
            return;
        }
        self.work += 25;
        let mut on_arrival =
            Label { value: label.value - hop.cost, time: arrival, armed: label.armed & node.remembered_by, ..*label };
        value -= network.toll(on_arrival.armed & node.counts_for);
        on_arrival.memory = network.carry_memory(label.memory, from, to, time);
        let mut usage = label.usage;
        if self.terms.limits != Usage::UNLIMITED {
            let here = network.nodes.get(from).map_or(class.start, |last| last.job.place);
            on_arrival.usage = usage + network.usage(here, node.job.place).limited_by(self.terms.limits);
            usage = on_arrival.usage + node.job.usage().limited_by(self.terms.limits);
        }
        let promise = value + rest - self.completion.owed_for(usage.busy);
        if promise <= self.harvest.level || !usage.within(self.terms.limits) {
            return;
        }
        if from == network.home() {
            self.first_promise = self.first_promise.max(promise);
        }
        match &mut self.aim {
            Aim::Meet { tails, midpoint } if start > *midpoint => {
                let (bar, harvest) = (self.harvest.bar(from), &mut self.harvest);
                tails.any_completing(&on_arrival, to, bar, &mut self.work, |value, tail| {
                    harvest.offer(Find { value, head: id, tail: Some(tail) });
                    false
                });
                return;
            }
            Aim::Arcs { tails, used } => {
                if !tails.any_completing(&on_arrival, to, self.harvest.level, &mut self.work, |_, _| true) {
                    return;
                }
                used.set(from, to);
            }
            _ => {}
        }
        let (memory, armed) = (on_arrival.memory | node.rivals, on_arrival.armed ^ node.counts_for);
        self.enqueue(
            Label { value, time, memory, armed, usage, taken, visits: label.visits + 1, node: to as u32, parent: id },
            slot,
            promise,
        );
    }

    /// In a pass of tails: whether `accept` holds for any route above `bar` that goes on from `head`, arriving at `node`.
    fn any_completing(
        &self,
        head: &Label,
        node: usize,
        bar: f64,
        work: &mut u64,
        mut accept: impl FnMut(f64, LabelId) -> bool,
    ) -> bool {
        let (class, limits) = (&self.network.class, self.terms.limits);
        let least_value = bar + class.fixed_cost - head.value;
        let probe =
            Probe { least_value, latest: -head.time, clashes: head.memory, most_load: limits.load - head.usage.load };
        self.fronts[node].any(probe, work, |position, tail| {
            let usage = head.usage + tail.usage;
            let value = head.value + tail.value
                - class.route_cost(Secs::MIN / 2, usage)
                - self.network.toll(head.armed & tail.armed);
            value > bar && usage.within(limits) && accept(value, LabelId { node: node as u32, position })
        })
    }

    /// The bucket of a label, and the entry of its node there in `champions`.
    #[inline]
    fn slot(&self, time: Secs, node: usize) -> (usize, usize) {
        let bucket = ((time - self.network.class.leave_from) as u32 / self.bucket_width as u32) as usize;
        (bucket, bucket * self.network.nodes.len() + node)
    }

    #[inline]
    fn champion(&self, (bucket, entry): (usize, usize)) -> Option<&Label> {
        self.buckets[bucket].get(self.champions[entry] as usize)
    }

    fn enqueue(&mut self, label: Label, (bucket, entry): (usize, usize), promise: f64) {
        if label.is_spent(&self.network) {
            return;
        }
        if self.settled + self.waiting >= MOST_LABELS {
            self.lost_promise = self.lost_promise.max(promise);
            return;
        }
        let (bucket, champion) = (&mut self.buckets[bucket], &mut self.champions[entry]);
        let beats = |a: &Label, b: &Label| {
            if self.terms.loose { a.value >= b.value && b.taken & !a.taken == 0 } else { a.dominates(b, &self.network) }
        };
        match bucket.get_mut(*champion as usize) {
            Some(best) if beats(best, &label) => return,
            Some(best) if beats(&label, best) => return *best = label,
            Some(best) if best.value >= label.value => {}
            _ => *champion = bucket.len() as u32,
        }
        bucket.push(label);
        self.waiting += 1;
    }
}
