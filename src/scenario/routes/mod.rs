//! Small changes to a plan's routes, made one at a time and timed exactly. All here is about the rest of the day.

mod layout;
mod opening;
mod repair;
mod room;
mod waiting;

pub(super) use layout::{Hold, Layout, Totals};
pub(super) use opening::Companion;
pub(super) use repair::repair;
