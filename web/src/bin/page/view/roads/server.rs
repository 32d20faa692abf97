//! Asks an OSRM server, which the browser remembers.

use std::sync::Arc;

use fieldday::Day;
use fieldday::geo::{Measured, Osrm};
use js_sys::Uint8Array;
use leptos::prelude::window;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, AbortSignal, RequestInit, Response, Storage};

const KEY: &str = "fieldday-osrm/1";

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Server {
    pub(super) address: String,
    pub(super) table_limit: usize,
}

/// Dropping it ends the requests, and nothing more is heard.
pub(super) struct Asking(AbortController);

impl Drop for Asking {
    fn drop(&mut self) {
        self.0.abort();
    }
}

impl Server {
    /// The one that was last asked, or one with no address.
    pub(super) fn remembered() -> Self {
        let stored = storage().and_then(|storage| serde_json::from_str(&storage.get_item(KEY).ok()??).ok());
        stored.unwrap_or(Self { address: String::new(), table_limit: Osrm::TABLE_LIMIT })
    }

    pub(super) fn ask(
        &self,
        day: Arc<Day>,
        report: impl Fn(f64) + 'static,
        then: impl FnOnce(Result<Measured, String>) + 'static,
    ) -> Asking {
        // Where it cannot be stored, it is typed again.
        let _ = storage().map(|storage| storage.set_item(KEY, &serde_json::json!(self).to_string()));
        let asking = Asking(AbortController::new().expect_throw("no abort controller"));
        let (server, signal) = (self.clone(), asking.0.signal());
        spawn_local(async move {
            let measured = server.converse(&day, &signal, report).await;
            if !signal.aborted() {
                then(measured);
            }
        });
        asking
    }

    async fn converse(&self, day: &Day, signal: &AbortSignal, report: impl Fn(f64)) -> Result<Measured, String> {
        let mut osrm = Osrm::new(&self.address, self.table_limit, day).map_err(|error| error.to_string())?;
        while let Some(url) = osrm.request() {
            let (status, body) = get(&url, signal).await.map_err(|_| {
                let address = self.address.trim();
                format!("no answer from {address}. Check the address, that the server runs, and that it lets web pages ask (CORS).")
            })?;
            osrm.receive(status, &body).map_err(|error| error.to_string())?;
            report(osrm.share_done());
        }
        Ok(osrm.finish())
    }
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

async fn get(url: &str, signal: &AbortSignal) -> Result<(u16, Vec<u8>), JsValue> {
    let options = RequestInit::new();
    options.set_signal(Some(signal));
    let response: Response = JsFuture::from(window().fetch_with_str_and_init(url, &options)).await?.unchecked_into();
    Ok((response.status(), Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?).to_vec()))
}
