//! Runs the search and the exact engine together, on as many seats as the caller has threads or workers.

mod message;
mod settings;
mod shares;
mod solver;
mod spells;
mod standing;
mod turns;

pub use message::Message;
pub use settings::{Method, Seat, Settings, UnknownMethod};
pub use solver::Solver;
pub(crate) use solver::rated;
pub use standing::{Effort, Phase, Standing};
