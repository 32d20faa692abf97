//! A seat that helps with the coordinator's proof: it prices classes for the root, and works on nodes that it is lent.

use std::sync::Arc;

use crate::exact::colgen::{Round, TaskDuals};
use crate::exact::context::Context;
use crate::exact::report::{PeerMessage, Report};
use crate::exact::tree::{Node, NodeSolver, Outcome, Purpose};

pub(crate) struct Worker {
    seat: usize,
    seats: usize,
    /// Its part of a round of the root, with that round's number.
    round: Option<(u64, Round)>,
    lent: Option<Node>,
    active: Option<NodeSolver>,
}

impl Worker {
    pub(crate) fn new(seat: usize, seats: usize) -> Self {
        Self { seat, seats, round: None, lent: None, active: None }
    }

    pub(crate) fn has_work(&self) -> bool {
        self.round.is_some() || self.lent.is_some() || self.active.is_some()
    }

    /// The bound of the node that it has been lent.
    pub(crate) fn bound(&self) -> Option<f64> {
        self.lent.as_ref().map(|node| node.bound).or(self.active.as_ref().map(NodeSolver::bound))
    }

    pub(crate) fn receive(&mut self, context: &mut Context, message: &PeerMessage) {
        match message {
            PeerMessage::Price { round, request } => {
                let mine = (0..context.problem.classes.len()).filter(|class| class % (self.seats - 1) == self.seat - 1);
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
