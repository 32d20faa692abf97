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
    /// Tasks that wait for others, share a technician, or start together.
    Links,
    /// What holds for all tasks of a type.
    JobTypes,
    /// The skills of those whom another table lists.
    Skills,
    /// The hours of technicians whom another table lists.
    Shifts,
    /// The speed of each way of travelling.
    Travel,
    /// Weights, speeds, and what holds for everyone.
    Settings,
    /// Limits, rates and breaks of technicians whom another table lists.
    TechnicianDetails,
    /// Where technicians whom another table lists may work, and at what cost.
    Territories,
    /// What holds for all technicians of a grade.
    Rates,
    /// The contracted and the most hours of some days together, for technicians whom another table lists.
    TotalHours,
}

impl Kind {
    /// Every kind.
    #[rustfmt::skip]
    pub const ALL: &[Kind] = &[
        Self::Tasks, Self::Technicians, Self::Sites, Self::TechniciansUnavailable, Self::TasksUnavailable, Self::Links,
        Self::JobTypes, Self::Skills, Self::Shifts, Self::Travel, Self::Settings, Self::TechnicianDetails,
        Self::Territories, Self::Rates,
        Self::TotalHours,
    ];

    /// A name by which a sheet is known to be of this kind.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tasks => "Tasks",
            Self::Technicians => "Technicians",
            Self::Sites => "Sites",
            Self::TechniciansUnavailable => "Technicians unavailable",
            Self::TasksUnavailable => "Tasks unavailable",
            Self::Links => "Links",
            Self::JobTypes => "Job types",
            Self::Skills => "Skills",
            Self::Shifts => "Shifts",
            Self::Travel => "Travel",
            Self::Settings => "Settings",
            Self::TechnicianDetails => "Technician details",
            Self::Territories => "Territories",
            Self::Rates => "Rates",
            Self::TotalHours => "Total hours",
        }
    }

    /// What its columns can mean.
    #[rustfmt::skip]
    pub fn meanings(self) -> &'static [Meaning] {
        match self {
            Self::Tasks => &[
                Other, Id, Name, Duration, Unit, Latitude, Longitude, Coordinates, Site, Postcode, Town, Address, AddressLine, HouseNumber,
                Region, Country, Skills, Level, EarliestStart, LatestEnd, OpeningHours, ArrivalFrom, ArrivalTo,
                ArrivalWindow, WindowFrom, WindowTo, Window, Due, Value, Priority, Required, Load, Status, Date,
                FixedTechnician, FixedStart, AssignedTo, ScheduledStart, ScheduledEnd, After, Before, MinGap, MaxGap,
                People, SameTechnician, TogetherWith, Banned, Allowed, Preferred, Bonus, OutsourceCost, LatenessWeight,
                PinnedTechnician, PinnedStart, Pinned, Skip, Price, JobType, SkillTick, Weekdays, ActualTechnician,
                ActualStart, ActualEnd, Failed, UnderWay, X, Y, ExtraJson, Setup, Territory,
                FirstDate, LastDate, Frequency, VisitDays, VisitDay, DelayCost, LateAfter, Continuity, ContinuityCost, Known,
                ClosedDays,
            ],
            Self::Technicians => &[
                Other, Id, Name, Start, End, Hours, Latitude, Longitude, Coordinates, Site, Postcode, Town, Address, AddressLine, HouseNumber,
                Region, Country, EndSite, EndLatitude, EndLongitude, Skills, Level, BreakDuration, BreakFrom, BreakTo,
                BreakStart, BreakEnd, Capacity, Pace, Profile, FixedCost, Status, Date, FirstName, SkillTick,
                ShiftLength, Rota, Weekdays, BreakWindow, MaxTasks, MaxDriving, MaxDistance, OvertimeAfter, OvertimeCost,
                OvertimeUntil, Leave, LeaveFrom, LeaveTo, OffFrom, Locked, Speed, X, Y, ExtraJson, CostPerHour, Contracted,
                MaxDuty, Commute, CostPerKm, BreakPaid, BreakUnpaid, Territories, Grade,
                WeeklyHours, WeeklyContracted, WeeklyMaxDuty, OffUntil,
            ],
            Self::Sites => &[
                Other, Id, Name, Latitude, Longitude, Coordinates, Postcode, Town, Address, AddressLine, HouseNumber, Region, Country,
                Approximate, KnownTo, X, Y, EstimatedTravel, EarliestStart, LatestEnd, OpeningHours, Weekdays, Skills, Banned,
                Allowed, Preferred, ExtraJson, Setup, Territory, ClosedDays,
            ],
            Self::TechniciansUnavailable => &[
                Other, Technician, From, To, Hours, Date, LastDate, Latitude, Longitude, Coordinates, Site, Postcode,
                Town, Address, AddressLine, HouseNumber, Region, Country, Weekdays,
            ],
            Self::TasksUnavailable => &[Other, Task, From, To, Hours, Date, LastDate, Weekdays],
            Self::Links => &[Other, First, Then, Link, MinGap, MaxGap, Task, After, Group],
            Self::JobTypes => &[
                Other, Id, Name, Duration, Unit, Skills, Level, SkillTick, Value, Priority, Required, Load,
                People, Banned, Allowed, OutsourceCost, LatenessWeight, Setup,
            ],
            Self::Skills => &[Other, Technician, Task, Skills, Level, SkillTick],
            Self::Shifts => &[
                Other, Technician, Date, Weekdays, Start, End, Hours, ShiftLength, Rota, Status, BreakDuration, BreakFrom,
                BreakTo, BreakStart, BreakEnd, BreakWindow, BreakPaid, BreakUnpaid,
                Site, EndSite, OvertimeAfter, OvertimeCost, FixedCost, Territories, RouteNumber,
            ],
            Self::TechnicianDetails => &[
                Other, Technician, Latitude, Longitude, Coordinates, Site, Postcode, Town, Address, AddressLine, HouseNumber, BreakDuration, BreakFrom,
                BreakTo, BreakStart, BreakEnd, BreakWindow, Capacity, Pace, Profile, FixedCost, MaxTasks, MaxDriving,
                MaxDistance, OvertimeAfter, OvertimeCost, OvertimeUntil, Speed, CostPerHour, Contracted, MaxDuty, Commute,
                CostPerKm, BreakPaid, BreakUnpaid, Territories,
                WeeklyHours, WeeklyContracted, WeeklyMaxDuty,
            ],
            Self::Travel => &[Other, Profile, Speed, Detour],
            Self::Settings => &[Other, Setting, SettingValue],
            Self::Territories => &[Other, Technician, Territories, TerritoryCost],
            Self::Rates => &[
                Other, Id, CostPerHour, CostPerKm, FixedCost, OvertimeCost, Contracted, MaxDuty, Commute, WeeklyHours,
                WeeklyContracted, WeeklyMaxDuty,
            ],
            Self::TotalHours => &[Other, Technician, Date, LastDate, TotalContracted, TotalMaxDuty],
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name.trim()))
    }

    pub(super) fn meaning_named(self, name: &str) -> Option<Meaning> {
        self.meanings().iter().copied().find(|meaning| meaning.name().eq_ignore_ascii_case(name.trim()))
    }

    /// The column that says what a row is about, and what messages call that.
    pub(super) fn subject(self) -> (Meaning, &'static str) {
        match self {
            Self::Tasks => (Id, "task"),
            Self::Technicians => (Id, "technician"),
            Self::Sites => (Id, "site"),
            Self::TechniciansUnavailable
            | Self::Skills
            | Self::Shifts
            | Self::TechnicianDetails
            | Self::TotalHours
            | Self::Territories => (Technician, "technician"),
            Self::TasksUnavailable | Self::Links => (Task, "task"),
            Self::JobTypes => (Id, "job type"),
            Self::Rates => (Id, "grade"),
            Self::Travel => (Profile, "profile"),
            Self::Settings => (Setting, "setting"),
        }
    }
}
