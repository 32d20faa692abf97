//! Has a day measured, and takes the result as one step.

use std::any::Any;
use std::sync::Arc;

use fieldday::geo::{Progress, Stage};
use fieldday::{Day, Edit, read_day, write_day};
use fieldday_web::protocol::{Reply, Request};
use fieldday_web::roads::{Errand, Finding, KeptRoads, Source};
use leptos::prelude::*;
use serde_json::json;

use super::server::Server;
use crate::state::{Action, Heard, Store, Tone, Worker};

const WARNINGS: &str = "Travel is measured on roads, but check";

/// It lives as long as its dialog, and the work ends with it.
#[derive(Clone, Copy)]
pub(super) struct Job {
    /// While there is work.
    pub(super) progress: RwSignal<Option<Progress>>,
    /// Why the last try failed.
    pub(super) fault: RwSignal<Option<String>>,
    store: Store,
    /// Dropping it cancels the work.
    work: StoredValue<Option<Box<dyn Any>>, LocalStorage>,
    /// The solver was stopped to leave it the cores, and goes on afterwards.
    has_paused_solver: StoredValue<bool>,
    close: Callback<()>,
}

impl Job {
    pub(super) fn new(store: Store, close: Callback<()>) -> Self {
        let (work, has_paused_solver) = (StoredValue::new_local(None), StoredValue::new(false));
        Self { progress: RwSignal::new(None), fault: RwSignal::new(None), store, work, has_paused_solver, close }
    }

    pub(super) fn measure(self, source: Source) {
        let day = self.begin(Stage::Reading);
        let errand = Errand { day: write_day(&day), source };
        let hear = move |heard| match heard {
            Heard::Reply(Reply::Measuring(progress)) => self.progress.set(Some(progress)),
            Heard::Reply(Reply::Measured(finding)) => self.end(finding.and_then(|finding| self.take(&day, finding))),
            Heard::Reply(_) => {}
            Heard::Died(why) => self.end(Err(format!("the work failed, perhaps for want of memory. {why}"))),
        };
        match Worker::blank(hear) {
            Ok(worker) => {
                worker.send(Request::Measure(errand));
                self.work.set_value(Some(Box::new(worker)));
            }
            Err(why) => self.end(Err(format!("the browser would not start a worker. {why}"))),
        }
    }

    pub(super) fn ask(self, server: &Server) {
        let day = self.begin(Stage::Measuring);
        let report = move |share| self.progress.set(Some(Progress { stage: Stage::Measuring, share }));
        let asking = server.ask(Arc::clone(&day), report, move |measured| {
            self.end(measured.and_then(|measured| self.replace(&day, measured.day, measured.warnings)));
        });
        self.work.set_value(Some(Box::new(asking)));
    }

    /// Cancels any work, and closes the dialog.
    pub(super) fn leave(self) {
        self.work.set_value(None);
        if self.has_paused_solver.get_value() {
            self.store.send(Action::Solve);
        }
        self.close.run(());
    }

    fn begin(self, stage: Stage) -> Arc<Day> {
        if untrack(|| self.store.is_solving()) {
            self.has_paused_solver.set_value(true);
            self.store.send(Action::Stop);
        }
        self.fault.set(None);
        self.progress.set(Some(Progress { stage, share: 0.0 }));
        untrack(|| self.store.day())
    }

    fn end(self, outcome: Result<(), String>) {
        match outcome {
            Ok(()) => self.leave(),
            Err(why) => {
                self.work.set_value(None);
                self.progress.set(None);
                self.fault.set(Some(why));
            }
        }
    }

    fn take(self, from: &Arc<Day>, Finding { day, warnings, kept }: Finding) -> Result<(), String> {
        let day = read_day(day.as_bytes()).map_err(|errors| errors.to_string())?.day;
        self.replace(from, day, warnings).map(|()| self.store.attach(KeptRoads::KEY, json!(kept)))
    }

    fn replace(self, from: &Arc<Day>, day: Day, mut warnings: Vec<String>) -> Result<(), String> {
        if !Arc::ptr_eq(from, &untrack(|| self.store.day())) {
            return Err("the day was edited in the meantime. Try again.".to_owned());
        }
        self.store.edit(Edit::Replace(Arc::new(day))).map_err(|errors| errors.join(" "))?;
        let shell = self.store.shell();
        // What was said on opening the day stays, and what was said of earlier roads goes.
        shell.notices.write().retain(|notice| notice.title != WARNINGS);
        if !warnings.is_empty() {
            let earlier = shell.notices.get_untracked().into_iter().filter(|notice| notice.tone == Tone::Warning);
            warnings.extend(earlier.flat_map(|notice| notice.lines));
            shell.notify(Tone::Warning, WARNINGS, warnings);
        }
        Ok(())
    }
}
