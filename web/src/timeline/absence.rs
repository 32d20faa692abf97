//! Why a technician does not work all of a day.

use fieldday::{Day, TechnicianIndex, Time};

use crate::board::{Shown, working_time};
use crate::words::clock_in;

/// Why a technician does not work all of a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// They have no hours on it.
    NoShift,
    /// They have hours, and are off for all of them.
    Off,
    /// They do nothing from this time.
    OffFrom(Time),
}

impl Absence {
    /// `None` for someone who works all of their hours.
    pub fn of(shown: Shown, technician: TechnicianIndex) -> Option<Self> {
        let day = &shown.board.day;
        let shifts = || shown.shifts_of(technician).map(|shift| &day[shift]).filter(|who| !who.hours.is_empty());
        if shifts().next().is_none() {
            return Some(Self::NoShift);
        } else if !day.has_several_days() {
            return shifts().find_map(|who| who.off()).map(Self::OffFrom);
        }
        let off = shifts().find(|who| working_time(who) < who.hours.length())?.off()?;
        Some(if shifts().all(|who| working_time(who).0 == 0) { Self::Off } else { Self::OffFrom(off) })
    }

    /// `no shift`, `off` or `off from 10:00`.
    pub fn in_words(self, day: &Day) -> String {
        match self {
            Self::NoShift => if day.has_several_days() { "no shift" } else { "absent" }.to_owned(),
            Self::Off => "off".to_owned(),
            Self::OffFrom(time) => format!("off from {}", clock_in(day, time)),
        }
    }
}
