//! Towns and roads, for a day's places and matrices.
