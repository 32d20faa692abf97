//! How envelopes travel between threads of a browser, and how one learns that another has died.

use std::time::Duration;

use fieldday::Revision;
use js_sys::{Date, Function, Promise};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::protocol::Envelope;

/// A value that `postMessage` can carry.
pub fn pack(revision: Revision, body: impl Serialize) -> Result<JsValue, JsValue> {
    // A seed or a hash does not fit in a JavaScript number.
    let serializer = Serializer::new().serialize_large_number_types_as_bigints(true);
    Ok(Envelope { revision, body }.serialize(&serializer)?)
}

/// What [`pack`] made.
pub fn unpack<T: DeserializeOwned>(packed: JsValue) -> Result<Envelope<T>, String> {
    serde_wasm_bindgen::from_value(packed).map_err(|error| error.to_string())
}

/// The time in milliseconds, on a clock that all threads share.
pub fn now() -> f64 {
    Date::now()
}

/// How long ago [`now`] gave this.
pub fn since(then: f64) -> Duration {
    Duration::from_millis((now() - then) as u64)
}

/// The message of an exception.
pub fn describe(exception: &JsValue) -> String {
    match exception.dyn_ref::<js_sys::Error>() {
        Some(error) => error.message().into(),
        None => exception.as_string().unwrap_or_else(|| format!("{exception:?}")),
    }
}

#[wasm_bindgen]
extern "C" {
    /// Calls back once the named Web Lock is free, and holds it until the promise that the callback returns settles.
    /// A worker that the browser ends sends no event, but does let go of its locks. Pages on plain HTTP have none.
    #[wasm_bindgen(js_namespace = ["navigator", "locks"], js_name = request, catch)]
    pub fn request_lock(name: &str, granted: &Function) -> Result<Promise, JsValue>;
}
