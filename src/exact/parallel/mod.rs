//! The proof on several seats. The first is the [`Coordinator`], and each other is a [`Worker`].

mod coordinator;
mod first_bounds;
mod worker;

pub(crate) use coordinator::Coordinator;
pub(crate) use worker::Worker;
