//! The seat that owns the proof: the first bounds, the tree, and the work that it hands to other seats.

use std::sync::Arc;

use super::context::Context;
use super::legacy::Legacy;
use super::node::{NodeWork, Outcome};
use super::purpose::Purpose;
use super::route::Route;
use super::tree::Tree;
use super::{Ceiling, Dispatch, Report};
use crate::pricing::{Knapsack, Network};

/// Rounds with less work than this are over before another seat could answer.
const LEAST_ROUND_WORK_TO_SHARE: u64 = 40_000_000;
/// While the root is being priced, the others get fresh prices after this much work.
const WORK_BETWEEN_GUIDES: u64 = 1_500_000_000;

enum Stage {
    /// With the lowest estimate so far, and its prices.
    Knapsack(Knapsack, Option<(f64, Vec<f64>)>),
    Tree(Box<Tree>),
    /// The day is too large for labels.
    Over,
}

pub(super) struct Lead {
    stage: Stage,
    /// By seat: the bound of the node that it has been lent. The lead's own entry stays empty.
    lent: Vec<Option<f64>>,
    /// Routes of the search that the root has yet to get.
    pub(super) offered: Vec<Route>,
    /// The root's last round sent out, its settlings when it last gave a guide, and the count of work then.
    round_ordered: u64,
    guided: (usize, u64),
    reported: Vec<Ceiling>,
}

impl Lead {
    pub(super) fn new(context: &Context, seats: usize) -> Self {
        Self {
            stage: Stage::Knapsack(Knapsack::new(&context.problem), None),
            lent: vec![None; seats],
            offered: Vec::new(),
            round_ordered: 0,
            guided: (0, 0),
            reported: Vec::new(),
        }
    }

    fn tree(&self) -> Option<&Tree> {
        if let Stage::Tree(tree) = &self.stage { Some(tree) } else { None }
    }

    pub(super) fn has_work(&self) -> bool {
        matches!(self.stage, Stage::Knapsack(..)) || self.tree().is_some_and(Tree::has_work)
    }

    pub(super) fn nodes_done(&self) -> u64 {
        self.tree().map_or(0, |tree| tree.nodes_done)
    }

    /// The highest bound of a node that is not closed, wherever it is.
    pub(super) fn bound(&self) -> Option<f64> {
        self.tree().map(|tree| self.lent.iter().flatten().fold(tree.bound(), |most, &bound| most.max(bound)))
    }

    pub(super) fn receive(&mut self, context: &mut Context, dispatch: &Dispatch) {
        let Stage::Tree(tree) = &mut self.stage else { return };
        match dispatch {
            Dispatch::Quote { round, class, priced } => {
                let root = tree.active.as_mut().filter(|work| work.is_root() && work.generation.rounds == *round);
                if let Some(round) = root.and_then(|work| work.generation.round.as_mut()) {
                    round.answers[*class].get_or_insert_with(|| priced.clone());
                }
            }
            Dispatch::Return { seat, outcome, best } if self.lent.get_mut(*seat).and_then(Option::take).is_some() => {
                context.found(best.clone());
                tree.record(Outcome::clone(outcome));
            }
            _ => {}
        }
    }

    pub(super) fn step(&mut self, context: &mut Context, budget: u64, reports: &mut Vec<Report>) {
        match std::mem::replace(&mut self.stage, Stage::Over) {
            Stage::Knapsack(knapsack, lowest) => self.step_knapsack(context, knapsack, lowest, reports),
            Stage::Tree(mut tree) => {
                if let Some(root) = tree.active.as_mut().filter(|work| work.is_root()) {
                    root.add_routes(context, &mut self.offered);
                }
                let finished = tree.step(context, budget);
                if let Some(root) = finished.as_ref().or(tree.active.as_ref()).filter(|work| work.is_root()) {
                    self.share_root(context, root, finished.is_some(), reports);
                }
                // The lead keeps a node for itself.
                if tree.active.is_some() {
                    self.lend(context, &mut tree, reports);
                }
                self.stage = Stage::Tree(tree);
            }
            Stage::Over => {}
        }
    }

