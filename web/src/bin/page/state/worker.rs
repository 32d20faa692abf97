//! The page's end of a worker. Dropping it terminates the worker, and nothing more is heard.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use fieldday::{Project, Revision, Scenario, write_project};
use fieldday_web::protocol::{Envelope, Reply, Request};
use fieldday_web::wire;
use gloo::events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent};

use super::host;

/// The scenario that a worker is started on.
pub(super) struct Brief {
    revision: Revision,
    file: String,
}

impl Brief {
    pub(super) fn of(scenario: &Scenario, revision: Revision) -> Self {
        Self { revision, file: write_project(&Project::from(scenario.clone())) }
    }
}

pub(crate) enum Heard {
    Reply(Reply),
    /// With the cause, as far as it is known.
    Died(String),
}

pub(crate) struct Worker {
    line: Rc<Line>,
    _listeners: [EventListener; 3],
}

struct Line {
    worker: web_sys::Worker,
    revision: Revision,
    /// The requests that wait for it to be ready; `None` once it is.
    queue: RefCell<Option<Vec<Request>>>,
    hear: Box<dyn Fn(Heard)>,
}

impl Worker {
    /// One with no day, for a job that needs none.
    pub(crate) fn blank(hear: impl Fn(Heard) + 'static) -> Result<Self, String> {
        Self::new(Revision::default(), hear)
    }

    pub(super) fn start(brief: &Brief, hear: impl Fn(Heard) + 'static) -> Result<Self, String> {
        Self::new(brief.revision, hear).inspect(|worker| worker.send(Request::Load(brief.file.clone())))
    }

    /// `hear` is only ever called from the event loop, never from within a method of this.
    fn new(revision: Revision, hear: impl Fn(Heard) + 'static) -> Result<Self, String> {
        let worker = host::start_worker().map_err(|exception| wire::describe(&exception))?;
        let queue = RefCell::new(Some(Vec::new()));
        let line = Rc::new(Line { worker, revision, queue, hear: Box::new(hear) });
        let on = |name, handle: fn(&Rc<Line>, &Event)| {
            let weak = Rc::downgrade(&line);
            EventListener::new(&line.worker, name, move |event| {
                weak.upgrade().iter().for_each(|line| handle(line, event))
            })
        };
        let listeners = [on("message", Line::receive), on("error", Line::fail), on("messageerror", Line::fail)];
        Ok(Self { line, _listeners: listeners })
    }

    pub(crate) fn send(&self, request: Request) {
        match &mut *self.line.queue.borrow_mut() {
            Some(queue) => queue.push(request),
            None => self.line.post(request),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.line.worker.terminate();
    }
}

impl Line {
    fn post(self: &Rc<Self>, request: Request) {
        if let Err(exception) = wire::pack(self.revision, request).and_then(|packed| self.worker.post_message(&packed))
        {
            let (line, why) = (Rc::downgrade(self), wire::describe(&exception));
            leptos::prelude::queue_microtask(move || report_death(&line, why));
        }
    }

    fn receive(self: &Rc<Self>, event: &Event) {
        match wire::unpack(event.unchecked_ref::<MessageEvent>().data()) {
            Ok(Envelope { body: Reply::Ready(lock), .. }) => {
                if let Some(lock) = lock {
                    let line = Rc::downgrade(self);
                    let freed = Closure::once_into_js(move || report_death(&line, "The browser ended it.".to_owned()));
                    // Without the lock, a silent death still ends with the time limit.
                    let _ = wire::request_lock(&lock, freed.unchecked_ref());
                }
                self.queue.take().into_iter().flatten().for_each(|request| self.post(request));
            }
            Ok(Envelope { body: Reply::Failed(why), .. }) | Err(why) => (self.hear)(Heard::Died(why)),
            Ok(Envelope { revision, body }) if revision == self.revision => (self.hear)(Heard::Reply(body)),
            Ok(_) => {}
        }
    }

    fn fail(self: &Rc<Self>, event: &Event) {
        let why = event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message).filter(|message| !message.is_empty());
        (self.hear)(Heard::Died(why.unwrap_or_else(|| "It could not be loaded or read.".to_owned())));
    }
}

fn report_death(line: &Weak<Line>, why: String) {
    if let Some(line) = line.upgrade() {
        (line.hear)(Heard::Died(why));
    }
}
