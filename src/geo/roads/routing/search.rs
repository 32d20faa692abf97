//! Dijkstra's search, from one vertex until some others are reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::links::{Cost, Exits, Link};

/// The best way known to a vertex.
#[derive(Clone, Copy, Default)]
struct Label {
    /// The search that it belongs to. A label of an earlier one is void, so none need be cleared.
    round: u32,
    cost: Cost,
    /// The vertex before, and the number of the link from it.
    by: Option<(u32, u32)>,
}

pub(in crate::geo::roads) struct Search {
    exits: Exits,
    round: u32,
    labels: Vec<Label>,
    /// For each vertex, the last round in which it was a goal.
    goals: Vec<u32>,
    queue: BinaryHeap<Reverse<(Cost, u32)>>,
}

impl Search {
    pub(super) fn new(vertices: usize, numbered: impl Iterator<Item = (Link, u32)> + Clone) -> Self {
        Self {
            exits: Exits::new(vertices, numbered),
            round: 0,
            labels: vec![Label::default(); vertices],
            goals: vec![0; vertices],
            queue: BinaryHeap::new(),
        }
    }

    pub(in crate::geo::roads) fn run(&mut self, from: u32, goals: &[u32]) {
        self.round += 1;
        let round = self.round;
        let mut left =
            goals.iter().filter(|&&goal| std::mem::replace(&mut self.goals[goal as usize], round) != round).count();
        self.labels[from as usize] = Label { round, cost: Cost::default(), by: None };
        self.queue.clear();
        self.queue.push(Reverse((Cost::default(), from)));
        while left > 0
            && let Some(Reverse((cost, vertex))) = self.queue.pop()
        {
            if cost > self.labels[vertex as usize].cost {
                continue;
            }
            left -= usize::from(self.goals[vertex as usize] == round);
            for &(link, number) in self.exits.of(vertex) {
                let (label, cost) = (&mut self.labels[link.to as usize], cost + link.cost);
                if label.round != round || cost < label.cost {
                    *label = Label { round, cost, by: Some((vertex, number)) };
                    self.queue.push(Reverse((cost, link.to)));
                }
            }
        }
    }

    /// Of the fastest way to a goal of the last run, if there is one.
    pub(in crate::geo::roads) fn cost(&self, goal: u32) -> Option<Cost> {
        Some(self.labels[goal as usize]).filter(|label| label.round == self.round).map(|label| label.cost)
    }

    /// The numbers of the links on the way to a goal, from the last. Each is given once after a run, so the ways to
    /// all goals take no longer than their tree is large.
    pub(in crate::geo::roads) fn take_way(&mut self, goal: u32) -> impl Iterator<Item = u32> {
        let mut vertex = goal;
        std::iter::from_fn(move || {
            let label = Some(&mut self.labels[vertex as usize]).filter(|label| label.round == self.round)?;
            let (before, link) = label.by.take()?;
            vertex = before;
            Some(link)
        })
    }
}
