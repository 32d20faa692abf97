//! Work that similar classes share: a whole pass in a [`Family`], or the completion bounds in a [`Group`].

mod backoff;
mod family;
mod group;

pub(crate) use backoff::Backoff;
pub(crate) use family::{Family, relaxed_jobs};
pub(crate) use group::{Group, SharedBounds};
