//! The extension of a label. It restates the step of [`crate::routes`] for speed. Property tests hold the two together.

use smallvec::SmallVec;

use super::best_routes::FoundRoute;
use super::front::LabelFilter;
use super::label::{Label, LabelId, duty_charge};
use super::{Goal, Labeling};
use crate::pricing::network::Edge;
use crate::problem::{BreakSet, FOREVER, Secs, Usage, Way};
use crate::routes::{NextStop, Prefix};

impl Labeling {
    /// Along every edge that can lead above the cutoff and the `floor`.
    pub(super) fn extend_all(&mut self, label: &Label, id: LabelId, floor: f64) {
        let from = label.node as usize;
        let site = self.network.nodes.get(from).map_or(self.network.sites.len(), |node| node.site);
        // A first label has yet to choose when its duty begins.
        let worth = label.value - if from == self.network.home() { 0.0 } else { self.used_up(label, label.usage) };
        let duty_rate = self.network.duty_rate;
        let cost_per_second = self.network.class.legs.least_cost_per_second() + duty_rate;
        let mut next = 0;
        loop {
            // Most edges lead nowhere, and are sifted out in a loop that does nothing else.
            let (bounds, cutoff) = (self.completion.given(label.taken), self.routes.cutoff.max(floor) - worth);
            let (edges, mut is_over) = (&self.edges.of(site)[next..], false);
            let stop = edges.iter().position(|edge| {
                let (there, anywhere) = bounds.arriving(edge.site as usize, label.time + edge.time);
                is_over = anywhere - cost_per_second * f64::from(edge.time) <= cutoff;
                is_over || there - edge.cost - duty_rate * f64::from(edge.time) > cutoff
            });
            let passed = stop.map_or(edges.len(), |position| position + 1);
            (next, self.work) = (next + passed, self.work + 3 * passed as u64);
            match stop.map(|position| edges[position]) {
                Some(_) if is_over => return,
                Some(edge) => self.extend_to_site(label, id, edge),
                None if self.edges.grow(&self.network, site, &mut self.work) => {}
                None => return,
            }
        }
    }

    #[inline]
    fn extend_to_site(&mut self, label: &Label, id: LabelId, edge: Edge) {
        let from = label.node as usize;
        for to in self.network.sites[edge.site as usize].nodes.clone() {
            let network = &self.network;
            let is_remembered = || label.memory != 0 && label.memory & network.memories.bit(from, to) != 0;
            if network.nodes[to].job.gain > f64::NEG_INFINITY && network.allows(from, to) && !is_remembered() {
                self.extend(label, id, edge, to);
            }
        }
    }

    /// The value of the route that ends here, if it is allowed and above the cutoff.
    pub(super) fn value_at_home(&self, label: &Label) -> Option<f64> {
        let (network, from) = (&self.network, label.node as usize);
        let (class, here) = (&network.class, network.nodes.get(from)?.job.place);
        let ((drive, cost), usage) = (network.drive(here, class.end), label.usage + network.usage(here, class.end));
        let (mut value, mut duty) = (label.value - cost, 0);
        if class.counts_duty() {
            let (delay, its_duty) = label.prefix().finish(class, drive)?;
            value += duty_charge(network, label.prefix()) - label.departures.delay_rate * f64::from(delay);
            duty = its_duty;
        }
        value -= class.cost.of(label.time + drive, duty, usage);
        let counts = value > self.routes.cutoff
            && network.allows(from, network.home())
            && usage.within(self.settings.limits)
            && class.breaks.can_finish(label.taken, label.time, drive, class.back_by);
        counts.then_some(value)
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
        if let [only] = &breaks.list[..] {
            let with_break = only.arrival(label.time, edge.time);
            self.arrive(label, id, edge, to, 0, label.time + edge.time);
            return self.arrive(label, id, edge, to, 1, with_break);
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
        let arrival = arrival.max(label.time + network.wait(from, to));
        let Some(start) = node.job.starts.earliest_from(arrival) else { return };
        let time = start + node.job.duration;
        let mut value = label.value - edge.cost + node.job.gain - node.job.lateness_cost(start);
        let bounds = self.completion.given(taken);
        if (taken != class.breaks.all() && time > class.breaks.free_by(taken))
            || value + bounds.leaving(to, 0, time) - self.completion.usage_cost(label.usage) <= self.routes.cutoff
        {
            return;
        }
        if matches!(self.goal, Goal::Backward { before } if time >= before) {
            return;
        }
        let slot = self.slot(time, to);
        let may_pass_over = self.settings.is_heuristic && self.dive.is_none();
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
        let memory = on_arrival.memory | node.conflicts;
        let bound = value + bounds.leaving(to, memory, time) - self.used_up(label, usage);
        if bound <= self.routes.cutoff || !usage.within(self.settings.limits) {
            return;
        }
        self.promise[to] = self.promise[to].max(bound);
        if from == network.home() {
            self.first_bound = self.first_bound.max(bound);
        }
        match &mut self.goal {
            _ if self.dive.is_some() => {}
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
        let (cut_states, visits, node) = (on_arrival.cut_states ^ node.in_cuts, label.visits + 1, to as u32);
        let next = Label { value, time, memory, cut_states, usage, taken, visits, node, parent: id, ..*label };
        match &mut self.dive {
            Some(dive) if from == network.home() && dive.is_barred[to] => {}
            Some(dive) => (dive.child, self.routes.cutoff) = (Some(next), bound),
            None => self.enqueue(next, slot, bound),
        }
    }

    /// What comes off the completion bounds of a label with this usage, for what it no longer has.
    #[inline]
    pub(super) fn used_up(&self, label: &Label, usage: Usage) -> f64 {
        self.completion.usage_cost(usage) + self.completion.duty_cost(&self.network.class, label.departures.duty_from)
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
}
