//! Carries out the actions on an open day. The best plan is kept here, so that losing a worker loses nothing.

use std::sync::Arc;
use std::time::Duration;

use fieldday::{Message, Phase, Schedule, Settings, Standing, write_day};
use fieldday_web::board::Board;
use fieldday_web::history::Sample;
use fieldday_web::protocol::Reply;
use leptos::prelude::*;

use super::download::download;
use super::reasons::Reasons;
use super::run::Run;
use super::shell::Opened;
use super::store::Progress;
use super::worker::{Brief, Heard};
use super::{Action, Activity, Export, Shell, Store, Tone};

pub(super) struct Session {
    shell: Shell,
    opened: Opened,
    brief: Brief,
    standing: Standing,
    /// Whether the standing has changed since the board was made.
    has_news: bool,
    run: Option<Run>,
    runs_ended: u64,
    /// The length of all ended runs.
    spent: Duration,
    reasons: Reasons,
}

impl Session {
    pub(super) fn new(shell: Shell, opened: Opened) -> Self {
        let brief = Brief { revision: opened.revision, file: write_day(&opened.day).into() };
        let reasons = Reasons::new(shell, brief.clone(), format!("{}-plan.json", opened.stem));
        let standing = Standing::new(&opened.day);
        Self {
            shell,
            opened,
            brief,
            standing,
            has_news: false,
            run: None,
            runs_ended: 0,
            spent: Duration::ZERO,
            reasons,
        }
    }

    pub(super) fn handle(&mut self, store: Store, action: Action) {
        match action {
            Action::Select(selection) => store.selection.set(selection),
            Action::Solve => self.solve(store),
            Action::Stop => self.stop(store),
            Action::Export(Export::Day) => download(&format!("{}.json", self.opened.stem), &self.brief.file),
            Action::Export(Export::Plan) => self.reasons.export(store),
            Action::Tick if self.run.as_ref().is_some_and(Run::is_out_of_time) => self.stop(store),
            Action::Tick => self.show(store, Activity::Solving),
            Action::FromSolver(seat, Heard::Reply(Reply::Stepped { messages, is_finished })) => {
                self.receive(store, seat, &messages, is_finished);
            }
            Action::FromSolver(_, Heard::Reply(_)) => {}
            Action::FromSolver(_, Heard::Died(why)) => {
                self.stop(store);
                let title = "Solving stopped because a worker failed. The best plan is kept; Solve goes on from it.";
                self.shell.notify(Tone::Error, title, vec![why]);
            }
            Action::FromExplainer(heard) => self.reasons.receive(store, heard),
        }
    }

    fn solve(&mut self, store: Store) {
        if self.standing.is_proven() {
            return self.shell.notify(Tone::Note, "This plan is already proven to be the best possible.", Vec::new());
        }
        self.shell.dismiss(Tone::Error);
        // A new seed, lest each run repeat the last one's first moves.
        let mut settings = Settings::default();
        settings.seed = settings.seed.wrapping_add(self.runs_ended);
        let from = Some(self.standing.schedule()).filter(|&schedule| *schedule != Schedule::default());
        match Run::start(store, &self.brief, settings, from, self.shell.limit.get()) {
            Ok(run) => self.run = Some(run),
            Err(why) => {
                store.progress.write().activity = Activity::Stopped;
                return self.shell.notify(Tone::Error, "The browser would not start the solver.", vec![why]);
            }
        }
        self.reasons.revive();
        self.show(store, Activity::Solving);
    }

    fn receive(&mut self, store: Store, seat: usize, messages: &[Message], is_finished: bool) {
        let Some(run) = &mut self.run else { return };
        for message in messages {
            self.has_news |= self.standing.receive(message);
        }
        run.relay(seat, messages, is_finished);
        if self.standing.is_proven() || run.is_finished() {
            self.stop(store);
        }
    }

    fn stop(&mut self, store: Store) {
        self.show(store, if self.standing.is_proven() { Activity::Proven } else { Activity::Stopped });
        if let Some(run) = self.run.take() {
            self.spent += run.elapsed();
            self.runs_ended += 1;
        }
    }

    /// Brings the signals up to date with the run. This is the only place that redraws the plan.
    fn show(&mut self, store: Store, activity: Activity) {
        let Some(run) = &self.run else { return };
        let (schedule, bound, effort) = (self.standing.schedule(), self.standing.bound(), self.standing.effort());
        if std::mem::take(&mut self.has_news) {
            store.board.set(Arc::new(Board::new(self.opened.day.clone(), schedule.clone(), bound)));
        }
        let is_blank = *schedule == Schedule::default() && effort.phase == Phase::FirstPlan;
        let activity = if activity == Activity::Solving && is_blank { Activity::Starting } else { activity };
        let elapsed = run.elapsed();
        store.progress.set(Progress { activity, elapsed, limit: run.limit, solvers: run.solvers(), effort });
        if activity != Activity::Starting {
            let (seconds, objective) = ((self.spent + elapsed).as_secs_f64(), self.standing.objective());
            store.history.write().push(Sample { seconds, objective, bound });
            self.reasons.refresh(store);
        }
    }
}
