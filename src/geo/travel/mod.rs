//! What an extract and a server share: which matrices a day needs, and how they go into it.

mod survey;

pub use survey::Measured;
pub(super) use survey::{FAR_METRES, Site, Survey};
