//! The one store of an open day. Views read its signals, and change them only by sending an [`Action`].

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use fieldday::{Day, Effort, TaskIndex, TechnicianIndex};
use fieldday_web::board::{Board, Selection};
use fieldday_web::history::History;
use leptos::prelude::*;

use super::Shell;
use super::session::Session;
use super::shell::Opened;
use super::worker::Heard;

/// All that can happen to an open day.
pub(crate) enum Action {
    Select(Option<Selection>),
    Solve,
    Stop,
    Export(Export),
    /// Time to show what the solvers have found.
    Tick,
    FromSolver(usize, Heard),
    FromExplainer(Heard),
}

#[derive(Clone, Copy)]
pub(crate) enum Export {
    Plan,
    Day,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Activity {
    /// Solving, with no plan to show yet.
    #[default]
    Starting,
    Solving,
    Stopped,
    Proven,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Progress {
    pub(crate) activity: Activity,
    /// Of the present or last run.
    pub(crate) elapsed: Duration,
    pub(crate) limit: Duration,
    pub(crate) solvers: usize,
    pub(crate) effort: Effort,
}

/// It lives as long as the view that made it, and its workers end with it.
#[derive(Clone, Copy)]
pub(crate) struct Store {
    pub(super) board: RwSignal<Arc<Board>>,
    pub(super) reasons: RwSignal<HashMap<TaskIndex, String>>,
    pub(super) progress: RwSignal<Progress>,
    pub(super) history: RwSignal<History>,
    pub(super) selection: RwSignal<Option<Selection>>,
    activity: Memo<Activity>,
    focus: Memo<Option<TechnicianIndex>>,
    session: StoredValue<Session, LocalStorage>,
}

impl Store {
    pub(crate) fn new(shell: Shell, opened: Opened) -> Self {
        let board = RwSignal::new(Arc::new(Board::new(opened.day.clone(), Default::default(), None)));
        let (progress, selection) = (RwSignal::new(Progress::default()), RwSignal::new(None));
        Self {
            board,
            reasons: RwSignal::default(),
            progress,
            history: RwSignal::default(),
            selection,
            activity: Memo::new(move |_| progress.read().activity),
            focus: Memo::new(move |_| board.read().technician_of(selection.get()?)),
            session: StoredValue::new_local(Session::new(shell, opened)),
        }
    }

    pub(crate) fn send(self, action: Action) {
        untrack(|| self.session.try_update_value(|session| session.handle(self, action)));
    }

    pub(crate) fn select(self, selection: Selection) {
        self.send(Action::Select(Some(selection)));
    }

    pub(crate) fn day(self) -> Arc<Day> {
        self.board.read_untracked().day.clone()
    }

    pub(crate) fn board(self) -> Arc<Board> {
        self.board.get()
    }

    /// While solving, this may be about a plan of a few seconds ago.
    pub(crate) fn reason(self, task: TaskIndex) -> String {
        self.reasons.read().get(&task).cloned().unwrap_or_else(|| "Working out why…".to_owned())
    }

    pub(crate) fn progress(self) -> Progress {
        self.progress.get()
    }

    pub(crate) fn activity(self) -> Activity {
        self.activity.get()
    }

    pub(crate) fn is_solving(self) -> bool {
        matches!(self.activity(), Activity::Starting | Activity::Solving)
    }

    pub(crate) fn history(self) -> ReadSignal<History> {
        self.history.read_only()
    }

    pub(crate) fn selection(self) -> Option<Selection> {
        self.selection.get()
    }

    /// The selected technician, or the one who does the selected task.
    pub(crate) fn focus(self) -> Option<TechnicianIndex> {
        self.focus.get()
    }
}
