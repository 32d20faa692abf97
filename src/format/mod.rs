//! Files in and out.

mod clock;
mod crew;
mod day;
mod encoding;
mod errors;
mod fields;
mod ids;
mod layout;
mod limits;
mod links;
mod loops;
mod node;
mod places;
mod plan;
mod profiles;
mod tasks;
mod warnings;
mod write;

pub use day::{ReadDay, read_day};
pub use errors::InputErrors;
pub use plan::read_plan;
pub use write::{write_day, write_plan};

/// The value of a day file's `format`.
const DAY_FORMAT: &str = "fieldday/1";
