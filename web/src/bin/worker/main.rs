//! A web worker that solves or explains a day. The page ends it by terminating it.

mod extract;
mod job;

use std::cell::RefCell;
use std::rc::Rc;

use fieldday::Revision;
use fieldday_web::pace::MILLISECONDS_OF_PAUSE;
use fieldday_web::protocol::Reply;
use fieldday_web::wire;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::{Math, Promise};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};

use crate::job::Job;

const MILLISECONDS_OF_WAITING: u32 = 2;

fn main() {
    std::panic::set_hook(Box::new(|panic| post(Revision::default(), Reply::Failed(panic.to_string()))));
    listen();
    announce();
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(revision: Revision, reply: Reply) {
    wire::pack(revision, reply).and_then(|packed| scope().post_message(&packed)).expect_throw("a reply was not sent");
}

/// Takes one step for each turn of the event loop, so that requests get in between. The turns come from messages
/// to ourselves, since a timer would idle for 4 ms at each.
fn listen() {
    let job = Rc::new(RefCell::new(Job::default()));
    let turns = MessageChannel::new().expect_throw("no message channel");
    let port = turns.port2();
    let wake = move || port.post_message(&JsValue::NULL).expect_throw("no turn was asked for");
    let ask_for_turn = {
        let wake = wake.clone();
        move |job: &mut Job| {
            if job.book_step() {
                wake();
            }
        }
    };

    let on_turn = {
        let (job, ask_for_turn) = (job.clone(), ask_for_turn.clone());
        move |_: &_| {
            let job = &mut *job.borrow_mut();
            if job.take_rest() {
                Timeout::new(MILLISECONDS_OF_PAUSE, wake.clone()).forget();
                return;
            }
            match job.step() {
                Some(reply) => post(job.revision(), reply),
                // A solver with no news is waiting for the others.
                None if job.book_step() => _ = Timeout::new(MILLISECONDS_OF_WAITING, wake.clone()).forget(),
                None => {}
            }
            ask_for_turn(job);
        }
    };
    EventListener::new(&turns.port1(), "message", on_turn).forget();
    turns.port1().start();

    let on_request = move |event: &web_sys::Event| {
        let job = &mut *job.borrow_mut();
        let request = wire::unpack(event.unchecked_ref::<MessageEvent>().data());
        if let Some(reply) =
            request.and_then(|request| job.handle(request)).unwrap_or_else(|why| Some(Reply::Failed(why)))
        {
            post(job.revision(), reply);
        }
        ask_for_turn(job);
    };
    EventListener::new(&scope(), "message", on_request).forget();
}

/// Says that it is ready, once it holds a lock for life or is refused one.
fn announce() {
    let ready = |lock| post(Revision::default(), Reply::Ready(lock));
    let name = format!("fieldday-worker-{}", Math::random());
    let held = name.clone();
    let granted = Closure::once_into_js(move || {
        ready(Some(held));
        Promise::new(&mut |_, _| {})
    });
    let refused = Closure::once(move |_: JsValue| ready(None));
    match wire::request_lock(&name, granted.unchecked_ref()) {
        Ok(request) => drop(request.catch(&refused)),
        Err(_) => ready(None),
    }
    refused.forget();
}
