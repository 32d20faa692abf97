//! How any server is asked: one request at a time, at its pace, and again after a fault that may pass.

use std::net::IpAddr;
use std::time::Duration;

use chrono::DateTime;

use super::GeoError;

/// The public Nominatim and OSRM servers allow one request a second, and Photon's asks for fairness.
const PUBLIC_INTERVAL: Duration = Duration::from_secs(1);
const FIRST_BACKOFF: Duration = Duration::from_secs(1);
const MOST_RETRIES: u32 = 3;
/// A server that asks for a longer wait is given up.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

/// What knows which requests to make of a server, and what its answers mean.
pub trait Client {
    /// The URL to get next, or `None` once all is known.
    fn request(&self) -> Option<String>;

    /// Takes the HTTP status and body of the response to that request.
    ///
    /// # Errors
    ///
    /// Says why the server's answer is of no use.
    fn receive(&mut self, status: u16, body: &[u8]) -> Result<(), GeoError>;

    /// From 0 to 1.
    fn share_done(&self) -> f64;
}

/// What came of a request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Response {
    /// The server answered, with a success or not.
    Answer {
        /// Its HTTP status.
        status: u16,
        /// Its `Retry-After` header.
        retry_after: Option<String>,
        /// Its body.
        body: Vec<u8>,
    },
    /// It had not answered after this long.
    TimedOut(Duration),
}

/// Paces and repeats a [`Client`]'s requests. It does no input or output, and reads no clock.
#[derive(Debug, Default)]
pub struct Session {
    /// Of the present request.
    retries: u32,
    has_timed_out: bool,
}

impl Session {
    /// How long to wait for a response, unless the user says otherwise.
    pub const TIMEOUT: Duration = Duration::from_secs(60);

    /// Hands the response to the client's present request over, unless that is to be made again, and gives how long to
    /// wait before the next. `now` is the time since 1970.
    ///
    /// # Errors
    ///
    /// Gives the client's error, or says that the server hangs or asks for too long a wait.
    pub fn take(&mut self, client: &mut dyn Client, response: Response, now: Duration) -> Result<Duration, GeoError> {
        let interval = client.request().filter(|url| !is_local(url)).map_or(Duration::ZERO, |_| PUBLIC_INTERVAL);
        let (status, retry_after, body) = match response {
            Response::TimedOut(_) if !std::mem::replace(&mut self.has_timed_out, true) => return Ok(FIRST_BACKOFF),
            Response::TimedOut(after) => {
                let seconds = after.as_secs_f64();
                return Err(GeoError::new(format!("the server did not answer within {seconds} s, twice. Try later.")));
            }
            Response::Answer { status, retry_after, body } => (status, retry_after, body),
        };
        let may_pass = matches!(status, 429 | 502..=504) || status == 200 && body.trim_ascii().is_empty();
        if may_pass && self.retries < MOST_RETRIES {
            let wait = retry_after.and_then(|header| asked_wait(&header, now));
            let wait = wait.unwrap_or(FIRST_BACKOFF * (1 << self.retries));
            if wait > LONGEST_WAIT {
                let minutes = wait.as_secs().div_ceil(60);
                return Err(GeoError::new(format!(
                    "the server answered HTTP {status}, and asks to wait {minutes} minutes. Try again then."
                )));
            }
            self.retries += 1;
            return Ok(wait.max(interval));
        }
        *self = Self::default();
        client.receive(status, &body)?;
        Ok(client.request().map_or(Duration::ZERO, |_| interval))
    }
}

/// The header holds seconds or a date.
fn asked_wait(header: &str, now: Duration) -> Option<Duration> {
    let until = || u64::try_from(DateTime::parse_from_rfc2822(header.trim()).ok()?.timestamp()).ok();
    header.trim().parse().ok().or_else(|| Some(until()?.saturating_sub(now.as_secs()))).map(Duration::from_secs)
}

/// Whether a server is on this computer or its network, and so the user's own to ask at any pace.
fn is_local(url: &str) -> bool {
    let authority = url.split_once("://").and_then(|(_, rest)| rest.split(['/', '?']).next()?.rsplit('@').next());
    let authority = authority.unwrap_or_default();
    let host = authority.strip_prefix('[').map_or(authority.split(':').next(), |rest| rest.split(']').next());
    let host = host.unwrap_or_default().to_ascii_lowercase();
    match host.parse() {
        Ok(IpAddr::V4(address)) => address.is_loopback() || address.is_private(),
        Ok(IpAddr::V6(address)) => address.is_loopback() || address.is_unique_local(),
        Err(_) => !host.contains('.') || [".local", ".internal", ".localhost"].iter().any(|end| host.ends_with(end)),
    }
}

/// Checks a server's address, as far as it goes before any query.
pub(super) fn checked_address<'a>(base: &'a str, typed: &str) -> Result<&'a str, GeoError> {
    let is_web = |scheme: &str| ["http", "https"].iter().any(|known| scheme.eq_ignore_ascii_case(known));
    let base = base.trim_end_matches('/');
    match base.split_once("://") {
        Some((scheme, rest)) if is_web(scheme) && !rest.contains(['?', '#', ' ']) => Ok(base),
        _ => Err(GeoError::new(format!(
            "the server's address is {typed:?}, but must begin with http:// or https://, and have no ?, # or space."
        ))),
    }
}

/// What to say of a status that means the same from any server.
pub(super) fn advice_on(status: u16) -> Option<&'static str> {
    match status {
        429 => Some("It has had too many requests. Try later, or use a server of your own."),
        401 | 403 => Some("It does not let you in. Check the address."),
        500.. => Some("It has a fault of its own. Try later."),
        _ => None,
    }
}
