//! Reads the addresses of an extract in a worker, over whatever else is on screen.

use std::cell::Cell;
use std::rc::Rc;

use fieldday::InputFile;
use fieldday_web::protocol::{Reply, Request};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use crate::state::{Heard, Worker, addresses};
use crate::widgets::Dialog;

struct Job {
    extract: File,
    then: Cell<Option<Box<dyn FnOnce()>>>,
}

type Current = RwSignal<Option<Rc<Job>>, LocalStorage>;

thread_local! {
    static CURRENT: Cell<Option<Current>> = const { Cell::new(None) };
}

/// Calls `then` once the addresses are read or the planner goes on without them, and not if they cancel.
pub(super) fn index(extract: File, then: impl FnOnce() + 'static) {
    let job = Job { extract, then: Cell::new(Some(Box::new(then))) };
    CURRENT.get().expect("the page has started").set(Some(Rc::new(job)));
}

#[component]
pub(super) fn Indexing() -> impl IntoView {
    let current: Current = RwSignal::new_local(None);
    CURRENT.set(Some(current));
    move || current.get().map(|job| untrack(|| dialog(current, &job.extract)))
}

/// The work ends with it.
fn dialog(current: Current, extract: &File) -> impl IntoView + use<> {
    let (share, fault, name) = (RwSignal::new(0.0), RwSignal::new(None::<String>), extract.name());
    let go_on = move || {
        let job = current.write().take();
        // The dialog gives the focus back first, so that what follows can take it.
        let then = job.and_then(|job| job.then.take());
        set_timeout(move || then.into_iter().for_each(|then| then()), std::time::Duration::ZERO);
    };
    let worker = StoredValue::new_local(None::<Worker>);
    let keep = move |packed: InputFile| async move {
        // Only its end gives a worker's memory back, and the page now needs its own.
        worker.dispose();
        match addresses::keep_index(packed).await {
            _ if fault.is_disposed() => {}
            Ok(()) => go_on(),
            Err(why) => fault.set(Some(why)),
        }
    };
    let own_name = name.clone();
    let hear = move |heard| match heard {
        Heard::Reply(Reply::Measuring(progress)) => share.set(progress.share),
        Heard::Reply(Reply::Indexed(Ok(packed))) => {
            spawn_local(keep(InputFile { name: own_name.clone(), bytes: packed.into_vec() }))
        }
        Heard::Reply(Reply::Indexed(Err(why))) => fault.set(Some(why)),
        Heard::Reply(_) => {}
        Heard::Died(why) => fault.set(Some(format!("the work failed, perhaps for want of memory. {why}"))),
    };
    match Worker::blank(hear) {
        Ok(started) => {
            started.send(Request::Index(extract.clone()));
            worker.set_value(Some(started));
        }
        Err(why) => fault.set(Some(format!("the browser would not start a worker. {why}"))),
    }
    let is_working = move || fault.read().is_none();
    let explained = |why| view! { <p class="fault" role="alert">"There is trouble with its addresses: "{why}</p> };
    view! {
        <Dialog title="Addresses" close=move |()| current.set(None)>
            <p>"The addresses of "<strong>{name}</strong>" are kept in this browser, so that later sheets need no extract."</p>
            {move || fault.get().map(explained)}
            <div class="actions">
                <Show when=is_working>
                    <label class="roads-progress"><span>"Reading them…"</span><progress value=share></progress></label>
                </Show>
                <button on:click=move |_| current.set(None)>"Cancel"</button>
                <button class="primary" hidden=is_working on:click=move |_| go_on()>"Go on"</button>
            </div>
        </Dialog>
    }
}
