//! Carries out the actions on an open project. The best plan is kept in it, so that losing a worker loses nothing.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use fieldday::{Message, Origin, Phase, Project, Proposal, Standing};
use fieldday_web::board::{Board, Selection};
use fieldday_web::history::{History, Sample};
use fieldday_web::outcome::Outcome;
use fieldday_web::protocol::Reply;
use fieldday_web::wire;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::impossible::Impossible;
use super::reasons::Reasons;
use super::run::Run;
use super::storage::Urgency;
use super::store::Progress;
use super::worker::Heard;
use super::{Action, Activity, ORIGIN, Store, Tone};

/// Long enough for a plan to be drawn, and for a quick run of edits to count as one.
const MILLISECONDS_TO_SETTLE: u32 = 200;
const ALREADY_PROVEN: &str = "This plan is already proven to be the best possible.";

#[derive(Default)]
pub(super) struct Session {
    run: Option<Run>,
    /// Whether the run has changed the project since the board was made.
    has_news: bool,
    /// A board of that news, made ahead of its drawing so that a gesture can get in between, and the timer of the drawing.
    next_board: Option<Board>,
    drawing: Option<Timeout>,
    runs_ended: u64,
    /// The length of the runs since the last step.
    spent: Duration,
    settling: Option<Timeout>,
    reasons: Reasons,
    impossible: Impossible,
}

impl Session {
    pub(super) fn handle(&mut self, store: Store, action: Action) {
        let name = |position: usize| {
            store.project.read().scenarios().get(position).map(|(name, _)| name.clone()).unwrap_or_default()
        };
        match action {
            Action::Select(selection) => {
                store.selection.set(selection);
                if let (Some(Selection::Task(task)), Some(shown)) = (selection, store.shown_day()) {
                    show_day(store, Some(store.board().day_of(task).unwrap_or(shown)));
                }
            }
            Action::SelectInPlace(task) => store.selection.set(Some(Selection::Task(task))),
            Action::ShowDay(day) => show_day(store, day),
            Action::Solve => self.solve(store),
            Action::SolveWithinStep => {
                self.solve(store);
                store.project.write_untracked().join_run_to_last_step();
            }
            Action::Stop => self.stop(store),
            Action::Undo if store.project.read().can_undo() => self.turn_back(store, "Undone.", Project::undo),
            Action::Redo if store.project.read().can_redo() => self.turn_back(store, "Done again.", Project::redo),
            Action::Undo | Action::Redo => {}
            Action::HandOut(last) => self.hand_out(store, last),
            Action::MarkAllTold => self.hand_out(store, store.scenario().days_handed_out().checked_sub(1)),
            Action::MarkTold(call) => {
                self.step(store, &format!("Marked as told: {}.", call.label), |project| project.mark_told(&call));
            }
            Action::Branch(name) => {
                self.step(store, &format!("Now in the copy “{name}”."), |project| project.branch(&name));
            }
            Action::Switch(to) => {
                self.step(store, &format!("Now in “{}”.", name(to)), |project| project.switch(to))
            }
            Action::Rename(position, name) => {
                self.step(store, &format!("Renamed to “{name}”."), |project| project.rename(position, &name));
            }
            Action::Remove(position) => {
                self.step(store, &format!("Deleted “{}”.", name(position)), |project| project.remove(position));
            }
            Action::Adopt(position) => {
                let summary = format!("Adopted “{}” as “{}”.", name(position), name(0));
                let warnings = shown_warnings(store);
                let adopted = store.project.write().try_adopt(position);
                match adopted {
                    Ok(proposal) => self.show_step(store, Outcome { summary, ..Outcome::of(&proposal) }, &warnings),
                    Err(errors) => {
                        let title = "The scenario could not be adopted. Nothing has changed.";
                        store.shell().notify(Tone::Error, title, errors.messages().to_vec());
                    }
                }
            }
            Action::Attach(key, value) => {
                store.project.write().attach(&key, value);
                save(store, Urgency::Step);
            }
            Action::AttachToScenario(key, value) => {
                store.project.write().attach_to_scenario(&key, value);
                save(store, Urgency::Step);
            }
            Action::Explain(recipient) => self.reasons.deliver(store, recipient),
            Action::Tick => self.tick(store),
            Action::Draw if self.run.as_ref().is_some_and(|run| run.pace.allows(wire::now())) => {
                self.show_run(store, Activity::Solving);
            }
            Action::Draw => {}
            Action::MakeWay => self.run.iter_mut().for_each(Run::make_way),
            Action::Settle => {
                self.reasons.refresh(store);
                store.scenario().prepare();
                self.impossible.find(store);
                sample(store, self.spent);
            }
            Action::FromSolver(seat, Heard::Reply(Reply::Stepped { messages, is_finished })) => {
                self.receive(store, seat, &messages, is_finished);
            }
            Action::FromSolver(_, Heard::Reply(_)) => {}
            Action::FromSolver(_, Heard::Died(why)) => {
                self.stop(store);
                let title = "Solving stopped because a worker failed. The best plan is kept; Solve goes on from it.";
                store.shell().notify(Tone::Error, title, vec![why]);
            }
            Action::FromExplainer(heard) => self.reasons.receive(store, heard),
            Action::Close => {
                self.stop(store);
                store.autosave().close();
                *self = Self::default();
            }
        }
    }