    /// Gives a node to each other seat that has none.
    fn lend(&mut self, context: &Context, tree: &mut Tree, reports: &mut Vec<Report>) {
        for (seat, lent) in self.lent.iter_mut().enumerate().skip(1).filter(|(_, lent)| lent.is_none()) {
            let Some(node) = tree.next(context) else { return };
            *lent = Some(node.bound);
            reports.push(Report::Dispatch(Dispatch::Lend { seat, node }));
        }
    }

    fn step_knapsack(
        &mut self,
        context: &mut Context,
        mut knapsack: Knapsack,
        lowest: Option<(f64, Vec<f64>)>,
        reports: &mut Vec<Report>,
    ) {
        let problem = &context.problem;
        let estimate = knapsack.step(problem, &mut context.work);
        let hopeless =
            (0..problem.task_count()).filter(|&task| problem.required[task] && problem.jobs_of_task(task).is_empty());
        let missed = hopeless.count() as u32;
        let full_plan = Ceiling { objective: estimate.full_plan, missed, penalty: estimate.penalty };
        for ceiling in [Ceiling { objective: estimate.any_plan, missed, penalty: 0.0 }, full_plan] {
            self.report(context, ceiling, reports);
        }
        let (bound, prices) =
            lowest.filter(|lowest| lowest.0 < estimate.full_plan).unwrap_or((estimate.full_plan, estimate.prices));
        if !knapsack.is_done() {
            self.stage = Stage::Knapsack(knapsack, Some((bound, prices)));
            return;
        }
        let legacy = Arc::new(Legacy::of_prices(problem, &prices));
        if Network::can_price(problem) {
            self.stage =
                Stage::Tree(Box::new(Tree::new(Arc::clone(&context.whole_day), Purpose::Proof, legacy, f64::MAX)));
        } else {
            reports.push(Report::Dispatch(Dispatch::Guide(legacy)));
        }
    }

    fn share_root(&mut self, context: &Context, root: &NodeWork, is_finished: bool, reports: &mut Vec<Report>) {
        let (generation, master) = (&root.generation, &root.generation.master);
        // Once arcs are dropped, a certificate is only about the plans that beat the best one, as the tree's bound is.
        if let Some(certificate) =
            generation.certificate.as_ref().filter(|_| master.lessons.arcs.iter().all(Option::is_none))
        {
            let objective = certificate.bound - master.constant + master.scope.base;
            self.report(
                context,
                Ceiling { objective, missed: master.scope.lost, penalty: certificate.largest_subsidy },
                reports,
            );
        }
        let is_worth_sharing = self.lent.len() > 1
            && generation.round_work > LEAST_ROUND_WORK_TO_SHARE
            && context.problem.classes.len() > 1;
        if let Some(round) =
            generation.round.as_ref().filter(|_| is_worth_sharing && self.round_ordered != generation.rounds)
        {
            self.round_ordered = generation.rounds;
            reports.push(Report::Dispatch(Dispatch::Order {
                round: generation.rounds,
                tariff: Arc::clone(&round.prices.tariff),
            }));
        }
        let is_due = if generation.bundle.is_some() {
            generation.rounds > 8 && context.work > self.guided.1 + WORK_BETWEEN_GUIDES
        } else {
            root.settlings > self.guided.0
        };
        if is_finished || (is_due && generation.round.is_none()) {
            self.guided = (root.settlings, context.work);
            reports.push(Report::Dispatch(Dispatch::Guide(Arc::new(master.legacy(300 + 2 * master.rows.len())))));
        }
    }

    /// Reports the tree's bound, and the end of the proof if it has come.
    pub(super) fn report_tree(&mut self, context: &Context, reports: &mut Vec<Report>) {
        let Some(bound) = self.bound().filter(|&bound| bound < f64::MAX) else { return };
        let (ceiling, is_proven) = context.scale.ceiling(bound, context.score);
        self.report(context, ceiling, reports);
        reports.extend(is_proven.then_some(Report::Proven(context.score)));
    }

    fn report(&mut self, context: &Context, ceiling: Ceiling, reports: &mut Vec<Report>) {
        if ceiling.join(&mut self.reported, context.score.missed) {
            reports.push(Report::Ceiling(ceiling));
        }
    }
}
