//! Asks an OSRM server, which the browser remembers.

use std::sync::Arc;

use fieldday::Day;
use fieldday::geo::{Measured, Osrm};
use leptos::prelude::window;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use web_sys::{AbortSignal, Storage};

use crate::state::http::{Asking, converse};

const KEY: &str = "fieldday-osrm/1";

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Server {
    pub(super) address: String,
    pub(super) table_limit: usize,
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
        let asking = Asking::new();
        let (server, signal) = (self.clone(), asking.signal());
        spawn_local(async move {
            let measured = server.measure(&day, &signal, |share| _ = (!signal.aborted()).then(|| report(share))).await;
            if !signal.aborted() {
                then(measured);
            }
        });
        asking
    }

    async fn measure(&self, day: &Day, signal: &AbortSignal, report: impl Fn(f64)) -> Result<Measured, String> {
        let mut osrm = Osrm::new(&self.address, self.table_limit, day).map_err(|error| error.to_string())?;
        converse(&mut osrm, signal, report).await.map(|()| osrm.finish())
    }
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}
