//! A seat that helps with the lead's proof: it prices classes for the root, and works on nodes that it is lent.

use std::sync::Arc;

use super::context::Context;
use super::node::{Node, NodeWork, Outcome};
use super::purpose::Purpose;
use super::round::Round;
use super::tariff::PriceList;
use super::{Dispatch, Report};

pub(super) struct Aide {
    seat: usize,
    seats: usize,
    order: Option<(u64, Round)>,
    lent: Option<Node>,
    active: Option<NodeWork>,
}

impl Aide {
    pub(super) fn new(seat: usize, seats: usize) -> Self {
        Self { seat, seats, order: None, lent: None, active: None }
    }

    pub(super) fn has_work(&self) -> bool {
        self.order.is_some() || self.lent.is_some() || self.active.is_some()
    }

    /// The bound of the node that it has been lent.
    pub(super) fn bound(&self) -> Option<f64> {
        self.lent.as_ref().map(|node| node.bound).or(self.active.as_ref().map(NodeWork::bound))
    }

    pub(super) fn receive(&mut self, context: &mut Context, dispatch: &Dispatch) {
        match dispatch {
            Dispatch::Order { round, tariff } => {
                let mine = (0..context.problem.classes.len()).filter(|class| class % (self.seats - 1) == self.seat - 1);
                let prices = PriceList::new(Arc::clone(&context.whole_day), Arc::clone(tariff));
                self.order = Some((*round, Round::new(context, prices, mine)));
            }
            Dispatch::Lend { seat, node } if *seat == self.seat => (self.lent, self.order) = (Some(node.clone()), None),
            _ => {}
        }
    }

    pub(super) fn step(&mut self, context: &mut Context, budget: u64, reports: &mut Vec<Report>) {
        let outcome = if let Some(node) = self.lent.take() {
            self.active = NodeWork::new(context, &Arc::clone(&context.whole_day), node, Purpose::Proof);
            self.active.is_none().then_some(Outcome::Closed)
        } else if let Some(work) = &mut self.active {
            work.step(context, budget)
        } else {
            return self.price(context, budget, reports);
        };
        if let Some(outcome) = outcome {
            self.active = None;
            let best = (context.score, context.schedule.clone());
            reports.push(Report::Dispatch(Dispatch::Return { seat: self.seat, outcome, best }));
        }
    }

    fn price(&mut self, context: &mut Context, budget: u64, reports: &mut Vec<Report>) {
        let Some((number, round)) = &mut self.order else { return };
        for class in round.advance(context, budget) {
            let quote = round.answers[class].clone().map(|priced| Dispatch::Quote { round: *number, class, priced });
            reports.extend(quote.map(Report::Dispatch));
        }
        self.order.take_if(|(_, round)| round.is_over());
    }
}