    pub(super) fn accept(&mut self, store: Store, proposal: &Proposal) -> Result<(), Vec<String>> {
        let warnings = shown_warnings(store);
        store.project.write().accept(proposal).map_err(|errors| errors.messages().to_vec())?;
        self.show_step(store, Outcome::of(proposal), &warnings);
        Ok(())
    }

    pub(super) fn open(&mut self, store: Store) {
        self.impossible.outdate(store);
        self.begin_afresh(store);
    }

    /// Forgets all runs, which were about another version of the project.
    fn begin_afresh(&mut self, store: Store) {
        self.end_run();
        self.spent = Duration::ZERO;
        store.progress.set(Progress { activity: at_rest(store), ..Progress::default() });
        store.history.set(History::default());
        sample(store, Duration::ZERO);
        self.settle(store);
    }

    fn step(&mut self, store: Store, summary: &str, change: impl FnOnce(&mut Project)) {
        let warnings = shown_warnings(store);
        store.project.update(change);
        self.show_step(store, Outcome::plain(summary), &warnings);
    }

    fn hand_out(&mut self, store: Store, last: Option<u32>) {
        let (day, told) = (store.day(), store.scenario().days_handed_out());
        let last = last.filter(|last| last + 1 < day.day_count());
        let summary = match last {
            _ if told > last.unwrap_or(day.day_count() - 1) => "Marked as told.".to_owned(),
            Some(last) => {
                format!("Handed out up to {}. Each change to those days lists whom to tell.", day.day_name(last))
            }
            None => "Handed out. From here on, each change lists whom to tell.".to_owned(),
        };
        self.step(store, &summary, |project| match last {
            Some(last) => project.hand_out_through(last),
            None => project.hand_out(),
        });
    }

    /// An undo or a redo. It says what became of calls and reports, which cannot be seen to move.
    fn turn_back(&mut self, store: Store, summary: &str, change: impl FnOnce(&mut Project)) {
        let (warnings, before) = (shown_warnings(store), store.scenario());
        store.project.update(change);
        let outcome = Outcome::of_undo(summary, &before, store.project.read().scenario());
        self.show_step(store, outcome, &warnings);
    }

    /// `warnings` are those that held before the step.
    fn show_step(&mut self, store: Store, outcome: Outcome, warnings: &HashSet<String>) {
        store.shell().withdraw_warnings(&(warnings - &shown_warnings(store)));
        store.shell().withdraw(ALREADY_PROVEN);
        self.redraw(store);
        self.begin_afresh(store);
        save(store, Urgency::Step);
        store.outcome.set(Some(Arc::new(outcome)));
    }

    fn solve(&mut self, store: Store) {
        let shell = store.shell();
        if self.run.is_some() {
            return;
        } else if store.scenario().is_proven() {
            return shell.notify(Tone::Note, ALREADY_PROVEN, Vec::new());
        }
        shell.dismiss(Tone::Error);
        let mut tuning = shell.tuning.get();
        let method = tuning.settings.method;
        if let Err(unsuited) = store.scenario().admits(method) {
            let title = format!("The method {method} refuses this day. Choose another in File, Advanced settings.");
            return shell.notify(Tone::Error, title, vec![unsuited.to_string()]);
        }
        // A new seed, lest each run repeat the last one's first moves.
        tuning.settings.seed = tuning.settings.seed.wrapping_add(self.runs_ended);
        let revision = store.project.write().begin_run();
        match Run::start(store, revision, tuning, shell.limit.get()) {
            Ok(run) => self.run = Some(run),
            Err(why) => return shell.notify(Tone::Error, "The browser would not start the solver.", vec![why]),
        }
        if store.board().plan.routes.is_empty() {
            store.history.set(History::default());
        }
        self.settling = None;
        self.reasons.revive();
        store.outcome.set(None);
        self.show_run(store, Activity::Solving);
    }

    fn receive(&mut self, store: Store, seat: usize, messages: &[Message], is_finished: bool) {
        let Some(run) = &mut self.run else { return };
        for message in messages {
            // Views hear of it at the next tick.
            if store.project.write_untracked().receive(run.revision, message) {
                (self.has_news, self.next_board) = (true, None);
            }
        }
        run.relay(seat, messages, is_finished);
        if run.is_finished() || at_rest(store) == Activity::Proven {
            self.stop(store);
        }
    }

