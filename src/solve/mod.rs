//! Runs the search and the exact engine together, on as many seats as the caller has threads or workers.

mod message;
mod restarts;
mod runs;
mod searcher;
mod settings;
mod shares;
mod solver;
mod standing;
mod team;
mod tuning;
mod turns;

pub use message::{Effort, Message, Phase};
pub use settings::{Method, Seat, Settings, UnknownMethod};
pub use solver::Solver;
pub(crate) use solver::rated;
pub use standing::Standing;
