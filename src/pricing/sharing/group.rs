//! Completion bounds that classes with different bases share, so that a class costs only the labels near its home.
//!
//! The shared network has every job of the group at its best, and its routes may end at the base of any class. So it
//! holds the rest of every member's route. Each end has a charge, which its own class gets back.

use std::sync::Arc;

use crate::pricing::completion::{CompletionBounds, End, Relaxation, TableWork};
use crate::pricing::network::{Network, PricingData, SubsetRowDual};
use crate::pricing::tuning::TUNING;
use crate::problem::{Class, Job, Problem};

/// Classes whose routes cost much the same once they have left home.
pub(crate) struct Group {
    pub(crate) classes: Vec<usize>,
    relaxation: Relaxation,
    /// The work of the last shared bounds, and of the labels that have used them.
    table_work: TableWork,
    pub(crate) label_work: u64,
}

impl Group {
    /// Every class is in one. Those of a group have the same day, travel, breaks and wage.
    pub(crate) fn all(problem: &Problem) -> Vec<Self> {
        let classes = Vec::from_iter(0..problem.classes.len());
        let alike = partition(classes, |first, other| drive_alike(&problem.classes[first], &problem.classes[other]));
        let group = |classes| Self {
            classes,
            relaxation: Relaxation::default(),
            table_work: TableWork::default(),
            label_work: 0,
        };
        alike.into_iter().flat_map(|classes| split_by_tasks(problem, classes)).map(group).collect()
    }
}

/// Each class joins the first part that it is like the first class of.
fn partition(classes: Vec<usize>, are_alike: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut parts: Vec<Vec<usize>> = Vec::new();
    for class in classes {
        match parts.iter_mut().find(|part| are_alike(part[0], class)) {
            Some(part) => part.push(class),
            None => parts.push(vec![class]),
        }
    }
    parts
}

/// Bounds are tightest for classes with the same tasks. Those that have too few such peers stay together, and classes
/// that on average can do only a small part of all their tasks share nothing.
fn split_by_tasks(problem: &Problem, classes: Vec<usize>) -> Vec<Vec<usize>> {
    let jobs = || classes.iter().flat_map(|&class| problem.jobs_of_class(class));
    let mut has_task = vec![false; problem.task_count()];
    let pairs = classes.iter().map(|&class| problem.list.by_class[class].len()).sum::<usize>();
    let most = problem.list.by_class.iter().map(Vec::len).max().unwrap_or(0);
    if most <= Network::MOST_NODES {
        jobs().for_each(|job| has_task[job.task()] = true);
    }
    let tasks = Vec::from_iter((0..problem.task_count()).filter(|&task| has_task[task]));
    if tasks.is_empty() || (pairs as f64) < TUNING.least_group_overlap * (classes.len() * tasks.len()) as f64 {
        return classes.into_iter().map(|class| vec![class]).collect();
    }
    let sample = Vec::from_iter(tasks.iter().step_by(tasks.len().div_ceil(u128::BITS as usize)));
    let mut sampled = vec![0u128; problem.classes.len()];
    for (&class, (bit, &&task)) in classes.iter().flat_map(|class| sample.iter().enumerate().map(move |it| (class, it)))
    {
        sampled[class] |= u128::from(problem.job_id(class, task).is_some()) << bit;
    }
    let are_peers = |a: usize, b: usize| {
        let (both, either) = (sampled[a] & sampled[b], sampled[a] | sampled[b]);
        f64::from(both.count_ones()) >= TUNING.peer_overlap * f64::from(either.count_ones())
    };
    let (mut parts, few): (Vec<_>, Vec<_>) =
        partition(classes, are_peers).into_iter().partition(|part| part.len() >= TUNING.least_peers);
    parts.extend(Some(few.concat()).filter(|rest| !rest.is_empty()));
    parts
}

fn drive_alike(a: &Class, b: &Class) -> bool {
    Arc::ptr_eq(&a.legs.table, &b.legs.table)
        && (a.midnight, a.legs.cost_per_metre, a.cost.pay_rate) == (b.midnight, b.legs.cost_per_metre, b.cost.pay_rate)
        && a.breaks == b.breaks
}

/// The completion bounds of a group under one set of duals.
pub(crate) struct SharedBounds {
    network: Network,
    bounds: CompletionBounds,
}

impl SharedBounds {
    /// Each member comes with about the value of its best route. `jobs` has every task that can help a member, at least
    /// as good as for any of them. `data` must have every arc and no cut.
    pub(crate) fn new(
        group: &mut Group,
        members: &[(&Class, f64)],
        jobs: Vec<Job>,
        data: &PricingData,
        work: &mut u64,
    ) -> Option<Self> {
        let relaxed = members.iter().map(|&(class, _)| class.clone()).reduce(Class::relaxed)?;
        let mut network = Network::new(&relaxed, jobs, data);
        network.duty_rate = relaxed.cost.pay_rate;
        let end = |&(class, value): &(&Class, f64)| End {
            place: class.end,
            back_by: class.back_by,
            charge: charge(class, value),
        };
        if group.label_work > 0 {
            let label_work = std::mem::take(&mut group.label_work);
            group.relaxation.balance(group.table_work, label_work, network.memories.largest(), false);
        }
        let bounds = CompletionBounds::with_ends(&network, group.relaxation, &Vec::from_iter(members.iter().map(end)));
        (group.relaxation, group.table_work, *work) = (bounds.relaxation, bounds.work, *work + bounds.work.all);
        Some(Self { network, bounds })
    }

    /// The network and the completion bounds of a member, which must be given as it was before.
    pub(in crate::pricing) fn for_member(
        &self,
        (class, value): (&Class, f64),
        jobs: impl Iterator<Item = Job>,
        cuts: &[SubsetRowDual],
    ) -> (Network, CompletionBounds) {
        let mut network = self.network.for_member(class, jobs, cuts);
        network.duty_rate = class.cost.pay_rate;
        (network, self.bounds.raised_by(charge(class, value) - class.cost.fixed))
    }
}

/// Half of what a class's best route earns before its fixed cost. A route from one base to another then has to earn
/// the mean of the two, which few do.
fn charge(class: &Class, value: f64) -> f64 {
    (value + class.cost.fixed - class.cost.pay_rate * f64::from(class.cost.contracted)) / 2.0
}
