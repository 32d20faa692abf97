//! The seat that owns the proof: the first bounds, the tree, and the work that it hands to other seats.

use std::sync::Arc;

use super::first_bounds::FirstBounds;
use crate::exact::bound::UpperBound;
use crate::exact::context::Context;
use crate::exact::master::WarmStart;
use crate::exact::report::{PeerMessage, Report};
use crate::exact::subproblem::Route;
use crate::exact::tree::{NodeSolver, Outcome, Purpose, Tree};
use crate::exact::tuning::TUNING;
use crate::pricing::{KnapsackBound, Network};

enum Stage {
    FirstBounds(Box<FirstBounds>),
    Tree(Box<Tree>),
    /// The day is too large for labels.
    Over,
}

pub(crate) struct Coordinator {
    stage: Stage,
    /// By seat: the bound of the node that it has been lent. The coordinator's own entry stays empty.
    lent: Vec<Option<f64>>,
    /// Routes of the search that the root has yet to get.
    pub(crate) offered: Vec<Route>,
    /// The root's last round that was sent out.
    round_sent: u64,
    /// How often the root had converged when its solution was last shared, and the count of work then.
    shared: (usize, u64),
    reported: Vec<UpperBound>,
}

impl Coordinator {
    pub(crate) fn new(context: &Context, seats: usize) -> Self {
        let (stage, lent) =
            (Stage::FirstBounds(Box::new(FirstBounds::new(&context.problem, seats == 1))), vec![None; seats]);
        Self { stage, lent, offered: Vec::new(), round_sent: 0, shared: (0, 0), reported: Vec::new() }
    }

    fn tree(&self) -> Option<&Tree> {
        if let Stage::Tree(tree) = &self.stage { Some(tree) } else { None }
    }

    pub(crate) fn has_work(&self) -> bool {
        matches!(self.stage, Stage::FirstBounds(_)) || self.tree().is_some_and(Tree::has_work)
    }

    pub(crate) fn nodes_done(&self) -> u64 {
        self.tree().map_or(0, |tree| tree.nodes_done)
    }

    /// The highest bound of a node that is not closed, wherever it is.
    pub(crate) fn bound(&self) -> Option<f64> {
        self.tree().map(|tree| self.lent.iter().flatten().fold(tree.bound(), |most, &bound| most.max(bound)))
    }

    pub(crate) fn receive(&mut self, context: &mut Context, message: &PeerMessage) {
        let Stage::Tree(tree) = &mut self.stage else { return };
        let mut take_back = |seat: usize| self.lent.get_mut(seat).and_then(Option::take).is_some();
        match message {
            PeerMessage::Answer { round, class, priced } => {
                let root = tree.active.as_mut().filter(|work| work.is_root() && work.generation.rounds == *round);
                if let Some(round) = root.and_then(|work| work.generation.round.as_mut()) {
                    round.answers[*class].get_or_insert_with(|| priced.clone());
                }
            }
            PeerMessage::Solved { seat, outcome, best } if take_back(*seat) => {
                context.found(best.clone());
                tree.record(Outcome::clone(outcome));
            }
            _ => {}
        }
    }

    pub(crate) fn step(&mut self, context: &mut Context, budget: u64, reports: &mut Vec<Report>) {
        match std::mem::replace(&mut self.stage, Stage::Over) {
            Stage::FirstBounds(mut first) => {
                first.step(context).into_iter().for_each(|bound| self.report(context, bound, reports));
                self.stage = match first.finished() {
                    Some(knapsack) => begin_tree(context, knapsack, reports),
                    None => Stage::FirstBounds(first),
                };
            }
            Stage::Tree(mut tree) => {
                if let Some(root) = tree.active.as_mut().filter(|work| work.is_root()) {
                    root.add_routes(context, &mut self.offered);
                }
                let finished = tree.step(context, budget);
                if let Some(root) = finished.as_ref().or(tree.active.as_ref()).filter(|work| work.is_root()) {
                    self.share_root(context, root, finished.is_some(), reports);
                }
                // The coordinator keeps a node for itself.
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
            reports.push(Report::Peer(PeerMessage::Solve { seat, node }));
        }
    }

    /// Reports the root's bound, asks the workers to price its round, and sends its solution to the primal heuristics.
    fn share_root(&mut self, context: &Context, root: &NodeSolver, is_finished: bool, reports: &mut Vec<Report>) {
        let (generation, master) = (&root.generation, &root.generation.master);
        // Once arcs are fixed, a bound is only about the plans that beat the incumbent, as the tree's bound is.
        let has_all_arcs = master.restrictions.arcs.iter().all(Option::is_none);
        if let Some(best) = generation.best_bound.as_ref().filter(|_| has_all_arcs) {
            let (objective, missed) = (best.bound - master.constant + master.subproblem.base, master.subproblem.missed);
            self.report(context, UpperBound { objective, missed, penalty: best.penalty }, reports);
        }
        let can_share = self.lent.len() > 1 && context.problem.classes.len() > 1;
        let is_new = generation.round_work > TUNING.least_work_to_share && self.round_sent != generation.rounds;
        if let Some(round) = generation.round.as_ref().filter(|_| can_share && is_new) {
            self.round_sent = generation.rounds;
            let request = Arc::clone(&round.duals.request);
            reports.push(Report::Peer(PeerMessage::Price { round: generation.rounds, request }));
        }
        let is_due = if generation.bundle.is_some() {
            generation.rounds > TUNING.rounds_before_sharing
                && context.work > self.shared.1 + TUNING.work_between_sharing
        } else {
            root.convergences > self.shared.0
        };
        if is_finished || (is_due && generation.round.is_none()) {
            self.shared = (root.convergences, context.work);
            let solution = master.warm_start(TUNING.root_columns + TUNING.handed_on_a_row * master.rows.len());
            reports.push(Report::Peer(PeerMessage::RootSolution(Arc::new(solution))));
        }
    }

    /// Reports the tree's bound, and the end of the proof if it has come.
    pub(crate) fn report_tree(&mut self, context: &Context, reports: &mut Vec<Report>) {
        let Some(bound) = self.bound().filter(|&bound| bound < f64::MAX) else { return };
        let (bound, is_proven) = context.scale.upper_bound(bound, context.incumbent_score);
        self.report(context, bound, reports);
        reports.extend(is_proven.then_some(Report::Proven(context.incumbent_score)));
    }

    fn report(&mut self, context: &Context, bound: UpperBound, reports: &mut Vec<Report>) {
        if bound.join(&mut self.reported, context.incumbent_score.missed) {
            reports.push(Report::Bound(bound));
        }
    }
}

/// The stage after the knapsack, which starts from its duals.
fn begin_tree(context: &Context, knapsack: &KnapsackBound, reports: &mut Vec<Report>) -> Stage {
    let warm_start = Arc::new(WarmStart::of_duals(&context.problem, &knapsack.duals, &knapsack.need_duals));
    if Network::can_price(&context.problem) {
        return Stage::Tree(Box::new(Tree::new(Arc::clone(&context.whole_day), Purpose::Proof, warm_start)));
    }
    reports.push(Report::Peer(PeerMessage::RootSolution(warm_start)));
    Stage::Over
}
