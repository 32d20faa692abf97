//! What a table lists.

use serde::{Deserialize, Serialize};

use super::Meaning::{self, *};

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Kind {
    /// The work to be done.
    Tasks,
    /// The crew.
    Technicians,
    /// Places that other tables name.
    Sites,
    /// When technicians cannot work.
    TechniciansUnavailable,
    /// When tasks cannot be done.
    TasksUnavailable,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Kind] =
        &[Self::Tasks, Self::Technicians, Self::Sites, Self::TechniciansUnavailable, Self::TasksUnavailable];

    /// A name by which a sheet is known to be of this kind.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tasks => "Tasks",
            Self::Technicians => "Technicians",
            Self::Sites => "Sites",
            Self::TechniciansUnavailable => "Technicians unavailable",
            Self::TasksUnavailable => "Tasks unavailable",
        }
    }

    /// What its columns can mean.
    #[rustfmt::skip]
    pub fn meanings(self) -> &'static [Meaning] {
        match self {
            Self::Tasks => &[
                Other, Id, Name, Duration, Unit, Latitude, Longitude, Coordinates, Site, Postcode, Town, Address,
                Region, Country, Skills, Level, EarliestStart, LatestEnd, OpeningHours, ArrivalFrom, ArrivalTo,
                ArrivalWindow, WindowFrom, WindowTo, Window, Due, Value, Priority, Required, Load, Status, Date,
                FixedTechnician, FixedStart, AssignedTo, ScheduledStart, After,
            ],
            Self::Technicians => &[
                Other, Id, Name, Start, End, Hours, Latitude, Longitude, Coordinates, Site, Postcode, Town, Address,
                Region, Country, EndSite, EndLatitude, EndLongitude, Skills, Level, BreakDuration, BreakFrom, BreakTo,
                BreakStart, BreakEnd, Capacity, Pace, Profile, FixedCost, Status, Date,
            ],
            Self::Sites => &[
                Other, Id, Name, Latitude, Longitude, Coordinates, Postcode, Town, Address, Region, Country,
                Approximate,
            ],
            Self::TechniciansUnavailable => &[
                Other, Technician, From, To, Hours, Date, LastDate, Latitude, Longitude, Coordinates, Site, Postcode,
                Town, Address, Region, Country,
            ],
            Self::TasksUnavailable => &[Other, Task, From, To, Hours, Date, LastDate],
        }
    }

    /// The column that says what a row is about, and what messages call that.
    pub(super) fn subject(self) -> (Meaning, &'static str) {
        match self {
            Self::Tasks => (Id, "task"),
            Self::Technicians => (Id, "technician"),
            Self::Sites => (Id, "site"),
            Self::TechniciansUnavailable => (Technician, "technician"),
            Self::TasksUnavailable => (Task, "task"),
        }
    }
}
