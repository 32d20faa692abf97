//! What the page and its worker share, and all of the page's logic that needs no browser.

pub mod addresses;
pub mod atlas;
pub mod axis;
pub mod before_after;
pub mod board;
pub mod calls;
pub mod camera;
pub mod comparison;
pub mod examples;
pub mod facts;
pub mod form;
pub mod hand;
pub mod history;
pub mod lettering;
pub mod outcome;
pub mod pace;
pub mod protocol;
pub mod roads;
pub mod saves;
pub mod tiles;
pub mod timeline;
pub mod visit;
#[cfg(feature = "browser")]
pub mod wire;
pub mod words;
