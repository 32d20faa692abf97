//! Asks a server that the user has named.

use std::sync::Arc;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use fieldday::geo::{Client, Progress, Response, Session, Stage};
use ureq::Agent;
use ureq::tls::TlsConfig;

use crate::terminal::Bar;

/// Public servers refuse a client that does not say what it is.
const USER_AGENT: &str = concat!("fieldday/", env!("CARGO_PKG_VERSION"), " (planner for field technicians)");

/// Makes all of a client's requests. An error is a sentence about the server.
pub(crate) fn converse(client: &mut dyn Client, stage: Stage, timeout: Duration) -> Result<(), String> {
    #[allow(
        deprecated,
        reason = "ring has no post-quantum key exchange, but is far lighter to build than its successor"
    )]
    let ring = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(ring);
    // The day's places go to the server that was named, and to no other that it points to.
    let config = Agent::config_builder().max_redirects(0).http_status_as_error(false).timeout_global(Some(timeout));
    let agent = config.user_agent(USER_AGENT).tls_config(tls.build()).build().new_agent();
    let get = |url: &str| {
        let mut response = agent.get(url).call()?;
        let retry_after = response.headers().get("retry-after").and_then(|it| Some(it.to_str().ok()?.to_owned()));
        Ok(Response::Answer {
            status: response.status().as_u16(),
            retry_after,
            body: response.body_mut().read_to_vec()?,
        })
    };

    let (bar, mut session) = (Bar::new(), Session::default());
    while let Some(url) = client.request() {
        bar.show(Progress { stage, share: client.share_done() });
        let response = match get(&url) {
            Ok(response) => response,
            Err(ureq::Error::Timeout(_)) => Response::TimedOut(timeout),
            Err(error) => {
                return Err(format!("no answer from the server ({error}). Check the address, and that it runs."));
            }
        };
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        sleep(session.take(client, response, now).map_err(|error| error.to_string())?);
    }
    Ok(())
}