    fn tick(&mut self, store: Store) {
        let Some(run) = &self.run else { return };
        if run.is_out_of_time() {
            self.stop(store);
        } else if store.activity() == Activity::Starting {
            // While there is no plan to look at, this holds nobody up.
            store.scenario().prepare();
            self.show_run(store, Activity::Solving);
        } else if run.pace.allows(wire::now()) {
            if self.has_news && self.next_board.is_none() {
                self.next_board = Some(Board::new(store.project.read().scenario().clone()));
            }
            self.drawing = Some(Timeout::new(0, move || store.send(Action::Draw)));
        } else {
            store.progress.write().elapsed = run.elapsed();
        }
    }

    fn stop(&mut self, store: Store) {
        self.show_run(store, at_rest(store));
        self.end_run();
    }

    fn end_run(&mut self) {
        if let Some(run) = self.run.take() {
            self.spent += run.elapsed();
            self.runs_ended += 1;
        }
    }

    /// Brings the signals up to date with the run.
    fn show_run(&mut self, store: Store, activity: Activity) {
        let Some(run) = &mut self.run else { return };
        let (elapsed, limit, solvers) = (run.elapsed(), run.limit, run.solvers());
        if self.has_news {
            run.pace.note_drawing(wire::now());
            store.project.notify();
            match self.next_board.take() {
                Some(board) => self.draw(store, board),
                None => self.redraw(store),
            }
            save(store, Urgency::Progress);
        }
        let effort = store.project.read().standing().map(Standing::effort).unwrap_or_default();
        let is_blank = store.board().plan.routes.is_empty() && effort.phase == Phase::FirstPlan;
        let activity = if activity == Activity::Solving && is_blank { Activity::Starting } else { activity };
        let is_first_sight = store.activity() == Activity::Starting && activity == Activity::Solving;
        store.progress.set(Progress { activity, elapsed, limit, solvers, effort });
        if activity != Activity::Starting {
            self.impossible.find(store);
            sample(store, self.spent + elapsed);
            // The first plan is soon replaced, and drawing it takes the core that explaining it would.
            if !is_first_sight {
                self.reasons.refresh(store);
            }
        }
    }

    fn redraw(&mut self, store: Store) {
        let board = Board::new(store.project.read().scenario().clone());
        self.draw(store, board);
    }

    /// The only place that changes the plan on screen. The selection stays with the same id.
    fn draw(&mut self, store: Store, new: Board) {
        (self.has_news, self.next_board) = (false, None);
        let old = store.board();
        let has_other_rules = !old.has_same_rules(&new);
        if has_other_rules {
            store.reasons.write().clear();
            self.reasons.forget();
        }
        if let Some(selection) = store.selection() {
            let same = selection.carried(&old.day, &new.day);
            if same != Some(selection) {
                store.selection.set(same);
            }
        }
        let shown = new.carried_day(&old, store.shown_day());
        store.board.set(Arc::new(new));
        show_day(store, shown);
        if has_other_rules {
            self.impossible.outdate(store);
        }
    }

    fn settle(&mut self, store: Store) {
        self.settling = Some(Timeout::new(MILLISECONDS_TO_SETTLE, move || store.send(Action::Settle)));
    }
}

/// Shows the nearest day that the file has. Views hear of it only if that is another.
fn show_day(store: Store, day: Option<u32>) {
    let last = store.board().day.day_count() - 1;
    let day = day.map(|day| day.min(last)).or((last == 0).then_some(0));
    if day != store.shown_day() {
        store.shown_day.set(day);
    }
}

/// The warnings that hold for the open scenario, if any are on screen.
fn shown_warnings(store: Store) -> HashSet<String> {
    if !store.shell().shows_warnings() {
        return HashSet::new();
    }
    let project = store.project.read();
    // The rest of an origin is large, and has no say in this.
    let origin =
        project.attachment(ORIGIN).and_then(|origin| Origin::deserialize(json!({"warnings": origin["warnings"]})).ok());
    origin.unwrap_or_default().warnings(project.scenario().day()).into_iter().collect()
}

fn at_rest(store: Store) -> Activity {
    if store.project.read().scenario().is_proven() { Activity::Proven } else { Activity::Stopped }
}

fn save(store: Store, urgency: Urgency) {
    store.autosave().keep(store.project.get(), urgency);
}

fn sample(store: Store, at: Duration) {
    let sample = Sample::of(at.as_secs_f64(), &store.board().plan, &store.headline());
    store.history.write().push(sample);
}
