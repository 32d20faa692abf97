//! Keeps the reasons for tasks left out up to date. They take too long for the page's thread, so a worker finds them.

use std::sync::Arc;
use std::time::Duration;

use fieldday::{Plan, write_plan};
use fieldday_web::board::Board;
use fieldday_web::protocol::{Reply, Request};
use fieldday_web::wire;
use leptos::prelude::*;

use super::download::download;
use super::worker::{Brief, Heard, Worker};
use super::{Action, Shell, Store, Tone};

/// While solving, the explainer rests this many times as long as it worked, and leaves the cores to the solvers.
const REST: u32 = 8;

pub(super) struct Reasons {
    shell: Shell,
    brief: Brief,
    worker: Option<Worker>,
    /// Whether the worker died. Until [`Reasons::revive`], the plan's own general reasons serve.
    has_failed: bool,
    /// The board that the worker is explaining, and when it was asked.
    asked: Option<(Arc<Board>, f64)>,
    /// The board that the store's reasons are about.
    explained: Option<Arc<Board>>,
    /// When the last answer came, and how long it took.
    answered: (f64, Duration),
    /// The board to download as `file_name` once it is explained.
    to_export: Option<Arc<Board>>,
    file_name: String,
}

impl Reasons {
    pub(super) fn new(shell: Shell, brief: Brief, file_name: String) -> Self {
        let answered = Default::default();
        Self {
            shell,
            brief,
            worker: None,
            has_failed: false,
            asked: None,
            explained: None,
            answered,
            to_export: None,
            file_name,
        }
    }

    /// Lets a worker that died be replaced.
    pub(super) fn revive(&mut self) {
        if std::mem::take(&mut self.has_failed) {
            self.explained = None;
        }
    }

    /// Downloads the plan on screen, as soon as it has its reasons.
    pub(super) fn export(&mut self, store: Store) {
        self.revive();
        self.to_export = Some(store.board());
        self.refresh(store);
    }

    /// Does whatever is now due: an export, or the next question.
    pub(super) fn refresh(&mut self, store: Store) {
        let board = self.to_export.clone().unwrap_or_else(|| store.board());
        if self.explained.as_ref().is_some_and(|explained| explained.schedule == board.schedule) {
            if self.to_export.take().is_some() {
                download(&self.file_name, &write_plan(&with_reasons(store, &board)));
                self.refresh(store);
            }
        } else if self.has_failed || board.left_out.is_empty() {
            let general = board.plan.unscheduled.iter().map(|task| task.reason.clone()).collect();
            self.accept(store, board, general);
        } else if self.asked.is_none() && (self.to_export.is_some() || !store.is_solving() || self.has_rested()) {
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
                self.shell.notify(Tone::Error, title, vec![why]);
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
        let start = || Worker::start(&self.brief, move |heard| store.send(Action::FromExplainer(heard)));
        match self.worker.take().map_or_else(start, Ok) {
            Ok(worker) => {
                worker.send(Request::Explain(board.schedule.clone()));
                (self.worker, self.asked) = (Some(worker), Some((board, wire::now())));
            }
            Err(why) => self.receive(store, Heard::Died(why)),
        }
    }

    fn accept(&mut self, store: Store, board: Arc<Board>, reasons: Vec<String>) {
        store.reasons.set(board.left_out.iter().copied().zip(reasons).collect());
        self.explained = Some(board);
        self.refresh(store);
    }
}

fn with_reasons(store: Store, board: &Board) -> Plan {
    let mut plan = board.plan.clone();
    for (entry, &task) in plan.unscheduled.iter_mut().zip(&board.left_out) {
        entry.reason = store.reason(task);
    }
    plan
}
