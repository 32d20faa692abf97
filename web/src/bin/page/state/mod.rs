//! What the page knows, and the only code that changes it.

pub(crate) mod addresses;
mod baseline;
mod download;
mod files;
pub(crate) mod host;
pub(crate) mod http;
mod impossible;
mod reasons;
mod run;
mod session;
mod shell;
mod storage;
mod store;
mod worker;

pub(crate) use download::{download, download_project};
pub(crate) use run::Tuning;
pub(crate) use shell::{Notice, Shell, Tone};
pub(crate) use storage::{Autosave, Recent, Saving, Shelf};
pub(crate) use store::{Action, Activity, Store};
pub(crate) use worker::{Heard, Worker};

/// The key of the attachment that says what the files of a day held besides the day.
pub(crate) const ORIGIN: &str = "origin";
