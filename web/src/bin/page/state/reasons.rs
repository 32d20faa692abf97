//! Keeps the reasons for tasks left out up to date. They take too long for the page's thread, so a worker finds them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use fieldday::{Plan, Revision};
use fieldday_web::board::Board;
use fieldday_web::protocol::{Reason, Reply, Request};
use fieldday_web::wire;
use leptos::prelude::*;

use super::worker::{Brief, Heard, Worker};
use super::{Action, Store, Tone};

/// While solving, the explainer rests this many times as long as it worked, and leaves the cores to the solvers.
const REST: u32 = 8;

/// What waits for a board's plan with its reasons.
pub(crate) type Recipient = Box<dyn FnOnce(&Board, Plan)>;

#[derive(Default)]
pub(super) struct Reasons {
    /// With the board that it was started on. It can explain any that has the same rules.
    worker: Option<(Worker, Arc<Board>)>,
    /// Whether the worker died. Until [`Reasons::revive`], the plan's own general reasons serve.
    has_failed: bool,
    /// The board that the worker is explaining, and when it was asked.
    asked: Option<(Arc<Board>, f64)>,
    explained: Option<(Arc<Board>, Vec<Reason>)>,
    /// When the last answer came, and how long it took.
    answered: (f64, Duration),
    waiting: VecDeque<(Arc<Board>, Recipient)>,
}

impl Reasons {
    /// Lets a worker that died be replaced.
    pub(super) fn revive(&mut self) {
        if std::mem::take(&mut self.has_failed) {
            self.explained = None;
        }
    }

    /// Gives up the work on a day that has changed, unless someone waits for it.
    pub(super) fn forget(&mut self) {
        if self.waiting.is_empty() {
            (self.worker, self.asked, self.explained) = (None, None, None);
        }
    }

    /// Hands over the plan on screen, as soon as it has its reasons.
    pub(super) fn deliver(&mut self, store: Store, recipient: Recipient) {
        self.revive();
        self.waiting.push_back((store.board(), recipient));
        self.refresh(store);
    }

    /// Does whatever is now due: a delivery, or the next question.
    pub(super) fn refresh(&mut self, store: Store) {
        let board = self.waiting.front().map_or_else(|| store.board(), |(board, _)| board.clone());
        let is_it = |known: &Board| known.has_same_rules(&board) && known.schedule == board.schedule;
        if let Some((_, reasons)) = self.explained.as_ref().filter(|(known, _)| is_it(known)) {
            if let Some((_, recipient)) = self.waiting.pop_front() {
                let plan = with_reasons(&board, reasons);
                // It may send actions of its own.
                queue_microtask(move || recipient(&board, plan));
                self.refresh(store);
            }
        } else if self.has_failed || board.left_out.is_empty() {
            let general = board.plan.unscheduled.iter().map(|task| (task.cause, task.reason.clone())).collect();
            self.accept(store, board, general);
        } else if self.asked.is_none() && (!self.waiting.is_empty() || !store.is_solving() || self.has_rested()) {
            self.ask(store, board);
        }
    }

    pub(super) fn receive(&mut self, store: Store, heard: Heard) {
        match heard {
            Heard::Reply(Reply::Reasons(reasons)) => {
                let Some((board, asked)) = self.asked.take() else { return };
                self.answered = (wire::now(), wire::since(asked));
                self.accept(store, board, reasons);
            }
            Heard::Reply(_) => {}
            Heard::Died(why) => {
                let title = "A worker failed while working out why tasks are left out. The plan is kept.";
                store.shell().notify(Tone::Error, title, vec![why]);
                (self.worker, self.asked, self.has_failed) = (None, None, true);
                self.refresh(store);
            }
        }
    }

    fn has_rested(&self) -> bool {
        let (when, took) = self.answered;
        wire::since(when) > (took * REST).clamp(Duration::from_secs(1), Duration::from_secs(8))
    }

    fn ask(&mut self, store: Store, board: Arc<Board>) {
        let start = || {
            let brief = Brief::of(&board.scenario, Revision::default());
            Ok((Worker::start(&brief, move |heard| store.send(Action::FromExplainer(heard)))?, board.clone()))
        };
        match self.worker.take().filter(|(_, first)| first.has_same_rules(&board)).map_or_else(start, Ok) {
            Ok((worker, first)) => {
                worker.send(Request::Explain(board.schedule.clone()));
                (self.worker, self.asked) = (Some((worker, first)), Some((board, wire::now())));
            }
            Err(why) => self.receive(store, Heard::Died(why)),
        }
    }

    fn accept(&mut self, store: Store, board: Arc<Board>, reasons: Vec<Reason>) {
        if board.has_same_rules(&store.board()) {
            let sentences = reasons.iter().map(|(_, sentence)| sentence.clone());
            store.reasons.set(board.left_out.iter().copied().zip(sentences).collect());
        }
        self.explained = Some((board, reasons));
        self.refresh(store);
    }
}

fn with_reasons(board: &Board, reasons: &[Reason]) -> Plan {
    let mut plan = board.plan.clone();
    for (entry, reason) in plan.unscheduled.iter_mut().zip(reasons) {
        (entry.cause, entry.reason) = reason.clone();
    }
    plan
}
