//! What the page knows, and the only code that changes it.

mod download;
mod host;
mod reasons;
mod run;
mod session;
mod shell;
mod store;
mod worker;

pub(crate) use shell::{Notice, Opened, Shell, Tone};
pub(crate) use store::{Action, Activity, Export, Store};
