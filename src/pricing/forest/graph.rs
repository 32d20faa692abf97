//! The day as one undirected graph, in which no task gains less and no leg costs or takes more than for any class.

use std::sync::Arc;

use crate::problem::{Job, Legs, NO_WAY, Place, Problem, Secs};

/// What a leg costs, and the seconds that it takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Length {
    /// Rounded down.
    cost: f32,
    /// Whole seconds below 2²⁴ are exact in `f32`.
    pub(super) time: f32,
}

impl Length {
    const NONE: Self = Self { cost: f32::INFINITY, time: NO_WAY as f32 };

    /// The leg, if it can be driven within `most` seconds.
    #[inline]
    fn of(legs: &Legs, from: Place, to: Place, most: Secs) -> Self {
        let time = legs.time(from, to);
        if time > most.min(NO_WAY - 1) {
            return Self::NONE;
        }
        let cost = legs.cost(from, to) * (1.0 - f64::from(f32::EPSILON));
        Self { cost: (cost as f32).min(f32::MAX), time: time as f32 }
    }

    #[inline]
    fn least(self, other: Self) -> Self {
        Self { cost: self.cost.min(other.cost), time: self.time.min(other.time) }
    }

    pub(super) fn exists(self) -> bool {
        self.cost < f32::INFINITY
    }

    /// Its cost where each second has this price, which is not negative.
    #[inline]
    pub(super) fn at(self, rate: f64) -> f64 {
        f64::from(self.cost) + rate * f64::from(self.time)
    }
}

/// A task at the best of each of its jobs. One that has no job gains nothing, and has no edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    /// After the least lateness.
    pub(super) gain: f64,
    pub(super) duration: Secs,
    pub(super) load: i64,
    pub(super) is_required: bool,
    place: Place,
    first_end: Secs,
    last_start: Secs,
    /// Bit `i` says whether any class whose number is `i` modulo 128 can do it.
    classes: u128,
}

impl Node {
    pub(super) fn new(problem: &Problem, task: usize) -> Self {
        let of_job = |job: &Job| Self {
            gain: job.gain - job.lateness_cost(job.starts.first),
            duration: job.duration,
            load: job.load,
            is_required: problem.required[task],
            place: job.place,
            first_end: job.starts.first + job.duration,
            last_start: job.starts.last,
            classes: 1 << (job.class() % 128),
        };
        let relaxed = |one: Self, other: Self| Self {
            gain: one.gain.max(other.gain),
            duration: one.duration.min(other.duration),
            first_end: one.first_end.min(other.first_end),
            last_start: one.last_start.max(other.last_start),
            classes: one.classes | other.classes,
            ..one
        };
        problem.jobs_of_task(task).iter().map(of_job).reduce(relaxed).unwrap_or_default()
    }
}

/// A first or last leg of a route.
#[derive(Clone, Copy, Debug)]
pub(super) struct BaseLeg {
    pub(super) task: usize,
    pub(super) class: usize,
    pub(super) length: Length,
}

pub(super) struct Graph {
    /// By task.
    pub(super) nodes: Vec<Node>,
    /// By job: the leg from its class's start, and the leg to its end.
    pub(super) base_legs: Vec<[Length; 2]>,
    /// Each table of travel, at the least rates of the classes that have it.
    tables: Vec<Legs>,
    /// Entry `[a][b]` is the edge between two tasks. There is none where no route can have one right after the other.
    pub(super) edges: Vec<Vec<Length>>,
}

impl Graph {
    pub(super) fn new(problem: &Problem, nodes: Vec<Node>) -> Self {
        let mut tables: Vec<Legs> = Vec::new();
        for legs in problem.classes.iter().map(|class| &class.legs) {
            match tables.iter_mut().find(|known| Arc::ptr_eq(&known.table, &legs.table)) {
                Some(known) => *known = known.clone().relaxed(legs),
                None => tables.push(legs.clone()),
            }
        }
        let base_legs = problem.list.jobs.iter().map(|job| {
            let class = &problem.classes[job.class()];
            let out = Length::of(&class.legs, class.start, job.place, job.starts.last - class.leave_from);
            [out, Length::of(&class.legs, job.place, class.end, class.back_by - job.starts.first - job.duration)]
        });
        Self { nodes, base_legs: base_legs.collect(), tables, edges: Vec::new() }
    }

    pub(super) fn is_filled(&self) -> bool {
        self.edges.len() == self.nodes.len()
    }

    /// Works out the edges between one more task and those before it.
    pub(super) fn fill_row(&mut self, problem: &Problem, work: &mut u64) {
        let task = self.edges.len();
        let Some(node) = self.nodes.get(task) else { return };
        let (apart, mut row) = (Vec::from_iter(problem.links.other_route(task)), Vec::with_capacity(self.nodes.len()));
        let arc = |legs, from: &Node, to: &Node| Length::of(legs, from.place, to.place, to.last_start - from.first_end);
        row.extend(self.nodes[..task].iter().enumerate().map(|(index, other)| {
            if node.classes & other.classes == 0 || apart.contains(&index) {
                return Length::NONE;
            }
            let each = self.tables.iter().map(|legs| arc(legs, node, other).least(arc(legs, other, node)));
            each.fold(Length::NONE, Length::least)
        }));
        self.edges.iter_mut().zip(&row).for_each(|(earlier, &edge)| earlier.push(edge));
        row.push(Length::NONE);
        self.edges.push(row);
        *work += (task * (15 + 20 * self.tables.len())) as u64;
    }

    /// The first leg of a job if `side` is 0, and its last leg if it is 1.
    #[inline]
    pub(super) fn base_leg(&self, problem: &Problem, job: u32, side: usize) -> BaseLeg {
        let (task, class) = (problem.job(job).task(), problem.job(job).class());
        BaseLeg { task, class, length: self.base_legs[job as usize][side] }
    }
}
