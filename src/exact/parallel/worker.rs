//! A seat that helps with the coordinator's proof: it prices classes for the root, and works on nodes that it is lent.

use std::sync::Arc;

use super::first_bounds::FirstBounds;
use crate::exact::colgen::{Round, TaskDuals};
use crate::exact::context::Context;
use crate::exact::report::{PeerMessage, Report};
use crate::exact::tree::{Node, NodeSolver, Outcome, Purpose};
use crate::pricing::Forest;

pub(crate) struct Worker {
    seat: usize,
    seats: usize,
    /// Only the first worker has any to find.
    first_bounds: Option<FirstBounds>,
    /// Its part of a round of the root, with that round's number.
    round: Option<(u64, Round)>,
    lent: Option<Node>,
    active: Option<NodeSolver>,
}

impl Worker {
    pub(crate) fn new(context: &Context, seat: usize, seats: usize) -> Self {
        let has_forest = seat == 1 && Forest::suits(&context.problem);
        let first_bounds = has_forest.then(|| FirstBounds::new(&context.problem, true));
        Self { seat, seats, first_bounds, round: None, lent: None, active: None }
    }

    pub(crate) fn has_work(&self) -> bool {
        self.is_finding_first_bounds() || self.round.is_some() || self.lent.is_some() || self.active.is_some()
    }

    pub(crate) fn is_finding_first_bounds(&self) -> bool {
        self.first_bounds.is_some()
    }

    /// The bound of the node that it has been lent.
    pub(crate) fn bound(&self) -> Option<f64> {
        self.lent.as_ref().map(|node| node.bound).or(self.active.as_ref().map(NodeSolver::bound))
    }

    pub(crate) fn receive(&mut self, context: &mut Context, message: &PeerMessage) {
        match message {
            PeerMessage::Price { round, request } => {
                let mine = context.classes().into_iter().skip(self.seat - 1).step_by(self.seats - 1);
                let duals = TaskDuals::new(Arc::clone(&context.whole_day), Arc::clone(request));
                self.round = Some((*round, Round::new(context, duals, mine)));
            }
            PeerMessage::Solve { seat, node } if *seat == self.seat => {
                (self.lent, self.round) = (Some(node.clone()), None)
            }
            _ => {}
        }
    }

    pub(crate) fn step(&mut self, context: &mut Context, budget: u64, reports: &mut Vec<Report>) {
        if let Some(first) = &mut self.first_bounds {
            reports.extend(first.step(context).into_iter().map(Report::Bound));
            self.first_bounds.take_if(|first| first.finished().is_some());
            return;
        }
        let outcome = if let Some(node) = self.lent.take() {
            self.active = NodeSolver::new(context, &Arc::clone(&context.whole_day), node, Purpose::Proof);
            self.active.is_none().then_some(Outcome::Closed)
        } else if let Some(work) = &mut self.active {
            work.step(context, budget)
        } else {
            return self.price(context, budget, reports);
        };
        if let Some(outcome) = outcome {
            self.active = None;
            let best = (context.incumbent_score, context.incumbent.clone());
            reports.push(Report::Peer(PeerMessage::Solved { seat: self.seat, outcome, best }));
        }
    }

    fn price(&mut self, context: &mut Context, budget: u64, reports: &mut Vec<Report>) {
        let Some((number, round)) = &mut self.round else { return };
        for class in round.advance(context, budget) {
            let message =
                round.answers[class].clone().map(|priced| PeerMessage::Answer { round: *number, class, priced });
            reports.extend(message.map(Report::Peer));
        }
        self.round.take_if(|(_, round)| round.is_over());
    }
}
