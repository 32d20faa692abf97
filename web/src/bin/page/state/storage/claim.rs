//! Tells whether another tab has a project open, by a Web Lock that each holds for its own.

use gloo::timers::future::TimeoutFuture;
use js_sys::{Function, Object, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

/// A page that has just been reloaded, or a project just closed, may take a moment to let go.
const TRIES: u32 = 6;
const MILLISECONDS_BETWEEN_TRIES: u32 = 200;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["navigator", "locks"], js_name = request, catch)]
    fn request_lock(name: &str, options: &Object, granted: &Function) -> Result<Promise, JsValue>;
}

/// Dropping it lets go.
pub(super) struct Claim {
    release: Option<Function>,
}

impl Claim {
    /// `None` if another tab has it. Where there are no locks every claim succeeds, and a clash shows on saving.
    pub(super) async fn take(id: &str) -> Option<Self> {
        for _ in 0..TRIES {
            match JsFuture::from(ask(id)).await.map(JsCast::dyn_into) {
                Ok(Err(_)) => TimeoutFuture::new(MILLISECONDS_BETWEEN_TRIES).await,
                Ok(Ok(release)) => return Some(Self { release: Some(release) }),
                Err(_) => return Some(Self { release: None }),
            }
        }
        None
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if let Some(release) = &self.release {
            let _ = release.call0(&JsValue::NULL);
        }
    }
}

/// Resolves to a function that releases the lock, or to nothing if it is taken.
fn ask(id: &str) -> Promise {
    let mut answer = None;
    let answered = Promise::new(&mut |resolve, _| answer = Some(resolve));
    let granted = Closure::once_into_js(move |lock: JsValue| {
        Promise::new(&mut |release, _| {
            let held = if lock.is_null() { release.call0(&JsValue::NULL).unwrap_or_default() } else { release.into() };
            answer.iter().for_each(|answer| drop(answer.call1(&JsValue::NULL, &held)));
        })
    });
    let options = Object::new();
    let request = Reflect::set(&options, &"ifAvailable".into(), &JsValue::TRUE)
        .and_then(|_| request_lock(&format!("fieldday-project-{id}"), &options, granted.unchecked_ref()));
    match request {
        Ok(request) => Promise::race(&js_sys::Array::of2(&answered, &request)),
        Err(exception) => Promise::reject(&exception),
    }
}
