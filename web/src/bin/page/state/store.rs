//! The one store of an open project. Views read its signals, and change them only by sending an [`Action`] or an edit.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use fieldday::{Call, Day, Edit, Effort, Headline, Plan, Project, Proposal, Scenario, TaskIndex};
use fieldday_web::board::{Board, Selection};
use fieldday_web::history::History;
use fieldday_web::outcome::Outcome;
use leptos::prelude::*;
use serde_json::Value;

use super::Shell;
use super::reasons::Recipient;
use super::session::Session;
use super::storage::{Autosave, Saving};
use super::worker::Heard;

/// All that can happen to an open project, but for edits, which may be refused.
pub(crate) enum Action {
    /// A task that is planned for another day brings that day on screen.
    Select(Option<Selection>),
    /// The same, but the day on screen stays.
    SelectInPlace(TaskIndex),
    /// `None`: all days.
    ShowDay(Option<u32>),
    Solve,
    /// The same, as part of the last step.
    SolveWithinStep,
    Stop,
    Undo,
    Redo,
    /// Hands out the days up to this one, or else all.
    HandOut(Option<u32>),
    /// Every call about the days that are handed out is made.
    MarkAllTold,
    MarkTold(Box<Call>),
    /// Copies the open scenario under this name.
    Branch(String),
    /// This and the next three name a scenario by its position.
    Switch(usize),
    Rename(usize, String),
    Remove(usize),
    Adopt(usize),
    Attach(String, Value),
    AttachToScenario(String, Value),
    Explain(Recipient),
    /// Time to show what the solvers have found.
    Tick,
    /// Time to show the board that the last tick has made.
    Draw,
    /// The user has begun a gesture, which the solvers should not hold up.
    MakeWay,
    /// Time for the work that was put off so that a plan could show first.
    Settle,
    FromSolver(usize, Heard),
    FromExplainer(Heard),
    Close,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Activity {
    /// Solving, with no plan to show yet.
    Starting,
    Solving,
    #[default]
    Stopped,
    Proven,
}

/// Of the run that is making the plan on screen, or made it. With no such run, it has no solvers.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Progress {
    pub(crate) activity: Activity,
    pub(crate) elapsed: Duration,
    pub(crate) limit: Duration,
    pub(crate) solvers: usize,
    pub(crate) effort: Effort,
}

/// Whatever reads it is tracked. An index means something only in the day that it came from: see [`Store::per_day`].
#[derive(Clone, Copy)]
pub(crate) struct Store {
    pub(super) project: RwSignal<Project>,
    pub(super) board: RwSignal<Arc<Board>>,
    pub(super) reasons: RwSignal<HashMap<TaskIndex, String>>,
    /// The ids of the tasks that no plan can have.
    pub(super) impossible: RwSignal<HashSet<String>>,
    pub(super) progress: RwSignal<Progress>,
    pub(super) history: RwSignal<History>,
    pub(super) selection: RwSignal<Option<Selection>>,
    /// `None`: all days.
    pub(super) shown_day: RwSignal<Option<u32>>,
    pub(super) outcome: RwSignal<Option<Arc<Outcome>>>,
    day: Memo<Arc<Day>>,
    activity: Memo<Activity>,
    headline: Memo<Headline>,
    /// In a store that is held to one day, a board of that day.
    held: Option<StoredValue<Arc<Board>>>,
    shell: Shell,
    autosave: StoredValue<Autosave, LocalStorage>,
    session: StoredValue<Session, LocalStorage>,
}

impl Store {
    pub(super) fn new(shell: Shell, project: Project, autosave: Autosave) -> Self {
        let board = RwSignal::new(Arc::new(Board::new(project.scenario().clone())));
        let shown_day = RwSignal::new(Some(board.read_untracked().today()));
        let progress = RwSignal::new(Progress::default());
        let impossible = RwSignal::new(HashSet::new());
        let headline = move |board: &Arc<Board>| board.scenario.headline(&board.plan, &impossible.read());
        let is_another = |old: Option<&Arc<Day>>, new: Option<&Arc<Day>>| old.map(Arc::as_ptr) != new.map(Arc::as_ptr);
        let store = Self {
            project: RwSignal::new(project),
            board,
            reasons: RwSignal::default(),
            impossible,
            progress,
            history: RwSignal::default(),
            selection: RwSignal::default(),
            shown_day,
            outcome: RwSignal::default(),
            day: Memo::new_with_compare(move |_| board.read().day.clone(), is_another),
            activity: Memo::new(move |_| progress.read().activity),
            headline: Memo::new(move |_| board.with(headline)),
            held: None,
            shell,
            autosave: StoredValue::new_local(autosave),
            session: StoredValue::new_local(Session::default()),
        };
        store.session.update_value(|session| session.open(store));
        store
    }

