//! Files in and out.

pub(crate) mod address;
mod bounded;
mod clock;
mod crew;
mod day;
mod encoding;
mod errors;
mod excess;
mod fields;
mod foreign;
mod ids;
mod input;
pub(crate) mod layout;
mod limits;
mod links;
mod loops;
mod node;
mod origin;
mod patch;
mod places;
mod plan;
mod profiles;
#[cfg(feature = "sheets")]
pub mod sheets;
mod shifts;
mod tasks;
mod unlisted;
mod warnings;
mod write;

pub use day::{ReadDay, read_day};
pub use errors::InputErrors;
pub use input::{FileKind, InputFile, read_files};
pub(crate) use limits::too_many_shifts;
pub use origin::{KeptRow, Origin, OwnVisit};
pub(crate) use patch::{List, Patch};
pub use plan::read_plan;
#[cfg(feature = "sheets")]
pub(crate) use profiles::{DETOUR, SPEED_KMH};
#[cfg(feature = "sheets")]
pub(crate) use write::write_plan_of;
pub use write::{write_day, write_plan};

/// The value of a day file's `format`.
const DAY_FORMAT: &str = "fieldday/1";
