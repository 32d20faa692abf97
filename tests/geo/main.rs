//! Towns, postcodes and roads.

#![cfg(all(feature = "sheets", feature = "roads"))]

mod places;