    pub(crate) fn send(self, action: Action) {
        untrack(|| self.session.try_update_value(|session| session.handle(self.live(), action)));
    }

    pub(crate) fn select(self, selection: Selection) {
        if untrack(|| self.is_current()) {
            self.send(Action::Select(Some(selection)));
        }
    }

    /// Puts one of the file's days on screen, or with `None` all of them.
    pub(crate) fn show_day(self, day: Option<u32>) {
        self.send(Action::ShowDay(day));
    }

    /// Edits the day on screen, as [`Store::accept`] does. A refused edit changes nothing, and gives its errors.
    pub(crate) fn edit(self, edit: Edit) -> Result<(), Vec<String>> {
        let scenario = untrack(|| self.live().scenario());
        self.accept(&scenario.propose(&edit).map_err(|errors| errors.messages().to_vec())?)
    }

    /// Stops the solver, takes a proposal as one step, and says what changed.
    pub(crate) fn accept(self, proposal: &Proposal) -> Result<(), Vec<String>> {
        let accepted = untrack(|| self.session.try_update_value(|session| session.accept(self.live(), proposal)));
        accepted.unwrap_or_else(|| Err(vec!["This day is no longer open.".to_owned()]))
    }

    /// Keeps data with the project, as part of the last step.
    pub(crate) fn attach(self, key: &str, value: Value) {
        self.send(Action::Attach(key.to_owned(), value));
    }

    /// Calls back with the board now on screen and its plan, as soon as that has the reasons for tasks left out.
    pub(crate) fn with_explained_plan(self, recipient: impl FnOnce(&Board, Plan) + 'static) {
        self.send(Action::Explain(Box::new(recipient)));
    }

    /// A view that is drawn anew for each version of the day, from a store that is held to that version. What it
    /// draws may keep indices: in the moment between an edit and its removal, it still reads the day that they are of.
    pub(crate) fn per_day<V>(self, draw: impl Fn(Store) -> V + Send + 'static) -> impl Fn() -> V + Send + 'static {
        move || {
            self.day.track();
            untrack(|| draw(Self { held: Some(StoredValue::new(self.board.get())), ..self }))
        }
    }

    /// Indices that come from outside a [`Store::per_day`] view, or none once they are of a later day than its own.
    pub(crate) fn own<T: Default>(self, indices: T) -> T {
        if self.is_current() { indices } else { T::default() }
    }

    pub(crate) fn shell(self) -> Shell {
        self.shell
    }

    /// What downloads are named after: the opened file's name without its extension.
    pub(crate) fn stem(self) -> String {
        self.autosave().stem()
    }

    pub(crate) fn autosave(self) -> Autosave {
        self.autosave.get_value()
    }

    /// Whether the browser's storage has the project as it is on screen.
    pub(crate) fn is_saved(self) -> bool {
        self.autosave().saving() == Saving::Saved
    }

    /// `read` must not send an action.
    pub(crate) fn with_project<T>(self, read: impl FnOnce(&Project) -> T) -> T {
        self.project.with(read)
    }

    pub(crate) fn scenario(self) -> Scenario {
        self.board().scenario.clone()
    }

    /// It changes with an edit, but not as plans are found.
    pub(crate) fn day(self) -> Arc<Day> {
        self.held.map_or_else(|| self.day.get(), |held| held.read_value().day.clone())
    }

    pub(crate) fn board(self) -> Arc<Board> {
        self.held.filter(|_| !self.is_current()).map_or_else(|| self.board.get(), |held| held.get_value())
    }

    pub(crate) fn headline(self) -> Headline {
        self.headline.get()
    }

    /// While solving, this may be about a plan of a few seconds ago.
    pub(crate) fn reason(self, task: TaskIndex) -> String {
        self.reasons
            .read()
            .get(&task)
            .map(|it| fieldday_web::words::unit().restate(it))
            .unwrap_or_else(|| "Working out why…".to_owned())
    }

    /// What the last step did.
    pub(crate) fn outcome(self) -> Option<Arc<Outcome>> {
        self.outcome.get()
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
        self.selection.get().filter(|_| self.is_current())
    }

    /// Which of the file's days is on screen. `None`: all of them, which a file of one day never gives.
    pub(crate) fn shown_day(self) -> Option<u32> {
        self.shown_day.get()
    }

    /// The same store, not held to a day: for what outlives the view that has this one, such as a dialog.
    pub(crate) fn live(self) -> Self {
        Self { held: None, ..self }
    }

    fn is_current(self) -> bool {
        let is_shown = |held: &Arc<Board>| Arc::ptr_eq(&held.day, &self.board.read_untracked().day);
        self.held.is_none_or(|held| held.try_with_value(is_shown) == Some(true))
    }
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        self.project == other.project
    }
}

impl Eq for Store {}

impl std::hash::Hash for Store {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.project.hash(state);
    }
}
