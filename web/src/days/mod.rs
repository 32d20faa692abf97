//! What the strip of days and the grid of all days draw.

mod grid;
mod load;
mod strip;
#[cfg(test)]
mod tests;

pub use self::grid::{Cell, Piece, WeekHead, cells};
pub use self::load::Load;
pub use self::strip::{Tile, tiles};
