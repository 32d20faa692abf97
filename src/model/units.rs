//! Times, durations and distances, as types that cannot be mixed up.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Sub};

use serde::{Deserialize, Serialize};

/// An instant, in whole seconds from the day's midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Time(pub i64);

/// A length of time in whole seconds. Only a gap between two tasks may be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Duration(pub i64);

/// A distance in whole metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Metres(pub i64);

impl Time {
    /// The latest time that a file may name: 35 days after its first midnight.
    pub(crate) const LATEST: Time = Time(35 * Duration::DAY.0);
    /// Where a period without an end is taken to end, in a sheet of one day or another solver's file.
    pub(crate) const TWO_WEEKS: Time = Time(14 * Duration::DAY.0);

    /// When a day begins.
    pub fn midnight(day: u32) -> Self {
        Self(i64::from(day) * Duration::DAY.0)
    }

    /// The day that it lies on. A time before day 0 counts as on that day.
    pub fn day(self) -> u32 {
        (self.0 / Duration::DAY.0).clamp(0, u32::MAX.into()) as u32
    }

    /// What a clock shows then.
    #[must_use]
    pub fn of_day(self) -> Self {
        Self(self.0.rem_euclid(Duration::DAY.0))
    }
}

impl Duration {
    /// Every day has 24 hours.
    pub const DAY: Duration = Duration(24 * 3600);

    /// The length in minutes, not rounded.
    pub fn minutes(self) -> f64 {
        self.0 as f64 / 60.0
    }
}

impl Metres {
    /// The distance in kilometres, not rounded.
    pub fn km(self) -> f64 {
        self.0 as f64 / 1000.0
    }
}

/// Arithmetic saturates, so that no number in a file can overflow it.
macro_rules! arithmetic {
    ($($left:ident $operator:ident $method:ident $saturating:ident $right:ident -> $output:ident;)*) => {$(
        impl $operator<$right> for $left {
            type Output = $output;

            fn $method(self, other: $right) -> $output {
                $output(self.0.$saturating(other.0))
            }
        }
    )*};
}

arithmetic! {
    Time Add add saturating_add Duration -> Time;
    Time Sub sub saturating_sub Duration -> Time;
    Time Sub sub saturating_sub Time -> Duration;
    Duration Add add saturating_add Duration -> Duration;
    Duration Sub sub saturating_sub Duration -> Duration;
    Metres Add add saturating_add Metres -> Metres;
}

impl Sum for Duration {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self(0), Add::add)
    }
}

impl Sum for Metres {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self(0), Add::add)
    }
}

/// `08:30`, or `08:30:15` where the seconds matter. Hours go past 24.
impl fmt::Display for Time {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, total) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        write!(out, "{sign}{:02}:{:02}", total / 3600, total / 60 % 60)?;
        if total % 60 == 0 { Ok(()) } else { write!(out, ":{:02}", total % 60) }
    }
}

/// As a day file writes it: `1h30m`, `45m`, `-10m`, `0s`.
impl fmt::Display for Duration {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.0.unsigned_abs();
        match self.0 {
            0 => return out.write_str("0s"),
            ..0 => out.write_str("-")?,
            _ => {}
        }
        [(total / 3600, 'h'), (total / 60 % 60, 'm'), (total % 60, 's')]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .try_for_each(|(count, unit)| write!(out, "{count}{unit}"))
    }
}
