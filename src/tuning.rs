//! How an engine declares its tuning numbers.

/// Declares the struct `Tuning` and its one value, `TUNING`. Fields up to a semicolon share the comment above them.
macro_rules! tuning {
    ($(#[doc = $doc:literal] $($field:ident: $type:ty = $value:expr),+;)*) => {
        pub(super) struct Tuning { $($(#[doc = $doc] pub(super) $field: $type,)+)* }
        pub(super) const TUNING: Tuning = Tuning { $($($field: $value,)+)* };
    };
}

pub(crate) use tuning;
