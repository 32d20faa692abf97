//! Runs the search and the exact engine together, on as many seats as the caller has threads or workers.

mod message;
mod searcher;
mod settings;
mod shares;
mod solver;
mod standing;
mod tuning;
mod turns;
mod unlisted;

pub use message::{Effort, Message, Phase};
pub use settings::{Method, Seat, Settings, UnknownMethod};
pub use solver::Solver;
pub(crate) use solver::rated;
pub use standing::Standing;
