//! Asks a server that the planner has named.

use std::time::Duration;

use fieldday::geo::{Client, Response, Session};
use gloo::timers::future::sleep;
use js_sys::{Array, Date, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, AbortSignal, RequestInit, RequestRedirect};

/// Dropping it ends the requests.
pub(crate) struct Asking(AbortController);

impl Asking {
    pub(crate) fn new() -> Self {
        Self(AbortController::new().expect_throw("no abort controller"))
    }

    pub(crate) fn signal(&self) -> AbortSignal {
        self.0.signal()
    }
}

impl Drop for Asking {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// Makes all of a client's requests, and reports the share that is done. An error is a sentence about the server.
pub(crate) async fn converse(
    client: &mut dyn Client,
    signal: &AbortSignal,
    report: impl Fn(f64),
) -> Result<(), String> {
    let mut session = Session::default();
    while let Some(url) = client.request() {
        let timeout = AbortSignal::timeout_with_u32(Session::TIMEOUT.as_millis() as u32);
        let response = match get(&url, &AbortSignal::any(&Array::of2(signal, &timeout))).await {
            Ok(response) => response,
            Err(_) if timeout.aborted() => Response::TimedOut(Session::TIMEOUT),
            Err(_) => {
                let why = "no answer from the server. Check its address, that it runs, and that it lets web pages ask (CORS).";
                return Err(why.to_owned());
            }
        };
        let now = Duration::from_millis(Date::now() as u64);
        let wait = session.take(client, response, now).map_err(|error| error.to_string())?;
        report(client.share_done());
        sleep(wait).await;
    }
    Ok(())
}

async fn get(url: &str, signal: &AbortSignal) -> Result<Response, JsValue> {
    let options = RequestInit::new();
    options.set_signal(Some(signal));
    // The day's places go to the server that was named, and to no other that it points to.
    options.set_redirect(RequestRedirect::Error);
    let response = JsFuture::from(window().fetch_with_str_and_init(url, &options)).await?;
    let response: web_sys::Response = response.unchecked_into();
    let body = Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?).to_vec();
    Ok(Response::Answer { status: response.status(), retry_after: response.headers().get("Retry-After")?, body })
}
