//! The states of completion bounds: a node, with what is remembered there of the nearest tasks in its ng-set.
//!
//! A state forbids only tasks that the route has done or that start together with one, so no route of a plan is lost.

use std::ops::Range;

use smallvec::SmallVec;

use crate::pricing::network::Network;
use crate::pricing::tuning::TUNING;

/// The target of a step that the memory forbids.
pub(super) const FORBIDDEN: u32 = u32::MAX;
/// A state has one byte of memory.
pub(super) const MOST_BITS: usize = 8;
const UNSEEN: u32 = u32::MAX;

/// An arc along which memory is carried or tested. Any other arc leads to its node's first state.
#[derive(Clone, Debug)]
pub(super) struct NearArc {
    pub(super) to: usize,
    /// The bit that forbids it, what is remembered after it in any case, and what each half of a memory becomes.
    forbidden_by: u32,
    always: u32,
    carried: [[u8; 16]; 2],
    /// Whether it leads to the same state from every state.
    pub(super) ignores_memory: bool,
    /// Where its targets begin in [`States::targets`].
    pub(super) first_target: usize,
}

impl NearArc {
    #[inline]
    fn memory_after(&self, memory: u32) -> Option<u32> {
        let (low, high) = (self.carried[0][(memory & 15) as usize], self.carried[1][(memory >> 4 & 15) as usize]);
        (memory & self.forbidden_by == 0).then_some(self.always | u32::from(low | high))
    }
}

/// Finds the state for a label's memory.
#[derive(Debug)]
pub(super) struct StateIndex {
    /// By node: where its entries begin, and the bits that they tell apart.
    entries: Vec<(u32, u32)>,
    states: Vec<u32>,
}

impl StateIndex {
    /// A state of the node that forbids no more than this memory does.
    #[inline]
    pub(super) fn state(&self, node: usize, memory: u32) -> usize {
        let (first, mask) = self.entries[node];
        self.states[(first + (memory & mask)) as usize] as usize
    }
}

pub(super) struct States {
    pub(super) index: StateIndex,
    /// Entry `i` is the first state of node `i`, which remembers least. One more entry ends the last.
    first: Vec<u32>,
    /// By node.
    pub(super) arcs: Vec<Vec<NearArc>>,
    /// For each near arc, the state that it leads to from each state of its node.
    pub(super) targets: Vec<u32>,
}

impl States {
    /// Those that routes can reach, if each node remembers up to `bits` tasks.
    pub(super) fn new(network: &Network, bits: usize) -> Self {
        let nodes = 0..network.jobs();
        let (mut entries, mut size) = (Vec::new(), 0);
        for count in nodes.clone().map(|node| 1u32 << network.memories.at(node).len().min(bits)) {
            entries.push((size, count - 1));
            size += count;
        }
        let least = |node: usize| network.nodes[node].conflicts & entries[node].1;
        let entry = |node: usize, memory: u32| (entries[node].0 + memory) as usize;
        let mut arcs = near_arcs(network, bits);

        let mut states = vec![UNSEEN; size as usize];
        let mut open: Vec<(usize, u32)> = nodes.clone().map(|node| (node, least(node))).collect();
        open.iter().for_each(|&(node, memory)| states[entry(node, memory)] = 0);
        while let Some((node, memory)) = open.pop() {
            for (to, after) in arcs[node].iter().filter_map(|arc| Some((arc.to, arc.memory_after(memory)?))) {
                if std::mem::replace(&mut states[entry(to, after)], 0) == UNSEEN {
                    open.push((to, after));
                }
            }
        }

        let (mut first, mut memories) = (Vec::new(), Vec::new());
        for node in nodes.clone() {
            first.push(memories.len() as u32);
            for memory in 0..=entries[node].1 {
                let optional = memory & !least(node);
                states[entry(node, memory)] = if states[entry(node, memory)] != UNSEEN {
                    memories.push(memory);
                    memories.len() as u32 - 1
                } else {
                    optional.checked_ilog2().map_or(first[node], |farthest| states[entry(node, memory ^ 1 << farthest)])
                };
            }
        }
        first.push(memories.len() as u32);

        let mut targets = Vec::new();
        for node in nodes {
            for arc in &mut arcs[node] {
                arc.first_target = targets.len();
                let target = |&it: &u32| arc.memory_after(it).map_or(FORBIDDEN, |after| states[entry(arc.to, after)]);
                targets.extend(memories[first[node] as usize..first[node + 1] as usize].iter().map(target));
                arc.ignores_memory = targets[arc.first_target..].windows(2).all(|pair| pair[0] == pair[1]);
            }
        }
        Self { index: StateIndex { entries, states }, first, arcs, targets }
    }

    pub(super) fn count(&self) -> usize {
        self.first.last().map_or(0, |&count| count as usize)
    }

    #[inline]
    pub(super) fn of(&self, node: usize) -> Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }
}

/// For the low and the high four bits of a memory, what each of their values becomes, given what each bit does.
fn carried(bits: impl Iterator<Item = u8>) -> [[u8; 16]; 2] {
    let mut halves = [[0; 16]; 2];
    for (bit, becomes) in bits.enumerate() {
        let (half, known) = (&mut halves[bit / 4], 1 << (bit % 4));
        (0..known).for_each(|value| half[known + value] = half[value] | becomes);
    }
    halves
}

/// By node: the arcs to the tasks that it remembers or that remember it, and to the nearest that remember one of its.
fn near_arcs(network: &Network, bits: usize) -> Vec<Vec<NearArc>> {
    let remembered = |node: usize| network.memories.at(node).iter().take(bits).map(|&it| it as usize);
    let mask = (1 << bits) - 1;
    let mut remembering = vec![SmallVec::<[usize; 8]>::new(); network.jobs()];
    (0..network.jobs()).for_each(|node| remembered(node).for_each(|other| remembering[other].push(node)));
    let mut listed_for = vec![usize::MAX; network.jobs()];
    let arcs_from = |from: usize| {
        let mut is_new = |&to: &usize| std::mem::replace(&mut listed_for[to], from) != from && network.allows(from, to);
        let mut ends: SmallVec<[usize; 32]> =
            remembered(from).chain(remembering[from].clone()).filter(&mut is_new).collect();
        let (own, place) = (ends.len(), |node: usize| network.nodes[node].job.place);
        ends.extend(remembered(from).flat_map(|it| &remembering[it]).copied().filter(is_new));
        if ends.len() > own + TUNING.most_near_arcs {
            ends[own..].sort_unstable_by_key(|&to| network.drive(place(from), place(to)).0);
            ends.truncate(own + TUNING.most_near_arcs);
        }
        let arc = |to: usize| NearArc {
            to,
            forbidden_by: network.memories.bit(from, to) & mask,
            always: (network.memories.bit(to, from) | network.nodes[to].conflicts) & mask,
            carried: carried(remembered(from).map(|node| (network.memories.bit(to, node) & mask) as u8)),
            ignores_memory: false,
            first_target: 0,
        };
        ends.into_iter().map(arc).collect()
    };
    (0..network.jobs()).map(arcs_from).collect()
}
