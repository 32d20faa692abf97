//! Keeps projects in the browser. The rule for what may replace what is in `fieldday_web::saves`.

mod autosave;
mod claim;
mod database;
mod lasting;
mod recent;
mod shelf;
mod tab;

pub(super) use autosave::Urgency;
pub(crate) use autosave::{Autosave, Saving};
pub(crate) use recent::Recent;
pub(crate) use shelf::Shelf;
